// What `script run` and `project run` share: their options, and the run itself with its files.

import type { Settings } from "@maestro-servo/core/settings";
import { type Happening, runFor } from "@maestro-servo/project/internal";
import type { FakeMaestro } from "@maestro-servo/testing";
import type { Command } from "commander";
import { writeOutput } from "../../../files.ts";
import type { InputChange } from "../../../inputs.ts";
import type { Session } from "../../../session.ts";
import { repeated } from "../../../values.ts";
import { motionCsv, motionSvg } from "./motion-files.ts";
import { runProgress } from "./progress.ts";

export interface FakeRunFlags {
  for: string;
  input?: string[];
  csv?: string;
  svg?: string;
}

export interface FakeRun {
  settings: Settings;
  durationMs: number;
  inputs: readonly InputChange[];
  /** Anything else that is to happen on the way. */
  happenings?: readonly Happening[];
}

export function addRunOptions(command: Command): Command {
  return command
    .option("--for <time>", "how long, such as 500ms, 10m or 3d", "10s")
    .option(
      "--input <channel=level@time>",
      "drive an input, such as 5=high@2s or 0=512; may be repeated",
      repeated,
    )
    .option("--csv <file>", "save the motion as a table")
    .option("--svg <file>", "save the motion as a plot");
}

export async function runFake(
  session: Session,
  fake: FakeMaestro,
  { settings, durationMs, inputs, happenings = [] }: FakeRun,
  { csv, svg }: FakeRunFlags,
): Promise<{ timeMs: number; interrupted: boolean }> {
  const changes = inputs.map(({ channel, level, timeMs }) => ({
    timeMs,
    act: () => fake.setInput(channel, level),
  }));
  const progress = runProgress(session, durationMs);
  const { timeMs, samples } = await runFor(fake, {
    durationMs,
    happenings: [...changes, ...happenings],
    record: Boolean(csv || svg),
    onProgress: progress.show,
    ...session.wait,
  });
  progress.clear();
  if (csv) writeOutput(csv, motionCsv(samples, settings));
  if (svg) writeOutput(svg, motionSvg(samples, settings));
  return { timeMs, interrupted: timeMs < durationMs };
}
