// `=`, `+=` and the like, `++` and `--`, on a name, an item or a property.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import type { TypedArrayKind } from "../check/typed-arrays.ts";
import type { FieldStep } from "../desugar/classes.ts";
import { someNode } from "../desugar/syntax.ts";
import { METHODS } from "../library/library.ts";
import { quote, refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Use } from "./activation.ts";
import { plainUnary } from "./arithmetic.ts";
import { lookUpName, read } from "./bindings.ts";
import { logical } from "./branches.ts";
import type { Context } from "./context.ts";
import { addField } from "./literals.ts";
import { checkedIndex, keyOf, plainMember } from "./members.ts";
import { callAccessor, holderOf } from "./objects.ts";
import { binary } from "./operators.ts";
import { partKey } from "./plan.ts";
import { recordPathsOfParts } from "./shapes.ts";
import { type Assigned, isStorage, store } from "./storage.ts";
import { dispatch, forEachCase, withOperand, withOperands } from "./unions.ts";
import {
  type Argument,
  type ArrayValue,
  alternatives,
  canCompute,
  codeOf,
  computed,
  constant,
  effect,
  effectOf,
  isNullish,
  numberIn,
  type ObjectValue,
  prepared,
  stringIn,
  typeOf,
  type Value,
  variableIn,
} from "./values.ts";
import { snapshot } from "./variables.ts";

/** What is assigned to, with its object and key already evaluated. */
interface Place {
  read(): Argument;
  write(argument: Argument): Node;
  /** What is read need not be what was written, as with a setter or a typed array. */
  mayConvert?: boolean;
}

/** What a typed array keeps of a value. */
export function convertItem(
  cx: Context,
  argument: Argument,
  { mask, native }: TypedArrayKind,
): Argument {
  const { at } = argument;
  const value = forEachCase(cx, argument, (each) =>
    each.value.kind === "constant"
      ? constant(native.of(Number(each.value.value))[0])
      : binary(cx, "&", each, { value: constant(mask), at }, at),
  );
  return { value, at };
}

/** Assigns to one item or property. `part` is what the array or object holds there. */
export function storePart(
  cx: Context,
  owner: ArrayValue | ObjectValue,
  property: string | undefined,
  part: Value,
  argument: Argument,
): Node {
  const { origin, typed } = owner as ArrayValue;
  if (origin && cx.plan.isAssigned(partKey(origin, property)) && isStorage(cx, part))
    return store(cx, part, typed ? convertItem(cx, argument, typed) : argument);
  if (origin) cx.plan.makeAssigned(partKey(origin, property));
  // With an origin, the part is storage in the next pass, and this refusal is forgotten.
  return refuse("assign-to-constant", argument.at, 'This cannot be changed. Use a "let".');
}

function writeMember(cx: Context, owner: Argument, key: Argument, argument: Argument): Value {
  const { value } = owner;
  if (value.kind === "array" && typeOf(key.value) === "number") {
    const item = value.items[numberIn(key.value) ?? -1];
    const write = (part: Value): Value => effect(storePart(cx, value, undefined, part, argument));
    if (item) return write(item);
    if (value.items.length === 0) refuse("bad-index", key.at, FIXED_LENGTH);
    const tag = checkedIndex(cx, key, value.items.length, owner.at);
    return dispatch(cx, { tag, members: value.items }, key.at, write);
  }
  const name = key.value.kind === "constant" ? String(key.value.value) : undefined;
  const at = { start: owner.at.start, end: key.at.end };
  if (value.kind === "array") refuse("assign-to-constant", at, FIXED_LENGTH);
  if (value.kind !== "object") {
    const message = METHODS.get(typeOf(value) ?? "")?.includes(name ?? "")
      ? `Call this with the value, as in ".${name}(value)".`
      : 'Only an array or an object of the sketch can be changed. Keep the value in a "let".';
    return value.kind === "invalid"
      ? refuse("type", at)
      : refuse("assign-to-constant", at, message);
  }
  if (name === undefined) cx.requireConstant(key, "This key", "Use an array, and index that.");
  const field = value.fields.get(name ?? "");
  if (field && field !== RESERVED) return effect(storePart(cx, value, name, field, argument));
  const set = callAccessor(cx, value, name ?? "", key.at, argument);
  if (set) return set;
  const message = `An object cannot gain a property. Give it ${quote(name ?? "")} where it is made, or a setter.`;
  return refuse("assign-to-constant", at, message);
}

export const FIXED_LENGTH =
  'The board must know how long this array can get. One that is declared as [] can have one push, with a limit, as in "if (items.length < 8) items.push(n)", and then it cannot be passed on, spread, mapped or assigned to. Otherwise make it at its full length, as with "new Array(8).fill(0)", and keep a count: "items[count++] = n".';

