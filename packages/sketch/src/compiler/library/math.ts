// `Math`. All of it works on constants. Rounding, `min`, `max`, `abs`, `sign` and `random` also work on the board.

import type * as t from "@babel/types";
import { SCRIPT_MAX, SCRIPT_MIN } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import { type Fraction, limited, sum, transform, wholeFraction } from "../fractions/fraction.ts";
import { likelySpan, type Rounding, rounded, truncated } from "../fractions/rounding.ts";
import { split } from "../fractions/split.ts";
import { calculate } from "../lower/arithmetic.ts";
import type { Context } from "../lower/context.ts";
import { formulaOf, fromFraction, needsFraction, toFraction } from "../lower/fractions.ts";
import { binary } from "../lower/operators.ts";
import { mayWiden, riskyProducts } from "../lower/products.ts";
import { chooseByIndex, withOperands } from "../lower/unions.ts";
import {
  type Argument,
  codeOf,
  computed,
  constant,
  numberIn,
  prepared,
  type Value,
} from "../lower/values.ts";
import { snapshot } from "../lower/variables.ts";
import { didYouMean, quote, refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Lister } from "./call.ts";
import { randomBelow } from "./random.ts";

const MEMBERS = Object.getOwnPropertyNames(Math);

/** `Math.random()` has this many values. Most round numbers divide it, which keeps their draws exactly even. */
const RANDOM_STEPS = 30_000;

export function mathMember(name: string, at: Span): Value {
  if (!MEMBERS.includes(name))
    refuse("unknown-name", at, `Math has no ${quote(name)}.${didYouMean(name, MEMBERS)}`);
  const member = Math[name as keyof Math];
  return typeof member === "number" ? constant(member) : { kind: "builtin", name: `Math.${name}` };
}

/** `Math.trunc(left / right)`, which for 16-bit whole numbers is the board's own division. */
function truncatedQuotient(cx: Context, left: Argument, right: Argument, at: Span): Value {
  const [x, y] = [numberIn(left.value), numberIn(right.value)];
  if (x !== undefined && y !== undefined) return constant(Math.trunc(x / y));
  if (needsFraction(left) || needsFraction(right)) cx.requestConstant(left.value, right.value);
  else if (y === 0 || riskyProducts(cx.number(left)).length === 0 || !mayWiden(cx, at))
    return calculate(cx, "divide", left, right, at);
  const setup: Node[] = [];
  const result = formulaOf(cx, "/", left, right, at, setup);
  return prepared(setup, computed(truncated(cx, result, at)));
}

function random(cx: Context): Value {
  const setup: Node[] = [];
  const step = codeOf(snapshot(cx, computed(randomBelow(cx, RANDOM_STEPS)), setup));
  return prepared(setup, transform(wholeFraction(step), 1 / RANDOM_STEPS));
}

/** `Math.min` or `Math.max` of two numbers, at least one a fraction, as a choice between them. */
function extreme(cx: Context, name: "min" | "max", first: Argument, second: Argument): Value {
  const setup: Node[] = [];
  const [x, y] = [first, second].map(({ value, at }) => ({
    value: snapshot(cx, value, setup),
    at,
  })) as [Argument, Argument];
  const takesSecond = binary(cx, name === "min" ? ">" : "<", x, y, x.at);
  return prepared(setup, chooseByIndex(cx, cx.truth({ value: takesSecond, at: x.at }), [x, y]));
}

