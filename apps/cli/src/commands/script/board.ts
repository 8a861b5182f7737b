import {
  callSubroutine,
  type Maestro,
  MaestroError,
  type Status,
  startSubroutine,
  type UsbMaestro,
} from "@maestro-servo/core";
import { type Program, sourceAt } from "@maestro-servo/core/script";
import { firmwareWarnings } from "@maestro-servo/sketch/internal";
import { positionInSketch, type SketchPosition, sketchExports } from "@maestro-servo/sketch/source";
import type { Command } from "commander";
import { hexWord } from "../../display.ts";
import { progressBar } from "../../progress.ts";
import { scriptSpeedOption } from "../../script-speed.ts";
import { compileOrFail, readSource } from "../../scripts.ts";
import type { Session } from "../../session.ts";
import { exportedOr, showsOption, withNames } from "../../sketches.ts";
import { parseDuration, parseOptionalNumber, parseSubroutine } from "../../values.ts";

async function upload(
  session: Session,
  path: string,
  flags: { runAtStartup?: boolean; settings?: string; shows?: string },
): Promise<void> {
  const { runAtStartup } = flags;
  const file = await readSource(session, path, flags);
  const board = await session.usb();
  const own = await board.readSettings(session.wait);
  const settings = flags.settings ? withNames(own, await session.settings(flags.settings)) : own;
  // Someone who has chosen either way needs no warning about start-up.
  if (runAtStartup !== undefined) settings.runScriptAtStartup = true;
  const program = compileOrFail(session, { ...file, settings }, board.model);
  session.warn(firmwareWarnings(program.source, board.firmwareVersion));
  const { bytecode, crc } = await board.uploadScript(program.source, {
    runAtStartup,
    onProgress: progressBar(session),
    ...session.wait,
  });
  const running = await board.isScriptRunning(session.wait);
  session.result(
    { bytes: bytecode.length, crc, running },
    `Uploaded ${bytecode.length} bytes. ${running ? "It is running." : "Start it with: maestroctl script start"}`,
  );
}

const sketchPosition = (program: Program, script: Status["script"]): SketchPosition | undefined =>
  positionInSketch(program, { ...script, running: script.state !== "stopped" });

/** A sketch that gives up raises no error on the board. Only USB can see where it stopped. */
async function checkSketchEnded(
  session: Session,
  maestro: Maestro,
  program: Program,
): Promise<void> {
  if (maestro.link !== "usb" || !sketchExports(program.source)) return;
  const { script } = await (maestro as UsbMaestro).getStatus(session.wait);
  const { line, text, fault } = sketchPosition(program, script) ?? {};
  if (!fault) return;
  const where = line ? ` at line ${line}.\n  ${line} | ${text}` : ".";
  const message = `The sketch stopped${where}\n${fault} The red LED is on.`;
  throw new MaestroError("script-failed", message, { line });
}

async function showState(session: Session, board: UsbMaestro): Promise<void> {
  const { script, errors, errorFlags } = await board.getStatus(session.wait);
  const program = await board.readProgram(session.wait);
  const place = program && sourceAt(program, script.programCounter);
  const next = place && program.source.slice(place.start, place.end).replace(/\s+/g, " ");
  const sketch = program && sketchPosition(program, script);
  session.result({ ...script, line: place?.line, sketch, errors, errorFlags }, [
    `The script is ${script.state} at ${hexWord(script.programCounter)}${place ? `, line ${place.line}: ${next}` : ""}`,
    ...(sketch?.line ? [`In the sketch that is line ${sketch.line}: ${sketch.text}`] : []),
    ...(sketch?.fault ? [sketch.fault] : []),
    `Stack: [${script.stack.join(" ")}], call depth ${script.callStack.length}`,
    ...(errors ? [`Errors: ${errorFlags.join(", ")}`] : []),
  ]);
}

/** A subroutine can be started by its number even if the stored script cannot be read. */
async function storedProgram(session: Session, maestro: Maestro): Promise<Program | undefined> {
  if (maestro.link !== "usb") return undefined;
  return await (maestro as UsbMaestro).readProgram(session.wait).catch((error) => {
    if (error.code !== "io") throw error;
    return undefined;
  });
}

async function call(
  session: Session,
  name: string,
  value: string | undefined,
  flags: { wait: boolean; for: string; script?: string; settings?: string; shows?: string },
): Promise<void> {
  const parameter = parseOptionalNumber("The parameter", value);
  const timeoutMs = parseDuration("--for", flags.for);
  const maestro = await session.fullestLink();
  const file = flags.script ? await readSource(session, flags.script, flags) : undefined;
  if (file?.compileSketch)
    file.settings = await (flags.settings
      ? session.settings(flags.settings)
      : session.knownSettings(maestro));
  const program = file && compileOrFail(session, file, maestro.model);
  const known = program ?? (await storedProgram(session, maestro));
  const subroutine = parseSubroutine(name);
  await (flags.wait ? callSubroutine : startSubroutine)(
    maestro,
    exportedOr(subroutine, parameter, known),
    {
      parameter,
      program,
      timeoutMs,
      ...session.wait,
    },
  );
  if (flags.wait && known) await checkSketchEnded(session, maestro, known);
  session.result(
    { subroutine, parameter, finished: flags.wait },
    `Subroutine ${name} has ${flags.wait ? "finished" : "started"}.`,
  );
}

export function addScriptBoardCommands(script: Command, session: () => Session): void {
  const control = async (act: (board: UsbMaestro) => Promise<void>): Promise<void> => {
    const board = await session().usb();
    await act(board);
    await showState(session(), board);
  };
  script
    .command("upload")
    .description("compile a script or a sketch (.ts) and load it, which restarts the board")
    .argument("<file>")
    .option("--run-at-startup", "run it now, and at every power-up")
    .option("--no-run-at-startup", "do not (default: as the board has it)")
    .option("--settings <file>", "give a sketch these names and sequences (default: the board's)")
    .addOption(showsOption())
    .addOption(scriptSpeedOption())
    .action((path, flags) => upload(session(), path, flags));
  script
    .command("start")
    .description("run the script from its top")
    .option("--resume", "go on from where it stopped")
    .action(({ resume }) =>
      control((board) => board[resume ? "resumeScript" : "startScript"](session().wait)),
    );
  script
    .command("stop")
    .description("stop the script")
    .action(async () => {
      await (await session().board()).stopScript(session().wait);
      session().result({ state: "stopped" }, "The script is stopped.");
    });
  script
    .command("step")
    .description("run one instruction")
    .option("--reset", "instead, go back to the top and stay paused")
    .action(({ reset }) =>
      control((board) => board[reset ? "resetScript" : "stepScript"](session().wait)),
    );
  script
    .command("call")
    .description("start a subroutine and wait for it to end")
    .argument("<subroutine>", "its name or number")
    .argument("[parameter]")
    .option("--no-wait", "return at once")
    .option("--for <time>", "the longest to wait", "10m")
    .option("--script <file>", "the board's script or sketch, for its names")
    .option("--settings <file>", "those that the sketch was compiled with (default: the board's)")
    .addOption(showsOption())
    .addOption(scriptSpeedOption())
    .action((name, value, flags) => call(session(), name, value, flags));
}
