// Builds arithmetic, folding constants and tracking the range of each result.

import { wrap } from "@maestro-servo/core/protocol";
import { DIVISOR } from "../helpers.ts";
import type { Code, Node, Range } from "../tree.ts";
import { compare, ifElse } from "./conditions.ts";
import { impureOp, isWord, number, type Operand, pureOp, toNode } from "./nodes.ts";
import { ANY, boundsOf, fits, hull, rangeOf, within } from "./ranges.ts";

interface Operation {
  apply: (a: number, b: number) => number;
  /** The exact result's range. By default, that of the four corners. */
  range?: (a: Range, b: Range) => Range;
  /** The right operand that changes nothing. */
  identity?: number;
  commutes?: boolean;
}

const size = ([low, high]: Range): number => Math.max(-low, high);

function bitRange(a: Range, b: Range): Range {
  return a[0] < 0 || b[0] < 0 ? ANY : [0, 2 ** (32 - Math.clz32(a[1] | b[1])) - 1];
}

const OPERATIONS = {
  plus: { apply: (a, b) => a + b, identity: 0, commutes: true },
  minus: { apply: (a, b) => a - b, identity: 0 },
  times: { apply: (a, b) => a * b, identity: 1, commutes: true },
  divide: {
    apply: (a, b) => Math.trunc(a / b),
    identity: 1,
    range: (a, b) =>
      b[0] > 0 || b[1] < 0
        ? hull(a.flatMap((x) => b.map((y) => Math.trunc(x / y))))
        : [a[0] < 0 || b[0] < 0 ? -size(a) : 0, size(a)],
  },
  mod: {
    apply: (a, b) => a % b,
    range: (a, b) => [
      Math.max(Math.min(a[0], 0), 1 - size(b)),
      Math.min(Math.max(a[1], 0), size(b) - 1),
    ],
  },
  min: { apply: Math.min, commutes: true },
  max: { apply: Math.max, commutes: true },
  bitwise_and: {
    apply: (a, b) => a & b,
    identity: -1,
    commutes: true,
    range: (a, b) => {
      const tops = [a, b].filter(([low]) => low >= 0).map(([, high]) => high);
      return tops.length ? [0, Math.min(...tops)] : ANY;
    },
  },
  bitwise_or: { apply: (a, b) => a | b, identity: 0, commutes: true, range: bitRange },
  bitwise_xor: { apply: (a, b) => a ^ b, identity: 0, commutes: true, range: bitRange },
  shift_right: { apply: (a, b) => a >> b, identity: 0 },
} satisfies Record<string, Operation>;

export type Arithmetic = keyof typeof OPERATIONS;

