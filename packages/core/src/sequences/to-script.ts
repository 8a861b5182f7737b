import { SCRIPT_MAX, TABLE_SUBROUTINES } from "../generated/constants.ts";
import { modelInfo } from "../protocol/models.ts";
import type { Settings } from "../settings/types.ts";
import { invalid } from "../support/check.ts";
import { delay, systemClock } from "../support/clock.ts";
import { MaestroError } from "../support/errors.ts";
import { throwIfAborted, type WaitOptions } from "../support/wait.ts";
import { compactScript } from "./compact/compact.ts";
import type { Work } from "./compact/work.ts";
import { findSequence } from "./find.ts";
import { frameHelpers, plainScript } from "./plain.ts";
import { subroutineNames } from "./script-text.ts";
import { stepsOf } from "./steps.ts";

export interface ToScriptOptions {
  /** Only this sequence, by number or name. Default: all, each as a subroutine. */
  sequence?: number | string | undefined;
  /** Makes one sequence an endless loop. */
  loop?: boolean | undefined;
  /** The same poses for the same times in fewer bytes, with at most four times the instructions. */
  compact?: boolean | undefined;
  /** Does nothing at power-up, and ends each sequence with QUIT, so that a host can start it. */
  startable?: boolean | undefined;
}

export interface ToScriptAsyncOptions extends ToScriptOptions, WaitOptions {
  /** Called now and then during long work, with the share that is done, from 0 to 1. */
  onProgress?: ((share: number) => void) | undefined;
}

type Source = Pick<Settings, "model" | "channels" | "sequences">;

/** How long the work goes on before the rest of the program gets a turn. */
const SLICE_MS = 50;

/** Sequences as script. Without `compact` or `startable`, it is Pololu's own text. */
export function sequencesToScript(settings: Source, options: ToScriptOptions = {}): string {
  const work = toScript(settings, options);
  while (true) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The same text, for long shows with `compact`: it reports progress and can be aborted. */
export async function sequencesToScriptAsync(
  settings: Source,
  options: ToScriptAsyncOptions = {},
): Promise<string> {
  const work = toScript(settings, options);
  let [share, paused] = [0, systemClock.now()];
  while (true) {
    throwIfAborted(options.signal);
    const step = work.next();
    if (step.done) return step.value;
    // An attempt that breaks a limit is made again, which is not to show as going back.
    share = Math.max(share, step.value);
    if (systemClock.now() - paused < SLICE_MS) continue;
    options.onProgress?.(share);
    await delay(systemClock, 0);
    paused = systemClock.now();
  }
}

function* toScript(settings: Source, options: ToScriptOptions): Work<string> {
  const { sequence, loop = false, compact = false, startable = false } = options;
  const model = modelInfo(settings.model);
  const chosen = sequence === undefined ? settings.sequences : [findSequence(settings, sequence)];
  if (loop && chosen.length !== 1)
    throw invalid("sequence", "given, to say which one loops", sequence);
  if (startable && chosen.length > TABLE_SUBROUTINES) {
    throw new MaestroError(
      "unsupported",
      `A host can start only ${TABLE_SUBROUTINES} subroutines, and there are ${chosen.length} sequences.`,
    );
  }
  const channels = settings.channels.slice(0, model.channels);
  const steps = chosen.map((entry) =>
    stepsOf(entry, channels, { target: SCRIPT_MAX, speed: SCRIPT_MAX }),
  );
  const names = subroutineNames(
    chosen.map(({ name }) => name),
    frameHelpers(steps.flat()).keys(),
  );
  const parts = chosen.map(({ name }, index) => ({
    name,
    subroutine: names[index] as string,
    steps: steps[index] ?? [],
  }));
  return compact
    ? yield* compactScript(parts, { loop, startable }, model)
    : plainScript(parts, { loop, startable });
}
