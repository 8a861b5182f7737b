// Turns a fraction into code that gives a whole number. The result is exact if it fits 16 bits.

import { SCRIPT_MAX, SCRIPT_MIN } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { DIVISOR } from "../helpers.ts";
import type { Context } from "../lower/context.ts";
import { refuse, type Span } from "../report.ts";
import type { Node, Range } from "../tree.ts";
import {
  addMultiple,
  addProduct,
  addScaled,
  divideExactly,
  multiplyDivide,
  type Numerator,
  newNumerator,
} from "./division.ts";
import {
  asLine,
  denominatorOf,
  type Fraction,
  factorsOf,
  hasDivisor,
  mapNodes,
  snap,
  spanOf,
  type Term,
} from "./fraction.ts";

export type Rounding = "floor" | "ceil" | "round";

const ONE = b.number(1);

const roundConstant = (rounding: Rounding, value: number): number =>
  Math[rounding](snap(value * 2, Math.max(Math.abs(value), 1)) / 2);

/** A product of whole numbers that the sketch wrote, and that may overflow like any other. */
const multiply = (x: Node, y: Node | number): Node => b.arithmetic("times", x, y, true);

/**
 * A term's inputs as two factors. The second is the smaller, so a constant is safest multiplied into
 * it.
 */
function pairOf({ inputs }: Term): [Node, Node] {
  const size = (node: Node): number => Math.max(...b.rangeOf(node).map(Math.abs));
  const [largest = ONE, ...rest] = inputs.toSorted((x, y) => size(y) - size(x));
  return [largest, rest.reduce(multiply, ONE)];
}

/** The numerator for a constant denominator, biased so that flooring the quotient gives `rounding`. */
function overConstant(
  { terms, offset }: Fraction,
  denominator: number,
  rounding: Rounding,
): Numerator {
  const start = offset * denominator + (rounding === "round" ? denominator / 2 : 0);
  const constant =
    rounding === "ceil"
      ? roundConstant("ceil", start) + denominator - 1
      : roundConstant("floor", start);
  const whole = Math.floor(constant / denominator);
  const numerator = sumTerms(terms, denominator, whole, constant - whole * denominator);
  if (numerator.wide.length === 0) return numerator;
  // Starting below 0 leaves more room for positive terms.
  const lower = sumTerms(terms, denominator, whole + 1, constant - (whole + 1) * denominator);
  return lower.wide.length === 0 ? lower : numerator;
}

function sumTerms(
  terms: readonly Term[],
  denominator: number,
  whole: number,
  small: number,
): Numerator {
  const numerator = newNumerator(terms.length, whole, small);
  for (const term of terms) {
    const factor = Math.round(term.factor * denominator);
    const [x, y] = pairOf(term);
    if (b.within(b.exactRange("times", b.rangeOf(x), b.rangeOf(y)), b.ANY)) {
      addScaled(numerator, b.times(x, y), factor, denominator);
      continue;
    }
    numerator.whole = addMultiple(numerator.whole, b.times(x, y), Math.trunc(factor / denominator));
    if (factor % denominator !== 0) addProduct(numerator, x, multiply(y, factor % denominator));
  }
  return numerator;
}

/** A constant over 16 bits, as in `60_000 / tempo`, is split into two digits in this base. */
const DIGIT = 256;

/** The numerator over a computed divisor. `sign` is the divisor's, as the division takes its magnitude. */
function overComputed({ terms, offset }: Fraction, sign: Node, at: Span): Numerator {
  const divided = terms.filter(({ divisor }) => divisor);
  const isLarge = ({ factor }: Term): boolean => !b.fits(Math.round(factor));
  const numerator = newNumerator(
    divided.length + divided.filter(isLarge).length,
    Math.round(offset),
    0,
  );
  for (const term of terms) {
    const factor = Math.round(term.factor);
    const [x, y] = pairOf(term);
    const add = (left: Node, right: number): void =>
      addProduct(numerator, left, b.times(multiply(y, right), sign));
    if (!term.divisor) numerator.whole = addMultiple(numerator.whole, b.times(x, y), factor);
    else if (b.fits(factor)) add(x, factor);
    else if (x === ONE && b.fits(Math.trunc(factor / DIGIT))) {
      add(b.number(Math.trunc(factor / DIGIT)), DIGIT);
      add(ONE, factor % DIGIT);
    } else {
      const message = `${factor} is too large to multiply by and then divide on the board. Count in larger units.`;
      refuse("number-out-of-range", at, message);
    }
  }
  return numerator;
}

const isSameVariable = (x: Node, y: Node): boolean =>
  x.kind === "get" && y.kind === "get" && x.variable === y.variable;

function divideByComputed(
  cx: Context,
  fraction: Fraction,
  divisor: Node,
  rounding: Rounding,
  at: Span,
): Node {
  const isWhole = denominatorOf([fraction.offset, ...factorsOf(fraction)]) === 1;
  if (
    !isWhole ||
    fraction.terms.some((term) => term.divisor && !isSameVariable(term.divisor, divisor))
  ) {
    const message =
      "The board can divide by a computed number only once in a formula, and only with whole constants. Round each division by itself, multiplying first, as in Math.round((a * 100) / b).";
    refuse("division", at, message);
  }
  const [low, high] = b.rangeOf(divisor);
  const sign = low < 0 ? b.minus(1, b.times(b.compare("<", divisor, 0), 2)) : ONE;
  const magnitude = b.abs(
    low <= 0 && high >= 0 ? b.impureOp([DIVISOR], [divisor], [low, high]) : divisor,
  );
  return b.withTemp(b.withRange(magnitude, [1, SCRIPT_MAX]), (held) => {
    const roundUp = {
      floor: undefined,
      ceil: (rest: Node) => b.toFlag(rest),
      round: (rest: Node) => b.compare(">", rest, b.divide(b.minus(held, 1), 2)),
    }[rounding];
    return divideExactly(overComputed(fraction, sign, at), held, routineOf(cx), roundUp);
  });
}

