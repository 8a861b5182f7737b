// The methods of arrays. An array's length is known, so a method that takes a callback is unrolled: the
// callback is inlined once for each item, and constant items fold away.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import { CHANGE_LENGTH } from "../desugar/pushes.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import { walkCalls } from "../walk.ts";
import type { Use } from "./activation.ts";
import { FIXED_LENGTH, storePart } from "./assignments.ts";
import { lowerBranches, truthOf } from "./branches.ts";
import { callBack } from "./callbacks.ts";
import type { Context } from "./context.ts";
import { asArray, requireUntyped, view } from "./iterables.ts";
import { newArray } from "./literals.ts";
import { itemAt, refuseMissing } from "./members.ts";
import { binary } from "./operators.ts";
import { countOf } from "./selections.ts";
import { chooseByIndex } from "./unions.ts";
import {
  type Argument,
  type ArrayValue,
  alternatives,
  codeOf,
  computed,
  constant,
  effect,
  effectOf,
  prepared,
  stringIn,
  UNDEFINED,
  type Value,
  variableIn,
} from "./values.ts";
import { load, snapshot } from "./variables.ts";

/** A call of a method. Its arguments have been evaluated. */
export interface ArrayCall {
  cx: Context;
  array: ArrayValue;
  /** The expression that gave the array. */
  owner: t.Node;
  args: readonly Argument[];
  at: t.Node;
  use: Use;
}

/** Above this many characters of copies, the callback of `forEach` becomes a subroutine. */
const COPIED_CHARACTERS = 600;

const itemOf = ({ cx, array, owner }: ArrayCall, index: number): Argument => ({
  value: load(cx, array.items[index] as Value, owner),
  at: owner,
});
const itemsOf = (call: ArrayCall): Argument[] => call.array.items.map((_, i) => itemOf(call, i));

function firstArgument({ args, at }: ArrayCall): Argument {
  return args[0] ?? refuse("argument-count", at, "This method needs an argument.");
}

/** Calls the callback for one item. `before` is the accumulator of `reduce`. */
function visit(call: ArrayCall, index: number, use: Use, before: Argument[] = []): Value {
  return callBack(
    call.cx,
    firstArgument(call),
    [...before, ...callbackArguments(call, index)],
    use,
  );
}

function callbackArguments(call: ArrayCall, index: number): Argument[] {
  const at = call.owner;
  return [itemOf(call, index), { value: constant(index), at }, { value: call.array, at }];
}

const passes = (call: ArrayCall, index: number): Node =>
  call.cx.truth({
    value: truthOf(call.cx, { value: visit(call, index, "test"), at: call.at }),
    at: firstArgument(call).at,
  });

const results = (call: ArrayCall): Argument[] =>
  call.array.items.map((_, i) => ({ value: visit(call, i, "value"), at: firstArgument(call).at }));

/** Code that tests the items in order, and gives `found(index)` for the first that passes, or else `none`. */
function firstThat(
  call: ArrayCall,
  test: (index: number) => Node,
  found: (index: number) => number,
  none: number,
  from = 0,
): Node {
  for (let index = from; index < call.array.items.length; index++) {
    const passed = test(index);
    if (passed.kind === "number" && passed.value) return b.number(found(index));
    if (passed.kind === "number") continue;
    const rest = (): Node => firstThat(call, test, found, none, index + 1);
    return b.ifElse(passed, ...lowerBranches(call.cx, () => b.number(found(index)), rest));
  }
  return b.number(none);
}

function asValue(code: Node, type: "number" | "boolean"): Value {
  if (code.kind !== "number") return computed(code, type);
  return constant(type === "boolean" ? code.value !== 0 : code.value);
}

const indexWhere = (call: ArrayCall, test: (index: number) => Node): Value =>
  asValue(
    firstThat(call, test, (index) => index, -1),
    "number",
  );

const anyWhere = (call: ArrayCall, test: (index: number) => Node): Value =>
  asValue(
    firstThat(call, test, () => 1, 0),
    "boolean",
  );

function matches(call: ArrayCall, index: number): Node {
  const { cx, args, at } = call;
  if (args[1]) refuse("argument-count", args[1].at, "Search from the start, or use findIndex().");
  return cx.truth({ value: binary(cx, "===", itemOf(call, index), firstArgument(call), at), at });
}

