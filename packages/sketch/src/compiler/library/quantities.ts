// Pulse widths, times and duties need only be right to within 1, so library functions accept a fraction
// and round it.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { asLine, denominatorOf, type Fraction, factorsOf, spanOf } from "../fractions/fraction.ts";
import { domainOf, isCheap, likelySpan, type Rounding, rounded } from "../fractions/rounding.ts";
import type { Context } from "../lower/context.ts";
import type { Span } from "../report.ts";
import type { Node } from "../tree.ts";
import { line } from "./line.ts";

/** The error that approximate factors may cause. Rounding takes the rest of the allowed error of 1. */
const SLACK = 0.4;

/** Approximates a fraction's factors, if they have no common denominator that fits 16 bits. */
function withShortFactors(fraction: Fraction): Fraction {
  if (denominatorOf(factorsOf(fraction))) return fraction;
  const sizes = fraction.terms.map((term) =>
    Math.max(...spanOf({ ...fraction, terms: [{ ...term, factor: 1 }], offset: 0 }).map(Math.abs)),
  );
  for (let denominator = 1; denominator <= SCRIPT_MAX; denominator++) {
    const nearest = (factor: number): number => Math.round(factor * denominator) / denominator;
    const error = fraction.terms.reduce(
      (total, { factor }, index) =>
        total + Math.abs(factor - nearest(factor)) * (sizes[index] as number),
      0,
    );
    if (error <= SLACK)
      return {
        ...fraction,
        terms: fraction.terms.map((term) => ({ ...term, factor: nearest(term.factor) })),
      };
  }
  return fraction;
}

/** A whole number within 1 of a fraction. It is rounded exactly, unless interpolating takes less code. */
export function approximated(cx: Context, fraction: Fraction, rounding: Rounding, at: Span): Node {
  const [straight, domain] = [asLine(fraction), domainOf(fraction)];
  if (!straight || !domain || isCheap(fraction, rounding))
    return rounded(cx, withShortFactors(fraction), rounding, at);
  const [start, end] = domain.map((input) => input * straight.factor + fraction.offset) as [
    number,
    number,
  ];
  if (!b.within(b.hull([start, end]), b.ANY)) return rounded(cx, fraction, rounding, at);
  const code = line(straight.input, domain, start, end);
  const limits = (fraction.limits ?? b.ANY).map((limit) => b.saturate(Math.round(limit)));
  return { ...b.clamp(code, b.hull(limits)), likely: likelySpan(fraction, rounding) };
}
