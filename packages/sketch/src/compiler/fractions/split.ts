// Rounds a fraction that is too large for 16 bits, by splitting it into a count of units and a rest.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import type { Context } from "../lower/context.ts";
import { fixedVariable } from "../lower/variables.ts";
import type { Span } from "../report.ts";
import type { Node } from "../tree.ts";
import {
  denominatorOf,
  type Fraction,
  factorsOf,
  hasDivisor,
  spanOf,
  transform,
} from "./fraction.ts";
import { isCheap, type Rounding, rounded, roundedWrapping } from "./rounding.ts";

/** A unit is also the length in ms of a long wait's laps, which suits these bounds. */
const UNITS = { least: 100, most: 30_000 };

/** `count * unit + rest`, where the rest is from 0 to the unit. */
export interface Split {
  count: Node;
  unit: number;
  rest: Node;
}

/** A unit by which a fraction can be divided exactly. Undefined if it has none, or is never too large. */
function unitFor(fraction: Fraction): number | undefined {
  const denominator = denominatorOf(factorsOf(fraction));
  if (spanOf(fraction)[1] <= SCRIPT_MAX || !denominator || fraction.limits) return undefined;
  const isQuotient = hasDivisor(fraction);
  const constants = [...factorsOf(fraction), isQuotient ? fraction.offset : 0];
  const common = constants.map((each) => Math.abs(Math.round(each * denominator))).reduce(b.gcd);
  // A multiple of what the constants have in common, or else one of its divisors.
  let unit = common * Math.floor(Math.min(UNITS.most / common, SCRIPT_MAX / denominator));
  if (isQuotient || unit === 0) for (unit = UNITS.most; common % unit !== 0; ) unit--;
  // In `seconds * 1000 + ms`, units of the largest factor can be far easier to count.
  const cheap = [unit, Math.round(Math.max(...factorsOf(fraction)))]
    .filter((each) => each >= UNITS.least && each <= UNITS.most)
    .find((each) => !isQuotient && isCheap(transform(fraction, 1 / each), "floor"));
  return cheap ?? (unit >= UNITS.least ? unit : undefined);
}

/** Undefined if the fraction has no unit. The statements that work the parts out go in `setup`. */
export function split(
  cx: Context,
  fraction: Fraction,
  rounding: Rounding,
  at: Span,
  setup: Node[],
): Split | undefined {
  const unit = unitFor(fraction);
  if (!unit) return undefined;
  const hold = (name: string, code: Node): Node => {
    const variable = fixedVariable(cx, name, "number", code);
    setup.push(b.declare(variable, code));
    return b.get(variable);
  };
  const count = hold("count", rounded(cx, transform(fraction, 1 / unit), "floor", at));
  // The rest is small, so it comes out right although the whole wraps round.
  const rest = b.minus(roundedWrapping(cx, fraction, rounding, at), b.times(count, unit));
  return { count, unit, rest: hold("rest", b.withRange(rest, [0, unit])) };
}