function forEach(call: ArrayCall): Value {
  const { value, at } = firstArgument(call);
  const isLong =
    value.kind === "function" &&
    ((value.node.end ?? 0) - (value.node.start ?? 0)) * call.array.items.length > COPIED_CHARACTERS;
  const each = isLong ? { ...call, args: [{ value: { ...value, mayBeShared: true }, at }] } : call;
  return effect(b.block(call.array.items.map((_, i) => effectOf(visit(each, i, "effect")))));
}

function filter(call: ArrayCall): Value {
  const { cx, at } = call;
  const setup: Node[] = [];
  const kept = itemsOf(call).flatMap(({ value }, index) => {
    const item = snapshot(cx, value, setup);
    const test = computed(b.toFlag(passes(call, index)));
    cx.requestConstant(test);
    const flag = codeOf(snapshot(cx, test, setup));
    return flag.kind === "number" && !flag.value ? [] : { item, flag };
  });
  const [items, flags] = [kept.map(({ item }) => item), kept.map(({ flag }) => flag)];
  if (flags.some(({ kind }) => kind !== "number"))
    return prepared(setup, { kind: "selection", items, flags });
  return prepared(
    setup,
    newArray(
      cx,
      at,
      items.map((value) => ({ value, at: call.owner })),
    ),
  );
}

/** With a computed bound, the result is a selection. A bound below 0 counts from the end. */
function slice(call: ArrayCall): Value {
  const { cx, args, at } = call;
  const items = itemsOf(call);
  if (args.every(({ value }) => value.kind === "constant"))
    return newArray(cx, at, items.slice(...constants(call)));
  cx.requestConstant(...args.map(({ value }) => value));
  const setup: Node[] = [];
  const held = (code: Node): Node => codeOf(snapshot(cx, computed(code), setup));
  const [start, end = b.number(items.length)] = args.map((each) => {
    const bound = cx.number(each);
    return held(b.plus(bound, b.times(b.compare("<", bound, 0), items.length)));
  });
  const flags = items.map((_, index) =>
    b.both(b.compare("<=", start as Node, index), b.compare(">", end, index)),
  );
  const values = items.map(({ value }) => snapshot(cx, value, setup));
  return prepared(setup, { kind: "selection", items: values, flags });
}

function reduce(call: ArrayCall): Value {
  const { array, args, at } = call;
  if (!args[1] && array.items.length === 0)
    refuse("argument-count", at, "This array is empty, so reduce() needs a first value.");
  let total = args[1] ?? itemOf(call, 0);
  for (let index = args[1] ? 0 : 1; index < array.items.length; index++)
    total = { value: visit(call, index, "value", [total]), at };
  return total.value;
}

/**
 * The end of a method that changes the array in place. If the call is on the expression that makes the array,
 * as in `Array(8).fill(0)`, nothing else refers to the array yet, so it is simply made with the new items.
 */
function replaceItems(call: ArrayCall, items: readonly Argument[]): Value {
  const { cx, array, at } = call;
  if (array.origin === bare(call.owner) && !array.typed) return newArray(cx, at, items);
  const setup: Node[] = [];
  const held = items.map(({ value }) => ({ value: snapshot(cx, value, setup), at }));
  const stores = held.map((item, i) =>
    storePart(cx, array, undefined, array.items[i] as Value, item),
  );
  return prepared([b.block([...setup, ...stores])], array);
}

/** A bubble sort, unrolled. It is stable, as JavaScript's sort is. */
function sorted(call: ArrayCall, finish: (items: Argument[]) => Value): Value {
  const { cx, args, at } = call;
  const compare =
    args[0] ?? refuse("argument-count", at, 'Give the order, as in "(a, b) => a - b".');
  const setup: Node[] = [];
  const held = (value: Value): Argument => ({ value: snapshot(cx, value, setup), at });
  const items = itemsOf(call).map(({ value }) => held(value));
  for (let end = items.length - 1; end > 0; end--) {
    for (let index = 0; index < end; index++) {
      const [first, second] = items.slice(index) as [Argument, Argument];
      const order = { value: callBack(cx, compare, [first, second], "value"), at };
      const swaps = cx.truth(held(binary(cx, ">", order, { value: constant(0), at }, at)));
      items[index] = held(chooseByIndex(cx, swaps, [first, second]));
      items[index + 1] = held(chooseByIndex(cx, swaps, [second, first]));
    }
  }
  return prepared(setup, finish(items));
}

function flatten(cx: Context, origin: t.Node, parts: readonly Argument[]): Value {
  const setup: Node[] = [];
  const items = parts.flatMap(({ value, at }) => {
    const held = snapshot(cx, value, setup);
    requireUntyped(held, at);
    const isArray = alternatives(held).some(({ kind }) => kind === "array");
    const inner = isArray ? asArray(cx, { value: held, at }, setup).items : [held];
    return inner.map((item) => ({ value: snapshot(cx, load(cx, item, at), setup), at }));
  });
  return prepared(setup, newArray(cx, origin, items));
}

