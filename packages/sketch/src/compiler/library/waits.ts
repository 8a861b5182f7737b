// `sleep` and `until`. Code that runs alone waits with `delay`. A task pauses until a deadline, so that
// other tasks can run.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { isWhole, limited, spanOf } from "../fractions/fraction.ts";
import { likelySpan } from "../fractions/rounding.ts";
import { split } from "../fractions/split.ts";
import { STEADY, steadyFor } from "../helpers.ts";
import type { Context } from "../lower/context.ts";
import { UNREACHABLE } from "../lower/flow.ts";
import { toFraction } from "../lower/fractions.ts";
import { mayWiden, riskyProducts } from "../lower/products.ts";
import { type Argument, effect, numberIn, typeOf, type Value } from "../lower/values.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import { alwaysPauses, contains, isPause } from "../walk.ts";
import { type Call, evaluateOnce } from "./call.ts";
import { longWait } from "./long-waits.ts";
import { approximated } from "./quantities.ts";

/**
 * A long wait is split into "laps" of this length. A lap is under half the 16-bit clock's range, so
 * that the sign of `now - deadline` tells whether the lap has ended.
 */
export const LAP_MS = 30_000;

const MOST_LAPS = SCRIPT_MAX - 1;

/** A time that is multiplied by this much, as in `seconds * 1000`, may well be long. */
const LEAST_UNIT_MS = 100;

export const PAUSE: Node = { kind: "pause" };

/**
 * Runs `code`, and then pauses unless `code` has paused: an `await` must yield at least once. A needless
 * second pause would let other tasks run between the end of `code` and what follows the `await`.
 */
export function withPause(code: Node): Node {
  if (!contains(code, isPause)) return b.followedBy(code, [PAUSE]);
  if (!code.range && !contains(code, ({ kind }) => kind === "exit")) {
    // If the paths that do not pause are known at compile time, the pause goes on those, with no flag.
    const parts = code.kind === "block" ? code.body : [code];
    const [before, last] = [b.block(parts.slice(0, -1)), parts.at(-1) as Node];
    if (parts.some(alwaysPauses)) return code;
    if (code.kind === "block" && !contains(before, isPause))
      return { ...code, body: [...parts.slice(0, -1), withPause(last)] };
    if (code.kind === "if" && !contains(code.test, isPause))
      return { ...code, yes: withPause(code.yes), no: withPause(code.no) };
  }
  const idle = b.local("idle", b.FLAG);
  const watched: Node = { kind: "block", body: [code], idle, ...(code.range && b.boundsOf(code)) };
  return b.after(
    b.declare(idle, b.number(1)),
    b.followedBy(watched, [b.ifElse(b.get(idle), PAUSE)]),
  );
}

/** A time in ms: a constant of any size, or code. */
export type Duration = number | Node;

export function duration(cx: Context, argument: Argument): Duration {
  const { value, at } = argument;
  if (value.kind === "fraction") {
    const isInUnits = value.terms.some(
      ({ factor, divisor }) => factor >= LEAST_UNIT_MS && !divisor,
    );
    const most =
      likelySpan(value, "ceil")?.[1] ??
      (isInUnits ? Math.min(spanOf(value)[1], value.limits?.[1] ?? Infinity) : 0);
    if (most > SCRIPT_MAX) {
      const message = `This time can be over ${SCRIPT_MAX} ms, but a computed one may be so long only as in sleep(count * 60_000). Write Math.min(time, ${SCRIPT_MAX}) here, or limit the count and sleep.`;
      if (isWhole(value)) refuse("number-out-of-range", at, message);
      cx.report.warning("overflow", at, message);
    }
    return approximated(cx, limited(value, [0, SCRIPT_MAX]), "ceil", at);
  }
  if (typeOf(argument.value) !== "number") cx.wrongType(argument, "a time in ms");
  const known = numberIn(argument.value);
  if (known === undefined) return cx.number(argument);
  if (Number.isNaN(known))
    refuse(
      "bad-argument",
      argument.at,
      "This time is not a number. Check the arithmetic that gives it.",
    );
  return Math.max(0, Math.ceil(known - 1e-6));
}

export function evaluateDurationOnce(cx: Context, ms: Duration, use: (ms: Duration) => Node): Node {
  return typeof ms === "number" ? use(ms) : evaluateOnce(cx, ms, use);
}

/** Runs `body` `count` times. A count too large for two nested counters is taken as for ever. */
function repeat(count: number, body: Node): Node {
  if (count <= 1) return count ? body : b.NOTHING;
  if (count > SCRIPT_MAX * SCRIPT_MAX) return b.loop(body);
  if (count > SCRIPT_MAX)
    return b.block([
      repeat(Math.floor(count / SCRIPT_MAX), repeat(SCRIPT_MAX, body)),
      repeat(count % SCRIPT_MAX, body),
    ]);
  const left = b.local("laps");
  return b.block([
    b.declare(left, b.number(count)),
    b.loop(body, b.set(left, b.minus(b.get(left), 1)), b.breakUnless(b.get(left))),
  ]);
}

