// Earlier releases kept work by board. This makes a project of each board's work. The old entries
// stay where they are, and if a page of an earlier release changes them, they become another project.
import type { Project } from "@maestro-servo/project";
import type { Show } from "@maestro-servo/show";
import { MODELS, type Model } from "@maestro-servo/web";
import { defaultSettings, parseSettings, type Settings } from "@maestro-servo/web/settings";
import { isUsable } from "../storage/kept.ts";
import { takeInLocal } from "../storage/local.ts";
import { isSame, mergeKeepingBoth, mergeNamed, mergeValue } from "../storage/merge.ts";
import { mergePrograms } from "../storage/merge-project.ts";
import { mergeSettings } from "../storage/merge-settings.ts";
import type { Store } from "../storage/store.ts";
import { type FormerServos, formerServoRules, isValidSettings } from "./kept-project.ts";
import { nameAfterBoard, openRecord, type PairingNeeds } from "./pairing.ts";
import { type BoardParts, hasWork, partsOf } from "./project.ts";

/** What the board had, and the same with the user's edits. */
interface Draft {
  base: Settings;
  edited: Settings;
}

interface Replacement {
  label: string;
  before: Settings;
  after: Settings;
}

const FOLDERS = ["drafts", "shows", "sounds", "replaced", "servos"];

/** The keys of a board's old entries, by board. A closing page left its last changes as pending. */
async function oldKeys(store: Store): Promise<Map<string, string[]>> {
  const boards = new Map<string, string[]>();
  for (const start of ["", "pending/"])
    for (const folder of [...FOLDERS, "boards"])
      for (const key of await store.keysUnder(`${start}${folder}/`)) {
        const board = key.slice(start.length).split("/")[1] as string;
        boards.set(board, [...(boards.get(board) ?? []), ...(folder === "boards" ? [] : [key])]);
      }
  return boards;
}

/** It differs once a page of an earlier release has written to any of the keys. */
async function versionOf(store: Store, keys: readonly string[]): Promise<string> {
  return JSON.stringify(
    await Promise.all(keys.map(async (key) => [key, await store.recall(`revisions/${key}`)])),
  );
}

/** A stored value and the changes that wait to be merged into it, oldest first, without damaged ones. */
async function readVersions<T>(
  store: Store,
  key: string,
  isValid: (value: T) => boolean,
): Promise<{ base?: T; value: T }[]> {
  const pending = await store.keysUnder(`pending/${key}/`);
  const versions = [
    { value: await store.recall<T>(key) },
    ...(await Promise.all(pending.map((each) => store.recall(each)))),
  ] as { base?: T; value: T }[];
  return versions.filter(
    ({ base, value }) =>
      isUsable(value, isValid) && (base === undefined || isUsable(base, isValid)),
  );
}

async function readMerged<T>(
  store: Store,
  key: string,
  rules: { initial: T; isValid(value: T): boolean; merge(base: T, mine: T, theirs: T): T },
): Promise<T> {
  const versions = await readVersions(store, key, rules.isValid);
  return versions.reduce(
    (merged, { base = rules.initial, value }) => rules.merge(base, value, merged),
    rules.initial,
  );
}

/** The board's last known settings, and the user's version of them. */
async function readDraft(
  store: Store,
  board: string,
  shows: readonly Show[],
): Promise<{ base: Settings; parts: BoardParts } | undefined> {
  const isValid = ({ base, edited }: Draft): boolean =>
    isValidSettings(base) && isValidSettings(edited);
  let draft: { base: Settings; parts: BoardParts } | undefined;
  for (const { base: old, value } of await readVersions(store, `drafts/${board}`, isValid)) {
    const mine = partsOf(value.edited, shows);
    if (!draft || !old) {
      draft = { base: value.base, parts: mine };
      continue;
    }
    const [base, theirs] = [partsOf(old.edited, shows), draft.parts];
    const settings = mergeSettings(base.settings, mine.settings, theirs.settings);
    const program = mergePrograms(base.program, mine.program, theirs.program);
    draft = {
      base: mergeValue(old.base, value.base, draft.base),
      parts: { ...mine, settings, program },
    };
  }
  const file = draft ? undefined : await store.recall<string>(`boards/${board}`);
  try {
    const base = file && parseSettings(file).settings;
    return base ? { base, parts: partsOf(base, shows) } : draft;
  } catch {
    // Connecting to the board reports a damaged file.
    return undefined;
  }
}

