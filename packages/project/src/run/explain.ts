// What a board's state means, in the user's own rules and lines.
import { ERROR_FLAGS, errorFlags } from "@maestro-servo/core";
import { OP } from "@maestro-servo/core/protocol";
import { type Program, sourceAt } from "@maestro-servo/core/script";
import { positionInSketch } from "@maestro-servo/sketch/source";
import { playedBy } from "../rules/rules.ts";
import type { Rule } from "../rules/types.ts";
import { oneLine } from "../rules/write/lines.ts";
import type { Project, ProjectBuild } from "../types.ts";

/** What a board that holds a build reports over USB. */
export interface BoardState {
  running: boolean;
  /** The error register. */
  errors: number;
  programCounter: number;
  /** Return addresses, outermost first. */
  callStack?: readonly number[] | undefined;
}

export interface BoardExplanation {
  /** Whole sentences, with the cure for any error. */
  message: string;
  /** An error, or a sketch that gave up. */
  failed: boolean;
  /** The index of the rule in which the script stopped. */
  rule?: number | undefined;
  /** The line of the sketch or the script. Rules have none. */
  line?: number | undefined;
}

/** The index of the rule that a line of the rules' sketch belongs to, if it belongs to one. */
export function ruleAt(rules: readonly Rule[], sketch: string, line: number): number | undefined {
  const lines = sketch.split("\n").slice(0, line);
  const plays = (rule: Rule | undefined): boolean =>
    rule !== undefined &&
    playedBy(rule).some((name) => lines.at(-1)?.includes(`play(${oneLine(name)})`));
  // A rule's code follows its comment, in the same paragraph.
  const heading = lines.findLast((text) => /^\s*(\/\/ Rule \d+\.|$)/.test(text));
  const above = Number(/\d+/.exec(heading ?? "")?.[0] ?? 0) - 1;
  const index = plays(rules[above]) || !rules.some(plays) ? above : rules.findIndex(plays);
  return index < 0 ? undefined : index;
}

/** Whether a board's counter stays on a `quit` or goes past it is not known. */
function hasEnded({ bytecode, sourceMap }: Program, programCounter: number): boolean {
  const isQuit = (at: number): boolean =>
    bytecode[at] === OP.QUIT && sourceMap.some(({ address }) => address === at);
  return programCounter >= bytecode.length || isQuit(programCounter) || isQuit(programCounter - 1);
}

function whyRulesEnded(rules: readonly Rule[]): string {
  const stop = rules.findIndex((rule) => rule.kind === "stop" && rule.until === "power");
  if (stop >= 0)
    return `The stop button of rule ${stop + 1} was pressed. The rules start again at the next power-up.`;
  return rules.some(({ kind }) => kind === "host")
    ? "The board is waiting for a host to ask for something."
    : "The rules have done all that they have to do.";
}

/** Says what a board that holds `build` is doing, or why it has stopped. */
export function explainBoard(
  { program: given }: Project,
  { program, sketch, settings }: ProjectBuild,
  state: BoardState,
): BoardExplanation {
  const { running, errors, programCounter } = state;
  const rules = given.kind === "rules" ? given.rules : undefined;
  const inSketch = program && positionInSketch(program, state);
  const inScript = program && sourceAt(program, programCounter);
  const line = (given.kind === "script" ? inScript : inSketch)?.line;
  const rule = rules && sketch && line && !running ? ruleAt(rules, sketch.source, line) : undefined;
  const where = rules ? rule !== undefined && ` in rule ${rule + 1}` : line && ` at line ${line}`;
  const [subject, is] = rules ? ["The rules", "are"] : [`The ${given.kind}`, "is"];
  const causes = [
    ...(inSketch?.fault ? [`${inSketch.fault} The red LED is on.`] : []),
    ...errorFlags(errors).map((flag) => `${ERROR_FLAGS[flag].doc} ${ERROR_FLAGS[flag].cure}`),
  ];

  function describeState(): string {
    if (running)
      return rules ? "The board is following the rules." : `${subject} is running${where || ""}.`;
    if (causes.length > 0) return `${subject} stopped${where || ""}.`;
    if (program?.bytecode.length === 0) return "The board has nothing to do by itself.";
    if (programCounter === 0 && settings?.runScriptAtStartup === false)
      return `${subject} ${is} not started, and will not start at power-up.`;
    if (program && hasEnded(program, programCounter))
      return rules ? whyRulesEnded(rules) : `${subject} has come to its end.`;
    const again = settings?.runScriptAtStartup ? ", and will start again at the next power-up" : "";
    return `${subject} ${is} stopped${where || ""}${again}.`;
  }

  const message = [describeState(), ...causes].join(" ");
  return { message, failed: causes.length > 0, rule, line: rules ? undefined : line };
}
