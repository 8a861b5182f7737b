// The usual prop has one input that interrupts its idling. That can be written in the order that it
// happens, with no player and no state to share, which leaves a Micro more room for the moves.
import { isLimp, ofKind, playedBy } from "../rules.ts";
import type { Rule } from "../types.ts";
import type { DirectCode, Plan } from "./code.ts";
import { block, declare, type Lines } from "./lines.ts";
import type { Writer } from "./writer.ts";

export type DirectPart = DirectCode & { rule: Rule };

/** Whether the shared plan is needed, because some rule has to know what is playing or was cut short. */
function needsPlayer(w: Writer, parts: readonly DirectPart[]): boolean {
  const [main, another] = parts.filter((part) => part.perform).map(({ rule }) => rule);
  const background = parts.filter((part) => !part.perform).map(({ rule }) => rule);
  const waits = main !== undefined && "interrupts" in main && main.interrupts === false;
  const needsTidying = background.some(
    (rule) => isLimp(rule) || playedBy(rule).some((name) => w.cutShort(name).length > 0),
  );
  return (
    another !== undefined ||
    ofKind(w.rules, "host").length > 0 ||
    ofKind(w.rules, "knob").some(({ servo }) => w.moversOf(servo).length > 0) ||
    (main !== undefined && background.length > 0 && (waits || needsTidying))
  );
}

/** Undefined if the rules need the shared plan. */
export function directPlan(w: Writer, parts: readonly DirectPart[]): Plan | undefined {
  if (needsPlayer(w, parts)) return undefined;
  const main = parts.find((part) => part.perform);
  const opener = parts.find((part) => part.opening);
  const idling = parts.find((part) => part.idling)?.idling;
  const isAlone = !opener && !idling;
  const hasStop = ofKind(w.rules, "stop").length > 0;
  const restarts = opener !== undefined && (main !== undefined || hasStop);
  const once = opener?.opening ?? false;
  const meanwhile = {
    name: "meanwhile",
    about: false,
    body: [
      opener ? w.about(opener.rule) : false,
      restarts ? block("if (isStarting)", "isStarting = false;", once) : once,
      // A task that ended would win its race.
      idling ?? (restarts && "await sleep(Infinity);"),
    ],
  } as const;
  const state: Lines[] = [restarts && "let isStarting = true;"];
  if (!main?.perform)
    return { state, tasks: isAlone ? [] : [{ ...meanwhile, name: "perform" }], reset: false };
  return {
    state: [...state, !isAlone && declare(meanwhile)],
    tasks: [{ name: "perform", about: w.about(main.rule), body: main.perform(isAlone) }],
    reset: false,
  };
}
