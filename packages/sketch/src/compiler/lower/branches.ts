// The expressions that run only one of their parts: `?:`, `&&`, `||` and `??`.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import { isPure } from "../walk.ts";
import type { Use } from "./activation.ts";
import type { Context } from "./context.ts";
import { join } from "./flow.ts";
import { compareFractions } from "./fractions.ts";
import { assume, meet, trackBranch } from "./likely.ts";
import { chooseByIndex, forEachCase, narrow } from "./unions.ts";
import {
  type Argument,
  commonType,
  computed,
  constant,
  describe,
  effect,
  effectOf,
  isKnown,
  isNullish,
  prepared,
  typeOf,
  unprepared,
  type Value,
} from "./values.ts";
import { snapshot } from "./variables.ts";

/** Lowers two branches, of which one runs: the first if `test` is true. */
export function lowerBranches<A, B>(
  cx: Context,
  first: () => A,
  second: () => B,
  test = b.NOTHING,
): [A, B] {
  const branch = <T>(lower: () => T, truth: boolean) =>
    trackBranch(cx, () => {
      assume(cx, test, truth);
      return lower();
    });
  const before = cx.flow;
  const [yes, ifYes] = branch(first, true);
  const after = cx.flow;
  cx.flow = before;
  const [no, ifNo] = branch(second, false);
  cx.flow = join(after, cx.flow);
  meet(cx, ifYes, ifNo);
  return [yes, no];
}

/** Whether a value that needs no code is true to JavaScript. */
const isTruthy = (value: Value): boolean => value.kind !== "constant" || Boolean(value.value);

/**
 * Converts a value to its truthiness: a constant, or a number or boolean that is 0 exactly when the
 * value is falsy.
 */
export function truthOf(cx: Context, argument: Argument): Value {
  const { value } = argument;
  if (value.kind === "fraction")
    return compareFractions(cx, "!=", argument, { ...argument, value: constant(0) }, argument.at);
  if (value.kind !== "union" && value.kind !== "prepared")
    return /array|selection|object|map|set|text/.test(value.kind) ? constant(true) : value;
  return forEachCase(cx, argument, ({ value: member }) => {
    if (member.kind === "fraction") return truthOf(cx, { ...argument, value: member });
    const isNumeric = member.kind === "computed" && /number|boolean/.test(member.type);
    return isNumeric ? computed(b.toFlag(member.code), "boolean") : constant(isTruthy(member));
  });
}

/** The value of `yes` if `test` is not 0, and otherwise that of `no`. */
export function chooseValue(cx: Context, test: Node, yes: Argument, no: Argument, at: Span): Value {
  const type = commonType([yes.value, no.value]);
  if (type) return computed(b.ifElse(test, cx.code(yes), cx.code(no)), type);
  const [first, second] = [typeOf(yes.value), typeOf(no.value)];
  if (first && second && first !== second) {
    const message = `This gives either ${describe(yes.value)} or ${describe(no.value)}. Make both sides the same, as in "count !== 0 && ready".`;
    refuse("type", at, message);
  }
  // A function that chooses by its parameter needs no union when it is copied for each constant argument.
  cx.requestConstant(computed(test));
  return chooseByIndex(cx, b.toFlag(test), [no, yes]);
}

export function conditional(
  cx: Context,
  node: t.ConditionalExpression,
  use: Use,
  awaited: boolean,
): Value {
  const side = (at: t.Node) => (): Argument => ({
    value: cx.lower.expression(cx, at, use, awaited),
    at,
  });
  const test = cx.test(node.test);
  if (test.kind === "number") return side(test.value ? node.consequent : node.alternate)().value;
  const [yes, no] = lowerBranches(cx, side(node.consequent), side(node.alternate), test);
  const isTask = awaited && unprepared(yes.value)[1].kind === "function";
  if ((use === "effect" && !isTask) || (yes.value.kind === "void" && no.value.kind === "void"))
    return effect(b.ifElse(test, effectOf(yes.value), effectOf(no.value)));
  if (use === "test") return computed(b.ifElse(test, cx.truth(yes), cx.truth(no)));
  return chooseValue(cx, test, yes, no, node);
}

/**
 * `&&` or `||` where only truth matters. A pure right side is always evaluated, which is shorter than a
 * jump.
 */
function combine(and: boolean, left: Node, right: Node): Node {
  if (isPure(right)) return and ? b.both(left, right) : b.either(left, right);
  return and ? b.ifElse(left, right, b.number(0)) : b.ifElse(left, b.number(1), right);
}

type Logical = "&&" | "||" | "??";

/** Whether the operator gives its left side, which needs no code, without evaluating its right side. */
const keepsLeft = (operator: Logical, left: Value): boolean =>
  operator === "??" ? !isNullish(left) : isTruthy(left) === (operator === "||");

/** A logical operator whose left side is a union, or whose right side is no number or boolean. */
function logicalOfValues(
  cx: Context,
  operator: Logical,
  { value, at }: Argument,
  second: () => Argument,
  use: Use,
): Value {
  const setup: Node[] = [];
  const left = { value: snapshot(cx, value, setup), at };
  const flag =
    operator === "??"
      ? forEachCase(cx, left, (each) => constant(isNullish(each.value)))
      : truthOf(cx, left);
  const truth = cx.truth({ value: flag, at });
  const goesOn = operator === "||" ? b.not(truth) : b.toFlag(truth);
  if (goesOn.kind === "number") return prepared(setup, goesOn.value ? second().value : left.value);
  const [right] = lowerBranches(cx, second, () => undefined);
  if (use === "effect") return prepared(setup, effect(b.ifElse(goesOn, effectOf(right.value))));
  const mayKeep = (member: Value): boolean =>
    !isKnown(member) || member.kind === "fraction" || keepsLeft(operator, member);
  const kept = left.value.kind === "union" ? narrow(cx, left.value, mayKeep) : left.value;
  return prepared(setup, chooseByIndex(cx, goesOn, [{ value: kept, at }, right]));
}

/** `left && right`, `left || right` or `left ?? right`, whose value is that of one of its sides. */
export function logical(
  cx: Context,
  operator: Logical,
  left: Argument,
  second: () => Argument,
  use: Use,
  at: Span,
): Value {
  const { value } = left;
  if (/union|prepared|fraction/.test(value.kind))
    return logicalOfValues(cx, operator, left, second, use);
  if (/void|invalid/.test(value.kind)) cx.wrongType(left, "a value");
  // `knob && …` is a mistake for `knob.isHigh() && …`, so it is not folded, and `cx.number` refuses it
  // below.
  const isSlip = typeOf(value) === "input" && operator !== "??";
  if (operator === "??" || (isKnown(value) && !isSlip))
    return keepsLeft(operator, value) ? value : second().value;
  const and = operator === "&&";
  const x = cx.number(left);
  const [right] = lowerBranches(cx, second, () => undefined, and ? x : b.not(x));
  if (use === "effect") return effect(b.ifElse(and ? x : b.not(x), effectOf(right.value)));
  if (use === "test") return computed(combine(and, x, cx.truth(right)));
  if (commonType([value, right.value]) === "boolean")
    return computed(combine(and, x, cx.code(right)), "boolean");
  const zero = { ...left, value: constant(typeOf(value) === "boolean" ? false : 0) };
  if (and) return chooseValue(cx, x, right, zero, at);
  const setup: Node[] = [];
  const held = { ...left, value: snapshot(cx, value, setup) };
  return prepared(setup, chooseValue(cx, cx.code(held), held, right, at));
}
