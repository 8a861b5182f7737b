// `random`: evenly spread numbers by rejection sampling, from a 15-bit seed.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { type Fraction, sum, transform, wholeFraction } from "../fractions/fraction.ts";
import type { Context } from "../lower/context.ts";
import { computed, numberIn, prepared, type Value } from "../lower/values.ts";
import { markFixed } from "../lower/variables.ts";
import { refuse, type Span } from "../report.ts";
import type { Node, Range, Routine, Variable } from "../tree.ts";
import type { Call } from "./call.ts";

/** A new seed from 0 to `most`, all equally likely. Its high bits are the random ones. */
function draw(cx: Context, most: Node): Node {
  const seed = cx.cached(draw, () => cx.hiddenGlobal("seed"));
  const next = { ...b.placeholder({ kind: "next-seed" }, [b.get(seed), most]), range: b.ANY };
  return b.blockValue([b.set(seed, next)], b.get(seed));
}

/** One of `count` values from `low` up, for a count up to 32767. Seeds past the last full bucket are redrawn. */
function narrow(cx: Context, low: Node, count: Node): Node {
  const seed = draw(cx, b.minus(SCRIPT_MAX - 1, b.arithmetic("mod", SCRIPT_MAX, count)));
  return b.plus(b.divide(seed, b.withRange(b.divide(SCRIPT_MAX, count), [1, SCRIPT_MAX])), low);
}

/** Draws from all 65536 values until one is in range, which at least half of them are. */
function wide(cx: Context, low: Node, high: Node): Node {
  const [value, found] = [b.local("value"), { name: "found" }];
  const any = b.plus(
    b.times(draw(cx, b.number(SCRIPT_MAX)), 2),
    b.compare(">", draw(cx, b.number(SCRIPT_MAX)), SCRIPT_MAX >> 1),
  );
  const inRange = b.compare("==", b.min(b.max(b.get(value), low), high), b.get(value));
  const attempt = b.block([b.declare(value, any), b.ifElse(inRange, b.exit(found, b.get(value)))]);
  return { ...b.block([b.loop(attempt)], found), range: b.ANY };
}

/** The routine for bounds that are computed, or too far apart for `narrow`. */
function between(cx: Context, mayBeWide: boolean, isInOrder: boolean): Routine {
  const parameters = [b.local("a"), b.local("b")];
  const [x, y] = parameters.map(b.get) as [Node, Node];
  const from = (low: Node, high: Node): Node =>
    b.withTemp(b.plus(b.minus(high, low), 1), (count) => {
      const usual = narrow(cx, low, b.withRange(count, [1, SCRIPT_MAX]));
      return mayBeWide ? b.ifElse(b.compare(">", count, 0), usual, wide(cx, low, high)) : usual;
    });
  const body = isInOrder
    ? from(x, y)
    : b.withTemp(b.min(x, y), (low) => b.withTemp(b.max(x, y), (high) => from(low, high)));
  return { name: "random", parameters, body, pauses: false, ends: true };
}

export function randomBelow(cx: Context, count: number): Node {
  return b.withRange(narrow(cx, b.number(0), b.number(count)), [0, count - 1]);
}

/** A large number is drawn as two digits in this base. */
const BASE = 10_000;

/** A number between constants that the board cannot hold. A draw past the high end is made again. */
function large(cx: Context, low: number, high: number, at: Span): Value {
  const [lastHigh, lastLow] = [Math.floor((high - low) / BASE), (high - low) % BASE];
  if (lastHigh >= SCRIPT_MAX) {
    const message = `random() can span at most ${SCRIPT_MAX * BASE - 1}. Count in larger units, as in "await sleep(random(1, 9) * 86_400_000)".`;
    refuse("number-out-of-range", at, message);
  }
  const counts = [lastHigh + 1, lastHigh > 0 ? BASE : lastLow + 1];
  const digits = counts.map(
    (count): Variable => ({ ...b.local("digit", [0, count - 1]), likely: [0, count - 1] }),
  );
  for (const digit of digits) markFixed(cx, digit);
  const [upper, lower] = digits.map(b.get) as [Node, Node];
  const draws = digits.map((digit, index) =>
    b.set(digit, randomBelow(cx, counts[index] as number)),
  );
  const isPast = b.both(b.compare("==", upper, lastHigh), b.compare(">", lower, lastLow));
  const setup = [
    ...digits.map((digit) => b.declare(digit, b.number(0))),
    b.loop(...draws, b.breakUnless(isPast)),
  ];
  return prepared(
    setup,
    sum(transform(wholeFraction(upper), BASE, low), wholeFraction(lower)) as Fraction,
  );
}

export function random(cx: Context, { at, args }: Call<"low" | "high">): Value {
  const ends = [args.low, args.high].map(({ value }) => numberIn(value) ?? NaN);
  const [first, last] = ends as [number, number];
  if (first > last)
    refuse("bad-argument", args.low.at, `The low end comes first: random(${last}, ${first}).`);
  if (ends.every(Number.isInteger) && !ends.every(b.fits)) return large(cx, first, last, at);
  if (!ends.every((end) => Number.isNaN(end) || b.fits(end)))
    cx.requestConstant(args.low.value, args.high.value);
  const [low, high] = [cx.number(args.low), cx.number(args.high)];
  const { range, likely } = b.joinBounds(b.boundsOf(low), b.boundsOf(high));
  const mayBeWide = range[1] - range[0] >= SCRIPT_MAX;
  const bounds = { range, likely: low.likely && high.likely && (likely as Range) };
  if (low.kind === "number" && high.kind === "number" && low.value <= high.value && !mayBeWide)
    return computed({ ...narrow(cx, low, b.number(high.value - low.value + 1)), ...bounds });
  const isInOrder = b.rangeOf(low)[1] <= b.rangeOf(high)[0];
  const routine = cx.cached(`random ${mayBeWide} ${isInOrder}`, () =>
    between(cx, mayBeWide, isInOrder),
  );
  return computed({ kind: "call", routine, args: [low, high], ...bounds });
}