/** In a project, a sound's name has no folder separator. */
const soundName = (name: string): string => name.replace(/[/\\]/g, "_");

async function readSounds(
  store: Store,
  board: string,
): Promise<{ name: string; bytes: Uint8Array }[]> {
  const folder = `sounds/${board}/`;
  const sounds = (await store.keysUnder(folder)).map(async (key) => {
    const blob = (await store.recall<Blob>(key)) as Blob;
    return {
      name: soundName(key.slice(folder.length)),
      bytes: new Uint8Array(await blob.arrayBuffer()),
    };
  });
  return await Promise.all(sounds);
}

/** A real board's serial number does not tell its model. The largest has room for every track. */
function modelOf(board: string): Model {
  const model = board.replace(/^(sim|serial)-/, "");
  return Object.hasOwn(MODELS, model) ? (model as Model) : "mini24";
}

async function migrateBoard(workspace: PairingNeeds, board: string): Promise<void> {
  const { store, library } = workspace;
  const shows = await readMerged<readonly Show[]>(store, `shows/${board}`, {
    initial: [],
    isValid: (list) => list.every(({ name }) => typeof name === "string"),
    merge: mergeKeepingBoth,
  });
  const draft = await readDraft(store, board, shows);
  const parts = draft?.parts ?? partsOf(defaultSettings(modelOf(board)));
  const sounds = (await readSounds(store, board)).map((sound, at) => ({ ...sound, track: at + 1 }));
  const replaced = await readMerged<readonly (Replacement & { name: string })[]>(
    store,
    `replaced/${board}`,
    {
      initial: [],
      isValid: (list) =>
        list.every(({ before, after }) => isValidSettings(before) && isValidSettings(after)),
      merge: mergeNamed,
    },
  );
  const servos = await readMerged<FormerServos>(store, `servos/${board}`, formerServoRules);
  const isEdited = draft !== undefined && !isSame(partsOf(draft.base, shows), parts);
  const extras = [...shows, ...sounds, ...replaced, ...Object.keys(servos)];
  if (!isEdited && !hasWork(parts) && extras.length === 0) return;

  const name = nameAfterBoard(board, parts.settings.model);
  // The parts go in unchecked, so that one which is over a limit is still not lost.
  const project: Project = {
    name,
    ...parts,
    shows: shows.map((show) => (show.sound ? { ...show, sound: soundName(show.sound) } : show)),
    sounds,
  };
  const kept = await library.add(project);
  kept.formerServos.set(servos);
  for (const { label, before, after } of replaced)
    kept.offerUndo(label, partsOf(before, shows), partsOf(after, shows));
  (await openRecord(workspace, board)).set({ project: kept.id, settings: draft?.base });
}

/** Takes in all that earlier releases stored, and reads the list of projects. */
export async function migrate(workspace: PairingNeeds): Promise<void> {
  const { store, library, messages } = workspace;
  await takeInLocal(store);
  await store.backend.exclusively("projects", async () => {
    await library.load();
    for (const [board, keys] of await oldKeys(store)) {
      const version = await versionOf(store, keys);
      if ((await store.recall(`migrated/${board}`)) === version) continue;
      // This release writes the boards' files too.
      if (keys.length === 0 && (await store.recall(`board-records/${board}`))) continue;
      try {
        await migrateBoard(workspace, board);
        await store.syncAll();
        // If the project could not be stored, the next visit tries again.
        if (!store.problem.peek()) await store.remember(`migrated/${board}`, version);
      } catch (error) {
        messages.notify(
          "error",
          `The work that an earlier version kept for board ${board} cannot be opened, and is left as it is. ${(error as Error).message}`,
        );
      }
    }
  });
}
