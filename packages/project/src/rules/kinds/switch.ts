import { speedUnit, toUs } from "@maestro-servo/core";
import { timingOf } from "@maestro-servo/core/internal";
import { MAX_LIVE_SPEED } from "@maestro-servo/core/protocol";
import { warning } from "../../diagnostics.ts";
import type { ProjectFix } from "../../types.ts";
import { spareInput, spareServo, withinTravel } from "../defaults.ts";
import type { Context, Descriptor } from "../descriptor.ts";
import { LIMP, SERVO } from "../fields.ts";
import { driving } from "../fixes.ts";
import { leavingAlone, movedBy, moversInWords, type Prop, sequenceNamed } from "../prop.ts";
import { hasLevel, playedBy } from "../rules.ts";
import type { SwitchRule } from "../types.ts";
import { forever, type Lines } from "../write/lines.ts";
import { DEBOUNCE_MS, type Writer } from "../write/writer.ts";
import { checkFollower } from "./follower.ts";

const MAX_MS = 60_000;
/** A new rule's throw from the middle, each way. It is small, since a linkage may bind. */
const THROW_US = 100;

/** The speed that the board can hold which is nearest to the rule's time, and the time that it gives. */
function paceOf(rule: SwitchRule, prop: Prop): { usPerSecond: number; ms: number } {
  const unit = speedUnit(timingOf(prop.settings));
  const way = Math.abs(
    withinTravel(rule.activeUs, rule.servo, prop) - withinTravel(rule.restUs, rule.servo, prop),
  );
  const speed = Math.min(Math.max(1, Math.round((1000 * way) / rule.ms / unit)), MAX_LIVE_SPEED);
  return { usPerSecond: speed * unit, ms: (1000 * way) / (speed * unit) };
}

/**
 * A fix that takes the switch's servo out of the sequences that move it, as playing them does already.
 * There is none if a show moves the servo, since only the user can remove a track.
 */
function leaveAlone({ servo }: SwitchRule, { rules, prop }: Context): ProjectFix | undefined {
  const movers = rules.flatMap(playedBy).filter((name) => movedBy(name, prop).includes(servo));
  if (!movers.every((name) => sequenceNamed(name, prop))) return undefined;
  const { drives = {} } = leavingAlone(prop, [servo]);
  const limits = Object.entries(drives).filter(([name]) => movers.includes(name));
  return driving("Leave this servo out of them", limits, prop);
}

function setPace(rule: SwitchRule, w: Writer): Lines {
  const servo = w.channel("servo", rule.servo);
  return [
    `${servo}.speed(${paceOf(rule, w.prop).usPerSecond});`,
    Boolean(w.prop.settings.channels[rule.servo]?.acceleration) && `${servo}.acceleration(0);`,
  ];
}

export const switchKind: Descriptor<SwitchRule> = {
  title: "A switch sets a servo",
  hint: "A turnout, a signal or a door",
  sentence:
    "While {when} put the servo on {servo} at {activeUs} and otherwise at {restUs}\nEach move takes {ms} ms.",
  fields: {
    when: { type: "condition", label: "input", verb: "is" },
    servo: SERVO,
    activeUs: { type: "position", label: "position when on" },
    restUs: { type: "position", label: "position when off" },
    ms: { type: "number", label: "takes", min: 0, max: MAX_MS, whole: true },
    limp: LIMP,
  },
  create(context) {
    const when = spareInput(context, "switch");
    const servo = spareServo(context, when.channel);
    const middle = Math.round(toUs(context.prop.settings.channels[servo]?.neutral ?? 0));
    const end = (us: number): number => withinTravel(middle + us, servo, context.prop);
    return {
      kind: "switch",
      when,
      servo,
      activeUs: end(THROW_US),
      restUs: end(-THROW_US),
      ms: 2000,
    };
  },
  adjust: ({ servo, activeUs, restUs }, edit, prop) =>
    "servo" in edit
      ? { activeUs: withinTravel(activeUs, servo, prop), restUs: withinTravel(restUs, servo, prop) }
      : {},
  *check(rule, context) {
    const { rules, prop } = context;
    yield* checkFollower(rule, [rule.activeUs, rule.restUs], context);
    const movers = moversInWords(rule.servo, rules, prop);
    if (movers)
      yield warning(
        "switch-keeps-servo",
        `This servo is also in ${movers}. It follows the switch alone, whatever plays.`,
        leaveAlone(rule, context),
      );
    const { ms } = paceOf(rule, prop);
    if (rule.ms > 0 && ms > 0 && Math.abs(ms - rule.ms) > Math.max(rule.ms / 4, 100))
      yield warning(
        "move-time",
        `The board's speeds come in steps, and the nearest makes this move take ${Math.round(ms)} ms.`,
      );
  },
  code(rule, w) {
    const { when, servo } = rule;
    const [active, resting] = [w.test(when, "active"), w.test(when, "resting")];
    const [activeUs, restUs] = [rule.activeUs, rule.restUs].map((us) =>
      withinTravel(us, servo, w.prop),
    );
    const hasChanged = hasLevel(when) ? `(isOn ? ${resting} : ${active})` : `${active} !== isOn`;
    const body = [
      rule.ms > 0 && setPace(rule, w),
      // An input may not have settled in the first instant, and the first target is a jump.
      `await sleep(${DEBOUNCE_MS});`,
      `let isOn = ${active};`,
      forever(
        w.limp.wake([servo]),
        `${w.channel("servo", servo)}.set(isOn ? ${activeUs} : ${restUs});`,
        w.limp.relax(rule, [servo]),
        `await until(() => ${hasChanged}, { forMs: ${DEBOUNCE_MS} });`,
        "isOn = !isOn;",
      ),
    ];
    return { task: { name: w.nameFor("follow", when.channel), about: w.about(rule), body } };
  },
};
