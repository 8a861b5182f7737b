import type { FakeMaestro, Sample } from "@maestro-servo/testing";

/** The virtual time between two checks of the signal. It is shorter while recording, to save memory. */
const SLICE_MS = 120_000;
const RECORDED_SLICE_MS = 10_000;
/** A long run keeps at most about this many samples, evenly spread. */
const MAX_SAMPLES = 100_000;

/** Something that the world does to the board, such as changing an input. */
export interface Happening {
  timeMs: number;
  act(): unknown;
}

export interface RunOptions {
  durationMs: number;
  happenings: readonly Happening[];
  record: boolean;
  signal: AbortSignal;
  onProgress(timeMs: number): void;
}

/** Lets a fake run, with each happening on time. A signal ends it early, with what it has. */
export async function runFor(
  fake: FakeMaestro,
  { durationMs, happenings, record, signal, onProgress }: RunOptions,
): Promise<{ timeMs: number; samples: Sample[] }> {
  const pending = happenings.toSorted((a, b) => a.timeMs - b.timeMs);
  let samples: Sample[] = [];
  let spacingMs = 1;
  const keep = (sample: Sample): void => {
    const last = samples.at(-1);
    // Changes that are close together become one row, with the first's time and the last's values.
    if (last && sample.timeMs - last.timeMs < spacingMs) last.positions = sample.positions;
    else if (`${sample.positions}` !== `${last?.positions}`) samples.push({ ...sample });
  };
  let now = 0;
  while (now < durationMs && !signal.aborted) {
    while (pending[0] && pending[0].timeMs <= now) await pending.shift()?.act();
    const sliceMs = record ? RECORDED_SLICE_MS : SLICE_MS;
    const next = Math.min(durationMs, now + sliceMs, pending[0]?.timeMs ?? Infinity);
    const timeline = record ? fake.record({ maxSamples: 1e6 }) : undefined;
    await fake.advance(next - now);
    timeline?.stop();
    timeline?.samples.forEach(keep);
    now = next;
    // Rows are thinned only once there are too many, so a run that is cut short keeps its detail.
    if (samples.length > MAX_SAMPLES) {
      spacingMs = (2 * now) / MAX_SAMPLES;
      const all = samples;
      samples = [];
      all.forEach(keep);
    }
    onProgress(now);
  }
  return { timeMs: now, samples: [...samples, { timeMs: now, positions: fake.positions }] };
}
