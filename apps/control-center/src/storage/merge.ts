// Three-way merges. Each takes a value as it was, and as two sides have changed it.
import { diff3Merge } from "node-diff3";

/** Equality of plain data. A field that is undefined counts as missing, as it does in JSON. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key as never], b[key as never]));
}

/** The side that changed it. If both did, `both` decides, and by default mine wins. */
export function mergeValue<T>(base: T, mine: T, theirs: T, both: () => T = () => mine): T {
  if (isSame(base, theirs) || isSame(mine, theirs)) return mine;
  return isSame(base, mine) ? theirs : both();
}

/** Each field by itself. */
export function mergeFields<T extends object>(base: T, mine: T, theirs: T): T {
  return mergeValue(base, mine, theirs, () => {
    const keys = Object.keys({ ...theirs, ...mine }) as (keyof T)[];
    const fields = keys.map((key) => [key, mergeValue(base[key], mine[key], theirs[key])]);
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
  });
}

/** By name, and by which of that name it is. */
function byName<T extends { name: string }>(list: readonly T[]): Map<string, T> {
  const counts = new Map<string, number>();
  return new Map(
    list.map((item) => {
      const count = counts.get(item.name) ?? 0;
      counts.set(item.name, count + 1);
      return [`${count} ${item.name}`, item];
    }),
  );
}

/** The order of `first`, with each key that only `second` has after the shared one that it follows. */
function interleave(first: readonly string[], second: readonly string[]): string[] {
  const order = [...first];
  const shared = new Set(second);
  let at = 0;
  for (const key of second) {
    const found = order.indexOf(key);
    if (found >= 0) at = found + 1;
    else {
      while (at < order.length && !shared.has(order[at] as string)) at++;
      order.splice(at++, 0, key);
    }
  }
  return order;
}

/**
 * A list of named things. An edit outlives the other side's deletion. `both` gives what stands for
 * one that both sides changed, or added under one name. By default mine wins.
 */
export function mergeNamed<T extends { name: string }>(
  base: readonly T[],
  mine: readonly T[],
  theirs: readonly T[],
  both: (base: T | undefined, mine: T, theirs: T) => T[] = (_, item) => [item],
): T[] {
  return mergeValue(base, mine, theirs, () => {
    const [before, ours, others] = [byName(base), byName(mine), byName(theirs)];
    const [was, myKeys, theirKeys] = [[...before.keys()], [...ours.keys()], [...others.keys()]];
    const iMovedNone = isSame(
      myKeys.filter((key) => before.has(key)),
      was.filter((key) => ours.has(key)),
    );
    const order = iMovedNone ? interleave(theirKeys, myKeys) : interleave(myKeys, theirKeys);
    return order.flatMap((key) => {
      const [old, a, b] = [before.get(key), ours.get(key), others.get(key)];
      if (isSame(old, b) || isSame(a, b)) return a ?? [];
      if (isSame(old, a)) return b ?? [];
      return a && b ? both(old, a, b) : (a ?? b ?? []);
    });
  }) as T[];
}

/** For `mergeNamed`: both versions stay, and the other side's gets a name that `taken` lacks. */
export function keepBoth<T extends { name: string }>(mine: T, theirs: T, taken: readonly T[]): T[] {
  let name = `${theirs.name} (other version)`;
  for (let count = 2; taken.some((item) => item.name === name); count++)
    name = `${theirs.name} (other version ${count})`;
  return [mine, { ...theirs, name }];
}

/** A list of named things, in which both versions stay of one that both sides changed. */
export function mergeKeepingBoth<T extends { name: string }>(
  base: readonly T[],
  mine: readonly T[],
  theirs: readonly T[],
): T[] {
  return mergeNamed(base, mine, theirs, (_, a, b) => keepBoth(a, b, [...mine, ...theirs]));
}

/** Text as comments that say where they are from. */
export const setAside = (text: string, comment: string): string =>
  text.trimEnd().replace(/^/gm, `${comment} (other version) `);

/** Line by line. Where both changed the same lines, the other side's follow mine as comments. */
export function mergeLines(base: string, mine: string, theirs: string, comment: string): string {
  const lines = (text: string): string[] => text.split(/\r?\n/);
  return mergeValue(base, mine, theirs, () =>
    diff3Merge(lines(mine), lines(base), lines(theirs))
      .flatMap(({ ok = [], conflict }) =>
        conflict ? [...conflict.a, ...conflict.b.map((line) => setAside(line, comment))] : ok,
      )
      .join("\n"),
  );
}
