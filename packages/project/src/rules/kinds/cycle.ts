import { isServo } from "@maestro-servo/core/settings";
import { warning } from "../../diagnostics.ts";
import { quoted } from "../../words.ts";
import { spareInput, spareNames, withinTravel } from "../defaults.ts";
import type { Context, Descriptor } from "../descriptor.ts";
import { INTERRUPTS, LIMP } from "../fields.ts";
import { endOf, movedBy, movedByRules } from "../prop.ts";
import { ofKind, playedBy } from "../rules.ts";
import type { CycleRule } from "../types.ts";
import { choose, forever, type Lines, race } from "../write/lines.ts";
import { UNTIL_FREE, type Writer } from "../write/writer.ts";

/** How near to the end of a step a servo counts as being there. */
const NEAR_US = 5;

/** A servo whose position tells which step was played last, and that position after each step. */
function indicatorServo(
  rule: CycleRule,
  { rules, prop }: Context,
): { servo: number; ends: number[] } | undefined {
  if (rule.limp) return undefined;
  const others = rules.filter((other) => other !== rule && other.kind !== "power-up");
  const shared = movedByRules(others, prop);
  return prop.settings.channels
    .flatMap((settings, servo) => {
      const isOwn = rule.plays.every((name) => movedBy(name, prop).includes(servo));
      if (!isServo(settings) || !isOwn || shared.includes(servo)) return [];

      const ends = rule.plays.map((name) => Math.round(endOf(name, servo, prop)));
      if (ends.includes(0)) return [];
      return { servo, ends: ends.map((end) => withinTravel(end, servo, prop)) };
    })
    .find(({ ends }) =>
      ends.every((end, at) =>
        ends.slice(0, at).every((other) => Math.abs(end - other) > 2 * NEAR_US),
      ),
    );
}

/**
 * Code that restores the step from a servo's position, after a host's call has reset the step to 0.
 * The last step needs no code: the first follows it, just as it follows 0.
 */
function recover(rule: CycleRule, step: string, w: Writer): Lines {
  const { servo = 0, ends = [] } = indicatorServo(rule, w) ?? {};
  return ends
    .slice(0, -1)
    .map(
      (end, index) =>
        `if (Math.abs(${w.channel("servo", servo)}.read() - ${end}) <= ${NEAR_US}) ${step} = ${index + 1};`,
    );
}

export const cycle: Descriptor<CycleRule> = {
  title: "Each press plays the next",
  hint: "Open and shut on one button",
  sentence: "Each time {when} play the next of these: {plays}\nIt starts {interrupts}",
  fields: {
    when: { type: "condition", label: "input", verb: "goes" },
    plays: { type: "plays", label: "plays", ordered: true },
    interrupts: { ...INTERRUPTS, optional: true },
    limp: LIMP,
  },
  create: (context) => ({
    kind: "cycle",
    when: spareInput(context, "button"),
    plays: spareNames(context).slice(0, 2),
  }),
  *check(rule, context) {
    const hasHost = ofKind(context.rules, "host").length > 0;
    if (hasHost && rule.plays.length > 1 && !indicatorServo(rule, context))
      yield warning(
        "host-resets-cycle",
        `When a host asks for something, the board forgets where it was in this list. The next press then plays ${quoted(rule.plays[0] as string)}.`,
      );
  },
  code(rule, w) {
    const names = playedBy(rule);
    const step = w.nameFor("stepOf", rule.when.channel);
    const pressed = w.untilPressed(rule.when);
    const advance = `${step} = ${step} < ${names.length} ? ${step} + 1 : 1;`;
    const cue = `${w.valuesOf(rule)[0]} - 1 + ${step}`;
    const body = forever(
      pressed,
      rule.interrupts === false && UNTIL_FREE,
      advance,
      `playing = ${cue};`,
      `await until(() => playing !== ${cue});`,
    );
    const plays = names.map((name) => w.playThrough(rule, name));
    const perform = (isAlone: boolean): Lines =>
      forever(isAlone ? pressed : race(pressed, "meanwhile"), advance, choose(step, plays));
    const name = w.nameFor("watch", rule.when.channel);
    return {
      variables: `let ${step} = 0;`,
      recover: recover(rule, step, w),
      shared: { watcher: { name, about: w.about(rule), body, turn: 0 } },
      direct: { perform },
    };
  },
};
