import { count } from "@maestro-servo/core/internal";
import type { Project } from "@maestro-servo/project";
import { lossesBetween, quoted, rulesOf } from "@maestro-servo/project/internal";
import { draftScript } from "@maestro-servo/sketch/internal";
import type { Settings } from "@maestro-servo/web/settings";
import { isSame } from "../storage/merge.ts";

type Work = Pick<Project, "settings" | "program" | "shows"> & {
  sounds: readonly { name: string }[];
};

/** The settings, with the text of a script or a sketch as their script. */
function withText({ settings, program }: Work): Settings {
  if (program.kind === "rules") return { ...settings, script: "" };
  const { kind, source = "" } = program;
  return { ...settings, script: kind === "sketch" ? draftScript(source) : source };
}

function ruleLosses({ program: from }: Work, { program: to }: Work): string[] {
  const kept = rulesOf(to);
  const rules = rulesOf(from);
  const { length } = rules.filter((rule) => !kept.some((other) => isSame(rule, other)));
  if (length === 0) return [];
  return [
    `${count(length, "rule")} ${length > 1 ? "are" : "is"} ${kept.length > 0 ? "replaced" : "removed"}.`,
  ];
}

/** The user's work that is gone if `to` replaces `from`, in sentences. */
export function lossesBetweenProjects(from: Work, to: Work): string[] {
  const shows = from.shows.flatMap((show) => {
    const successor = to.shows.find(({ name }) => name === show.name);
    return isSame(show, successor)
      ? []
      : `The show ${quoted(show.name)} is ${successor ? "replaced" : "deleted"}.`;
  });
  const sounds = from.sounds.flatMap(({ name }) =>
    to.sounds.some((sound) => sound.name === name) ? [] : `The sound ${quoted(name)} is deleted.`,
  );
  return [
    ...lossesBetween(withText(from), withText(to)),
    ...ruleLosses(from, to),
    ...shows,
    ...sounds,
  ];
}
