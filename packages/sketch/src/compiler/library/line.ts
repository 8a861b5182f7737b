// Linear interpolation in 16-bit arithmetic, to within 1 and without a loop.

import { SCRIPT_MAX, wrap } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import type { Node, Range } from "../tree.ts";

const DIGIT_BITS = 5;
const DIGIT = 2 ** DIGIT_BITS - 1;
/** Fractions are kept in 256ths. The digits of a number add up to at most 94, so their sum fits. */
const ONE = 256;

/**
 * A ratio p / q that approximates rise / run without overflow. For x up to `run`, x * p / q is never
 * below x * rise / run, and at most `slack` above it.
 */
function fraction(rise: number, run: number, slack = 1): [number, number] | undefined {
  for (let p = 1; p * run <= SCRIPT_MAX; p++) {
    const q = Math.floor((p * run) / rise);
    if (q >= 1 && p * run - q * rise < q * slack) return [p, q];
  }
  return undefined;
}

/** x * rise / run as a multiplication and a division, with a whole multiple of x if need be. */
function shortForm(x: Node, rise: number, run: number): Node | undefined {
  const whole = Math.floor(rise / run);
  const rest = rise % run;
  if (rest === 0) return b.times(x, wrap(whole));
  const part = (of: Node, [p, q]: [number, number]): Node => b.divide(b.times(of, p), q);
  const direct = fraction(rise, run);
  if (direct) return part(x, direct);
  const [above, below] = [fraction(rest, run), fraction(run - rest, run)];
  if (above) return b.withTemp(x, (u) => b.plus(b.times(u, wrap(whole)), part(u, above)));
  if (below) return b.withTemp(x, (u) => b.minus(b.times(u, wrap(whole + 1)), part(u, below)));
  // Approximate a multiple of the result, and divide by the factor afterwards, which divides the error
  // too.
  for (let factor = 2; (rise + 1) * factor <= SCRIPT_MAX && factor <= 32; factor++) {
    const multiple = rise * factor;
    const near = multiple % run === 0 ? undefined : fraction(multiple % run, run, factor);
    if (near)
      return b.divide(
        b.withTemp(x, (u) => b.plus(b.times(u, Math.floor(multiple / run)), part(u, near))),
        factor,
      );
  }
  return undefined;
}

/** Long multiplication, five bits at a time. `x` is unsigned, from 0 to `run`. */
function longForm(x: Node, run: number, start: number, slope: number): Node {
  return b.withTemp(x, (u) => {
    const base = Math.floor(slope);
    let whole = base === 0 ? b.number(0) : b.times(u, wrap(base));
    let fractions = b.number(Math.round((start - Math.floor(start)) * ONE) + ONE / 2);
    for (let shift = 0; 2 ** shift <= run; shift += DIGIT_BITS) {
      const bits =
        shift === 15
          ? undefined
          : b.within(b.rangeOf(u), [0, 2 ** (shift + DIGIT_BITS) - 1])
            ? u
            : b.mask(u, DIGIT << shift);
      const digit = bits ? b.shiftRight(bits, shift) : b.compare("<", u, 0);
      const weight = (slope - base) * 2 ** shift;
      if (weight >= 1) whole = b.plus(whole, b.times(digit, wrap(Math.floor(weight))));
      fractions = b.plus(fractions, b.times(digit, Math.round((weight % 1) * ONE)));
    }
    return b.plus(b.plus(whole, b.divide(fractions, ONE)), wrap(Math.floor(start)));
  });
}

/** The line through (low, start) and (high, end), for a value that is clamped between them. */
export function line(value: Node, [low, high]: Range, start: number, end: number): Node {
  const run = high - low;
  if (run === 0 || start === end)
    return b.blockValue([b.discard(value)], b.number(Math.round(start)));
  const x = b.minus(b.clamp(value, [low, high]), low);
  const range: Range = [Math.floor(Math.min(start, end)), Math.ceil(Math.max(start, end))];
  const whole = Number.isInteger(start) && Number.isInteger(end) && run <= SCRIPT_MAX;
  const rise = whole ? shortForm(x, Math.abs(end - start), run) : undefined;
  if (!rise) return b.withRange(longForm(x, run, start, (end - start) / run), range);
  return b.withRange(end > start ? b.plus(rise, start) : b.minus(start, rise), range);
}
