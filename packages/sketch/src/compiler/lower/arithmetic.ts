// The operators, on operands that are constants or numbers. operators.ts takes unions apart first.

import { SCRIPT_MAX, SCRIPT_MIN, wrap } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { transform } from "../fractions/fraction.ts";
import { truncated } from "../fractions/rounding.ts";
import { refuse, type Span } from "../report.ts";
import type { Node, Type } from "../tree.ts";
import type { Context } from "./context.ts";
import {
  compareFractions,
  fractionArithmetic,
  isFractionOperator,
  needsFraction,
} from "./fractions.ts";
import {
  type Argument,
  type Constant,
  computed,
  constant,
  describe,
  numberIn,
  typeOf,
  type Value,
} from "./values.ts";

// Constants are folded by JavaScript's own operators, whatever their types.
const FOLD: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "/": (x, y) => x / y,
  "%": (x, y) => x % y,
  "**": (x, y) => x ** y,
  "&": (x, y) => x & y,
  "|": (x, y) => x | y,
  "^": (x, y) => x ^ y,
  "<<": (x, y) => x << y,
  ">>": (x, y) => x >> y,
  ">>>": (x, y) => x >>> y,
  "<": (x, y) => x < y,
  "<=": (x, y) => x <= y,
  ">": (x, y) => x > y,
  ">=": (x, y) => x >= y,
  "===": (x, y) => x === y,
  "!==": (x, y) => x !== y,
  // biome-ignore lint/suspicious/noDoubleEquals: it is the sketch's operator
  "==": (x, y) => x == y,
  // biome-ignore lint/suspicious/noDoubleEquals: it is the sketch's operator
  "!=": (x, y) => x != y,
};

const WORDS: Readonly<Record<string, b.Arithmetic>> = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "%": "mod",
  "&": "bitwise_and",
  "|": "bitwise_or",
  "^": "bitwise_xor",
};

const MAX_STRING = 1000;

/** Computes on the board, and warns if the result is likely not to fit. */
export function calculate(
  cx: Context,
  word: b.Arithmetic,
  left: Argument,
  right: Argument,
  at: Span,
): Value {
  const unfit = ({ value }: Argument): boolean => !b.fits(numberIn(value) ?? 0);
  if (unfit(left) || unfit(right)) cx.requestConstant(left.value, right.value);
  const [x, y] = [cx.number(left), cx.number(right)];
  if (y.kind === "number" && y.value === 0 && (word === "divide" || word === "mod"))
    cx.report.warning(
      "divide-by-zero",
      at,
      "This divides by 0, which stops the script with the red LED on.",
    );
  const code = b.arithmetic(word, x, y, true);
  const likely = x.likely && y.likely && b.exactRange(word, x.likely, y.likely);
  if (likely && !b.within(likely, b.ANY)) {
    cx.requestConstant(left.value, right.value);
    const reach = likely[1] > SCRIPT_MAX ? likely[1] : likely[0];
    const message = `This can reach ${reach}, but the board's numbers are from ${SCRIPT_MIN} to ${SCRIPT_MAX}. Divide in the same formula, as in Math.round((x * 1000) / 180), or map a range with scale().`;
    cx.report.warning("overflow", at, message);
    if (code.kind === "op") return computed({ ...code, warnedAt: at });
  }
  return computed(code);
}

/** The board's shifts are known only for a number that is not negative, and a count from 0 to 15. */
function shiftByComputed(operator: string, value: Node, count: Node): Node {
  const right = (x: Node, bits: Node): Node =>
    b.pureOp(["shift_right"], [x, b.min(bits, 15)], [0, SCRIPT_MAX]);
  const left = (x: Node, bits: Node): Node =>
    b.arithmetic(
      "times",
      x,
      b.pureOp(["shift_left"], [1, bits], [1, 2 ** b.rangeOf(bits)[1]]),
      true,
    );
  const bits = b.within(b.rangeOf(count), [0, 31])
    ? count
    : b.withRange(b.mask(count, 31), [0, 31]);
  if (operator !== "<<" && b.rangeOf(value)[0] >= 0) return right(value, bits);
  if (operator === "<<" && b.rangeOf(bits)[1] < 15) return left(value, bits);
  return b.withTemp(value, (x) =>
    b.withTemp(bits, (n) =>
      operator === "<<"
        ? left(left(x, b.min(n, 8)), b.clamp(b.minus(n, 8), [0, 8]))
        : b.ifElse(b.compare("<", x, 0), b.invert(right(b.invert(x), n)), right(x, n)),
    ),
  );
}

