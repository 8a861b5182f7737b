// The functions of JavaScript that a sketch can call, other than the methods of arrays and `Math`.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { TYPED_ARRAYS, type TypedArrayKind } from "../check/typed-arrays.ts";
import { quote, refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import { checkedConstant } from "./arithmetic.ts";
import { convertItem } from "./assignments.ts";
import { truthOf } from "./branches.ts";
import { callBack } from "./callbacks.ts";
import { newCollection } from "./collections.ts";
import type { Context } from "./context.ts";
import { asArray, loadItems } from "./iterables.ts";
import { addField, newArray } from "./literals.ts";
import { itemAt, refuseMissing } from "./members.ts";
import { ownFields } from "./objects.ts";
import { binary } from "./operators.ts";
import {
  type Argument,
  type Constant,
  computed,
  constant,
  type ObjectValue,
  prepared,
  stringIn,
  typeOf,
  UNDEFINED,
  unprepared,
  type Value,
} from "./values.ts";
import { load } from "./variables.ts";

function emptyItems(cx: Context, length: Argument, value = UNDEFINED): Argument[] {
  const count = cx.constantNumber(length, "An array's length");
  if (!Number.isInteger(count) || count < 0)
    refuse("bad-argument", length.at, `An array cannot have ${count} items.`);
  cx.spend(count, length.at);
  return Array(count).fill({ value, at: length.at });
}

/** The items of the first argument of `Array.from`: an array, a string or `{ length }`. */
export function sourceItems(cx: Context, source: Argument, setup: Node[]): Argument[] {
  const { value, at } = source;
  const [, object] = unprepared(value);
  const length =
    object.kind === "object" && object.fields.size === 1 && object.fields.get("length");
  if (length) return emptyItems(cx, { value: length, at });
  return loadItems(cx, source, setup);
}

/** An object's properties in JavaScript's order, in which keys that are indices come first. */
function properties(cx: Context, object: Argument): [key: Argument, value: Argument][] {
  const { value, at } = object;
  // An enum also has its numbers as keys.
  if (value.kind !== "object" || (!value.origin && ![...value.fields.values()].every(stringIn)))
    return cx.wrongType(object, "an object such as { a: 1 }");
  return Object.entries(Object.fromEntries(ownFields(value, at))).map(([key, field]) => [
    { value: constant(key), at },
    { value: load(cx, field, at), at },
  ]);
}

type Builtin = (cx: Context, at: t.Node, first: Argument, second?: Argument) => Value;

const BUILTINS: Readonly<Record<string, Builtin>> = {
  Array(cx, at, length, second) {
    if (second) refuse("argument-count", at, "Write the items in brackets, as in [1, 2, 3].");
    const [setup, array] = unprepared(newArray(cx, at, emptyItems(cx, length)));
    return prepared(setup, { ...array, hasHoles: true } as Value);
  },
  "Array.from"(cx, at, source, callback) {
    const setup: Node[] = [];
    const items = sourceItems(cx, source, setup).map((item, index) => {
      const args = [item, { value: constant(index), at }];
      return callback ? { value: callBack(cx, callback, args, "value"), at: callback.at } : item;
    });
    return prepared(setup, newArray(cx, at, items));
  },
  "Object.keys": (cx, at, object) =>
    newArray(
      cx,
      at,
      properties(cx, object).map(([key]) => key),
    ),
  "Object.values": (cx, at, object) =>
    newArray(
      cx,
      at,
      properties(cx, object).map(([, value]) => value),
    ),
  "Object.entries"(cx, at, object) {
    const pairs = properties(cx, object).map((pair) => ({
      value: newArray(cx, object.at, pair),
      at,
    }));
    return newArray(cx, at, pairs);
  },
  // The desugar stage writes this for `const { a, ...rest } = object`.
  "Object.#without"(cx, at, object, names) {
    const taken = asArray(cx, names as Argument, []).items.map(stringIn);
    const setup: Node[] = [];
    const rest: ObjectValue = { kind: "object", origin: at, fields: new Map() };
    for (const [key, value] of properties(cx, object)) {
      const name = stringIn(key.value) as string;
      if (!taken.includes(name)) addField(cx, rest, name, value, setup);
    }
    return prepared(setup, rest);
  },
  "Object.freeze": (_cx, _at, object) => object.value,
  String: (cx, at, argument) => binary(cx, "+", { value: constant(""), at }, argument, at),
  Number: (cx, _, argument) =>
    argument.value.kind === "constant"
      ? constant(Number(argument.value.value))
      : computed(cx.number(argument)),
  Boolean(cx, at, argument) {
    const code = cx.truth({ value: truthOf(cx, argument), at });
    return code.kind === "number"
      ? constant(code.value !== 0)
      : computed(b.toFlag(code), "boolean");
  },
};

/** `new Uint8Array(length)` or `new Uint8Array(items)`. */
function typedArray(cx: Context, typed: TypedArrayKind, at: t.Node, given: Argument): Value {
  const setup: Node[] = [];
  const items = typeOf(given.value)
    ? emptyItems(cx, given, constant(0))
    : sourceItems(cx, given, setup);
  const [own, array] = unprepared(
    newArray(
      cx,
      at,
      items.map((item) => convertItem(cx, item, typed)),
    ),
  );
  return prepared([...setup, ...own], { ...array, typed } as Value);
}

export function callBuiltin(cx: Context, name: string, at: t.Node, args: Argument[]): Value {
  if (name === "Map" || name === "Set") return newCollection(cx, name, args[0]);
  const typed = TYPED_ARRAYS.get(name);
  if (typed && args[0]) return typedArray(cx, typed, at, args[0]);
  const builtin = BUILTINS[name];
  if (!builtin) {
    const known = Object.keys(BUILTINS).filter((each) => /\.\w/.test(each));
    refuse(
      "unsupported",
      at,
      `${quote(name)} is not on the board, which has ${known.join(", ")}. Write the values out.`,
    );
  }
  const [first, second] = args;
  if (!first) refuse("argument-count", at, `${name}() needs an argument.`);
  return builtin(cx, at, first, second);
}

/** These run at compile time, as JavaScript's own. */
const STRING_METHODS = new Set(
  "at charAt charCodeAt codePointAt endsWith includes indexOf slice split startsWith substring toLowerCase toUpperCase trim".split(
    " ",
  ),
);

export function callStringMethod(
  cx: Context,
  owner: Argument,
  key: Argument,
  args: Argument[],
  at: t.Node,
): Value {
  const [whole, name] = [stringIn(owner.value) as string, stringIn(key.value) ?? ""];
  if (!STRING_METHODS.has(name))
    refuseMissing(cx, owner, key, ` It has ${[...STRING_METHODS].join(", ")}.`);
  if (name === "charCodeAt" && args[0]?.value.kind === "computed") {
    const codes = whole.split("").map((character) => constant(character.charCodeAt(0)));
    return itemAt(cx, codes, owner.at, args[0]);
  }
  const values = args.map((argument) => {
    cx.requireConstant(argument, "This argument", "Index the string, as in text[i].");
    const { value } = argument;
    return value.kind === "constant" ? value.value : cx.wrongType(argument, "a string or a number");
  });
  const method = whole[name as "at"] as (...values: Constant[]) => Constant | string[];
  const result = method.apply(whole, values);
  if (!Array.isArray(result)) return checkedConstant(result, at);
  return newArray(
    cx,
    at,
    result.map((part) => ({ value: constant(part), at })),
  );
}
