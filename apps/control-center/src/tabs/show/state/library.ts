// Whole shows: making, naming, deleting and saving them.

import { rename } from "@maestro-servo/project";
import { playedBy, playedInSketch, quoted, rulesOf } from "@maestro-servo/project/internal";
import { formatShows, type Show, showFromSequence } from "@maestro-servo/show";
import type { Sequence } from "@maestro-servo/web/settings";
import { batch } from "@preact/signals";
import { freeName } from "../../../state/free-name.ts";
import type { Workspace } from "../../../state/workspace.ts";
import { clockText } from "../model/time.ts";
import type { ShowDocument } from "./document.ts";
import type { ShowSound } from "./sound.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  document: ShowDocument;
  audio: ShowSound;
}

const NEW_LENGTH_MS = 10_000;

/** Adds shows, and opens the first. One whose name is taken gets a number, so that none is replaced. */
export function addShows(editor: Needs, label: string, added: readonly Show[]): void {
  const all = [...editor.workspace.project.shows.value];
  const changes = added.map((show) => {
    const after = { ...show, name: freeName(show.name.trim() || "Show 1", all) };
    all.push(after);
    return { after };
  });
  editor.document.change(label, changes);
}

export function newShow(editor: Needs): void {
  addShows(editor, "make a show", [{ name: "Show 1", lengthMs: NEW_LENGTH_MS, tracks: [] }]);
}

export async function newShowWithSound(editor: Needs, file: File): Promise<void> {
  const { name: sound, lengthMs } = await editor.audio.storeSound(file);
  addShows(editor, "make a show", [
    { name: file.name.replace(/\.\w+$/, ""), lengthMs, sound, tracks: [] },
  ]);
}

export function newShowFromSequence(editor: Needs, sequence: Sequence): void {
  addShows(editor, "make a show", [
    showFromSequence(sequence, editor.workspace.project.fitted.value.settings),
  ]);
}

export const duplicateShow = (editor: Needs): void =>
  addShows(editor, "duplicate the show", [editor.document.openShow()]);

/** The warnings before a show is deleted. */
function warningsAbout({ project }: Workspace, name: string): string[] {
  const program = project.program.value;
  // A sketch may also keep the name in a constant or a list.
  const isPlayed =
    program.kind === "sketch"
      ? playedInSketch(program.source, project.current.value).includes(name) ||
        program.source.includes(JSON.stringify(name))
      : rulesOf(program).flatMap(playedBy).includes(name);
  return isPlayed
    ? [`Your behaviour or sketch plays ${quoted(name)}. It will need another show in its place.`]
    : [];
}

/** Whatever plays the show follows its name. */
export function renameShow(editor: Needs, typed: string): void {
  const name = typed.trim();
  if (!name) throw new Error("A show needs a name.");
  const before = editor.document.openShow();
  if (name === before.name) return;
  const { project } = editor.workspace;
  const after = { ...before, name };
  const reveal = editor.document.revealOnUndo([{ before, after }]);
  const isTaken = project.shows.value.some((show) => show.name === name);
  const hasNamesake = project.settings.value.sequences.some((each) => each.name === before.name);
  // `change` refuses a name that is taken. What plays a name that two share stays with the sequence.
  if (isTaken || hasNamesake) editor.document.change("rename the show", [{ before, after }]);
  else
    batch(() => {
      project.transform(
        "rename the show",
        (old, options) => rename(old, before.name, name, options),
        { reveal },
      );
      editor.document.openName.value = name;
    });
}

export async function deleteShow(editor: Needs): Promise<void> {
  const before = editor.document.openShow();
  const warnings = warningsAbout(editor.workspace, before.name);
  const question = {
    title: `Delete ${quoted(before.name)}?`,
    text: "Undo brings it back, until you close this page.",
    warnings,
    action: "Delete the show",
  };
  if (
    before.tracks.length + warnings.length > 0 &&
    !(await editor.workspace.messages.confirm(question))
  )
    return;
  editor.document.change("delete the show", [{ before }]);
}

export function setLength(editor: Needs, lengthMs: number): void {
  const lastMs = Math.max(
    0,
    ...editor.document.openShow().tracks.map(({ keys }) => keys.at(-1)?.timeMs ?? 0),
  );
  // The field shows whole ms.
  if (lengthMs < Math.round(lastMs))
    throw new Error(
      `The last key is at ${clockText(lastMs)}. To make the show shorter, first move or delete the keys after its new end.`,
    );
  editor.document.editShow("change the length", { lengthMs: Math.max(lengthMs, lastMs) });
}

export function saveShows({ host, messages, project }: Workspace): void {
  host.download(
    "shows.json",
    new Blob([formatShows(project.shows.value)], { type: "application/json" }),
  );
  if (project.shows.value.some(({ sound }) => sound))
    messages.notify(
      "done",
      "The file has the sounds' names, not the sounds. “Save file” keeps everything.",
    );
}
