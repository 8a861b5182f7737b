// A run of a built project on the fake.
import type { Diagnostic, Program } from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import type { FakeMaestro } from "@maestro-servo/testing";
import { restingLevel, rulesOf } from "../rules/rules.ts";
import type { Project, ProjectBuild, ProjectDiagnostic } from "../types.ts";
import { type RunDiagnosis, watchRun } from "./diagnose.ts";
import { type BoardExplanation, explainBoard, ruleAt } from "./explain.ts";
import { type StartedSound, watchSounds } from "./sounds.ts";

/** A build that has a script to run. */
export type RunnableBuild = ProjectBuild & { settings: Settings; program: Program };

/** How long a simulated press lasts: long enough for the rules to notice on a slow board. */
export const PRESS_MS = 400;

/** The level of each of the rules' inputs at rest, by channel. The fake has no resistors to give it. */
export function restingInputs({ program }: Project): Map<number, number> {
  const levels = rulesOf(program).flatMap((rule): [number, number][] =>
    "when" in rule ? [[rule.when.channel, restingLevel(rule.when)]] : [],
  );
  // Of two rules on one input, the first counts.
  return new Map(levels.reverse());
}

export interface ProjectRun extends BoardExplanation, Pick<RunDiagnosis, "sent" | "sentCount"> {
  /** What the run found that building had not. */
  found: ProjectDiagnostic[];
  /** The sounds that the project's module started, and when the board stopped each, if it did. */
  sounds: StartedSound[];
}

/** Starts watching a fake that is about to run a build. Returns a function that says how that went. */
export function watchProject(
  fake: FakeMaestro,
  project: Project,
  build: RunnableBuild,
): () => ProjectRun {
  const { settings, sketch } = build;
  const { program } = project;
  const diagnostics = build.diagnostics.filter((each): each is Diagnostic => "line" in each);
  const diagnose = watchRun(fake, { ...build, diagnostics }, { settings, isKnown: true });
  const listen = watchSounds(fake, project, build);
  const placed = (found: Diagnostic): ProjectDiagnostic => {
    if (program.kind !== "rules" || !sketch) return found;
    const { severity, code, line } = found;
    const message = found.message.replace(/, by the call on line \d+/, "");
    return { severity, code, message, rule: ruleAt(program.rules, sketch.source, line) };
  };
  return () => {
    const { found, causes, sent, sentCount } = diagnose();
    const explanation = explainBoard(project, build, { ...fake.script, errors: fake.errors });
    const blame = causes.map(({ code, line }) => `The likely cause is ${code}, on line ${line}.`);
    const message = [explanation.message, ...blame].join(" ");
    const { sounds, silences } = listen();
    const all = [...found.map(placed), ...silences];
    return { ...explanation, message, found: all, sounds, sent, sentCount };
  };
}