function minOrMax(cx: Context, name: "min" | "max", args: readonly Argument[], at: Span): Value {
  const bound = Math[name](...args.flatMap(({ value }) => numberIn(value) ?? []));
  if (Number.isNaN(bound))
    refuse(
      "bad-argument",
      at,
      "A constant here is not a number. Check the arithmetic that gives it.",
    );
  const [only, ...others] = args.filter(({ value }) => numberIn(value) === undefined) as [
    Argument,
    ...Argument[],
  ];
  // A bound that is out of the board's reach changes nothing.
  const isIdle = (value = 0): boolean => (name === "min" ? value > SCRIPT_MAX : value < SCRIPT_MIN);
  if (
    others.length === 0 &&
    (only.value.kind === "fraction" || !(isIdle(bound) || b.fits(bound)))
  ) {
    const setup: Node[] = [];
    const result = limited(
      toFraction(cx, only, setup),
      name === "min" ? [-Infinity, bound] : [bound, Infinity],
    );
    return prepared(setup, fromFraction(cx, result, at));
  }
  if (args.some(({ value }) => value.kind === "fraction")) {
    // The arguments are taken two at a time, from the left.
    const [first, second, ...rest] = args as [Argument, Argument, ...Argument[]];
    const value = extreme(cx, name, first, second);
    if (rest.length === 0) return value;
    return withOperands(cx, [{ ...first, value }, ...rest], (each) => callWith(cx, name, each, at));
  }
  const codes = args.filter(({ value }) => !isIdle(numberIn(value))).map((each) => cx.number(each));
  const code = codes.reduce((result, each) => b.arithmetic(name, result, each));
  // A bound beyond 16 bits was dropped above, which is right only for 16-bit arithmetic. An empty
  // operation around the result keeps its products from being widened later.
  return computed(
    riskyProducts(code).length > 0 ? b.pureOp([], [code], code.range, code.likely) : code,
  );
}

const sign = (code: Node): Node =>
  b.withTemp(code, (held) => b.minus(b.compare(">", held, 0), b.compare("<", held, 0)));

/** A result that is likely to be too large, as in `Math.floor(Math.random() * 50_000)`, stays a fraction. */
function roundFraction(cx: Context, fraction: Fraction, rounding: Rounding, at: Span): Value {
  const setup: Node[] = [];
  const isLarge = (likelySpan(fraction, rounding)?.[1] ?? 0) > SCRIPT_MAX;
  const parts = isLarge && split(cx, fraction, rounding, at, setup);
  if (!parts) return computed(rounded(cx, fraction, rounding, at));
  const whole = sum(transform(wholeFraction(parts.count), parts.unit), wholeFraction(parts.rest));
  return prepared(setup, whole as Fraction);
}

function unaryFunction(cx: Context, name: string, argument: Argument, at: Span): Value {
  const { value } = argument;
  if (value.kind === "fraction") {
    if (name === "trunc") return computed(truncated(cx, value, at));
    if (name === "floor" || name === "ceil" || name === "round")
      return roundFraction(cx, value, name, at);
    return name === "abs"
      ? extreme(cx, "max", argument, { value: transform(value, -1), at: argument.at })
      : cx.wrongType(argument, "a whole number");
  }
  const code = cx.number(argument);
  return computed(name === "abs" ? b.abs(code, true) : name === "sign" ? sign(code) : code);
}

function callWith(cx: Context, name: string, args: readonly Argument[], at: Span): Value {
  if (name === "random") return random(cx);
  const known = args.map(({ value }) => numberIn(value));
  if (!known.includes(undefined) && args.length < 1000)
    return constant(Math[name as "max"](...(known as number[])));
  if (name === "min" || name === "max") return minOrMax(cx, name, args, at);
  if (!/^(abs|trunc)$/.test(name)) cx.requestConstant(...args.map(({ value }) => value));
  if (!/^(abs|trunc|floor|ceil|round|sign)$/.test(name)) {
    const message = `Math.${name}() works only on constants. Look the result up in an array, made as in Array.from({ length: 32 }, (_, i) => Math.round(100 * Math.${name}(…))).`;
    refuse("unsupported", at, message);
  }
  if (args.length !== 1) refuse("argument-count", at, `Math.${name}() takes one argument.`);
  return unaryFunction(cx, name, args[0] as Argument, at);
}

export function callMath(
  cx: Context,
  fullName: string,
  node: t.CallExpression,
  list: Lister,
): Value {
  const name = fullName.slice("Math.".length);
  const only = node.arguments.length === 1 ? bare(node.arguments[0] as t.Node) : undefined;
  if (name === "trunc" && only?.type === "BinaryExpression" && only.operator === "/")
    return withOperands(cx, [cx.argument(only.left), cx.argument(only.right)], ([left, right]) =>
      truncatedQuotient(cx, left as Argument, right as Argument, only),
    );
  return withOperands(cx, list(cx, node.arguments), (args) => callWith(cx, name, args, node));
}
