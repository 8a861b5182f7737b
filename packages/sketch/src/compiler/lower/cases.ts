// Runs one of several pieces of code, by an index that the board computes. The board has no computed jump,
// so this is a table if all are numbers, and otherwise a binary search.

import * as b from "../build.ts";
import { readTable } from "../library/tables.ts";
import type { ItemAccess, Node } from "../tree.ts";
import type { Context } from "./context.ts";

/** A binary search for the case from `first` on that `index` names. `index` is read many times. */
function search(index: Node, cases: readonly Node[], first: number): Node {
  if (cases.length === 1) return cases[0] as Node;
  const half = cases.length >> 1;
  return b.ifElse(
    b.compare("<", index, first + half),
    search(index, cases.slice(0, half), first),
    search(index, cases.slice(half), first + half),
  );
}

/** Recognises cases that each read one variable, or each write the same plain value to one. */
function itemAccess(index: Node, cases: readonly Node[]): ItemAccess | undefined {
  const [first] = cases;
  const value = first?.kind === "set" ? first.value : undefined;
  const isValue = (other: Node): boolean =>
    (other.kind === "number" && value?.kind === "number" && other.value === value.value) ||
    (other.kind === "get" && value?.kind === "get" && other.variable === value.variable);
  const items = cases.flatMap((node) => {
    if (node.kind === "set") return isValue(node.value) ? node.variable : [];
    return node.kind === "get" && !value ? node.variable : [];
  });
  return items.length === cases.length ? { items, index, value } : undefined;
}

/** A table of flags in which one differs from all the others, as a comparison of the index. */
function onlyFlag(index: Node, values: readonly number[]): Node | undefined {
  for (const odd of [1, 0]) {
    const position = values.indexOf(odd);
    if (position >= 0 && values.every((value, at) => at === position || value === 1 - odd))
      return values.length === 2 && values[1]
        ? index
        : b.compare(odd ? "==" : "!=", index, position);
  }
  return undefined;
}

/** Code that runs `cases[index]`. The index must be in range. `name` names a table, if one is made. */
export function runCase(cx: Context, index: Node, cases: readonly Node[], name = "array"): Node {
  if (index.kind === "number") return cases[index.value] as Node;
  const inRange = { ...index, range: [0, cases.length - 1] as const, channelMask: undefined };
  const values = cases.flatMap((code) => (code.kind === "number" ? code.value : []));
  if (values.length === cases.length) {
    const found = onlyFlag(inRange, values) ?? readTable(cx, name, values, inRange);
    return { ...found, channelMask: b.maskOf(values) };
  }
  const [first, second] = cases as [Node, Node];
  if (cases.length === 1) return b.after(b.discard(index), first);
  if (cases.length === 2) return b.ifElse(index, second, first);
  const among = (stable: Node): Node =>
    ({ ...search(stable, cases, 0), item: itemAccess(stable, cases) }) as Node;
  return index.kind === "get" ? among(index) : b.withTemp(index, among);
}