/** Pauses until one deadline after another, until `ms` have passed. */
function laps(ms: number): Node {
  const due = b.local("due");
  const count = Math.ceil(ms / LAP_MS);
  const start = b.plus(b.clock(), Number.isFinite(ms) ? ms - count * LAP_MS : 0);
  const lap: Node[] = [
    b.set(due, b.plus(b.get(due), LAP_MS)),
    { kind: "pause", deadline: b.get(due) },
  ];
  return b.block([b.declare(due, start), repeat(count, b.block(lap))]);
}

/** A plain `delay`. The guide does not say what it does with 0 or less, so it waits at least 1 ms. */
export const delay = (ms: Node): Node => b.command(["delay"], b.max(ms, 1));

export function wait(cx: Context, ms: Duration): Node {
  cx.markWaited();
  if (ms === 0) return cx.concurrent ? PAUSE : b.NOTHING;
  if (typeof ms === "number" && ms > SCRIPT_MAX) {
    if (cx.concurrent) return laps(ms);
    const [count, lap] = [Math.floor(ms / LAP_MS), wait(cx, LAP_MS)];
    return b.block([
      count <= 3 ? b.block(Array(count).fill(lap)) : repeat(count, lap),
      wait(cx, ms % LAP_MS || 0),
    ]);
  }
  const code = typeof ms === "number" ? b.number(ms) : ms;
  if (!cx.concurrent) return delay(code);
  return { kind: "pause", deadline: b.pureOp(["get_ms", "plus"], [b.max(code, 0)]) };
}

function mayBeLong(cx: Context, { value, at }: Argument): boolean {
  if (value.kind !== "computed") return value.kind === "fraction";
  const isLong = riskyProducts(value.code).some(
    ({ args, warnedAt }) =>
      warnedAt || args.some((arg) => arg.kind === "number" && arg.value >= LEAST_UNIT_MS),
  );
  return isLong && mayWiden(cx, at);
}

export function sleep(cx: Context, { args }: Call<"ms">): Value {
  const { at } = args.ms;
  if (mayBeLong(cx, args.ms)) {
    const setup: Node[] = [];
    const value = toFraction(cx, args.ms, setup);
    const laps = split(cx, value, "ceil", at, setup);
    const code = laps ? longWait(cx, laps) : wait(cx, duration(cx, { value, at }));
    return effect(b.block([...setup, code]));
  }
  const ms = duration(cx, args.ms);
  const code = wait(cx, ms);
  if (ms === Infinity) cx.flow = UNREACHABLE;
  return effect(code);
}

/** Loops until `waiting` is false. Other tasks run before each test, and none after the last. */
export function poll(cx: Context, waiting: Node): Node {
  cx.markWaited();
  return b.loop(cx.concurrent ? PAUSE : b.NOTHING, b.breakUnless(b.truth(waiting)));
}

/** Splits `ms` into equal laps, whose total exceeds `ms` by as little as possible. */
function equalLaps(ms: number): [count: number, lapMs: number] {
  const fewest = Math.ceil(ms / LAP_MS);
  const counts = Array.from({ length: 100 }, (_, more) => Math.min(fewest + more, MOST_LAPS));
  const total = (count: number): number => count * Math.ceil(ms / count);
  const count = counts.reduce((best, other) => (total(other) < total(best) ? other : best));
  return [count, Math.ceil(ms / count)];
}

/** Debounces a condition. The helpers find their state variables right under their arguments. */
function untilSteady(cx: Context, condition: Node, ms: Duration): Node {
  const state = (name: string): Node => b.declare(b.local(name), b.number(0));
  if (typeof ms === "number" && ms >= SCRIPT_MAX) {
    const helper = cx.cached(`steady ${ms}`, () => steadyFor(...equalLaps(ms)));
    return b.block([state("laps"), state("due"), poll(cx, b.impureOp([helper], [condition]))]);
  }
  const time = typeof ms === "number" ? ms : b.clamp(ms, [0, SCRIPT_MAX - 1]);
  return b.block([state("due"), poll(cx, b.impureOp([STEADY], [condition, time]))]);
}

export function until(
  cx: Context,
  { args: { condition: test }, options }: Call<"condition">,
): Value {
  const { value, at } = test;
  if (value.kind !== "function") {
    if (value.kind === "invalid") cx.wrongType(test, "a function");
    refuse(
      "type",
      at,
      `until() tests again and again, so it needs a function. Write until(() => ${cx.quote(at).slice(1, -1)}).`,
    );
  }
  if (value.node.async)
    refuse("type", at, 'A condition cannot wait. Leave out "async", or write a loop.');
  const forMs = options.get("forMs");
  const ms = forMs ? duration(cx, forMs) : 0;
  if (forMs && typeof ms === "number" && ms > MOST_LAPS * LAP_MS)
    refuse(
      "bad-argument",
      forMs.at,
      '"forMs" can be at most 11 days. Count longer times in a loop.',
    );
  const result = cx.lower.invoke(cx, value, [], at, "test", false);
  if (result.kind === "void")
    refuse("type", at, 'This condition gives no value. Add "return", or leave out the braces.');
  const condition = cx.truth({ value: result, at });
  return effect(
    ms === 0
      ? poll(cx, b.not(condition))
      : evaluateDurationOnce(cx, ms, (time) => untilSteady(cx, condition, time)),
  );
}
