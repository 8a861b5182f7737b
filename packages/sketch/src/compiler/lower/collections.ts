// A `Map` or a `Set` that is made from constant keys and never changes. A look-up is a search of the keys.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import { callArrayMethod } from "./array-methods.ts";
import { callBack } from "./callbacks.ts";
import type { Context } from "./context.ts";
import { entriesOf, loadItems, view } from "./iterables.ts";
import { AS_ARRAY, refuseMissing } from "./members.ts";
import { chooseByIndex, isSame } from "./unions.ts";
import {
  type Argument,
  type Collection,
  constant,
  effect,
  effectOf,
  prepared,
  stringIn,
  UNDEFINED,
  type Value,
} from "./values.ts";
import { snapshot } from "./variables.ts";

/** `new Map(entries)` or `new Set(items)`. */
export function newCollection(cx: Context, name: "Map" | "Set", given?: Argument): Value {
  const setup: Node[] = [];
  const [keys, values]: [Value[], Value[]] = [[], []];
  for (const item of given ? loadItems(cx, given, setup) : []) {
    const [key, entry] = name === "Map" ? loadItems(cx, item, setup) : [item, item];
    if (!key || !entry) return cx.wrongType(item, "a pair such as [key, value]");
    cx.requireConstant(key, `Each key of a ${name}`, "Use an array, and search that.");
    // As in JavaScript, -0 is stored as 0.
    const stored = isSame(key.value, constant(-0)) ? constant(0) : key.value;
    const found = keys.findIndex((other) => isSame(other, stored));
    const index = found < 0 ? keys.push(stored) - 1 : found;
    values[index] = snapshot(cx, entry.value, setup);
  }
  return prepared(setup, { kind: name === "Map" ? "map" : "set", keys, values });
}

export function callCollectionMethod(
  cx: Context,
  { kind, keys, values }: Collection,
  owner: Argument,
  method: Argument,
  args: readonly Argument[],
  at: t.Node,
): Value {
  const setup: Node[] = [];
  const first = args[0] && { ...args[0], value: snapshot(cx, args[0].value, setup) };
  const given = (value: Value): Argument => ({ value, at: owner.at });
  const search = (name: string): Value => {
    const call = { cx, array: view(keys), owner: owner.at, args: first ? [first] : [], at };
    return callArrayMethod(given(constant(name)), { ...call, use: "value" });
  };
  const name = stringIn(method.value);
  if (name === "keys") return view(keys);
  if (name === "values") return view(values);
  if (name === "entries") return view(entriesOf(keys, values));
  if (name === "has") return prepared(setup, search("includes"));
  if (name === "get" && kind === "map") {
    const index = b.plus(cx.number(given(search("indexOf"))), 1);
    return prepared(setup, chooseByIndex(cx, index, [UNDEFINED, ...values].map(given)));
  }
  if (name === "forEach" && first) {
    const visit = (key: Value, index: number): Node =>
      effectOf(
        callBack(cx, first, [values[index] as Value, key, owner.value].map(given), "effect"),
      );
    return effect(b.block([...setup, ...keys.map(visit)]));
  }
  if (!/^(add|clear|delete|set)$/.test(name ?? "")) refuseMissing(cx, owner, method, AS_ARRAY);
  const message =
    'A Map or a Set cannot change on the board. Use an array with an item for each key, as in "const seen = new Array(8).fill(false)".';
  return refuse("unsupported", method.at, message);
}
