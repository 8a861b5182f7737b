// The functions that a host starts. The board then drops whatever was running, and its variables.
import { accelerationUnit, speedUnit, toUs } from "@maestro-servo/core";
import { timingOf } from "@maestro-servo/core/internal";
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { isServo } from "@maestro-servo/core/settings";
import { endOf, movedBy, movedByRules, restsHigh, sequenceNamed } from "../prop.ts";
import { playedBy, sortedSet } from "../rules.ts";
import type { Rule } from "../types.ts";
import { block, flatten, type Lines } from "./lines.ts";
import type { Writer } from "./writer.ts";

export interface Entry {
  rule: Rule;
  number: number;
  name: string;
}

/** Puts outputs at rest, except any that a sequence or show leaves on when it ends, such as a lamp. */
function restPassingOutputs(w: Writer): Lines {
  const passing = movedByRules(w.rules, w.prop).filter((channel) => {
    const settings = w.prop.settings.channels[channel];
    const endsHigh = (name: string): boolean => endOf(name, channel, w.prop) >= toUs(OUTPUT_HIGH);
    return (
      settings && w.moversOf(channel).every(({ name }) => endsHigh(name) === restsHigh(settings))
    );
  });
  return w.restOutputs(passing);
}

/** A show that a host cuts off has no chance to put its servos' limits back. */
function restoreLimits(w: Writer): Lines {
  const { settings } = w.prop;
  const timing = timingOf(settings);
  const shows = w.cues.filter(({ name }) => !sequenceNamed(name, w.prop));
  return sortedSet(shows.flatMap(({ name }) => movedBy(name, w.prop))).map((channel) => {
    const stored = settings.channels[channel];
    if (!stored || !isServo(stored)) return false;
    const servo = w.channel("servo", channel);
    return [
      // Without its speed limit, the servo would rush to the target that the show left it.
      `${servo}.set(${servo}.read());`,
      `${servo}.speed(${stored.speed * speedUnit(timing)});`,
      stored.acceleration > 0 &&
        `${servo}.acceleration(${stored.acceleration * accelerationUnit(timing)});`,
    ];
  });
}

/**
 * One function for each number up to the highest, since the board numbers them in order. `start`
 * gives the code for a rule, or for a number that no rule has. `recover` restores other rules' state.
 */
export function hostFunctions(
  w: Writer,
  entries: readonly Entry[],
  recover: Lines,
  start: (rule: Rule | undefined) => Lines,
): Lines[] {
  if (entries.length === 0) return [];
  const tidy = flatten([restPassingOutputs(w), restoreLimits(w), w.limp.afterRestart(), recover]);
  const body = (rule?: Rule): Lines => [
    tidy.length > 0 && "takeOver();",
    w.sound.beforeCall(rule ? playedBy(rule) : []),
    start(rule),
  ];
  const count = Math.max(...entries.map(({ number }) => number)) + 1;
  const hasCarryOn = count > entries.length && flatten(body()).length > 0;
  const functions = Array.from({ length: count }, (_, number) => {
    const entry = entries.find((each) => each.number === number);
    if (entry)
      return [
        w.about(entry.rule),
        block(`export async function ${entry.name}()`, body(entry.rule)),
      ];
    return block(`export async function unused${number}()`, hasCarryOn && "await carryOn();");
  });
  const carryOn = hasCarryOn && [
    "// For a number that no rule has.",
    block("async function carryOn()", body()),
  ];
  const takeOver = tidy.length > 0 && [
    "// A host's call ends whatever was playing, and resets every variable.",
    block("function takeOver()", tidy),
  ];
  return [takeOver, carryOn, ...functions];
}
