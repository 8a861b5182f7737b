import type { Join, ServoKey } from "@maestro-servo/show";
import { roundOff } from "@maestro-servo/show/internal";

export const EASES = {
  smooth: "Smoothly",
  line: "At a steady speed",
  in: "Starting gently",
  out: "Stopping gently",
  step: "Wait, then jump",
} as const;

export type Ease = keyof typeof EASES;

/** The lengths of a Bézier's two level handles, as shares of the time between its keys. */
const HANDLES = { smooth: [1 / 3, 1 / 3], in: [0.42, 0], out: [0, 0.42] } as const;
/** What a key's handles are measured against while no time follows it, so that it keeps its ease. */
export const NOMINAL_SPAN_MS = 3000;

/** The time from a key to the next. */
export function spanAfter(keys: readonly ServoKey[], index: number): number {
  const { timeMs } = keys[index] as ServoKey;
  return (keys[index + 1]?.timeMs ?? timeMs) - timeMs || NOMINAL_SPAN_MS;
}

export function joinFor(ease: Ease, spanMs: number): Join {
  if (ease === "line" || ease === "step") return ease;
  const [start, end] = HANDLES[ease];
  return [roundOff(start * spanMs), 0, roundOff(-end * spanMs), 0];
}

/** Undefined for a curve of another shape, such as an imported one. */
export function easeOf(keys: readonly ServoKey[], index: number): Ease | undefined {
  const { join = "line" } = keys[index] as ServoKey;
  if (typeof join === "string") return join;
  if (join[1] !== 0 || join[3] !== 0) return undefined;
  const span = spanAfter(keys, index);
  return (["smooth", "in", "out"] as const).find((ease) => {
    const [start, end] = HANDLES[ease];
    return Math.abs(join[0] / span - start) < 0.01 && Math.abs(join[2] / span + end) < 0.01;
  });
}

/** The same shape over more or less time. It never overshoots by more than it did. */
export function stretched(key: ServoKey, factor: number): ServoKey {
  if (typeof key.join !== "object" || factor === 1) return key;
  const [startMs, startUs, endMs, endUs] = key.join;
  const rise = Math.min(factor, 1);
  return {
    ...key,
    join: [
      roundOff(startMs * factor),
      roundOff(startUs * rise),
      roundOff(endMs * factor),
      roundOff(endUs * rise),
    ],
  };
}
