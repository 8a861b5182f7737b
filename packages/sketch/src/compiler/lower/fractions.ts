// The operators, where an operand or the result is not a 16-bit whole number. See fractions/fraction.ts.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import {
  asLine,
  constantFraction,
  denominatorOf,
  type Fraction,
  factorsOf,
  hasDivisor,
  isConstant,
  isWhole,
  limited,
  product,
  quotient,
  spanOf,
  sum,
  transform,
} from "../fractions/fraction.ts";
import { rounded, roundedWrapping } from "../fractions/rounding.ts";
import { refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Context } from "./context.ts";
import { widened } from "./products.ts";
import { type Argument, computed, constant, numberIn, prepared, type Value } from "./values.ts";

/** A formula could otherwise double in size with each line. */
const MOST_TERMS = 12;

/** Whether a value is a fraction, or a constant that the board cannot hold. */
export const needsFraction = ({ value }: Argument): boolean =>
  value.kind === "fraction" || !b.fits(numberIn(value) ?? 0);

/** Any number as a fraction. The statements that evaluate it go in `setup`. */
export function toFraction(cx: Context, argument: Argument, setup: Node[]): Fraction {
  const { value } = argument;
  if (value.kind === "fraction") return value;
  const known = numberIn(value);
  return known !== undefined && Number.isFinite(known)
    ? constantFraction(known)
    : widened(cx, cx.number(argument), setup);
}

/** A fraction as a value: an ordinary number, if it is certain to be whole and to fit. */
export function fromFraction(cx: Context, fraction: Fraction, at: Span): Value {
  if (isConstant(fraction)) return constant(fraction.offset);
  const fits =
    b.within(spanOf(fraction), b.ANY) || b.within(fraction.limits ?? spanOf(fraction), b.ANY);
  return isWhole(fraction) && fits ? computed(rounded(cx, fraction, "floor", at)) : fraction;
}

function requireFormula(result: Fraction | undefined, at: Span): Fraction {
  if (result && result.terms.length <= MOST_TERMS) return result;
  const message =
    "This is more arithmetic on fractions than the board can do in one step. Put Math.round() around each part that is not whole, multiplying it first if it is small.";
  return refuse("not-whole", at, message);
}

const OPERATIONS: Readonly<Record<string, (x: Fraction, y: Fraction) => Fraction | undefined>> = {
  "+": sum,
  "-": (x, y) => sum(x, transform(y, -1)),
  "*": product,
  "/": quotient,
};

export const isFractionOperator = (operator: string): boolean => operator in OPERATIONS;

/** The result of `+`, `-`, `*` or `/`. Its statements go in `setup`. */
export function formulaOf(
  cx: Context,
  operator: string,
  left: Argument,
  right: Argument,
  at: Span,
  setup: Node[],
): Fraction {
  const [x, y] = [toFraction(cx, left, setup), toFraction(cx, right, setup)];
  if (operator === "/" && isConstant(y) && y.offset === 0)
    refuse("division", at, "This divides by 0. Check the constant on the right.");
  return requireFormula(OPERATIONS[operator]?.(x, y), at);
}

export function fractionArithmetic(
  cx: Context,
  operator: string,
  left: Argument,
  right: Argument,
  at: Span,
): Value {
  // If copying the code makes both sides constants, JavaScript itself works the result out.
  cx.requestConstant(left.value, right.value);
  const setup: Node[] = [];
  const result = formulaOf(cx, operator, left, right, at, setup);
  return prepared(setup, fromFraction(cx, result, at));
}

/** A fraction with the sign of `difference`, scaled so that it can be rounded and the result fits. */
function signOf(difference: Fraction, at: Span): Fraction {
  if (hasDivisor(difference)) {
    const scaled = transform(
      difference,
      denominatorOf([difference.offset, ...factorsOf(difference)]) ?? 1,
    );
    const message =
      "The board compares a quotient of computed numbers only with a whole number. Multiply both sides, as in (a * 100) / b > 50.";
    return b.within(spanOf(scaled), b.ANY) ? scaled : refuse("division", at, message);
  }
  const size = Math.max(...spanOf(difference).map(Math.abs));
  // Rounding clamps the input of a straight line, but a longer formula has to be scaled down.
  if (asLine(difference) && size > SCRIPT_MAX) return limited(difference, [-1, 1]);
  return transform(difference, 2 ** -Math.max(0, Math.ceil(Math.log2(size / SCRIPT_MAX))));
}

/** As `x < 5` is `Math.floor(x) < 5`, and `x > 5` is `Math.ceil(x) > 5`. */
function compareRounded(
  cx: Context,
  relation: b.Comparison,
  x: Fraction,
  whole: Node,
  at: Span,
): Node {
  const test = (rounding: "floor" | "ceil", how: b.Comparison): Node =>
    b.compare(how, roundedWrapping(cx, x, rounding, at), whole);
  return relation === "==" || relation === "!="
    ? b.compare(relation, b.either(test("floor", "<"), test("ceil", ">")), 0)
    : test(relation === "<" || relation === ">=" ? "floor" : "ceil", relation);
}

/** The code of a fraction that is a 16-bit constant, or just one input. */
function plainCode(fraction: Fraction): Node | undefined {
  if (isConstant(fraction)) return b.fits(fraction.offset) ? b.number(fraction.offset) : undefined;
  const line = fraction.offset === 0 && !fraction.limits ? asLine(fraction) : undefined;
  return line?.factor === 1 ? line.input : undefined;
}

function compareFormulas(
  cx: Context,
  relation: b.Comparison,
  x: Fraction,
  y: Fraction,
  at: Span,
): Node {
  const isRoundedAlone = (side: Fraction): boolean =>
    hasDivisor(side) || b.within(side.limits ?? spanOf(side), b.ANY);
  const [left, right] = [plainCode(x), plainCode(y)];
  if (right && isRoundedAlone(x)) return compareRounded(cx, relation, x, right, at);
  if (left && isRoundedAlone(y)) return compareRounded(cx, b.MIRRORED[relation], y, left, at);
  const difference = requireFormula(sum(x, transform(y, -1)), at);
  return compareRounded(cx, relation, signOf(difference, at), b.number(0), at);
}

export function compareFractions(
  cx: Context,
  relation: b.Comparison,
  left: Argument,
  right: Argument,
  at: Span,
): Value {
  const setup: Node[] = [];
  const [x, y] = [toFraction(cx, left, setup), toFraction(cx, right, setup)];
  return prepared(setup, computed(compareFormulas(cx, relation, x, y, at), "boolean"));
}
