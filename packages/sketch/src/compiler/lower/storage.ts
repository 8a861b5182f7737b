// Storage for what a sketch assigns to: a `let`, a parameter, an item of an array or a property. It is one
// variable, unless it may hold something that is no 16-bit number, such as a string, an array or a fraction.
// Then it is a tagged union (see unions.ts) of every shape that is assigned to it anywhere, which the plan
// collects.

import { SCRIPT_MAX, SCRIPT_MIN } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { isWhole } from "../fractions/fraction.ts";
import { FILE_START, quote, refuse } from "../report.ts";
import type { Node, Type, Variable } from "../tree.ts";
import { contains } from "../walk.ts";
import type { Context } from "./context.ts";
import { setLikely } from "./likely.ts";
import type { StorageKey } from "./plan.ts";
import { asCopy, inThisPass, shapeOf, withPayloads } from "./shapes.ts";
import { encode } from "./unions.ts";
import {
  type Argument,
  alternatives,
  canCompute,
  computed,
  describe,
  numberIn,
  typeOf,
  type Value,
  variableIn,
  withArticle,
} from "./values.ts";
import { rangeOfType } from "./variables.ts";

/** A union that has not settled by this size is growing with each pass, as in `text += "a"`. */
const MOST_MEMBERS = 100;

/** A variable that still gains numbers as members after this many passes builds on its own value. */
const MOST_PASSES_WITH_NEW_NUMBERS = 6;

/** Whether a value is a number that does not fit one slot of the stack. */
const isWide = (value: Value): boolean =>
  value.kind === "fraction" || (typeOf(value) === "number" && !canCompute(value));

/** The right side of an assignment. */
export interface Assigned extends Argument {
  /** It is worked out from what it is assigned to, as in `x += step`. */
  readsTarget?(): boolean;
}

interface Storage {
  key: StorageKey;
  /** Declared with no value, and not assigned yet, so the first assignment gives the type. */
  isUntyped: boolean;
  isWritten: boolean;
}

const storages = (cx: Context): Map<Variable, Storage> => cx.cached(storages, () => new Map());

export const isStorage = (cx: Context, value: Value): boolean =>
  storages(cx).has(variableIn(value) as Variable);

/** Whether the code that is lowered so far assigns to a variable. */
export const isWritten = (cx: Context, variable: Variable): boolean =>
  storages(cx).get(variable)?.isWritten ?? false;

/** Tells the plan what `argument` may put in the storage. */
function addMembers(cx: Context, key: StorageKey, argument: Argument): void {
  const { at } = argument;
  for (const value of alternatives(argument.value)) {
    if (/void|invalid|selection/.test(value.kind)) cx.wrongType({ value, at }, "a value");
    const shape = shapeOf(cx, value);
    if (!shape) {
      const message = `This is ${describe(value)} that cannot be copied to a variable, as it changes or has code in it. Make it in a top-level "const", and assign to its properties or items instead of replacing it. For several, keep an index into an array of them. If the variable's value need not change, give it a copy, as in "[...row]".`;
      refuse("type", at, message);
    }
    if (cx.plan.membersOf(key).has(shape)) continue;
    if (cx.plan.membersOf(key).size >= MOST_MEMBERS) {
      const message = `This can give more different values than the limit of ${MOST_MEMBERS}. The board cannot build strings or arrays: count with a number, or send each piece of a text by itself.`;
      refuse("too-complex", at, message);
    }
    if (isWide(value) && cx.plan.passesThatAddedTo(key) >= MOST_PASSES_WITH_NEW_NUMBERS)
      refuseAccumulated(cx, key, { value, at });
    cx.plan.addMember(key, shape, asCopy(value));
  }
}

