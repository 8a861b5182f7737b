import { type ServoKey, simplifyKeys } from "@maestro-servo/show";
import { type Edited, type Keys, overlay, withSpans } from "./keys.ts";
import { keysToAddTo, type Lane, valueAt } from "./lanes.ts";

/** A hand's tremor is smaller than this share of a servo's travel, and is not worth keys. */
const DETAIL = 0.005;
/** The time that a recording has to get from the old motion and back to it. */
const BLEND_MS = 100;

/** A lane's keys, with some samples in order of time in place of what it had while they last. */
export function withTake(lane: Lane, samples: Keys, lengthMs: number): Edited {
  const [first, last] = [samples[0] as ServoKey, samples.at(-1) as ServoKey];
  const old = (timeMs: number): ServoKey[] =>
    lane.track && timeMs >= 0 && timeMs <= lengthMs ? [{ timeMs, us: valueAt(lane, timeMs) }] : [];
  if (lane.type === "output") {
    // At the end, the output goes back to what it would have been.
    const end = { timeMs: last.timeMs, us: valueAt(lane, last.timeMs) };
    const changes = samples.filter(
      (key, index) => key !== last && key.us !== samples[index - 1]?.us,
    );
    return overlay(keysToAddTo(lane), withSpans([...changes, end]));
  }
  const taken = simplifyKeys(samples, (lane.limits.max - lane.limits.min) * DETAIL);
  const hasMore = (lane.keys.at(-1)?.timeMs ?? 0) > last.timeMs;
  const after = hasMore ? old(last.timeMs + BLEND_MS) : [];
  return overlay(lane.keys, withSpans([...old(first.timeMs - BLEND_MS), ...taken, ...after]));
}
