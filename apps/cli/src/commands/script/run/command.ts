import { connectUsb, startSubroutine } from "@maestro-servo/core";
import { watchRun } from "@maestro-servo/project/internal";
import { FakeMaestro } from "@maestro-servo/testing";
import type { Command } from "commander";
import { checkDistinct } from "../../../files.ts";
import { parseInput } from "../../../inputs.ts";
import { parseScriptSpeed, scriptSpeedOption } from "../../../script-speed.ts";
import { buildOrFail, readSource } from "../../../scripts.ts";
import type { Session } from "../../../session.ts";
import { exportedOr, showsOption, withNames } from "../../../sketches.ts";
import { EXIT } from "../../../terminal.ts";
import { parseDuration, parseOptionalNumber, parseSubroutine } from "../../../values.ts";
import { fitToSketch, makeInputs, runBoard } from "./board.ts";
import { report } from "./report.ts";
import { addRunOptions, type FakeRunFlags, runFake } from "./run-fake.ts";

interface RunFlags extends FakeRunFlags {
  settings?: string;
  shows?: string;
  instructionsPerSecond?: string;
  call?: string;
  parameter?: string;
}

async function run(session: Session, path: string, flags: RunFlags): Promise<void> {
  const durationMs = parseDuration("--for", flags.for);
  for (const output of [flags.csv, flags.svg])
    checkDistinct(output, path, flags.settings, flags.shows);
  const file = await readSource(session, path, flags);
  const board = runBoard(session, path, file, flags.settings);
  const { settings } = board;
  const inputs = (flags.input ?? []).map((text) => parseInput(text, settings.model));
  makeInputs(session, board, inputs);
  const named = file.compileSketch && (await fitToSketch(session, board, file));
  for (const { code, message } of board.warnings) session.note(`warning ${code}: ${message}`);
  // A host needs no start at power-up.
  if (flags.call) settings.runScriptAtStartup = true;
  const script = buildOrFail(
    session,
    {
      ...file,
      settings: named ? withNames(settings, named) : board.isKnown ? settings : undefined,
    },
    settings.model,
  );

  const { program } = script;
  const fake = new FakeMaestro({
    settings: { ...settings, script: program.source, runScriptAtStartup: !flags.call },
    instructionsPerSecond: parseScriptSpeed(flags.instructionsPerSecond),
  });
  const diagnose = watchRun(fake, script, board);
  if (flags.call) {
    const parameter = parseOptionalNumber("--parameter", flags.parameter);
    const host = await session.track(connectUsb(fake.usbDevice()));
    await startSubroutine(host, exportedOr(parseSubroutine(flags.call), parameter, program), {
      program,
      parameter,
    });
  }
  const end = await runFake(session, fake, { settings, durationMs, inputs }, flags);
  const diagnosis = diagnose();
  report(session, { fake, script, board, diagnosis, ...end });
  if (end.interrupted) session.exitStatus = EXIT.interrupted;
  else if (fake.errors || diagnosis.fault) session.exitStatus = EXIT.failure;
}

export function addScriptRun(script: Command, session: () => Session): void {
  addRunOptions(script.command("run"))
    .description("run a script or a sketch (.ts) on a fake board from power-up, in virtual time")
    .argument("<file>")
    .option("--settings <file>", "default: those of --sim, or the factory's")
    .addOption(showsOption())
    .addOption(scriptSpeedOption())
    .option("--call <subroutine>", "start here, as a host would")
    .option("--parameter <n>", "the value for --call")
    .action((path, flags) => run(session(), path, flags));
}
