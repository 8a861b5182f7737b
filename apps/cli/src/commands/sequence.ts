import { basename, extname } from "node:path";
import type { MotionResult } from "@maestro-servo/core";
import { allNamed, checkStored, count } from "@maestro-servo/core/internal";
import { scriptSize } from "@maestro-servo/core/script";
import {
  checkFileSize,
  exportFrames,
  type Frame,
  findSequence,
  importFrames,
  playSequence,
  type Sequence,
  type Settings,
  sequencesToScriptAsync,
  type ToScriptOptions,
} from "@maestro-servo/core/settings";
import { type Command, Option } from "commander";
import { table } from "../display.ts";
import { untilInterrupted, usage } from "../failure.ts";
import { checkDistinct, editSettingsFile, inFile, readInput } from "../files.ts";
import { longProgress } from "../progress.ts";
import { warnOfUnknownModel } from "../readings.ts";
import type { Session } from "../session.ts";
import { EXIT } from "../terminal.ts";

async function list(session: Session, path: string | undefined): Promise<void> {
  const { sequences } = await session.settings(path);
  const rows = sequences.map(({ name, frames }, number) => ({
    number,
    name,
    frames: frames.length,
    durationMs: frames.reduce((sum, frame) => sum + frame.durationMs, 0),
  }));
  session.result(
    rows,
    rows.length
      ? table(
          rows.map(({ number, name, frames, durationMs }) => [
            number,
            name,
            count(frames, "frame"),
            `${durationMs / 1000} s`,
          ]),
        )
      : "There are no sequences.",
  );
}

async function play(
  session: Session,
  which: string,
  { file, loop }: { file?: string; loop?: boolean },
): Promise<void> {
  session.realTime = Boolean(loop);
  const fromFile = file ? await session.settings(file) : undefined;
  const maestro = await (fromFile ? session.fullestLink() : session.usb());
  const settings = (await session.knownSettings(maestro)) ?? fromFile;
  const sequence = findSequence(fromFile ?? settings ?? { sequences: [] }, which);
  warnOfUnknownModel(session, maestro, (settings?.channels.length ?? 0) - 1);
  const playing = playSequence(maestro, sequence, {
    loop,
    settings,
    onFrame: ({ name }, index) => session.note(`${index} ${name}`),
    ...session.wait,
  });
  const { reason, channels }: MotionResult = (await (loop
    ? untilInterrupted(playing)
    : playing)) ?? { reason: "finished", channels: [] };
  const data = { name: sequence.name, frames: sequence.frames.length, reason, channels };
  if (reason === "finished") return session.result(data, `Played "${sequence.name}".`);
  session.exitStatus = EXIT.failure;
  session.result(data, []);
  session.note(
    `"${sequence.name}" was cut short on channel ${channels.join(", ")}, by a stop or an error on the board. To see which, run: maestroctl errors`,
  );
}

async function toScript(
  session: Session,
  path: string | undefined,
  flags: ToScriptOptions & { output?: string },
): Promise<void> {
  const settings = await session.settings(path);
  checkDistinct(flags.output, path);
  const progress = longProgress(session);
  const script = await sequencesToScriptAsync(settings, {
    ...flags,
    ...session.wait,
    onProgress: (share) => progress.show(share, "compacted. Ctrl-C stops."),
  }).finally(progress.clear);
  checkFileSize(script, "The script");
  const { bytesUsed, bytesAvailable } = scriptSize(script, { model: settings.model });
  session.emit(flags.output, script, { script, bytesUsed, bytesAvailable });
  session.note(
    `${bytesUsed} of ${bytesAvailable} bytes.${bytesUsed <= bytesAvailable ? "" : ` It does not fit${flags.compact ? "" : ": try --compact"}.`}`,
  );
}

