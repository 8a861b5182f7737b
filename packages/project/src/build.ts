// From a project to all that a board is to hold.
import { MaestroError, MODELS } from "@maestro-servo/core";
import { checkScript } from "@maestro-servo/core/script";
import { fitSettings, formatSettings, type Settings } from "@maestro-servo/core/settings";
import { checkShows } from "@maestro-servo/show/internal";
import { compileSketch } from "@maestro-servo/sketch/compiler";
import { draftScript, readableSketch } from "@maestro-servo/sketch/internal";
import type { SketchOptions, SketchResult } from "@maestro-servo/sketch/source";
import { findBlock, withCurrentBlock } from "./block.ts";
import { missingShows, playedInSketch, programIn, withExtras } from "./carried.ts";
import { partsFault } from "./check.ts";
import { error, isError, warning } from "./diagnostics.ts";
import { stableJson } from "./json.ts";
import { whyNoRoom } from "./room.ts";
import { asPlayed, type Prop, withDrives } from "./rules/prop.ts";
import { reviewRules } from "./rules/review.ts";
import { sketchOf } from "./rules/sketch.ts";
import type { Rule } from "./rules/types.ts";
import { setUpRules, setUpSketch } from "./setup.ts";
import { Setup } from "./setup-steps.ts";
import { cardWarnings } from "./sound/card.ts";
import { moduleOf, sketchSound } from "./sound/modules.ts";
import { reviewSketchSound, reviewSound } from "./sound/review.ts";
import { setUpSound } from "./sound/setup.ts";
import type { Project, ProjectBuild, ProjectDiagnostic } from "./types.ts";
import { listed, quoted } from "./words.ts";

const failure = (diagnostics: ProjectDiagnostic[]): ProjectBuild => ({
  settings: undefined,
  diagnostics,
  memory: undefined,
  steps: [],
});

/** The prop with its settings rounded as the board will store them, for the compilers. */
const asStored = (prop: Prop, settings: Settings): Prop => ({
  ...prop,
  settings: fitSettings(settings).settings,
});

const optionsOf = (prop: Prop, { instructionsPerSecond }: Project): SketchOptions => ({
  settings: withDrives(prop),
  shows: prop.shows,
  instructionsPerSecond,
});

function fromSketch(
  project: Project,
  { settings, steps }: Setup,
  sketch: SketchResult,
  diagnostics: ProjectDiagnostic[],
): ProjectBuild {
  const { script, program, memory } = sketch;
  const built =
    script === undefined ? undefined : { ...settings, script: withExtras(script, project) };
  return { settings: built, diagnostics, memory, steps, sketch, program };
}

function buildRules(project: Project, rules: readonly Rule[]): ProjectBuild {
  const review = reviewRules(rules, project);
  if (!review.some(({ code }) => code === "invalid-rule"))
    review.push(...reviewSound(project, rules));
  if (review.some(isError)) return failure(review);
  const setup = setUpRules(rules, project);
  if (rules.length === 0) {
    const build = buildScript({ ...project, settings: setup.settings }, "");
    return { ...build, diagnostics: [...review, ...build.diagnostics], steps: setup.steps };
  }
  const prop = asStored(project, setup.settings);
  const options = optionsOf(asPlayed(rules, prop), project);
  const sketch = compileSketch(sketchOf(rules, prop), options);
  const noRoom = whyNoRoom(sketch.memory, rules, options);
  // The review covers the compiler's other warnings. Lines are dropped, as the user wrote no sketch.
  const found = sketch.diagnostics
    .filter((each) => isError(each) || /^(show|cannot-keep-up)/.test(each.code))
    .map(({ severity, code, message }) => ({ severity, code, message }));
  const diagnostics = [...review, ...(noRoom ? [error("no-room", noRoom)] : found)];
  return fromSketch(project, setup, sketch, diagnostics);
}

function buildSketch(project: Project, source: string): ProjectBuild {
  const review = reviewSound(project, [], playedInSketch(source, project));
  if (review.some(isError)) return failure(review);
  const setup = new Setup(project.settings);
  setUpSound(setup, project.soundModule);
  const compile = (): SketchResult =>
    compileSketch(source, {
      ...optionsOf(asPlayed([], asStored(project, setup.settings)), project),
      sound: sketchSound(project),
    });
  const { channels } = setup.settings;
  const first = compile();
  const conflicts = reviewSketchSound(project, first);
  if (conflicts.some(isError)) return failure([...review, ...conflicts]);
  const ownModule = project.soundModule ? undefined : moduleOf(project, { sketch: first });
  setUpSound(setup, ownModule);
  if (first.script !== undefined) setUpSketch(setup, first);
  // New modes change the code, and the compiler checks a new module's baud rate.
  const sketch = setup.settings.channels === channels && !ownModule ? first : compile();
  return fromSketch(project, setup, sketch, [...review, ...conflicts, ...sketch.diagnostics]);
}

