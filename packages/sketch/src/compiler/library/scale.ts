// `scale`: maps a number from one range to another.

import { SCRIPT_MAX, SCRIPT_MIN } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { limited, transform } from "../fractions/fraction.ts";
import type { Context } from "../lower/context.ts";
import { computed, constant, numberIn, type Value } from "../lower/values.ts";
import { refuse } from "../report.ts";
import type { Range } from "../tree.ts";
import type { Call } from "./call.ts";
import { line } from "./line.ts";
import { approximated } from "./quantities.ts";

export function scale(
  cx: Context,
  { at, args }: Call<"value" | "inLow" | "inHigh" | "outLow" | "outHigh">,
): Value {
  const { value } = args;
  const bounds = [args.inLow, args.inHigh, args.outLow, args.outHigh];
  cx.requestConstant(...bounds.map((bound) => bound.value));
  const instead =
    "Write the formula out: outLow + ((value - inLow) * (outHigh - outLow)) / (inHigh - inLow).";
  const [inLow, inHigh, outLow, outHigh] = bounds.map((bound) =>
    cx.constantNumber(bound, "A bound of scale()", instead),
  ) as [number, number, number, number];
  if (inLow === inHigh || !Number.isFinite(inLow - inHigh))
    refuse("bad-argument", args.inHigh.at, "The input range needs two different, finite ends.");
  const exact = (x: number): number =>
    outLow + ((x - inLow) * (outHigh - outLow)) / (inHigh - inLow);
  const [from, to] = [Math.min(inLow, inHigh), Math.max(inLow, inHigh)];
  const known = numberIn(value.value);
  if (known !== undefined) return constant(Math.round(exact(Math.min(Math.max(known, from), to))));
  const domain = [Math.floor(from), Math.ceil(to)].map(b.saturate) as [number, number];
  const ends = [exact(domain[0]), exact(domain[1])] as const;
  if (![...ends, outLow, outHigh].every((end) => end >= SCRIPT_MIN && end <= SCRIPT_MAX))
    refuse(
      "number-out-of-range",
      at,
      `The result of scale() must stay from ${SCRIPT_MIN} to ${SCRIPT_MAX}. Count in larger units.`,
    );
  // Where an end of the input range is not whole, the line goes a little past it.
  const limits: Range = [
    Math.round(Math.min(outLow, outHigh)),
    Math.round(Math.max(outLow, outHigh)),
  ];
  if (outLow !== outHigh && Math.abs(outHigh - outLow) <= 1) {
    const message =
      'scale() gives whole numbers, so this has nothing between its ends. For a duty, write "scale(value, inLow, inHigh, 0, 100) / 100".';
    cx.report.warning("bad-argument", at, message);
  }
  if (value.value.kind === "fraction") {
    const mapped = transform(value.value, (outHigh - outLow) / (inHigh - inLow), exact(0));
    return computed(approximated(cx, limited(mapped, limits), "round", at));
  }
  return computed(b.clamp(line(cx.number(value), domain, ...ends), limits));
}
