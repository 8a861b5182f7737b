// Questions about rules that need nothing but the rules.
import { INPUT_MAX } from "@maestro-servo/core/protocol";
import type { ProjectProgram } from "../types.ts";
import type { Condition, InputPart, Rule } from "./types.ts";

export type Kind = Rule["kind"];

export const MAX_SECONDS = 3600;
export const MIDDLE_LEVEL = (INPUT_MAX + 1) / 2;

/** What each part reads when it is active, and how it is wired so that it does. */
export const PARTS: Record<InputPart, { title: string; is: "low" | "high"; wiring: string }> = {
  button: {
    title: "Button",
    is: "low",
    wiring: "Between the signal pin and ground, with a 10 kΩ resistor from the signal pin to 5 V.",
  },
  switch: {
    title: "Switch",
    is: "low",
    wiring: "Between the signal pin and ground, with a 10 kΩ resistor from the signal pin to 5 V.",
  },
  "motion-sensor": {
    title: "Motion sensor",
    is: "high",
    wiring: "Its output to the signal pin, and its power to 5 V and ground. It needs no resistor.",
  },
};

/** A program's rules. A sketch or a script has none. */
export const rulesOf = (program: ProjectProgram | undefined): readonly Rule[] =>
  program?.kind === "rules" ? program.rules : [];

export const ofKind = <K extends Kind>(rules: readonly Rule[], kind: K): (Rule & { kind: K })[] =>
  rules.filter((rule): rule is Rule & { kind: K } => rule.kind === kind);

/** The names of the sequences and shows that a rule plays. An empty one is not chosen yet. */
export function playedBy(rule: Rule): readonly string[] {
  if ("play" in rule) return [rule.play];
  const names = "oneOf" in rule ? rule.oneOf : "plays" in rule ? rule.plays : undefined;
  return names?.length === 0 ? [""] : (names ?? []);
}

export function inputOf(rule: Rule): number | undefined {
  if (rule.kind === "knob") return rule.knob;
  return "when" in rule ? rule.when.channel : undefined;
}

/** The servo that a knob or a switch sets by itself. */
export const servoOf = (rule: Rule): number | undefined =>
  "servo" in rule ? rule.servo : undefined;

export const sortedSet = (channels: readonly number[]): number[] =>
  [...new Set(channels)].sort((a, b) => a - b);

export const inputsOf = (rules: readonly Rule[]): number[] =>
  sortedSet(rules.flatMap((rule) => inputOf(rule) ?? []));

export const isLimp = (rule: Rule): boolean => "limp" in rule && rule.limp === true;

export const hasLevel = ({ is }: Condition): boolean => is === "above" || is === "below";

export const needsAnalog = (rule: Rule): boolean =>
  rule.kind === "knob" || ("when" in rule && hasLevel(rule.when));

/** A level at which the condition is surely false. */
export const restingLevel = ({ is }: Condition): number =>
  is === "low" || is === "below" ? INPUT_MAX : 0;

export const isSameCondition = (a: Condition, b: Condition): boolean =>
  a.channel === b.channel && a.is === b.is && (!hasLevel(a) || a.level === b.level);
