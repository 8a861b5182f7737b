// The two points that shape a curve between keys.
import type { Bezier, ServoKey } from "@maestro-servo/show";
import { roundOff } from "@maestro-servo/show/internal";
import type { Keys, Picked } from "./keys.ts";
import { clamp } from "./lanes.ts";

export interface Handle {
  /** The place of the key that the curve starts from. */
  curve: number;
  /** The key that it belongs to, at one end of the curve. */
  key: ServoKey;
  isStart: boolean;
  timeMs: number;
  us: number;
}

/** Those on either side of the selected key, if exactly one is. */
export function handlesOf(keys: Keys, picked: Picked): Handle[] {
  const [index] = picked;
  if (index === undefined || picked.size > 1) return [];
  return [index - 1, index].flatMap((curve) => {
    const [from, to] = [keys[curve], keys[curve + 1]];
    if (!from?.us || !to?.us || typeof from.join !== "object" || from.timeMs === to.timeMs)
      return [];
    const isStart = curve === index;
    const key = isStart ? from : to;
    const [byMs, byUs] = from.join.slice(isStart ? 0 : 2) as [number, number];
    return { curve, key, isStart, timeMs: key.timeMs + byMs, us: key.us + byUs };
  });
}

/** A handle stays between its curve's keys, so that time never runs backwards. */
export function withHandle(
  keys: Keys,
  { curve, key, isStart }: Handle,
  timeMs: number,
  us: number,
): Keys {
  const [from, to] = [keys[curve] as ServoKey, keys[curve + 1] as ServoKey];
  const byMs = roundOff(clamp(timeMs, { min: from.timeMs, max: to.timeMs }) - key.timeMs);
  const byUs = roundOff(us - key.us);
  const old = from.join as Bezier;
  const join: Bezier = isStart ? [byMs, byUs, old[2], old[3]] : [old[0], old[1], byMs, byUs];
  return keys.map((each, index) => (index === curve ? { ...each, join } : each));
}
