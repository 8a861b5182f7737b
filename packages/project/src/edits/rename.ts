import { MaestroError } from "@maestro-servo/core";
import { allNamed, subroutineNames } from "@maestro-servo/core/internal";
import { withLoopRenamed } from "../block.ts";
import { namesIn } from "../rules/prop.ts";
import { oneLine } from "../rules/write/lines.ts";
import type { Project, ProjectProgram } from "../types.ts";
import { quoted } from "../words.ts";
import { channelOf, type EditOptions, handWritten, mapFields, mapRules } from "./edit.ts";

const STRING = /(["'`])((?:\\.|(?!\1)[^\\\n])*)\1/g;

/** A sketch with one argument of some functions replaced. Any other use of the name is reported. */
function renamedInSketch(
  source: string,
  functions: readonly string[],
  [name, replacement]: [name: string, replacement: string],
  { onWarning }: EditOptions,
): string {
  const lines = source.split("\n").map((line, index) =>
    line.replace(STRING, (literal, _, text: string, at: number) => {
      const found = text.replace(/\\(.)/g, "$1");
      const before = line.slice(0, at);
      const callee = /\b(play|servo|input|output)\(\s*$/.exec(before)?.[1];
      if (callee && !functions.includes(callee)) return literal;
      if (callee && found === name) return replacement;
      // The compiler also takes a name in another letter case, or with spaces around it.
      if (allNamed([{ name }], found).length > 0 && !before.includes("//")) {
        const message = `Line ${index + 1} of the sketch still has ${literal}. If it means the same thing, change it to ${replacement}.`;
        onWarning?.({ code: "not-followed", message });
      }
      return literal;
    }),
  );
  return lines.join("\n");
}

function renamedInProgram(
  project: Project,
  [from, to]: [string, string],
  options: EditOptions,
): ProjectProgram {
  const { program } = project;
  if (program.kind === "sketch")
    return {
      ...program,
      source: renamedInSketch(program.source, ["play"], [from, oneLine(to)], options),
    };
  if (program.kind === "script") {
    const [before = "", after] = [from, to].map((name) => subroutineNames([name], [])[0]);
    const words = handWritten(project)?.toUpperCase().split(/\s+/);
    if (before !== after && words?.includes(before.toUpperCase()))
      options.onWarning?.({
        code: "not-followed",
        message: `The script's own code still says ${before}. A copy of the sequences now calls it ${after}.`,
      });
    return { ...program, source: program.source && withLoopRenamed(program.source, from, to) };
  }
  const swap = (name: unknown): unknown => (name === from ? to : name);
  return mapRules(program, (rule) =>
    mapFields(rule, ({ type }, value) => {
      if (type === "plays") return (value as string[]).map(swap);
      return type === "play" ? swap(value) : value;
    }),
  );
}

/** Renames a sequence or a show. Rules, `drives`, a looped block and a sketch's `play` calls follow. */
export function rename(
  project: Project,
  from: string,
  to: string,
  options: EditOptions = {},
): Project {
  const names = namesIn(project);
  const index = names.indexOf(from);
  if (index < 0)
    throw new MaestroError("invalid-argument", `No sequence or show is named ${quoted(from)}.`);
  if (from === to) return project;
  if (typeof to !== "string" || to.trim() === "")
    throw new MaestroError("invalid-argument", "A sequence or a show needs a name.");
  if (names.includes(to))
    throw new MaestroError(
      "invalid-argument",
      `A sequence or a show is already named ${quoted(to)}.`,
    );

  const { settings, shows } = project;
  const renamed = <T extends { name: string }>(list: readonly T[], at: number): T[] =>
    list.map((item, position) => (position === at ? { ...item, name: to } : item));
  const isSequence = index < settings.sequences.length;
  const result = isSequence
    ? { ...project, settings: { ...settings, sequences: renamed(settings.sequences, index) } }
    : { ...project, shows: renamed(shows, index - settings.sequences.length) };
  // Of two with one name, the first is renamed, and whatever uses the name now means the other.
  if (names.includes(from, index + 1)) return result;
  const drives = Object.entries(project.drives)
    .filter(([name]) => name !== to)
    .map(([name, list]) => [name === from ? to : name, list]);
  const program = renamedInProgram(project, [from, to], options);
  return { ...result, program, drives: Object.fromEntries(drives) };
}

/** Renames a channel. Tracks that had its name, and a sketch's calls that use the name, follow. */
export function renameChannel(
  project: Project,
  channel: number,
  name: string,
  options: EditOptions = {},
): Project {
  const old = channelOf(project, channel);
  if (old.name === name) return project;
  const channels = project.settings.channels.with(channel, { ...old, name });
  const isNamesake = (track: { channel: number; name?: string | undefined }): boolean =>
    track.channel === channel && track.name === old.name;
  const shows = project.shows.map((show) =>
    show.tracks.some(isNamesake)
      ? {
          ...show,
          tracks: show.tracks.map((each) => (isNamesake(each) ? { ...each, name } : each)),
        }
      : show,
  );
  let { program } = project;
  const isOnlyOne = old.name !== "" && !channels.some((other) => other.name === old.name);
  if (program.kind === "sketch" && isOnlyOne) {
    const roles = ["servo", "input", "output"];
    const source = renamedInSketch(
      program.source,
      roles,
      [old.name, oneLine(name || channel)],
      options,
    );
    program = { ...program, source };
  }
  return { ...project, settings: { ...project.settings, channels }, shows, program };
}