const constants = ({ cx, args }: ArrayCall): number[] =>
  args.map((each) => cx.constantNumber(each, "This argument", 'Count with "for" instead.'));

const METHODS: Readonly<Record<string, (call: ArrayCall) => Value>> = {
  forEach,
  filter,
  reduce,
  map: (call) =>
    call.use === "effect" ? forEach(call) : newArray(call.cx, call.at, results(call)),
  flatMap: (call) => flatten(call.cx, call.at, results(call)),
  some: (call) => anyWhere(call, (index) => passes(call, index)),
  every: (call) =>
    asValue(
      firstThat(
        call,
        (index) => b.not(passes(call, index)),
        () => 0,
        1,
      ),
      "boolean",
    ),
  includes: (call) => anyWhere(call, (index) => matches(call, index)),
  indexOf: (call) => indexWhere(call, (index) => matches(call, index)),
  findIndex: (call) => indexWhere(call, (index) => passes(call, index)),
  find(call) {
    const { length } = call.array.items;
    const tag = firstThat(
      call,
      (index) => passes(call, index),
      (index) => index,
      length,
    );
    // JavaScript gives an item as it was before the callback ran, and this code reads it afterwards.
    const variables = new Set(call.array.items.map(variableIn));
    walkCalls([tag], (node) => {
      if (node.kind === "set" && variables.has(node.variable))
        refuse("unsupported", call.at, 'This test changes the array. Search with "for…of".');
    });
    return chooseByIndex(call.cx, tag, [...itemsOf(call), { value: UNDEFINED, at: call.at }]);
  },
  // The desugar stage writes this for `filter(…).length`.
  "#count": (call) =>
    asValue(countOf(call.array.items.map((_, i) => b.toFlag(passes(call, i)))).code, "number"),
  at(call) {
    const [index = 0] = constants(call);
    const position = constant(index < 0 ? index + call.array.items.length : index);
    return itemAt(call.cx, call.array.items, call.owner, { value: position, at: call.at });
  },
  slice,
  concat: (call) =>
    flatten(call.cx, call.at, [{ value: call.array, at: call.owner }, ...call.args]),
  flat(call) {
    if (call.args[0]) refuse("argument-count", call.args[0].at, "Call flat() once for each level.");
    return flatten(call.cx, call.at, itemsOf(call));
  },
  toSorted: (call) => sorted(call, (items) => newArray(call.cx, call.at, items)),
  sort: (call) => sorted(call, (items) => replaceItems(call, items)),
  toReversed: (call) => newArray(call.cx, call.at, itemsOf(call).reverse()),
  reverse: (call) => replaceItems(call, itemsOf(call).reverse()),
  fill(call) {
    const [, ...bounds] = call.args;
    const [start, end] = constants({ ...call, args: bounds });
    return replaceItems(call, itemsOf(call).fill(firstArgument(call), start, end));
  },
  keys: ({ array }) => view(array.items.map((_, index) => constant(index))),
  values: ({ array }) => view([...array.items]),
  entries: ({ array }) => view(array.items.map((item, index) => view([constant(index), item]))),
};

/** The methods that mean the same on a typed array, as they make no new one. */
const ON_TYPED_ARRAYS =
  /^(at|entries|every|fill|find.*|forEach|includes|indexOf|keys|reduce|some|values)$/;

export function callArrayMethod(name: Argument, call: ArrayCall): Value {
  const { cx, array, owner } = call;
  const key = stringIn(name.value) ?? "";
  const method = Object.hasOwn(METHODS, key) ? METHODS[key] : undefined;
  if (CHANGE_LENGTH.includes(key)) {
    // Later uses would find the array too short, which is no mistake of theirs.
    cx.environment.invalidate(cx.binding(owner));
    refuse("unsupported", name.at, FIXED_LENGTH);
  }
  if (array.hasHoles && key !== "fill" && key !== "keys")
    refuse("unsupported", owner, 'This array\'s items are empty. Add ".fill(0)" where it is made.');
  if (method && !ON_TYPED_ARRAYS.test(key)) requireUntyped(array, name.at);
  if (method) return method(call);
  const hint = ' Go through it with "for…of", or index it.';
  return refuseMissing(cx, { value: array, at: owner }, name, hint);
}
