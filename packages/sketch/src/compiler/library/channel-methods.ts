// The methods of channels that act at once, and the conversion of their arguments to the board's units.

import { accelerationUnit, speedUnit, toUs, us } from "@maestro-servo/core";
import { MAX_WHOLE_US } from "@maestro-servo/core/internal";
import {
  INPUT_MAX,
  LIMIT_STEP,
  MAX_ACCELERATION,
  MAX_LIVE_SPEED,
  MAX_TARGET,
  OUTPUT_HIGH,
  QUARTERS_PER_US,
  SCRIPT_MAX,
} from "@maestro-servo/core/protocol";
import { isServo } from "@maestro-servo/core/settings";
import * as b from "../build.ts";
import { limited } from "../fractions/fraction.ts";
import { likelySpan, rounded } from "../fractions/rounding.ts";
import type { Context } from "../lower/context.ts";
import { type Argument, computed, effect, numberIn, typeOf, type Value } from "../lower/values.ts";
import { refuse, type Span } from "../report.ts";
import type { Limit, Node, Range } from "../tree.ts";
import type { Call } from "./call.ts";
import { line } from "./line.ts";
import { approximated } from "./quantities.ts";

/** What most servos take, for warnings where there are no settings. */
const USUAL_US: Range = [1000, 2000];

/** A servo's stored limits in µs, as the board rounds them, where they are known. */
function limitsOf(cx: Context, channel: number): Range | undefined {
  const settings = cx.target.settings?.channels[channel];
  if (!settings || !isServo(settings)) return undefined;
  const stored = (limit: number): number => toUs(limit - (limit % LIMIT_STEP));
  return [stored(settings.min), stored(settings.max)];
}

/** The stored limits of a computed channel, if every channel that it may be has the same. */
export function storedLimits(cx: Context, channel: Node): Range | undefined {
  const [first, ...rest] = b.channelsOf(channel).map((each) => limitsOf(cx, each));
  return rest.every((other) => String(other) === String(first)) ? first : undefined;
}

/** Whether the settings show that the servo can get to a target. */
export function canReach(cx: Context, channel: Node, target: Node): boolean {
  const [low, high] = b.rangeOf(target);
  return b.channelsOf(channel).every((each) => {
    const limits = limitsOf(cx, each);
    return limits && b.within([toUs(low), toUs(high)], limits);
  });
}

/**
 * Warns of a width outside the stored limits. A computed width must miss the limits of every possible
 * channel, since each channel may be paired with a width that suits it.
 */
function warnOfLimits(cx: Context, channel: Node, likely: Range, at: Span, isKnown: boolean): void {
  const channels = b.channelsOf(channel);
  const all = channels.map((each) => limitsOf(cx, each));
  const misses = (limits?: Range): boolean => limits !== undefined && !b.within(likely, limits);
  const index = all.findIndex(misses);
  if (index < 0 || likely[1] <= 0 || !(isKnown || all.every(misses))) return;
  const [min, max] = all[index] as Range;
  const reach = likely[1] > max ? likely[1] : likely[0];
  const message = `${isKnown ? `${reach} µs` : `This can be ${reach} µs, which`} is outside channel ${channels[index]}'s limits of ${min} to ${max} µs, so the servo stops short. Keep within them, or widen them in the settings.`;
  if (reach !== 0) cx.report.warning("target-out-of-limits", at, message);
  // A range that starts at 0 usually means "off", unless it is exactly an input's range.
  else if (likely[1] === INPUT_MAX)
    cx.report.warning(
      "target-out-of-limits",
      at,
      `An input reads from 0 to ${INPUT_MAX}, which is not a pulse width. Write scale(level, 0, ${INPUT_MAX}, ${min}, ${max}).`,
    );
}

/** Converts a width in µs to quarter-µs, clamped to `limits`. A constant under `leastUs` is an error. */
export function target(
  cx: Context,
  channel: Node,
  argument: Argument,
  leastUs: number,
  limits: Range = [leastUs, MAX_WHOLE_US],
): Node {
  const { value, at } = argument;
  cx.taskEffects.push({ drives: b.channelsOf(channel) });
  if (value.kind === "fraction") {
    const likely = likelySpan(value, "round");
    if (likely) warnOfLimits(cx, channel, likely, at, false);
    return b.times(approximated(cx, limited(value, limits), "round", at), QUARTERS_PER_US);
  }
  if (typeOf(value) !== "number") cx.wrongType(argument, "a pulse width in µs");
  const known = numberIn(value);
  if (known === undefined || Math.abs(known) === Infinity) {
    const code = cx.number(argument);
    if (code.likely) warnOfLimits(cx, channel, code.likely, at, false);
    return b.times(b.clamp(code, limits), QUARTERS_PER_US);
  }
  if (!(known >= leastUs && known <= MAX_WHOLE_US)) {
    const hint =
      known > MAX_WHOLE_US
        ? " Sketches use µs, not quarter-µs: the middle is 1500."
        : " To stop the pulses, use off().";
    refuse("bad-argument", at, `A pulse cannot be ${known} µs wide.${hint}`);
  }
  warnOfLimits(cx, channel, [known, known], at, true);
  return b.number(us(Math.min(Math.max(known, limits[0]), limits[1])));
}