/** The sequences with one more, or with new frames for the one of that name. */
function withSequence(
  { sequences }: Settings,
  name: string,
  frames: Frame[],
  replace: boolean | undefined,
): Sequence[] {
  const hasLimits = frames.some(({ speeds, accelerations }) => speeds ?? accelerations);
  const sequence = { name, frames, ...(hasLimits && { useSpeedAndAcceleration: true }) };
  const [old] = allNamed(sequences, name);
  if (!old) return [...sequences, sequence];
  if (!replace)
    throw usage(`There is already a sequence "${name}". Give another --name, or --replace.`);
  return sequences.with(sequences.indexOf(old), { ...sequence, ...old, frames });
}

async function importTable(
  session: Session,
  path: string,
  flags: { file?: string; name?: string; replace?: boolean },
): Promise<void> {
  // Standard input can take any time, so it is read before anything is locked.
  const bytes = readInput(path);
  const name = flags.name ?? basename(path, extname(path));
  let frames: Frame[] = [];
  const add = (settings: Settings): { sequences: Sequence[] } => {
    const table = inFile(path, () => importFrames(bytes, settings));
    session.warn(table.warnings, `${path}: `);
    frames = table.frames;
    return { sequences: withSequence(settings, name, frames, flags.replace) };
  };
  if (flags.file) {
    await editSettingsFile(
      flags.file,
      ({ settings, warnings }) => {
        session.warn(warnings, `${flags.file}: `);
        return { ...settings, ...add(settings) };
      },
      session.wait,
    );
  } else {
    checkStored(await (await session.usb()).editSettings(add, session.wait));
  }
  session.result({ name, frames }, `Imported ${count(frames.length, "frame")} as "${name}".`);
}

async function exportTable(
  session: Session,
  which: string,
  flags: { file?: string; format?: "tsv" | "csv"; output?: string },
): Promise<void> {
  const sequence = findSequence(await session.settings(flags.file), which);
  checkDistinct(flags.output, flags.file);
  const format = flags.format ?? (/\.csv$/i.test(flags.output ?? "") ? "csv" : "tsv");
  const text = exportFrames(sequence.frames, { format });
  // Without a byte-order mark, Excel reads a CSV file in a legacy code page.
  const mark = format === "csv" && flags.output && /[^\t\n -~]/.test(text) ? "\uFEFF" : "";
  session.emit(flags.output, mark + text, sequence);
}

export function addSequenceCommands(program: Command, session: () => Session): void {
  const sequence = program
    .command("sequence")
    .description("play and convert sequences, of the board or of a settings file");
  const command = (name: string, description: string): Command =>
    sequence
      .command(name)
      .description(description)
      .option("--file <settings>", "a settings file (default: the sequences stored for the board)");
  command("list", "list the sequences")
    .argument("[settings]", "the same as --file")
    .action((path, { file }) => list(session(), path ?? file));
  command("play", "play a sequence from this computer")
    .argument("<sequence>", "its name or number")
    .option("--loop", "until Ctrl-C")
    .action((which, flags) => play(session(), which, flags));
  command("to-script", "write sequences as script")
    .argument("[settings]", "the same as --file")
    .option("--sequence <sequence>", "only this one")
    .option("--loop", "as an endless loop")
    .option("--compact", "in fewer bytes than Pololu's text")
    .option("--startable", "safe at power-up, with sequence i as subroutine i for a host to start")
    .option("-o, --output <file>")
    .action((path, flags) => toScript(session(), path ?? flags.file, flags));
  command("import", "add a sequence from tab-separated rows or CSV")
    .argument("<table>")
    .option("--name <name>", "default: the table's file name")
    .option("--replace", "replace a sequence of the same name")
    .action((path, flags) => importTable(session(), path, flags));
  command("export", "write a sequence's frames as a table")
    .argument("<sequence>", "its name or number")
    .addOption(
      new Option("--format <format>", "default: tsv, or by the output's name").choices([
        "tsv",
        "csv",
      ]),
    )
    .option("-o, --output <file>")
    .action((which, flags) => exportTable(session(), which, flags));
}
