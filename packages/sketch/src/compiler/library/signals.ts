// The outputs that are not channels: the red LED, PWM and the serial line.

import type * as t from "@babel/types";
import { pwmTimes } from "@maestro-servo/core/internal";
import { PWM_BANDS } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { limited, transform } from "../fractions/fraction.ts";
import { likelySpan } from "../fractions/rounding.ts";
import type { Context } from "../lower/context.ts";
import { toFraction } from "../lower/fractions.ts";
import { withOperand } from "../lower/unions.ts";
import {
  type Argument,
  constant,
  effect,
  effectOf,
  numberIn,
  stringIn,
  type Value,
} from "../lower/values.ts";
import { load, snapshot } from "../lower/variables.ts";
import { refuse } from "../report.ts";
import type { Node, Routine } from "../tree.ts";
import type { Call } from "./call.ts";
import { checkMode } from "./channels.ts";
import { approximated } from "./quantities.ts";

export function requireMini(cx: Context, name: string, at: t.Node): void {
  const { model } = cx.target;
  if (model.family !== "mini")
    refuse(
      "needs-mini",
      at,
      `The ${model.name} has no ${name}(). It needs a Mini Maestro. To signal another device, use output().`,
    );
}

export function led(cx: Context, { args }: Call<"on">): Value {
  return effect(b.ifElse(cx.truth(args.on), b.command(["led_on"]), b.command(["led_off"])));
}

function timesOf(frequencyHz: number, duty: number, at: t.Node): ReturnType<typeof pwmTimes> {
  try {
    return pwmTimes({ frequencyHz, duty });
  } catch (error) {
    return refuse("bad-argument", at, (error as Error).message);
  }
}

/** A computed duty is clamped to 0…1, and rounded to the steps that the period allows. */
function computedPwm(cx: Context, period: number, duty: Argument): Node {
  const setup: Node[] = [];
  const share = toFraction(cx, duty, setup);
  const most = likelySpan(share, "floor")?.[1] ?? 0;
  if (most > 1) {
    const message = `A duty is from 0 to 1, but this can be ${most}. Divide it, as in "level / ${most}".`;
    cx.report.warning("bad-argument", duty.at, message);
  }
  const step = PWM_BANDS.find(({ maxPeriod }) => period <= maxPeriod)?.onTimeStep ?? 1;
  const steps = approximated(
    cx,
    transform(limited(share, [0, 1]), period / step),
    "round",
    duty.at,
  );
  return b.block([...setup, b.command(["pwm"], b.times(steps, step), period)]);
}

export function pwm(cx: Context, { at, args }: Call<"frequencyHz" | "duty">): Value {
  requireMini(cx, "pwm", at);
  const instead = "Choose among constants, as in [440, 880][index].";
  const frequencyHz = cx.constantNumber(args.frequencyHz, "The frequency", instead);
  checkMode(cx, "output", cx.target.model.pwmChannel as number, at);
  cx.requestConstant(args.duty.value);
  const duty = numberIn(args.duty.value);
  // For a computed duty, the period must be one that allows full duty.
  const { onTime, period } = timesOf(frequencyHz, duty ?? 1, at);
  return effect(
    duty === undefined ? computedPwm(cx, period, args.duty) : b.command(["pwm"], onTime, period),
  );
}

function sendByte(cx: Context, byte: Argument): Node {
  const code = cx.number(byte);
  const fits = b.within(b.rangeOf(code), [0, 0xff]);
  if (!fits && numberIn(byte.value) !== undefined)
    refuse(
      "bad-argument",
      byte.at,
      "A byte is from 0 to 255. Send a larger number in two: n & 255, and then n >> 8.",
    );
  return b.command(["serial_send_byte"], fits ? code : b.mask(code, 0xff));
}

/** The routine that sends a number in decimal digits. */
function sendDigits(): Routine {
  const [number, place] = [b.local("number"), b.local("place", [1, 10_000])];
  const sendCharacter = (character: string, offset: b.Operand = 0): Node =>
    b.command(["serial_send_byte"], b.plus(offset, character.charCodeAt(0)));
  const leading = b.divide(b.get(number), b.get(place));
  const isLast = b.compare("==", b.get(place), 1);
  const body = b.block([
    b.ifElse(b.compare("<", b.get(number), 0), sendCharacter("-")),
    b.declare(place, b.number(10_000)),
    b.loop(
      b.ifElse(
        b.either(leading, isLast),
        sendCharacter("0", b.abs(b.arithmetic("mod", leading, 10))),
      ),
      b.breakUnless(b.not(isLast)),
      b.set(place, b.divide(b.get(place), 10)),
    ),
  ]);
  return { name: "send_digits", parameters: [number], body, pauses: false, ends: true };
}

/** Sends a byte, a string or an array. */
function sendData(cx: Context, data: Argument): Node {
  const { value, at } = data;
  if (value.kind === "text") {
    const routine = cx.cached(sendDigits, sendDigits);
    const sendPart = (part: string | Node): Node =>
      typeof part === "string"
        ? sendData(cx, { value: constant(part), at })
        : { kind: "call", routine, args: [part] };
    return b.block(value.parts.map(sendPart));
  }
  const text = stringIn(value);
  if (text !== undefined && /\P{ASCII}/u.test(text))
    refuse(
      "bad-argument",
      at,
      "Only ASCII text can be sent. Give other bytes as numbers, as in send(0xc3, 0xa9).",
    );
  const parts =
    value.kind === "array"
      ? value.items.map((item) => load(cx, item, at))
      : text?.split("").map((character) => constant(character.charCodeAt(0)));
  if (!parts) return sendByte(cx, data);
  cx.spend(parts.length, at);
  const sendPart = (part: Value): Node =>
    effectOf(withOperand(cx, { value: part, at }, (each) => effect(sendData(cx, each))));
  return b.block(parts.map(sendPart));
}

export function send(cx: Context, { at, rest }: Call): Value {
  requireMini(cx, "send", at);
  if (rest.length === 0)
    refuse("argument-count", at, 'send() needs something to send, as in send("t", 1).');
  // Every argument is evaluated before the first byte goes out.
  const setup: Node[] = [];
  const data = rest.map(({ value, at }) => ({
    value: rest.length > 1 ? snapshot(cx, value, setup) : value,
    at,
  }));
  return effect(b.block([...setup, ...data.map((each) => sendData(cx, each))]));
}