/** The range of a result as JavaScript would give it, before it is cut to the board's. */
export function exactRange(word: Arithmetic, a: Range, b: Range): Range {
  const { apply, range }: Operation = OPERATIONS[word];
  if (range) return range(a, b);
  const [p, q, r, s] = [apply(a[0], b[0]), apply(a[0], b[1]), apply(a[1], b[0]), apply(a[1], b[1])];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

const isChoiceOfConstants = (node: Node): boolean =>
  node.kind === "number" ||
  (node.kind === "if" && isChoiceOfConstants(node.yes) && isChoiceOfConstants(node.no));

/** Matches `of + by` and `of - by`, where `by` is a constant. */
function offsetOf(node: Node): { of: Node; by: number } | undefined {
  const sign = isWord(node, "plus") ? 1 : isWord(node, "minus") ? -1 : 0;
  const [of, by] = node.kind === "op" ? node.args : [];
  return sign && of && by?.kind === "number" ? { of, by: sign * by.value } : undefined;
}

const mayOverflow = (node: Node): boolean => node.kind === "op" && node.mayOverflow === true;

/**
 * A result out of range wraps round. Set `watch` for the sketch's own arithmetic, where that is a
 * mistake: the word is then marked `mayOverflow`, so that a simulated run reports the line.
 */
export function arithmetic(word: Arithmetic, left: Operand, right: Operand, watch = false): Node {
  const { apply, identity, commutes }: Operation = OPERATIONS[word];
  let [a, b] = [toNode(left), toNode(right)];
  if ((word === "divide" || word === "mod") && within([0, 0], rangeOf(b)))
    b = impureOp([DIVISOR], [b], b.range, b.likely);
  if (a.kind === "number" && b.kind === "number") return number(wrap(apply(a.value, b.value)));
  if (a.kind === "number" && commutes) [a, b] = [b, a];
  const range = exactRange(word, rangeOf(a), rangeOf(b));
  if (b.kind === "number") {
    if (b.value === identity) return a;
    // Folding would hide an overflow of one of the constants.
    const mayFold = !watch || within(range, ANY);
    if (a.kind === "if" && isChoiceOfConstants(a) && mayFold)
      return ifElse(a.test, arithmetic(word, a.yes, b), arithmetic(word, a.no, b));
    // A literal from 0 to 255 is a byte shorter.
    if (word === "plus" && b.value < 0 && b.value > -256)
      return arithmetic("minus", a, -b.value, watch);
    if (word === "max" && rangeOf(a)[0] >= b.value) return a;
    if (word === "min" && rangeOf(a)[1] <= b.value) return a;
  }
  const likely = a.likely && b.likely && exactRange(word, a.likely, b.likely);
  const bounded = (exact?: Range): Range | undefined =>
    exact && within(exact, ANY) ? exact : undefined;
  const watched = watch && !bounded(range);
  const result = {
    ...pureOp([word], [a, b], bounded(range), bounded(likely)),
    mayOverflow: watched,
  };
  const [before, added] = [offsetOf(a), offsetOf(result)];
  if (!before || !added) return result;
  // (x + c) + d is x + (c + d). Wrapping c + d gives the same result, but would hide an overflow.
  const [sum, isWatched] = [before.by + added.by, watched || mayOverflow(a)];
  if (isWatched && !fits(sum)) return result;
  return { ...arithmetic("plus", before.of, wrap(sum), isWatched), ...boundsOf(result) };
}

const operation = (word: Arithmetic) => (a: Operand, b: Operand) => arithmetic(word, a, b);
export const plus = operation("plus");
export const minus = operation("minus");
export const times = operation("times");
export const divide = operation("divide");
export const min = operation("min");
export const max = operation("max");
export const mask = operation("bitwise_and");

export const clamp = (value: Node, [low, high]: Range): Node => min(max(value, low), high);

function unary(code: Code, value: Node, map: (range: Range) => Range, watch = false): Node {
  const range = map(rangeOf(value));
  if (value.kind === "number") return number(wrap(range[0]));
  const isInRange = within(range, ANY);
  const result = pureOp(code, [value], isInRange ? range : ANY, value.likely && map(value.likely));
  return watch && !isInRange && result.kind === "op" ? { ...result, mayOverflow: true } : result;
}

export const negate = (value: Node, watch = false): Node =>
  unary(["negate"], value, ([low, high]) => [-high, -low], watch);
export const invert = (value: Node): Node =>
  unary(["bitwise_not"], value, ([low, high]) => [~high, ~low]);

export function abs(value: Node, watch = false): Node {
  if (rangeOf(value)[0] >= 0) return value;
  return unary(
    ["dup", "negate", "max"],
    value,
    (range) => [Math.max(0, range[0], -range[1]), size(range)],
    watch,
  );
}

/** Rounds up, without overflow. The dividend is 0 or more, and the divisor above 0. */
export const divideUp = (a: Node, b: Operand): Node => plus(divide(minus(a, 1), b), 1);

/** JavaScript's `>>`. What the board's shift does to a negative number is not known. */
export function shiftRight(value: Node, count: number): Node {
  if (count >= 15) return negate(compare("<", value, 0));
  if (rangeOf(value)[0] >= 0 || count === 0) return arithmetic("shift_right", value, count);
  return divide(mask(value, -(2 ** count)), 2 ** count);
}