function shift(cx: Context, operator: string, left: Argument, right: Argument, at: Span): Value {
  if (right.value.kind !== "constant") {
    const count = cx.number(right);
    // A constant count is tried first, as the result may then be a number of any size.
    const staysComputed = cx.blockingBindings(count).every((each) => cx.plan.isUnrolled(each));
    if (staysComputed && (operator !== ">>>" || b.rangeOf(cx.number(left))[0] >= 0))
      return computed(shiftByComputed(operator, cx.number(left), count));
  }
  const count =
    cx.constantNumber(right, "The count of a shift", 'Write ">>" in place of ">>>".') & 31;
  if (operator === "<<") {
    const factor = count > 15 ? 0 : wrap(2 ** count);
    return calculate(cx, "times", left, { value: constant(factor), at: right.at }, at);
  }
  const shifted = b.shiftRight(cx.number(left), count);
  // A negative number comes back into range only if nearly all of its 32 bits are shifted out.
  if (operator === ">>" || count <= 16) return computed(shifted);
  return computed(b.mask(shifted, 2 ** (32 - count) - 1));
}

/** Compares with any constant, as `x < 2.5` is `x < 3` and `x < 40000` is true. */
function compareWith(cx: Context, operator: b.Comparison, x: Node, limit: number, at: Span): Node {
  const up = operator === "<" || operator === ">=";
  const whole =
    operator === "==" || operator === "!=" ? limit : up ? Math.ceil(limit) : Math.floor(limit);
  if (b.fits(whole)) return b.compare(operator, x, whole);
  const result = Boolean(FOLD[operator]?.(0, limit));
  const [low, high] = b.rangeOf(x);
  if (
    Number.isFinite(limit) &&
    (limit > SCRIPT_MAX ? high === SCRIPT_MAX : limit < SCRIPT_MIN && low === SCRIPT_MIN)
  ) {
    const message = `This is always ${result}, as the board's numbers are from ${SCRIPT_MIN} to ${SCRIPT_MAX}. Count in larger units, or in two loops.`;
    cx.report.warning("overflow", at, message);
  }
  return b.blockValue([b.discard(x)], b.number(Number(result)));
}

/** A value's type for `===`. A fraction is a number, though it has no type on the board. */
export const comparedType = (value: Value): Type | undefined =>
  value.kind === "fraction" ? "number" : typeOf(value);

function comparison(
  cx: Context,
  operator: string,
  left: Argument,
  right: Argument,
  at: Span,
): Value {
  const relation = operator.slice(0, 2) as b.Comparison;
  const [first, second] = [comparedType(left.value), comparedType(right.value)];
  if (operator.length === 3 && first && second && first !== second) {
    const message = `This compares ${describe(left.value)} with ${describe(right.value)}, and they are never equal. Test a number with "!== 0", and a boolean by itself.`;
    refuse("type", at, message);
  }
  if (left.value.kind === "fraction" || right.value.kind === "fraction")
    return compareFractions(cx, relation, left, right, at);
  const [x, y] = [numberIn(left.value), numberIn(right.value)];
  if (y !== undefined)
    return computed(compareWith(cx, relation, cx.number(left), y, at), "boolean");
  if (x !== undefined)
    return computed(compareWith(cx, b.MIRRORED[relation], cx.number(right), x, at), "boolean");
  return computed(b.compare(relation, cx.number(left), cx.number(right)), "boolean");
}

