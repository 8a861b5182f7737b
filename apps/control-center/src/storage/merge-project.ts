import type { ProjectProgram, Rule } from "@maestro-servo/project";
import { findBlock, ownCode, rulesOf } from "@maestro-servo/project/internal";
import { diff3Merge } from "node-diff3";
import {
  isSame,
  mergeFields,
  mergeKeepingBoth,
  mergeLines,
  mergeValue,
  setAside,
} from "./merge.ts";
import { mergeSettings } from "./merge-settings.ts";
import type { StoredProject, StoredSound } from "./sounds.ts";

/** What the user decided in a script. The marked block is made from it, and can be made again. */
const written = (script: string): unknown => [ownCode(script), findBlock(script)?.form];

/** Rule by rule. Where both sides changed one rule, both versions stay. */
function mergeRules(old: readonly Rule[], ours: readonly Rule[], others: readonly Rule[]): Rule[] {
  if (ours.length === old.length && others.length === old.length) {
    const clashes = old.some((rule, at) => !isSame(rule, ours[at]) && !isSame(rule, others[at]));
    if (!clashes) return old.map((rule, at) => mergeValue(rule, ours[at], others[at]) as Rule);
  }
  const lines = (rules: readonly Rule[]): string[] => rules.map((rule) => JSON.stringify(rule));
  return diff3Merge(lines(ours), lines(old), lines(others))
    .flatMap(({ ok = [], conflict }) => {
      if (!conflict) return ok;
      const { a, o, b } = conflict;
      const isRemoved = (line: string): boolean => o.includes(line) && !b.includes(line);
      const isNew = (line: string): boolean => !o.includes(line) && !a.includes(line);
      return [...a.filter((line) => !isRemoved(line)), ...b.filter(isNew)];
    })
    .map((line) => JSON.parse(line));
}

const textOf = (program: ProjectProgram): string =>
  program.kind === "rules"
    ? program.rules.map((rule) => JSON.stringify(rule)).join("\n")
    : (program.source ?? "");

function mergeChanged(
  base: ProjectProgram,
  mine: ProjectProgram,
  theirs: ProjectProgram,
): ProjectProgram {
  if (!textOf(mine).trim()) return theirs;
  if (!textOf(theirs).trim()) return mine;
  if (mine.kind === "rules") {
    // Rules have no comments in which to keep the other side's text, so that text takes the lead.
    if (theirs.kind !== "rules") return mergeChanged(base, theirs, mine);

    return { kind: "rules", rules: mergeRules(rulesOf(base), mine.rules, theirs.rules) };
  }
  const comment = mine.kind === "sketch" ? "//" : "#";
  const [ours, others] = [textOf(mine), textOf(theirs)];
  if (theirs.kind !== mine.kind)
    return { ...mine, source: `${ours.trimEnd()}\n${setAside(others, comment)}\n` };
  const old = base.kind === mine.kind ? textOf(base) : "";
  if (isSame(written(old), written(others))) return mine;
  if (isSame(written(old), written(ours))) return theirs;
  return { ...mine, source: mergeLines(old, ours, others, comment) };
}

/** Both sides' changes. Where lines clash mine count, and theirs stay as comments. */
export function mergePrograms(
  base: ProjectProgram,
  mine: ProjectProgram,
  theirs: ProjectProgram,
): ProjectProgram {
  return mergeValue(base, mine, theirs, () => mergeChanged(base, mine, theirs));
}

/** Two tabs may each have given the next track number to a sound. */
function withOwnTracks(sounds: readonly StoredSound[]): readonly StoredSound[] {
  const isRepeat = ({ track }: StoredSound, at: number): boolean =>
    sounds.findIndex((other) => other.track === track) < at;
  if (!sounds.some(isRepeat)) return sounds;
  let last = Math.max(...sounds.map(({ track }) => track));
  return sounds.map((sound, at) => (isRepeat(sound, at) ? { ...sound, track: ++last } : sound));
}

/** Both sides' changes. Where both set one value, mine wins. No frame, show, sound or line is lost. */
export function mergeProjects(
  base: StoredProject,
  mine: StoredProject,
  theirs: StoredProject,
): StoredProject {
  return mergeValue(base, mine, theirs, () => ({
    ...mergeFields(base, mine, theirs),
    settings: mergeSettings(base.settings, mine.settings, theirs.settings),
    shows: mergeKeepingBoth(base.shows, mine.shows, theirs.shows),
    sounds: withOwnTracks(mergeKeepingBoth(base.sounds, mine.sounds, theirs.sounds)),
    program: mergePrograms(base.program, mine.program, theirs.program),
    drives: mergeFields(base.drives, mine.drives, theirs.drives),
  }));
}
