// Edits to one lane's keys. An output's keys take a servo's form here, so that one set of edits serves both.
import type { ServoKey, Track } from "@maestro-servo/show";
import { roundOff } from "@maestro-servo/show/internal";
import { type Ease, easeOf, joinFor, NOMINAL_SPAN_MS, spanAfter, stretched } from "./ease.ts";

export type Keys = readonly ServoKey[];
/** Places in a list of keys. */
export type Picked = ReadonlySet<number>;

export interface Edited {
  keys: Keys;
  picked: Picked;
}

/** A key with the time that its handles were made for. */
export interface KeyWithSpan {
  key: ServoKey;
  spanMs: number;
  isPicked?: boolean;
}

/** An output's `us` while it is on. Off is 0. */
export const ON = 1;
export const NO_PICKS: Picked = new Set();

const NO_KEYS: Keys = [];
const outputKeys = new WeakMap<Track, Keys>();

export function keysOf(track: Track | undefined): Keys {
  if (track?.type !== "output") return track?.keys ?? NO_KEYS;
  const keys =
    outputKeys.get(track) ??
    track.keys.map(({ timeMs, on }) => ({ timeMs, us: on ? ON : 0, join: "step" as const }));
  outputKeys.set(track, keys);
  return keys;
}

/** How many keys are before a time. */
export function countBefore(keys: Keys, timeMs: number): number {
  let low = 0;
  for (let high = keys.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((keys[middle] as ServoKey).timeMs < timeMs) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The places of the keys from one time to another, both included. */
export function between(keys: Keys, fromMs: number, toMs: number): number[] {
  const found: number[] = [];
  for (let at = countBefore(keys, fromMs); (keys[at]?.timeMs ?? Number.NaN) <= toMs; at++)
    found.push(at);
  return found;
}

export const withSpans = (keys: Keys): KeyWithSpan[] =>
  keys.map((key, index) => ({ key, spanMs: spanAfter(keys, index) }));

/** Puts keys in order, with each curve fitted to its new span. Those at one time keep their order. */
function arrange(unsorted: KeyWithSpan[]): Edited {
  const sorted = unsorted.sort((a, b) => a.key.timeMs - b.key.timeMs).map(({ key }) => key);
  const picked = new Set<number>();
  const keys = unsorted.map(({ key, spanMs, isPicked }, index) => {
    if (isPicked) picked.add(index);
    return stretched(key, spanAfter(sorted, index) / spanMs);
  });
  return { keys, picked };
}

/** Sets the key at a time. A new one eases as the one before it does. */
export function putKey(keys: Keys, timeMs: number, us: number): Edited {
  const there = between(keys, timeMs, timeMs).at(-1);
  if (there !== undefined) return changeKeys(keys, new Set([there]), (key) => ({ ...key, us }));
  const before = countBefore(keys, timeMs) - 1;
  const ease = (before >= 0 && easeOf(keys, before)) || "smooth";
  const spanMs = NOMINAL_SPAN_MS;
  return overlay(keys, [{ key: { timeMs, us, join: joinFor(ease, spanMs) }, spanMs }]);
}

/** A key that lands on another's time does not replace it. The two make a jump. */
export function changeKeys(
  keys: Keys,
  picked: Picked,
  change: (key: ServoKey) => ServoKey,
): Edited {
  return arrange(
    keys.map((key, index) => {
      const isPicked = picked.has(index);
      return { key: isPicked ? change(key) : key, spanMs: spanAfter(keys, index), isPicked };
    }),
  );
}

export function easeKeys(keys: Keys, picked: Picked, ease: Ease): Edited {
  return {
    keys: keys.map((key, index) =>
      picked.has(index) ? { ...key, join: joinFor(ease, spanAfter(keys, index)) } : key,
    ),
    picked,
  };
}

export function removeKeys(keys: Keys, picked: Picked): Edited {
  return arrange(withSpans(keys).filter((_, index) => !picked.has(index)));
}

/** Lays some keys, moved by `byMs`, over the stretch of time that they cover. */
export function overlay(keys: Keys, added: readonly KeyWithSpan[], byMs = 0): Edited {
  const moved = added.map(({ key, spanMs }) => ({
    key: { ...key, timeMs: roundOff(key.timeMs + byMs) },
    spanMs,
    isPicked: true,
  }));
  const covered = new Set(
    between(keys, moved[0]?.key.timeMs ?? Infinity, moved.at(-1)?.key.timeMs ?? 0),
  );
  return arrange([...withSpans(keys).filter((_, index) => !covered.has(index)), ...moved]);
}
