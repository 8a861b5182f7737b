// Divides a sum of products exactly, in 16-bit arithmetic, although the sum itself may not fit.
//
// Sums and products wrap round, which does no harm as long as the final quotient fits. Only what is
// divided must not wrap. So each product is split into a multiple of the divisor, which goes straight
// into the quotient, and a part that is small enough to divide.

import { SCRIPT_MAX, SCRIPT_MIN, wrap } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import type { Node, Range, Routine } from "../tree.ts";

/** A numerator: `whole * divisor + small + the sum of the products in wide`. Its nodes must be pure. */
export interface Numerator {
  whole: Node;
  small: Node;
  /** Products that may not fit 16 bits. They need `multiplyDivide`, which is large and slow. */
  wide: (readonly [Node, Node])[];
  /** How much each product may add to `small`, so that their sum cannot overflow. */
  allowance: Range;
}

export function newNumerator(products: number, whole: number, small: number): Numerator {
  const share = (room: number): number => Math.trunc(room / Math.max(products, 1));
  const allowance = [
    share(SCRIPT_MIN - Math.min(small, 0)),
    share(SCRIPT_MAX - Math.max(small, 0)),
  ] as const;
  return { whole: b.number(wrap(whole)), small: b.number(small), wide: [], allowance };
}

const isAllowed = ({ allowance }: Numerator, x: Node, y: Node): boolean =>
  b.within(b.exactRange("times", b.rangeOf(x), b.rangeOf(y)), allowance);

/** `total + x * factor` */
export function addMultiple(total: Node, x: Node, factor: number): Node {
  if (wrap(factor) === 0) return total;
  const subtracts = factor < 0 && !(total.kind === "number" && total.value === 0);
  return subtracts
    ? b.minus(total, b.times(x, wrap(-factor)))
    : b.plus(total, b.times(x, wrap(factor)));
}

/** Adds `x * y`. */
export function addProduct(numerator: Numerator, x: Node, y: Node): void {
  if (isAllowed(numerator, x, y)) numerator.small = b.plus(numerator.small, b.times(x, y));
  else numerator.wide.push([x, y]);
}

/** What is left of `value` after taking out the nearest multiple of `divisor`. It may be negative. */
const nearestRest = (value: number, divisor: number): number =>
  value - Math.round(value / divisor) * divisor;

/** A base in which the two digits of `x` give products with `factor` that are small enough to divide. */
function baseFor(
  { allowance }: Numerator,
  x: Node,
  factor: number,
  divisor: number,
): number | undefined {
  const largest = Math.max(...b.rangeOf(x).map(Math.abs));
  const room = Math.min(-allowance[0], allowance[1]);
  const fits = (base: number): boolean =>
    (base - 1) * Math.abs(factor) +
      Math.floor(largest / base) * Math.abs(nearestRest(base * factor, divisor)) <=
    room;
  // With this base the high digit leaves no rest, which takes the least code.
  const period = divisor / b.gcd(Math.abs(factor), divisor);
  if (fits(period)) return period;
  for (let base = 2; base * Math.abs(factor) <= room; base++) if (fits(base)) return base;
  return undefined;
}

/** Adds `x * factor`, where the divisor is a constant. */
export function addScaled(numerator: Numerator, x: Node, factor: number, divisor: number): void {
  /** Adds `digit * weight`, of which only `digit * rest` has to be divided. */
  const add = (digit: Node, weight: number, rest: number): void => {
    numerator.whole = addMultiple(numerator.whole, digit, (weight - rest) / divisor);
    numerator.small = addMultiple(numerator.small, digit, rest);
  };
  const rests = [factor % divisor, nearestRest(factor, divisor)];
  const direct = (rests[0] === 0 ? [0] : [factor, ...rests]).find(
    (rest) => b.fits(rest) && isAllowed(numerator, x, b.number(rest)),
  );
  if (direct !== undefined) {
    add(x, factor, direct);
    return;
  }
  for (const rest of rests) {
    const base = baseFor(numerator, x, rest, divisor);
    if (!base) continue;
    add(x, factor - rest, 0);
    add(b.divide(x, base), base * rest, nearestRest(base * rest, divisor));
    add(b.arithmetic("mod", x, base), rest, rest);
    return;
  }
  add(x, factor - (factor % divisor), 0);
  numerator.wide.push([x, b.number(factor % divisor)]);
}

/** `Math.floor(value / divisor)`, for a divisor above 0. The board's division rounds towards 0. */
function floorDivide(value: Node, divisor: Node): Node {
  const [low, high] = b.rangeOf(value);
  if (low >= 0) return b.divide(value, divisor);
  if (divisor.kind === "number") {
    const bits = Math.log2(divisor.value);
    if (Number.isInteger(bits)) return b.shiftRight(value, bits);
    const steps = Math.ceil(-low / divisor.value);
    const bias = steps * divisor.value;
    if (b.fits(bias) && b.fits(high + bias))
      return b.minus(b.divide(b.plus(value, bias), divisor), steps);
  }
  return b.withTemp(value, (held) =>
    b.minus(b.divide(held, divisor), b.compare("<", b.arithmetic("mod", held, divisor), 0)),
  );
}

