import { type Arc, splitArc } from "../../model/bezier.ts";
import { TRIGGER_MS } from "../../model/limits.ts";
import { roundOff } from "../../model/text.ts";
import type { Bezier, OutputKey, ServoKey } from "../../model/types.ts";

const lasts = ({ from, to }: Arc): number => Number(to.timeMs > from.timeMs);

/** Curves as keys. As in Bottango's driver, a curve ends the one before it, and a value holds through a gap. */
export function servoKeys(curves: readonly Arc[]): ServoKey[] {
  const sorted = curves.toSorted((a, b) => a.from.timeMs - b.from.timeMs || lasts(a) - lasts(b));
  const keys: ServoKey[] = [];
  const add = (point: Arc["from"], join?: Bezier): void => {
    const key = { timeMs: roundOff(point.timeMs), us: roundOff(point.us) };
    const last = keys.at(-1);
    if (last?.timeMs === key.timeMs && (last.us === key.us || key.timeMs === 0)) keys.pop();
    else if (last && !last.join) last.join = "step";
    keys.push(join ? { ...key, join: join.map(roundOff) as unknown as Bezier } : key);
  };
  for (const [index, curve] of sorted.entries()) {
    const cutMs = sorted[index + 1]?.from.timeMs ?? Infinity;
    if (lasts(curve) && cutMs === curve.from.timeMs) continue;
    const arc = cutMs < curve.to.timeMs ? splitArc(curve, cutMs)[0] : curve;
    add(arc.from, lasts(arc) ? arc.handles : undefined);
    add(arc.to);
  }
  return keys;
}

export function switchKeys(startsOn: boolean, changes: readonly OutputKey[]): OutputKey[] {
  const keys = changes.toSorted((a, b) => a.timeMs - b.timeMs);
  return keys[0]?.timeMs === 0 ? keys : [{ timeMs: 0, on: startsOn }, ...keys];
}

/** A pulse for each trigger, shortened where the next would run into it. */
export function triggerKeys(firesHigh: boolean, times: readonly number[]): OutputKey[] {
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  const pulses = sorted.flatMap((timeMs, index) => [
    { timeMs, on: firesHigh },
    {
      timeMs: timeMs + Math.min(TRIGGER_MS, ((sorted[index + 1] ?? Infinity) - timeMs) / 2),
      on: !firesHigh,
    },
  ]);
  return switchKeys(!firesHigh, pulses);
}