/** Evaluates the object and the key of an assignment's target, by statements that go in `setup`. */
function placeOf(cx: Context, wrapped: t.Node, setup: Node[]): Place {
  const target = bare(wrapped);
  if (target.type === "Identifier") {
    return {
      read: () => ({ value: read(cx, target), at: target }),
      write: (argument) => store(cx, lookUpName(cx, target), argument),
    };
  }
  const node = target as t.MemberExpression;
  const held = (argument: Assigned, into: Node[]): Assigned => ({
    ...argument,
    value: snapshot(cx, argument.value, into),
  });
  const parts = [held(cx.argument(node.object), setup), held(keyOf(cx, node), setup)];
  const each = (lower: (owner: Argument, key: Argument) => Value): Value =>
    withOperands(cx, parts, ([owner, key]) => lower(owner as Argument, key as Argument));
  const converts = (owner: Value): boolean =>
    owner.kind === "object"
      ? !owner.fields.has(stringIn(parts[1]?.value as Value) ?? "")
      : "typed" in owner;
  return {
    mayConvert: alternatives(parts[0]?.value as Value).some(converts),
    read: () => ({ value: each((owner, key) => plainMember(cx, owner, key, node)), at: node }),
    write(argument) {
      // Where the board picks the item, each branch would otherwise have a copy of the value's code.
      const before: Node[] = [];
      const isOnePlace = parts.every(({ value }) => !/computed|union/.test(value.kind));
      const given = isOnePlace ? argument : held(argument, before);
      return b.block([
        ...before,
        effectOf(each((owner, key) => writeMember(cx, owner, key, given))),
      ]);
    },
  };
}

/** Writes, and gives the value that was written if that is wanted. */
function assign(cx: Context, place: Place, argument: Assigned, use: Use): Value {
  if (use === "effect") return effect(place.write(argument));
  if (!place.mayConvert) return prepared([place.write(argument)], place.read().value);
  const setup: Node[] = [];
  const value = snapshot(cx, argument.value, setup);
  return prepared([...setup, place.write({ ...argument, value })], value);
}

/** What a field holds between its declaration and the constructor's assignment. Compared by identity. */
const RESERVED = constant(undefined);

/** A step of a constructor, which may add a field (see desugar/classes.ts). Gives the object. */
function initialiseField(
  cx: Context,
  { left, right }: t.AssignmentExpression,
  step: FieldStep,
): Value {
  const node = left as t.MemberExpression;
  const [owner, key, given] = [cx.argument(node.object), keyOf(cx, node), cx.argument(right)];
  const [object, name] = [owner.value as ObjectValue, stringIn(key.value) as string];
  const holder = holderOf(object, name);
  const field = holder?.fields.get(name);
  const isTaken = holder === object ? field !== RESERVED : holder && !field;
  const setup: Node[] = [];
  if (step === "reserve") object.fields.set(name, RESERVED);
  else if (step === "assign" && isTaken) setup.push(effectOf(writeMember(cx, owner, key, given)));
  else addField(cx, object, name, given, setup);
  // A class has its path before it has its static fields.
  if (object.path) recordPathsOfParts(cx, object, object.path);
  return prepared(setup, object);
}

/** An array that grows and has no declared type starts as an array of numbers (see desugar/presize.ts). */
function requireNumber(item: Value, at: t.Node): void {
  for (const value of alternatives(item)) {
    if (isNullish(value) || /invalid|fraction/.test(value.kind) || typeOf(value) === "number")
      continue;
    refuse(
      "unsupported",
      at,
      'This is not a number, so declare the array\'s type, as in "const rows: number[][] = []".',
    );
  }
}

export function assignment(cx: Context, node: t.AssignmentExpression, use: Use): Value {
  if (node.extra?.fieldStep) return initialiseField(cx, node, node.extra.fieldStep as FieldStep);
  const setup: Node[] = [];
  const place = placeOf(cx, node.left, setup);
  const operator = node.operator.slice(0, -1);
  const right = (): Argument => cx.argument(node.right);
  const textOf = ({ start, end }: t.Node): string =>
    cx.report.source.text.slice(start ?? 0, end ?? 0);
  // The nodes that desugaring makes may all have one place, and so one text.
  const isTarget = (part: t.Node): boolean =>
    part.type === node.left.type &&
    part.start !== node.left.start &&
    textOf(part) === textOf(node.left);
  const readsTarget = (): boolean => /^[-+*/]/.test(operator) || someNode(node.right, isTarget);
  const write = (value: Value): Value =>
    assign(cx, place, { value, at: operator ? node : node.right, readsTarget }, use);
  if (operator === "&&" || operator === "||" || operator === "??") {
    const second = (): Argument => ({ value: write(right().value), at: node });
    return prepared(setup, logical(cx, operator, place.read(), second, use, node));
  }
  const value = operator ? binary(cx, operator, place.read(), right(), node) : right().value;
  if (node.extra?.isUntypedPush) requireNumber(value, node);
  return prepared(setup, write(value));
}

export function update(cx: Context, node: t.UpdateExpression, use: Use): Value {
  const setup: Node[] = [];
  const place = placeOf(cx, node.argument, setup);
  const at = node.argument;
  const givesOld = use !== "effect" && !node.prefix;
  const number = withOperand(cx, place.read(), (each) => plainUnary(cx, "+", each));
  // A variable can simply be read again. Anything else is read once.
  const old = givesOld && !variableIn(number) ? snapshot(cx, number, setup) : number;
  const next = canCompute(old)
    ? computed(b.arithmetic(node.operator === "++" ? "plus" : "minus", codeOf(old), 1, true))
    : binary(cx, node.operator.slice(1), { value: old, at }, { value: constant(1), at }, node);
  const assigned = { value: next, at: node, readsTarget: (): boolean => true };
  if (!givesOld) return prepared(setup, assign(cx, place, assigned, use));
  const before = snapshot(cx, old, setup);
  return prepared([...setup, place.write(assigned)], before);
}
