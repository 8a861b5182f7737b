// The board has only 16-bit whole numbers. A result such as `1000 + (angle * 1000) / 180` or
// `minutes * 60_000` is therefore kept as a formula at compile time, until something rounds it (see
// rounding.ts). This file is the algebra of those formulas.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import type { Node, Range } from "../tree.ts";

/** `factor` times the product of `inputs`, over `divisor` if there is one. */
export interface Term {
  factor: number;
  inputs: readonly Node[];
  divisor?: Node | undefined;
}

/**
 * The sum of `terms` and `offset`, clamped to `limits`. Inputs and divisors only read variables that
 * never change, so they can be evaluated at any later time, and more than once.
 */
export interface Fraction {
  kind: "fraction";
  terms: readonly Term[];
  offset: number;
  limits?: Range | undefined;
}

export const constantFraction = (offset: number): Fraction => ({
  kind: "fraction",
  terms: [],
  offset,
});

export const wholeFraction = (input: Node): Fraction =>
  input.kind === "number"
    ? constantFraction(input.value)
    : { kind: "fraction", terms: [{ factor: 1, inputs: [input] }], offset: 0 };

export const isConstant = ({ terms }: Fraction): boolean => terms.length === 0;

export const nodesOf = ({ terms }: Fraction): Node[] =>
  terms.flatMap(({ inputs, divisor }) => (divisor ? [...inputs, divisor] : inputs));

export function mapNodes(fraction: Fraction, map: (node: Node) => Node): Fraction {
  const terms = fraction.terms.map(({ factor, inputs, divisor }) => ({
    factor,
    inputs: inputs.map(map),
    divisor: divisor && map(divisor),
  }));
  return { ...fraction, terms };
}

/** For a fraction of the form `input * factor + offset`: its input and factor. */
export function asLine({ terms }: Fraction): { input: Node; factor: number } | undefined {
  const [term] = terms;
  const isLine = term && terms.length === 1 && term.inputs.length === 1 && !term.divisor;
  return isLine ? { input: term.inputs[0] as Node, factor: term.factor } : undefined;
}

/** `fraction * factor + shift` */
export function transform(
  { terms, offset, limits }: Fraction,
  factor: number,
  shift = 0,
): Fraction {
  if (factor === 0) return constantFraction(shift);
  return {
    kind: "fraction",
    terms: terms.map((term) => ({ ...term, factor: term.factor * factor })),
    offset: offset * factor + shift,
    limits: limits && b.hull(limits.map((limit) => limit * factor + shift)),
  };
}

/** Clamps a fraction to a range. */
export function limited(fraction: Fraction, [low, high]: Range): Fraction {
  const clamp = (value: number): number => Math.min(Math.max(value, low), high);
  if (isConstant(fraction)) return constantFraction(clamp(fraction.offset));
  const [least, most] = fraction.limits ?? [-Infinity, Infinity];
  return { ...fraction, limits: [clamp(least), clamp(most)] };
}

// These three return undefined for a result that has no such formula.

export function sum(x: Fraction, y: Fraction): Fraction | undefined {
  if (isConstant(y)) return transform(x, 1, y.offset);
  if (isConstant(x)) return transform(y, 1, x.offset);
  if (x.limits || y.limits) return undefined;
  return { kind: "fraction", terms: [...x.terms, ...y.terms], offset: x.offset + y.offset };
}

const termsOf = ({ terms, offset }: Fraction): readonly Term[] =>
  offset === 0 ? terms : [...terms, { factor: offset, inputs: [] }];

export const hasDivisor = ({ terms }: Fraction): boolean => terms.some(({ divisor }) => divisor);

export function product(x: Fraction, y: Fraction): Fraction | undefined {
  if (isConstant(y)) return transform(x, y.offset);
  if (isConstant(x)) return transform(y, x.offset);
  if (x.limits || y.limits || (hasDivisor(x) && hasDivisor(y))) return undefined;
  const terms = termsOf(x).flatMap((left) =>
    termsOf(y).map((right) => ({
      factor: left.factor * right.factor,
      inputs: [...left.inputs, ...right.inputs],
      divisor: left.divisor ?? right.divisor,
    })),
  );
  const computed = terms.filter(({ inputs, divisor }) => inputs.length > 0 || divisor);
  return { kind: "fraction", terms: computed, offset: x.offset * y.offset };
}

export function quotient(x: Fraction, y: Fraction): Fraction | undefined {
  if (isConstant(y)) return transform(x, 1 / y.offset);
  const line = y.offset === 0 && !y.limits ? asLine(y) : undefined;
  if (!line) return undefined;
  const reciprocal = { factor: 1 / line.factor, inputs: [], divisor: line.input };
  return product(x, { kind: "fraction", terms: [reciprocal], offset: 0 });
}

/** The values that a fraction can have before its limits apply, given the range of each node. */
export function spanOf({ terms, offset }: Fraction, rangeOf = b.rangeOf): Range {
  const spans = terms.map(({ factor, inputs, divisor }): Range => {
    const numerator = inputs.reduce(
      (range: Range, input) => b.exactRange("times", range, rangeOf(input)),
      [factor, factor],
    );
    if (!divisor) return numerator;
    const [low, high] = rangeOf(divisor);
    const extremes = [low, high, -1, 1].filter((each) => each !== 0 && each >= low && each <= high);
    const ends = extremes.flatMap((each) => numerator.map((end) => end / each));
    return ends.length > 0 ? b.hull(ends) : numerator;
  });
  return spans.reduce((total, span) => b.exactRange("plus", total, span), [offset, offset]);
}

/** The relative error up to which a factor counts as the ratio that it was written as, such as 0.1 or 1 / 3. */
const FLOAT_ERROR = 1e-11;

/** Removes the rounding error of floating point from a number that is meant to be whole. */
export function snap(value: number, scale = value): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) <= FLOAT_ERROR * Math.abs(scale) ? whole : value;
}

/** The least number that makes all of `values` whole, if the board can hold one. */
export function denominatorOf(values: readonly number[]): number | undefined {
  for (let denominator = 1; denominator <= SCRIPT_MAX; denominator++)
    if (values.every((value) => Number.isInteger(snap(value * denominator)))) return denominator;
  return undefined;
}

/** Whether a fraction's value is always a whole number, of any size. */
export function isWhole(fraction: Fraction): boolean {
  const limits = (fraction.limits ?? []).filter(Number.isFinite);
  return (
    !hasDivisor(fraction) &&
    [fraction.offset, ...factorsOf(fraction), ...limits].every(Number.isInteger)
  );
}

export const factorsOf = ({ terms }: Fraction): number[] => terms.map(({ factor }) => factor);