/** Refuses a number that is not whole or not in range, for a variable that builds on its own value. */
function refuseAccumulated(cx: Context, key: StorageKey, { value, at }: Argument): never {
  // If this is a loop's counter, unrolling may make it a constant.
  if (typeof key !== "string" && key.kind === "let") cx.plan.makeConstant(key);
  const isTooLarge = value.kind === "fraction" ? isWhole(value) : Number.isInteger(numberIn(value));
  const message = isTooLarge
    ? `${cx.quote(at)} can be outside the board's ${SCRIPT_MIN} to ${SCRIPT_MAX}, and a variable that builds on its own value must stay within them. Count in larger units, as in "await sleep(seconds * 1000)".`
    : `${cx.quote(at)} may not be whole, and a variable that builds on its own value must stay whole. Count in tenths or hundredths, put Math.round() around each new value, and divide where it is used, as in "tenths += Math.round((level * 10 - tenths) * 0.2)".`;
  return refuse(isTooLarge ? "number-out-of-range" : "not-whole", at, message);
}

function encodeFor(cx: Context, key: StorageKey, members: readonly Value[], given: Argument): Node {
  const shapes = [...cx.plan.membersOf(key).keys()];
  return encode(cx, given.value, members, (value) => {
    const tag = shapes.indexOf(shapeOf(cx, value) as string);
    // The plan has the missing member by now, so this refusal does not outlast the pass.
    return members[tag] ? tag : cx.wrongType(given, "a value of the variable's type");
  });
}

/**
 * Declares storage, with `first` as its value if there is one. Adds the declarations to `setup`, and
 * returns the value that reads it.
 */
export function declareStorage(
  cx: Context,
  key: StorageKey,
  name: string,
  first: Argument | undefined,
  setup: Node[],
): Value {
  const declare = (type: Type, code: Node, range = rangeOfType(cx, type)): Node => {
    const variable = { name, type, range, likely: first && code.likely };
    storages(cx).set(variable, { key, isUntyped: !first, isWritten: false });
    setup.push(b.declare(variable, code));
    return b.get(variable);
  };
  if ((!first || canCompute(first.value)) && cx.plan.membersOf(key).size === 0) {
    const type = (first && typeOf(first.value)) ?? "number";
    return computed(declare(type, first ? cx.code(first) : b.number(0)), type);
  }
  if (first) addMembers(cx, key, first);
  const at = first?.at ?? (typeof key === "string" ? FILE_START : key.at);
  const members = Array.from(cx.plan.membersOf(key).values(), (member) =>
    withPayloads(cx, member, setup, (named) => inThisPass(cx, named, at)),
  );
  const code = first ? encodeFor(cx, key, members, first) : b.number(0);
  return { kind: "union", tag: declare("number", code, [0, members.length - 1]), members };
}

/** Assigns to the storage that `stored` reads. */
export function store(cx: Context, stored: Value, argument: Assigned): Node {
  const variable = variableIn(stored) as Variable;
  const storage = storages(cx).get(variable) as Storage;
  const type = typeOf(argument.value);
  const fraction = alternatives(argument.value).find(({ kind }) => kind === "fraction");
  if (fraction && argument.readsTarget?.())
    refuseAccumulated(cx, storage.key, { ...argument, value: fraction });
  if (stored.kind === "union" || !canCompute(argument.value)) addMembers(cx, storage.key, argument);
  const code =
    stored.kind === "union"
      ? encodeFor(cx, storage.key, stored.members, argument)
      : cx.code(argument);
  if (stored.kind !== "union") {
    if (storage.isUntyped) variable.type = type as Type;
    if (type !== variable.type) {
      const message = `${quote(variable.name)} holds ${withArticle(variable.type)}, but this is ${describe(argument.value)}. Use a variable for each.`;
      refuse("type", argument.at, message);
    }
    // A value that builds on itself, as a counter does, has no likely range.
    const grows = contains(code, (node) => node.kind === "get" && node.variable === variable);
    setLikely(cx, variable, grows ? undefined : code.likely);
  }
  Object.assign(storage, { isUntyped: false, isWritten: true });
  if (cx.flow.unset.includes(variable))
    cx.flow = { ...cx.flow, unset: cx.flow.unset.filter((other) => other !== variable) };
  return b.set(variable, code);
}