/** A script with its marked block made from today's sequences, or else a warning that it is not. */
function renewed(project: Project, source: string): [string, ProjectDiagnostic[]] {
  try {
    return [withCurrentBlock(source, withDrives(project)), []];
  } catch (cause) {
    const message = `The script is not being kept up to date. ${(cause as Error).message}`;
    return [source, [warning("script-not-current", message)]];
  }
}

function buildScript(project: Project, source: string | undefined): ProjectBuild {
  if (source === undefined)
    return { ...failure([]), settings: { ...project.settings, script: undefined } };
  const { settings } = asStored(project, project.settings);
  const [current, stale] = renewed(project, source);
  const result = checkScript(current, { settings });
  // A script that is all the user's own goes out exactly as it is.
  const isMade = findBlock(current) ?? readableSketch(current);
  const script = isMade ? withExtras(current, project) : current;
  const setup = result.setup.map(({ code, message, patch }) =>
    warning(code, message, {
      label: "Change the setting",
      project: { settings: { ...project.settings, ...patch } as Settings },
    }),
  );
  return {
    settings: result.program && { ...project.settings, script },
    diagnostics: [...stale, ...result.diagnostics, ...setup],
    memory: { bytes: { used: result.bytesUsed, available: result.bytesAvailable } },
    steps: [],
    program: result.program,
  };
}

/** The script that a settings file came with, while the shows that it plays are still missing. */
function buildAsOpened(project: Project): ProjectBuild | undefined {
  const { script } = project.settings;
  const missing = missingShows(script, project);
  if (missing.length === 0) return undefined;
  if (stableJson(programIn(script)) !== stableJson(project.program)) return undefined;
  const { settings, memory, program } = buildScript(project, script);
  const message = `The script is not being kept up to date. It plays ${listed(missing.map(quoted))}, which this project lacks, so it stays as it was opened. Add the shows to build it afresh.`;
  const diagnostics = [warning("script-not-current", message)];
  return settings && { settings, diagnostics, memory, steps: [], program };
}

function buildProgram(project: Project): ProjectBuild {
  const { program } = project;
  if (program.kind === "rules") return buildRules(project, program.rules);
  return (program.kind === "sketch" ? buildSketch : buildScript)(project, program.source as string);
}

function checkDrives({ drives, settings }: Project): ProjectDiagnostic[] {
  const { name: model, channels } = MODELS[settings.model];
  return Object.entries(drives).flatMap(([name, list]) => {
    if (!settings.sequences.some((sequence) => sequence.name === name))
      return warning(
        "unknown-drives",
        `"drives" names ${quoted(name)}, and no sequence has that name.`,
      );
    const beyond = list.find((channel) => channel >= channels);
    const message = `${quoted(name)} is to drive channel ${beyond}, which the ${model} does not have.`;
    return beyond === undefined ? [] : warning("bad-channel", message);
  });
}

/**
 * Works out all that the board is to hold: the script, and the settings without which it would not
 * run by itself. For a program of the kind `script`, no setting changes. What is wrong with a project
 * comes back in `diagnostics`, and is not thrown.
 */
export function buildProject(project: Project): ProjectBuild {
  const fault = partsFault(project);
  if (fault) return failure([error("invalid-project", fault)]);
  try {
    checkShows(project.shows);
    const build = buildAsOpened(project) ?? buildProgram(project);
    const module = moduleOf(project, build);
    const card = module ? cardWarnings(project.sounds, module) : [];
    const more = [
      ...checkDrives(project),
      ...card.map(({ code, message }) => warning(code, message)),
    ];
    return { ...build, diagnostics: [...build.diagnostics, ...more] };
  } catch (cause) {
    if (!(cause instanceof MaestroError)) throw cause;
    return failure([error(cause.code, cause.message)]);
  }
}

/** The script of a program that does not build. It keeps the program's source. */
function draftOf(project: Project): string | undefined {
  const { program } = project;
  if (program.kind === "script") return program.source;
  const source = program.kind === "sketch" ? program.source : sketchOf(program.rules, project);
  return withExtras(draftScript(source), project);
}

/**
 * The built project as a settings file for Pololu's own tools. Its script carries the rules or the
 * sketch. If `diagnostics` has an error, the file still opens here, but a board would refuse it.
 */
export function exportSettings(project: Project): {
  text: string;
  diagnostics: ProjectDiagnostic[];
} {
  const { settings, diagnostics } = buildProject(project);
  const text = formatSettings(settings ?? { ...project.settings, script: draftOf(project) });
  return { text, diagnostics };
}
