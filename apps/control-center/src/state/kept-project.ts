import type { Project } from "@maestro-servo/project";
import { type ChannelSettings, formatSettings, type Settings } from "@maestro-servo/web/settings";
import { batch, computed } from "@preact/signals";
import type { Kept } from "../storage/kept.ts";
import { isSame, mergeFields, mergeNamed } from "../storage/merge.ts";
import { mergeProjects } from "../storage/merge-project.ts";
import { SoundStore, type StoredProject } from "../storage/sounds.ts";
import type { Store } from "../storage/store.ts";
import { History, type Step, type StepOptions } from "./history.ts";

/** By channel: how each was last set up as a servo. A board forgets that in any other mode. */
export type FormerServos = Readonly<Record<number, ChannelSettings>>;

export const PROJECTS = "projects/";
export const folderOf = (id: string): string => `${PROJECTS}${id}/`;

/** Throws, or gives false, for damaged settings. Writing them out checks their shape. */
export const isValidSettings = (settings: Settings): boolean =>
  Boolean(formatSettings({ ...settings, sequences: [] })) &&
  settings.sequences.every(({ frames }) => frames.every(({ targets }) => targets.length >= 0));

const isValidProject = ({ name, settings, shows, sounds, program }: StoredProject): boolean =>
  isValidSettings(settings) &&
  [{ name }, ...shows, ...sounds].every((each) => typeof each.name === "string") &&
  typeof program.kind === "string";

export const formerServoRules = {
  initial: {},
  isValid: (channels: FormerServos) => Object.values(channels).every(({ min, max }) => min <= max),
  merge: mergeFields<FormerServos>,
};

interface Parts {
  stored: Kept<StoredProject>;
  steps: Kept<readonly Step[]>;
  servos: Kept<FormerServos>;
  sounds: SoundStore;
  listing: Listing;
}

/** The project's place in the list of projects. A project that is not listed is not stored. */
export interface Listing {
  isListed(): boolean;
  /** Called after each change that this tab makes. `isEdit` is false if the user did not make it. */
  onChange(project: StoredProject, isEdit: boolean): void;
}

/** One project in the browser's storage, with its history. Every tab that opens it shares it. */
export class KeptProject {
  readonly id: string;
  readonly history: History;
  readonly formerServos: Kept<FormerServos>;
  readonly #parts: Parts;

  readonly #storedSounds = computed(() => this.#parts.stored.value.sounds);
  readonly #sounds = computed(() => this.#parts.sounds.unpack(this.#storedSounds.value));
  readonly project = computed(
    (): Project => ({ ...this.#parts.stored.value, sounds: this.#sounds.value }),
  );

  private constructor(id: string, parts: Parts) {
    this.id = id;
    this.#parts = parts;
    this.formerServos = parts.servos;
    this.history = new History(
      { get: () => parts.stored.value, set: (project) => this.#set(project, true) },
      parts.steps,
    );
  }

  /** The project is `initial` if nothing is stored under `id`, and is stored at its first change. */
  static async open(
    store: Store,
    id: string,
    initial: Project,
    listing: Listing,
  ): Promise<KeptProject> {
    const folder = folderOf(id);
    const sounds = new SoundStore(store, `${folder}sounds/`);
    const packed = { ...initial, sounds: sounds.pack(initial.sounds) };
    const [stored, steps, servos] = await Promise.all([
      store.keep<StoredProject>(`${folder}project`, {
        initial: packed,
        isValid: isValidProject,
        merge: mergeProjects,
        onArrival: (_, after) => void sounds.read(after.sounds),
        onLoss: (project) => sounds.write(project.sounds),
      }),
      store.keep<readonly Step[]>(`${folder}history`, {
        initial: [],
        isValid: (list) =>
          list.every(({ before, after }) => isValidProject(before) && isValidProject(after)),
        merge: mergeNamed,
      }),
      store.keep<FormerServos>(`${folder}servos`, formerServoRules),
    ]);
    const kept = new KeptProject(id, { stored, steps, servos, sounds, listing });
    await kept.readSounds();
    const versions = [stored.value, ...steps.value.flatMap(({ before, after }) => [before, after])];
    if (stored.value !== packed) await sounds.removeUnused(versions.flatMap((each) => each.sounds));
    return kept;
  }

  /** Resolves when every sound has its bytes, except any that the browser has lost. */
  readSounds(): Promise<void> {
    return this.#parts.sounds.read(this.#storedSounds.peek());
  }

  /** After `readSounds`, the names of the sounds that the browser has lost. */
  lostSounds(): string[] {
    return this.#storedSounds
      .peek()
      .flatMap(({ id, name }) => (this.#parts.sounds.has(id) ? [] : name));
  }

  #packed({ sounds, ...patch }: Partial<Project>): StoredProject {
    const now = this.#parts.stored.value;
    const packed = sounds && this.#parts.sounds.pack(sounds);
    return {
      ...now,
      ...patch,
      sounds: packed && !isSame(packed, now.sounds) ? packed : now.sounds,
    };
  }

  #set(project: StoredProject, isEdit: boolean): void {
    const { stored, sounds, listing } = this.#parts;
    const written = new Set(listing.isListed() ? stored.value.sounds.map(({ id }) => id) : []);
    // The sounds go first, so that another tab finds them when it hears of the project.
    sounds.write(project.sounds.filter(({ id }) => !written.has(id)));
    batch(() => {
      stored.set(project);
      listing.onChange(project, isEdit);
    });
    void this.readSounds();
  }

  /** Makes a change as one step of the history. */
  edit(label: string, patch: Partial<Project>, options?: StepOptions): void {
    const [before, after] = [this.#parts.stored.value, this.#packed(patch)];
    if (isSame(before, after)) return;
    batch(() => {
      this.#set(after, true);
      this.history.record(label, before, after, options);
    });
  }

  /** Makes a change that follows from other changes, and so is no step of its own. */
  amend(patch: Partial<Project>): void {
    this.#set(this.#packed(patch), false);
  }

  /** Stores the project and lists it, even if it has not been edited. */
  keep(): void {
    if (!this.#parts.listing.isListed()) this.amend({});
  }

  /** Offers to change the project from `after` to `before`, under a button that says `label`. */
  offerUndo(label: string, before: Partial<Project>, after: Partial<Project> = {}): void {
    this.keep();
    this.history.record(label, this.#packed(before), this.#packed(after), { isReplacement: true });
  }

  /** The project with the changes from `base` to `theirs`, except where it has changed itself. */
  mergedWith(base: Partial<Project>, theirs: Partial<Project>): Project {
    const merged = mergeProjects(
      this.#packed(base),
      this.#parts.stored.value,
      this.#packed(theirs),
    );
    return { ...merged, sounds: this.#parts.sounds.unpack(merged.sounds) };
  }
}
