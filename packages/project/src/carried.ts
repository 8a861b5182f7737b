// What a script carries in its comments, so that a Pololu settings file loses as little as it can:
// its sketch, that sketch's rules, and the project's `drives` and sound module.

import { allNamed, escapeInJson } from "@maestro-servo/core/internal";
import { draftScript, readableSketch } from "@maestro-servo/sketch/internal";
import { drivesFault, soundModuleFault } from "./check.ts";
import { stableJson } from "./json.ts";
import { type Prop, playablesOf } from "./rules/prop.ts";
import { readRules } from "./rules/stored.ts";
import type { Project, ProjectProgram } from "./types.ts";

const EXTRAS_HEAD = "# maestro-servo project, version 1: ";
const EXTRAS = /^# maestro-servo project, version 1: (\{.*)\r?\n?/m;

type Extras = Partial<Pick<Project, "drives" | "soundModule">>;

/** The most editable form of a script that loses nothing: its rules, its sketch, or else itself. */
export function programIn(script: string | undefined): ProjectProgram {
  const sketch = readableSketch(script ?? "");
  if (!sketch || sketch.edited) return { kind: "script", source: script };
  try {
    const stored = readRules(sketch.source);
    if (stored && !stored.isEdited) return { kind: "rules", rules: stored.rules };
  } catch {
    // The rules are damaged or from a later release, and their sketch still works.
  }
  return { kind: "sketch", source: sketch.source };
}

/** The names that a sketch's text gives to `play`. */
function playArguments(source: string): string[] {
  const calls = source.matchAll(/^(?:(?!\/\/).)*?\bplay\(\s*(["'`])((?:\\.|(?!\1)[^\\\n])*)\1/gm);
  const names = Array.from(calls, ([, , name = ""]) => name.replace(/\\(.)/g, "$1"));
  return [...new Set(names)];
}

/** The sequences and shows that a sketch plays, by their own names. The sketch may spell them loosely. */
export const playedInSketch = (source: string, prop: Prop): string[] =>
  playArguments(source).flatMap((wanted) =>
    allNamed(playablesOf(prop), wanted).map(({ name }) => name),
  );

/** The names that a script's sketch plays and the prop lacks, if the script has the code for them. */
export function missingShows(script: string | undefined, prop: Prop): string[] {
  const sketch = readableSketch(script ?? "");
  const bare = (text: string): string => splitExtras(text).script.replaceAll("\r", "").trim();
  if (!script || !sketch || sketch.edited || bare(script) === bare(draftScript(sketch.source)))
    return [];
  return playArguments(sketch.source).filter(
    (name) => allNamed(playablesOf(prop), name).length === 0,
  );
}

/** A script with a last comment that holds the extras, if there are any. */
export function withExtras(script: string, { drives = {}, soundModule }: Extras): string {
  const hasDrives = Object.keys(drives).length > 0;
  if (!hasDrives && !soundModule) return script;
  const json = stableJson({ drives: hasDrives ? drives : undefined, soundModule });
  const ascii = escapeInJson(json, /[^ -~]/g);
  return `${splitExtras(script).script.replace(/\n?$/, "\n")}${EXTRAS_HEAD}${ascii}\n`;
}

/** Undoes `withExtras`. A comment that cannot be read stays in the script. */
export function splitExtras(script: string): { script: string; extras: Extras } {
  try {
    const { drives = {}, soundModule } = JSON.parse(EXTRAS.exec(script)?.[1] ?? "");
    if (!drivesFault(drives) && !soundModuleFault(soundModule))
      return { script: script.replace(EXTRAS, ""), extras: { drives, soundModule } };
  } catch {
    // There is no such comment, or it is damaged.
  }
  return { script, extras: {} };
}