/** Converts a computed limit to the board's units. A slow limit never rounds to 0, which means none. */
function inUnits(value: Node, unit: number, most: number): Node {
  const top = Math.min(SCRIPT_MAX, Math.ceil(most * unit));
  const divisor = Math.round(unit);
  const divides = divisor >= 2 && Math.abs(top / divisor - top / unit) < 0.4;
  const [least, greatest] = b.rangeOf(value);
  if (divides && least * 2 >= divisor && b.fits(greatest + divisor))
    return b.min(b.divide(b.plus(value, divisor >> 1), divisor), most);
  return b.withTemp(value, (given) => {
    const some = b.rangeOf(given)[0] > 0 ? b.number(1) : b.toFlag(given);
    // Taking half a unit off and adding a whole one rounds without overflow.
    const units = divides
      ? b.plus(b.divide(b.minus(b.max(given, 0), (divisor + 1) >> 1), divisor), some)
      : b.max(line(given, [0, top], 0, top / unit), some);
    return b.min(units, most);
  });
}

export function setLimit(cx: Context, limit: Limit, channel: Node, argument: Argument): Value {
  const [unit, most, name] =
    limit === "speed"
      ? [speedUnit(cx.target.timing), MAX_LIVE_SPEED, "µs/s"]
      : [accelerationUnit(cx.target.timing), MAX_ACCELERATION, "µs/s²"];
  const known = numberIn(argument.value);
  let units: number | undefined;
  if (known !== undefined) {
    if (!(known >= 0))
      refuse(
        "bad-argument",
        argument.at,
        `A limit cannot be ${known}. Use 0 for none, and otherwise a number above 0 in either direction.`,
      );
    units = known === 0 || known === Infinity ? 0 : Math.max(1, Math.round(known / unit));
    if (units > most)
      cx.report.warning(
        "limit-too-high",
        argument.at,
        `The board's highest limit is ${Math.floor(most * unit)} ${name}, so it uses that. For no limit, write 0.`,
      );
    units = Math.min(units, most);
  }
  // A fraction is rounded up, so that a slow limit does not become none.
  const whole = ({ value, at }: Argument): Node =>
    value.kind === "fraction"
      ? rounded(cx, limited(value, [0, SCRIPT_MAX]), "ceil", at)
      : cx.number(argument);
  const code = units === undefined ? inUnits(whole(argument), unit, most) : b.number(units);
  return effect(b.placeholder({ kind: "set-limit", limit }, [code, channel]));
}

export const position = (channel: Node): Node =>
  b.pureOp(["get_position"], [channel], [0, MAX_TARGET]);

/** An input's level. If the settings give the channel another mode, it can read more than 1023. */
function level(cx: Context, channel: Node): Node {
  const modes = b
    .channelsOf(channel)
    .map((each) => cx.target.settings?.channels[each]?.mode ?? "input");
  const likely: Range = [0, INPUT_MAX];
  return {
    ...position(channel),
    ...(modes.every((mode) => mode === "input") && { range: likely }),
    likely,
  };
}

export function setTarget(cx: Context, servo: Node, { args }: Call<"us">): Value {
  return effect(b.command(["servo"], target(cx, servo, args.us, 0), servo));
}

export function turnOff(_: Context, servo: Node): Value {
  return effect(b.command(["servo"], 0, servo));
}

export function readPosition(cx: Context, servo: Node): Value {
  const likely = storedLimits(cx, servo) ?? USUAL_US;
  return computed({ ...b.divide(position(servo), QUARTERS_PER_US), likely });
}

export function readLevel(cx: Context, input: Node): Value {
  return computed(level(cx, input));
}

export function isHigh(cx: Context, input: Node): Value {
  return computed(b.compare(">", level(cx, input), INPUT_MAX >> 1), "boolean");
}

export function isLow(cx: Context, input: Node): Value {
  return computed(b.compare("<=", level(cx, input), INPUT_MAX >> 1), "boolean");
}

export function writePin(cx: Context, output: Node, { args }: Call<"high">): Value {
  return effect(b.command(["servo"], b.times(b.toFlag(cx.truth(args.high)), OUTPUT_HIGH), output));
}
