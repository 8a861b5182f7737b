import { createProject, type Project } from "@maestro-servo/project";
import { MODELS, type Model } from "@maestro-servo/web";
import { defaultSettings } from "@maestro-servo/web/settings";
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { uniqueId } from "../storage/backend.ts";
import type { Kept } from "../storage/kept.ts";
import { mergeValue } from "../storage/merge.ts";
import type { StoredProject } from "../storage/sounds.ts";
import type { Store } from "../storage/store.ts";
import { freeName } from "./free-name.ts";
import { folderOf, KeptProject, PROJECTS } from "./kept-project.ts";

/** What this file uses of the workspace. */
interface Needs {
  store: Store;
  project: { opened: ReadonlySignal<KeptProject | undefined> };
}

/** What the first screen says of a project, without reading all of it. */
export interface Entry {
  name: string;
  model: Model;
  /** The time of the last edit, in ms. */
  changedAt: number;
  /** The `changedAt` of the version that was last saved as a file, or opened from one. */
  savedAt: number;
}

type Index = Readonly<Record<string, Entry>>;

export const isUnsaved = ({ changedAt, savedAt }: Entry): boolean => savedAt < changedAt;

function mergeIndex(base: Index, mine: Index, theirs: Index): Index {
  const entries = Object.keys({ ...theirs, ...mine }).flatMap((id) => {
    const [a, b] = [mine[id], theirs[id]];
    const both = (): Entry | undefined =>
      a && b
        ? { ...(a.changedAt < b.changedAt ? b : a), savedAt: Math.max(a.savedAt, b.savedAt) }
        : (a ?? b);
    const entry = mergeValue(base[id], a, b, both);
    return entry ? [[id, entry]] : [];
  });
  return Object.fromEntries(entries);
}

/** The projects that this browser keeps. */
export class Library {
  readonly #workspace: Needs;
  readonly #store: Store;
  readonly #index = signal<Kept<Index> | undefined>(undefined);
  readonly #opened = new Map<string, Promise<KeptProject>>();

  /** The latest first. */
  readonly entries = computed(() =>
    Object.entries(this.#index.value?.value ?? {})
      .map(([id, entry]) => ({ id, ...entry }))
      .sort((a, b) => b.changedAt - a.changedAt),
  );

  constructor(workspace: Needs) {
    this.#workspace = workspace;
    this.#store = workspace.store;
  }

  async load(): Promise<void> {
    this.#index.value = await this.#store.keep<Index>("project-list", {
      initial: {},
      isValid: (index) =>
        Object.values(index).every(({ name, model }) => typeof name === "string" && MODELS[model]),
      merge: mergeIndex,
      onArrival: (before, after) => {
        for (const [id, opened] of this.#opened)
          if (before[id] && !after[id]) void opened.then((kept) => this.#onDeleted(kept));
      },
    });
    // The list can be made again, if it was damaged or a page closed before it was written.
    for (const key of await this.#store.keysUnder(PROJECTS)) {
      const id = key.split("/")[1] as string;
      if (key !== `${folderOf(id)}project` || this.entry(id)) continue;
      const project = await this.#store.recall<StoredProject>(key);
      if (typeof project?.name === "string" && MODELS[project.settings?.model])
        this.#list(id, project, true);
    }
  }

  /** Another tab has deleted a project. If this tab is showing it, it stays. */
  async #onDeleted(kept: KeptProject): Promise<void> {
    if (this.#workspace.project.opened.peek() === kept) kept.keep();
    else await this.remove(kept.id);
  }

  entry(id: string | undefined): Entry | undefined {
    return id === undefined ? undefined : this.#index.value?.value[id];
  }

  #setEntry(id: string, entry: Entry | undefined): void {
    const index = this.#index.peek();
    const { [id]: _, ...others } = index?.value ?? {};
    index?.set(entry ? { ...others, [id]: entry } : others);
  }

  #list(id: string, { name, settings }: StoredProject, isEdit: boolean): void {
    const old = this.entry(id);
    if (old && !isEdit) return;
    const changedAt = Math.max(Date.now(), (old?.changedAt ?? 0) + 1);
    this.#setEntry(id, { name, model: settings.model, changedAt, savedAt: old?.savedAt ?? 0 });
    // Some browsers ask the user about this, so it waits until there is work to keep.
    this.#store.backend.persist();
  }

  /** Notes that a file has the project as it was at `changedAt`. */
  markSaved(id: string, changedAt = this.entry(id)?.changedAt): void {
    const entry = this.entry(id);
    if (entry && changedAt) this.#setEntry(id, { ...entry, savedAt: changedAt });
  }

  /** `wanted`, or that with a number, so that no project has the name. */
  freeName(wanted: string): string {
    return freeName(wanted, this.entries.peek());
  }

  /** Opens a listed project, or one that starts as `initial` and is listed at its first change. */
  async open(id: string, initial?: Project): Promise<KeptProject> {
    const opened = this.#opened.get(id);
    if (opened) return await opened;
    const entry = this.entry(id);
    const start =
      initial ??
      (entry && createProject({ name: entry.name, settings: defaultSettings(entry.model) }));
    if (!start) throw new Error("That project has been deleted.");
    const opening = KeptProject.open(this.#store, id, start, {
      isListed: () => this.entry(id) !== undefined,
      onChange: (project, isEdit) => this.#list(id, project, isEdit),
    });
    this.#opened.set(id, opening);
    opening.catch(() => this.#opened.delete(id));
    return await opening;
  }

  /** Adds a project to the list. Its name gets a number if another has it. */
  async add(project: Project, id = uniqueId()): Promise<KeptProject> {
    const kept = await this.open(id, { ...project, name: this.freeName(project.name) });
    kept.keep();
    return kept;
  }

  async remove(id: string): Promise<void> {
    this.#opened.delete(id);
    this.#setEntry(id, undefined);
    await this.#store.removeUnder(folderOf(id));
    await this.#index.peek()?.sync();
  }
}
