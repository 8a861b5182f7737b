import { isRecord } from "@maestro-servo/core/internal";

const FIRST_KEYS = ["format", "version", "name", "kind"];

const rank = (key: string): number =>
  FIRST_KEYS.includes(key) ? FIRST_KEYS.indexOf(key) : FIRST_KEYS.length;

/** JSON in which the order of the keys does not depend on how an object was put together. */
export function stableJson(value: unknown, indent = 0): string {
  const ordered = (_: string, each: unknown): unknown =>
    isRecord(each)
      ? Object.fromEntries(
          Object.entries(each).sort(([a], [b]) => rank(a) - rank(b) || (a < b ? -1 : 1)),
        )
      : each;
  return JSON.stringify(value, ordered, indent);
}

/** Whether a value nests at most this deep. One that nests thousands deep could not be written again. */
export const isShallow = (value: unknown, depth = 4): boolean =>
  typeof value !== "object" ||
  value === null ||
  (depth > 0 && Object.values(value).every((inner) => isShallow(inner, depth - 1)));