/**
 * The routine for `Math.floor((x * y + rest) / divisor)`, where `rest` is from 0 to below the divisor.
 * It is long multiplication, by the largest digits of x whose product with y still fits.
 */
export function multiplyDivide(): Routine {
  const parameters = [
    b.local("divisor", [1, SCRIPT_MAX]),
    b.local("rest"),
    b.local("x"),
    b.local("y"),
  ] as const;
  const total = b.local("quotient");
  const [, restVariable, xVariable, yVariable] = parameters;
  const [divisor, rest, x, y] = parameters.map(b.get) as [Node, Node, Node, Node];
  const add = (amount: Node): Node => b.set(total, b.plus(b.get(total), amount));
  // Taking the nearest multiple of the divisor out of y leaves it below 16384, so the base is 2 or more.
  const half = b.plus(b.divide(divisor, 2), 1);
  const nearest = b.plus(b.divide(y, divisor), b.divide(b.arithmetic("mod", y, divisor), half));
  const reduce = b.withTemp(nearest, (multiple) =>
    b.block([b.set(yVariable, b.minus(y, b.times(multiple, divisor))), add(b.times(multiple, x))]),
  );
  // `rest + remainder` could overflow, so the divisor is taken off first, and put back if that was too much.
  const accumulate = (part: Node): Node =>
    b.withTemp(b.plus(floorDivide(part, divisor), 1), (carry) =>
      b.withTemp(b.plus(b.minus(part, b.times(carry, divisor)), rest), (excess) =>
        b.withTemp(b.compare("<", excess, 0), (borrow) =>
          b.block([
            b.set(restVariable, b.plus(excess, b.times(borrow, divisor))),
            add(b.minus(carry, borrow)),
          ]),
        ),
      ),
    );
  const digit = b.withTemp(
    b.withRange(b.divide(SCRIPT_MAX, b.max(b.abs(y), 1)), [2, SCRIPT_MAX]),
    (base) =>
      b.block([
        b.withTemp(b.times(b.arithmetic("mod", x, base), y), accumulate),
        b.set(xVariable, b.divide(x, base)),
        b.set(yVariable, b.times(y, base)),
      ]),
  );
  const long = b.blockValue(
    [b.declare(total, b.number(0)), b.loop(reduce, digit, b.breakUnless(x))],
    b.get(total),
  );
  // Most products do fit, and then skip the loop. `max(n, ~n)` is the magnitude, less 1 if n is negative.
  const size = (value: Node): Node => b.max(value, b.invert(value));
  const most = b.divide(
    b.minus(SCRIPT_MAX, divisor),
    b.withRange(b.plus(b.min(size(y), SCRIPT_MAX - 1), 1), [1, SCRIPT_MAX]),
  );
  const short = floorDivide(b.plus(b.times(x, y), rest), divisor);
  const body = b.ifElse(b.compare("<", size(x), most), short, long);
  return { name: "multiply_divide", parameters: [...parameters], body, pauses: false, ends: true };
}

/**
 * `Math.floor(numerator / divisor)`, for a pure divisor above 0. `roundUp` gives 1 or 0 to add, by the
 * remainder. `routine` gives the sketch's one copy of `multiplyDivide`.
 */
export function divideExactly(
  { whole, small, wide }: Numerator,
  divisor: Node,
  routine: () => Routine,
  roundUp?: (remainder: Node) => Node,
): Node {
  // The remainder is small, so it comes out right although the dividend may have wrapped.
  const thenRest = (quotient: Node, dividend: Node, next: number): Node => {
    const product = wide[next];
    if (!product && !roundUp) return quotient;
    return b.withTemp(quotient, (held) => {
      const remainder = b.minus(dividend, b.times(held, divisor));
      if (!product) return b.plus(held, roundUp?.(remainder) ?? 0);
      const more = b.withTemp(remainder, (rest) => {
        const call: Node = {
          kind: "call",
          routine: routine(),
          args: [divisor, rest, ...product],
          range: b.ANY,
        };
        return thenRest(call, b.plus(b.times(...product), rest), next + 1);
      });
      return b.plus(held, more);
    });
  };
  const isZero = small.kind === "number" && small.value === 0;
  if (wide.length === 0 && !roundUp) return b.plus(whole, isZero ? 0 : floorDivide(small, divisor));
  const part = b.withTemp(small, (held) =>
    thenRest(isZero ? small : floorDivide(held, divisor), held, 0),
  );
  return b.plus(whole, part);
}
