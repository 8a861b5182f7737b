import type { Command } from "commander";
import { scriptSpeedOption } from "../../script-speed.ts";
import type { Session } from "../../session.ts";
import { repeated } from "../../values.ts";

// The work is loaded on demand, so that other commands start no later for it.
const files = () => import("./files.ts");
const fitting = () => import("./to-script.ts");

const FILE = "a show file, a Bottango export, Blender's JSON, or a settings file with sequences";
const WHICH = "its name or number, if there is more than one";

export function addShowCommands(program: Command, session: () => Session): void {
  const show = program.command("show").description("import, play and fit smooth animations");
  const reader = (name: string, description: string): Command =>
    show
      .command(name)
      .description(description)
      .argument("<file>", FILE)
      .option(
        "--channels <list>",
        "channels in the file's order (3,4,none) or by id (22=3,18=none)",
      )
      .option(
        "--range <values=µs>",
        "Blender: what its values stand for, such as 150:600=1000:2000",
      )
      .option(
        "--full-scale <1000|8192>",
        "Bottango: the top value of its curves, 1000 up to driver 0.5.3 (default: detected)",
      )
      .option("--loop-back", "Bottango: end each show with its way back to the start");
  const fitter = (name: string, description: string): Command =>
    reader(name, description)
      .option(
        "--tolerance <µs>",
        "how far a pulse may be from its curve (default: the finest that fits)",
      )
      .addOption(scriptSpeedOption())
      .option("--settings <file>", "the board's settings (default: those of --device or --sim)")
      .option("-o, --output <file>");

  reader("import", "convert animations to a show file")
    .option("--sound <name>", "the sound file that goes with them")
    .option("-o, --output <file>")
    .action(async (path, flags) => (await files()).importShows(session(), path, flags));
  reader("list", "list a file's shows").action(async (path, flags) =>
    (await files()).list(session(), path, flags),
  );
  reader("play", "play a show from this computer")
    .argument("[show]", WHICH)
    .option("--loop", "until Ctrl-C")
    .option("--from <time>", "start this far in, such as 12s")
    .option(
      "--chain <number:model>",
      "the next board on the serial line, such as 13:mini12",
      repeated,
    )
    .action(async (path, which, flags) =>
      (await import("./play.ts")).play(session(), path, which, flags),
    );
  show
    .command("jaw")
    .description("make a jaw's track from a sound")
    .argument("<sound>", "a WAV or MP3 file")
    .requiredOption("--channel <n>", "the jaw's channel")
    .requiredOption("--closed <µs>", "the pulse with the jaw shut")
    .requiredOption("--open <µs>", "the pulse with the jaw wide open")
    .option(
      "--threshold <fraction>",
      "stay shut below this fraction of the loud sounds (default: 0.1)",
    )
    .option("--max-speed <µs/s>", "the jaw's top speed (default: 5000)")
    .option("--side <left|right|both>", "the side of a stereo sound that has the voice")
    .option(
      "--into <file>",
      "add the track to a show of this show file, and rewrite it unless -o is given",
    )
    .option("--show <show>", "with --into, that show; otherwise a name for the new one")
    .option("-o, --output <file>")
    .action(async (path, flags) => (await files()).jaw(session(), path, flags));
  fitter("to-script", "fit shows to a script, in which subroutine i plays show i")
    .option("--show <show>", "only this one; may be repeated", repeated)
    .action(async (path, flags) => (await fitting()).toScript(session(), path, flags));
  fitter("plot", "draw a show's curves over what the board will do, as SVG")
    .argument("[show]", WHICH)
    .option("--from <time>", "such as 12s")
    .option("--to <time>")
    .option("--curves", "draw the curves alone, with no fit")
    .action(async (path, which, flags) => (await fitting()).plot(session(), path, which, flags));
}