const routineOf = (cx: Context) => () => cx.cached(multiplyDivide, multiplyDivide);

function roundUnlimited(cx: Context, fraction: Fraction, rounding: Rounding, at: Span): Node {
  const divisor = fraction.terms.find((term) => term.divisor)?.divisor;
  if (divisor) return divideByComputed(cx, fraction, divisor, rounding, at);
  const denominator = denominatorOf(factorsOf(fraction));
  if (!denominator) {
    const [first, second] = fraction.terms;
    const advice = second
      ? 'Compute in steps, with Math.round() around each, as in "const square = Math.round((x * x) / 512)".'
      : `Work them out to one constant with up to four decimals, such as ${Number(first?.factor.toFixed(4))}.`;
    const message = `The constants here have too many digits for the board to compute with exactly. ${advice}`;
    refuse("not-whole", at, message);
  }
  const numerator = overConstant(fraction, denominator, rounding);
  return divideExactly(numerator, b.number(denominator), routineOf(cx));
}

/** Whether a fraction can be rounded exactly without `multiplyDivide`. */
export function isCheap(fraction: Fraction, rounding: Rounding): boolean {
  const denominator = denominatorOf(factorsOf(fraction));
  return !!denominator && overConstant(fraction, denominator, rounding).wide.length === 0;
}

/** For a straight line with limits: the inputs that keep it within them, and one more at each end. */
export function domainOf(fraction: Fraction): Range | undefined {
  const line = asLine(fraction);
  if (!line) return undefined;
  const [low, high] = b.rangeOf(line.input);
  const limits = fraction.limits ?? [-Infinity, Infinity];
  const [from, to] = b.hull(limits.map((limit) => (limit - fraction.offset) / line.factor));
  const inRange = (input: number): number => Math.min(Math.max(input, low), high);
  return [inRange(Math.floor(from)), inRange(Math.ceil(to))];
}

/** What rounding a fraction gives if its nodes have these ranges, before that is cut to 16 bits. */
function roundedSpan(fraction: Fraction, rounding: Rounding, rangeOf = b.rangeOf): Range {
  return b.hull(spanOf(fraction, rangeOf).map((end) => roundConstant(rounding, end)));
}

/** A proven range that is narrower than this is taken as likely too, as that of `n & 1023` is. */
const NARROW = 4096;

function likelyRange(node: Node): Range {
  const [low, high] = b.rangeOf(node);
  return node.likely ?? (high - low < NARROW ? [low, high] : [NaN, NaN]);
}

/** The likely values of a fraction after its limits, if those of all its nodes are known. */
export function likelySpan(fraction: Fraction, rounding: Rounding): Range | undefined {
  const span = roundedSpan(fraction, rounding, likelyRange);
  const [low, high] = fraction.limits ?? [-Infinity, Infinity];
  const isKnown = !hasDivisor(fraction) && !span.some(Number.isNaN);
  return isKnown ? b.hull(span.map((end) => Math.min(Math.max(end, low), high))) : undefined;
}

/** As `rounded`, but a result that does not fit wraps round with no warning. */
export function roundedWrapping(
  cx: Context,
  fraction: Fraction,
  rounding: Rounding,
  at: Span,
): Node {
  const round = (inner: Fraction): Node => {
    const code = roundUnlimited(cx, inner, rounding, at);
    const range = roundedSpan(inner, rounding);
    return b.withRange(code, b.within(range, b.ANY) ? range : b.ANY);
  };
  if (!fraction.limits) return round(fraction);
  // Where the result could wrap before it is clamped, the input is clamped first.
  const domain = b.within(spanOf(fraction), b.ANY) ? undefined : domainOf(fraction);
  const input = asLine(fraction)?.input;
  const code =
    domain && input
      ? b.withTemp(b.clamp(input, domain), (held) => round(mapNodes(fraction, () => held)))
      : round(fraction);
  const limits = fraction.limits.map((limit) => b.saturate(roundConstant(rounding, limit)));
  return b.clamp(code, b.hull(limits));
}

/** `Math.floor`, `Math.ceil` or `Math.round` of a fraction. Warns if the result is likely not to fit. */
export function rounded(cx: Context, fraction: Fraction, rounding: Rounding, at: Span): Node {
  const likely = likelySpan(fraction, rounding);
  const fits = likely && b.within(likely, b.ANY);
  if (likely && !fits) {
    const message = `This can reach ${likely[1] > SCRIPT_MAX ? likely[1] : likely[0]}, but the board's numbers are from ${SCRIPT_MIN} to ${SCRIPT_MAX}. Count in larger units.`;
    cx.report.warning("overflow", at, message);
  }
  return { ...roundedWrapping(cx, fraction, rounding, at), likely: fits ? likely : undefined };
}

/** `Math.trunc` of a fraction. */
export function truncated(cx: Context, fraction: Fraction, at: Span): Node {
  const [low, high] = spanOf(fraction);
  const [least, most] = fraction.limits ?? [low, high];
  if (Math.max(low, least) >= 0 && most >= 0) return rounded(cx, fraction, "floor", at);
  if (Math.min(high, most) <= 0 && least <= 0) return rounded(cx, fraction, "ceil", at);
  const down = rounded(cx, fraction, "floor", at);
  const code = b.withTemp(down, (held) =>
    b.ifElse(b.compare("<", held, 0), roundedWrapping(cx, fraction, "ceil", at), held),
  );
  return { ...code, likely: down.likely };
}