/** A mask such as 0xff00 picks the same bits on the board as -256 does, of a number that is not negative. */
function asMask(cx: Context, argument: Argument, other: Argument, at: Span): Argument {
  const known = numberIn(argument.value);
  if (known === undefined || known <= SCRIPT_MAX || !(known <= 0xffff || b.fits(known | 0)))
    return argument;
  if (known <= 0xffff && b.rangeOf(cx.number(other))[0] < 0) {
    const message = `If the number is negative this can reach ${known}, but the board's numbers end at ${SCRIPT_MAX}. Shift first, as in (x >> 8) & 0xff, or test the sign with x < 0.`;
    cx.report.warning("overflow", at, message);
  }
  return { ...argument, value: constant(wrap(known)) };
}

export function plainBinary(
  cx: Context,
  operator: string,
  left: Argument,
  right: Argument,
  at: Span,
): Value {
  if (left.value.kind === "constant" && right.value.kind === "constant") {
    const result: unknown = FOLD[operator]?.(
      left.value.value as number,
      right.value.value as number,
    );
    return checkedConstant(result as number | boolean | string, at);
  }
  if (operator === "/" || (isFractionOperator(operator) && [left, right].some(needsFraction)))
    return fractionArithmetic(cx, operator, left, right, at);
  // As in `(x / 2) | 0`, a bit operator truncates a fraction.
  if (/^([&|^]|<<|>>>?)$/.test(operator) && left.value.kind === "fraction")
    return plainBinary(
      cx,
      operator,
      { ...left, value: computed(truncated(cx, left.value, left.at)) },
      right,
      at,
    );
  const isFractional = ({ value }: Argument): boolean =>
    value.kind === "fraction" || !Number.isInteger(numberIn(value) ?? 0);
  if (operator === "%" && [left, right].some(isFractional)) {
    cx.requestConstant(left.value, right.value);
    const message =
      'The board takes remainders only of 16-bit whole numbers. Count whole steps, as in "step = (step + 1) % 64", and multiply where the count is used.';
    refuse("not-whole", at, message);
  }
  const word = WORDS[operator];
  if (word === "bitwise_and")
    return calculate(cx, word, asMask(cx, left, right, at), asMask(cx, right, left, at), at);
  if (word) return calculate(cx, word, left, right, at);
  if (/^(<<|>>>?)$/.test(operator)) return shift(cx, operator, left, right, at);
  if (operator !== "**") return comparison(cx, operator, left, right, at);
  for (const side of [left, right]) if (side.value.kind !== "constant") cx.number(side);
  cx.requestConstant(left.value, right.value);
  return refuse(
    "unsupported",
    at,
    "The board can raise only to the power 2 or 3. Multiply, or look the result up in an array, as in [1, 2, 4, 8][x].",
  );
}

/** Makes a constant. Refuses a very long string, as a string could double in length with each line. */
export function checkedConstant(value: Constant, at: Span): Value {
  if (typeof value === "string" && value.length > MAX_STRING)
    refuse("too-complex", at, `This string is longer than the limit of ${MAX_STRING} characters.`);
  return constant(value);
}

export function plainUnary(cx: Context, operator: string, operand: Argument): Value {
  if (operand.value.kind === "constant") {
    const value = operand.value.value as number;
    if (operator === "!") return constant(!value);
    return constant(operator === "-" ? -value : operator === "~" ? ~value : +value);
  }
  const { value, at } = operand;
  if (value.kind === "fraction" && operator === "~")
    return computed(b.invert(truncated(cx, value, at)));
  if (value.kind === "fraction" && operator !== "!")
    return transform(value, operator === "-" ? -1 : 1);
  const code = cx.number(operand);
  if (operator === "!") return computed(b.not(code), "boolean");
  return computed(
    operator === "-" ? b.negate(code, true) : operator === "~" ? b.invert(code) : code,
  );
}
