import { MAX_WHOLE_US } from "@maestro-servo/core/internal";
import { INPUT_MAX } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import { SHOW_LIMITS } from "@maestro-servo/show";
import { channelName, listed, quoted } from "../words.ts";
import { hasLevel, PARTS } from "./rules.ts";
import type { Condition } from "./types.ts";

export type Field = {
  /** Follows "Rule 2" in the control's label. */
  label: string;
  /** A rule may leave it out. */
  optional?: boolean;
} & (
  | { type: "play" }
  /** The order matters, and a name may come twice, only if it is `ordered`. */
  | { type: "plays"; ordered: boolean }
  | { type: "condition"; verb: "goes" | "is" }
  | { type: "choice"; options: readonly { value: string | boolean; text: string }[] }
  | { type: "number"; min: number; max: number; whole: boolean }
  | { type: "input" }
  | { type: "servo" }
  /** A pulse width of the rule's servo, in whole µs. */
  | { type: "position" }
  | { type: "flag"; text: string }
);

export const MAX_CHANNEL = SHOW_LIMITS.channels - 1;
const CONDITIONS = ["low", "high", "above", "below"];

export const PLAY: Field = { type: "play", label: "plays" };
export const SERVO: Field = { type: "servo", label: "servo" };
export const INTERRUPTS: Field = {
  type: "choice",
  label: "starts",
  options: [
    { value: true, text: "at once, interrupting" },
    { value: false, text: "when nothing else is playing" },
  ],
};
export const LIMP: Field = {
  type: "flag",
  label: "goes limp",
  text: "Turn the servos off half a second after they arrive",
  optional: true,
};

export const isWhole = (value: unknown, min: number, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;

function isCondition(value: unknown): boolean {
  const when = (value ?? {}) as Condition;
  const isLevelRight =
    when.level === undefined ? !hasLevel(when) : isWhole(when.level, 1, INPUT_MAX - 1);
  const isPartRight = when.part === undefined || Object.keys(PARTS).includes(when.part);
  return (
    isWhole(when.channel, 0, MAX_CHANNEL) &&
    CONDITIONS.includes(when.is) &&
    isLevelRight &&
    isPartRight
  );
}

/** What a field's value must be, if `value` is not that. */
export function expectation(field: Field, value: unknown): string | undefined {
  if (value === undefined && field.optional) return undefined;
  const unless = (isRight: boolean, text: string): string | undefined =>
    isRight ? undefined : text;
  switch (field.type) {
    case "play":
      return unless(typeof value === "string", "a name");
    case "plays":
      return unless(
        Array.isArray(value) && value.every((name) => typeof name === "string"),
        "a list of names",
      );
    case "condition":
      return unless(
        isCondition(value),
        `such as { channel: 5, is: "low" } or { channel: 0, is: "above", level: 700 }`,
      );
    case "choice": {
      const values = field.options.map((option) => option.value);
      const texts = values.map((each) => JSON.stringify(each));
      return unless(values.includes(value as string), listed(texts, "disjunction"));
    }
    case "number": {
      const { min, max, whole } = field;
      const isInRange = typeof value === "number" && value >= min && value <= max;
      return unless(
        isInRange && (!whole || Number.isInteger(value)),
        `a ${whole ? "whole " : ""}number from ${min} to ${max}`,
      );
    }
    case "input":
    case "servo":
      return unless(isWhole(value, 0, MAX_CHANNEL), "a channel's number");
    case "position":
      return unless(
        isWhole(value, 1, MAX_WHOLE_US),
        `a whole number of µs from 1 to ${MAX_WHOLE_US}`,
      );
    case "flag":
      return unless(typeof value === "boolean", "true or false");
  }
}

/** A field's value as it reads in the rule's sentence. */
export function inWords(field: Field, value: unknown, settings: Settings): string {
  switch (field.type) {
    case "play":
      return quoted(value as string);
    case "plays": {
      const names = (value as string[]).map(quoted);
      return field.ordered ? names.join(", ") : listed(names, "disjunction");
    }
    case "condition": {
      const when = value as Condition;
      const level = hasLevel(when) ? ` ${when.level}` : "";
      return `${channelName(settings, when.channel)} ${field.verb} ${when.is}${level},`;
    }
    case "choice":
      return (field.options.find((option) => option.value === value) ?? field.options[0])
        ?.text as string;
    case "number":
      return String(value);
    case "input":
    case "servo":
      return channelName(settings, value as number);
    case "position":
      return `${value} µs`;
    case "flag":
      return value ? field.text : "";
  }
}
