// Which project the page shows with a board.

import { changeModel, createProject } from "@maestro-servo/project";
import { quoted } from "@maestro-servo/project/internal";
import { MODELS, type Model } from "@maestro-servo/web";
import type { Settings } from "@maestro-servo/web/settings";
import { uniqueId } from "../storage/backend.ts";
import type { Kept } from "../storage/kept.ts";
import { isSame, mergeFields } from "../storage/merge.ts";
import type { Store } from "../storage/store.ts";
import type { Board } from "./board.ts";
import { isValidSettings, type KeptProject } from "./kept-project.ts";
import type { Library } from "./library.ts";
import type { BoardRecord } from "./link.ts";
import { lossesBetweenProjects } from "./losses.ts";
import type { Messages } from "./messages.ts";
import { hasWork, partsOf } from "./project.ts";

/** What this file uses of the workspace. */
export interface PairingNeeds {
  store: Store;
  messages: Messages;
  library: Library;
  board: Board;
}

/** `key` is the board's serial number, `sim-MODEL`, or `serial-MODEL` for a serial link. */
export function openRecord(
  { board, store }: PairingNeeds,
  key: string,
): Promise<Kept<BoardRecord>> {
  return store.keep<BoardRecord>(`board-records/${key}`, {
    initial: {},
    isValid: ({ settings }) => !settings || isValidSettings(settings),
    merge: mergeFields,
    onArrival: (before, after) => {
      const usb = board.link.peek()?.usb;
      // Another tab has written to the board. Reading renews the client's period and names.
      if (usb?.serialNumber === key && !isSame(before.settings, after.settings))
        usb.readSettings().catch(() => {});
    },
  });
}

/** A name for a project that began on a board. */
export function nameAfterBoard(key: string, model: Model): string {
  const { name } = MODELS[model];
  if (key.startsWith("sim-")) return `Simulated ${name}`;
  return key.startsWith("serial-") ? `${name} over serial` : `${name} #${key}`;
}

/** The project itself if it is for `model`, or else a copy that is. The original is left whole. */
export async function forModel(
  { library }: PairingNeeds,
  kept: KeptProject,
  model: Model,
): Promise<{ kept: KeptProject; warnings: string[] }> {
  const warnings: string[] = [];
  if (kept.project.peek().settings.model === model) return { kept, warnings };
  await kept.readSounds();
  const changed = changeModel(kept.project.peek(), model, {
    onWarning: ({ message }) => warnings.push(message),
  });
  const copy = await library.add({ ...changed, name: `${changed.name} (${MODELS[model].name})` });
  return { kept: copy, warnings };
}

/** Takes in what another program has changed on the board, and keeps the user's unapplied edits. */
async function followBoard(
  { library, messages }: PairingNeeds,
  kept: KeptProject,
  last: Settings | undefined,
  now: Settings,
): Promise<KeptProject> {
  const project = kept.project.peek();
  const base = last ? partsOf(last, project.shows) : project;
  // A script that cannot be read back is no reason to drop the project's program.
  const theirs = {
    ...partsOf(now, project.shows),
    ...(now.script === undefined && hasWork(project) && { program: base.program }),
  };
  const merged = kept.mergedWith(base, theirs);
  if (isSame([merged.settings, merged.program], [project.settings, project.program])) return kept;
  const changed = "The board was changed somewhere else";
  if (lossesBetweenProjects(project, merged).length > 0) {
    kept.keep();
    const copy = await library.add({ ...merged, name: `${project.name} (from the board)` });
    messages.notify(
      "error",
      `${changed}, so this is a new project. ${quoted(project.name)} is as you left it, on the first screen.`,
    );
    return copy;
  }
  if (!last) kept.amend(merged);
  else {
    kept.edit("Undo board's changes", merged, { isReplacement: true });
    messages.notify("done", `${changed}, and the project now has those changes.`);
  }
  return kept;
}

/** The project that the board was last used with, or else one made from what the board holds. */
async function ownProject(
  { library }: PairingNeeds,
  key: string,
  id: string | undefined,
  now: Settings,
): Promise<KeptProject> {
  const name = library.freeName(nameAfterBoard(key, now.model));
  const fromBoard = createProject({ name, settings: now });
  const kept = await library.open(id ?? uniqueId(), fromBoard);
  const { settings, shows, sounds } = kept.project.peek();
  // Shows from an earlier release may have been stored with no word of their board's model.
  if (settings.model !== now.model) return await library.add({ ...fromBoard, shows, sounds });
  return kept;
}

export interface ProjectChoice {
  /** The project to show. Without it, the board's own. */
  project?: KeptProject | undefined;
  /** Does not take in changes that were made to the board elsewhere. */
  isFixed?: boolean;
}

/** Finds the project to show with a board that holds `now`, and remembers the pair. */
export function pair(
  workspace: PairingNeeds,
  key: string,
  now: Settings,
  { project, isFixed }: ProjectChoice,
): Promise<{ record: Kept<BoardRecord>; kept: KeptProject }> {
  // Two tabs that meet a new board together must agree on one project.
  return workspace.store.backend.exclusively(`pairing/${key}`, async () => {
    const record = await openRecord(workspace, key);
    const { project: id, settings: last, isWriting } = record.value;
    let kept = project ?? (await ownProject(workspace, key, id, now));
    if (kept.id === id && !isFixed && !isWriting && !isSame(last, now))
      kept = await followBoard(workspace, kept, last, now);
    // An upload would replace the only copy of the board's names, sequences and script source.
    if (project && id === undefined && hasWork(partsOf(now)))
      (await ownProject(workspace, key, id, now)).keep();
    if (hasWork(kept.project.peek())) kept.keep();
    record.set({ project: kept.id, settings: now });
    await workspace.store.syncAll();
    return { record, kept };
  });
}
