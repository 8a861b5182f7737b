// The show that is open, and what is selected in it.

import { quoted } from "@maestro-servo/project/internal";
import type { Show } from "@maestro-servo/show";
import type { ChannelSettings } from "@maestro-servo/web/settings";
import { batch, computed, signal } from "@preact/signals";
import type { Workspace } from "../../../state/workspace.ts";
import { isSame } from "../../../storage/merge.ts";
import type { Picked } from "../model/keys.ts";
import { type Lane, laneOf } from "../model/lanes.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  player: { pose(): void };
}

/** By channel. No set is empty. */
export type Selection = ReadonlyMap<number, Picked>;

/** A show as an edit leaves it, with the keys that are then selected. */
export interface Outcome {
  show: Show;
  selection: Selection;
}

/** What became of one show. A new one has no `before`, and a deleted one no `after`. */
export interface Change {
  before?: Show | undefined;
  after?: Show | undefined;
}

export const NO_SELECTION: Selection = new Map();

export class ShowDocument {
  readonly #editor: Needs;
  readonly #workspace: Workspace;

  readonly openName = signal<string | undefined>(undefined);
  readonly show = computed(
    () =>
      this.#workspace.project.shows.value.find(({ name }) => name === this.openName.value) ??
      this.#workspace.project.shows.value[0],
  );
  /** An edit that is still under the user's finger. It is drawn, but not stored. */
  readonly preview = signal<Outcome | undefined>(undefined);

  // The selection is kept with its show: its indexes are void once, say, another tab changes the tracks.
  readonly #chosen = signal<Outcome | undefined>(undefined);
  readonly selection = computed(() =>
    this.#chosen.value && isSame(this.#chosen.value.show.tracks, this.show.value?.tracks)
      ? this.#chosen.value.selection
      : NO_SELECTION,
  );

  readonly #channelSettings = computed(() => this.#workspace.project.settings.value.channels);
  readonly #made = new Map<
    number,
    { settings: ChannelSettings | undefined; lane: Lane | undefined }
  >();

  /** One for each servo and output, and for any other channel with a track. A lane that is unchanged stays the same object. */
  readonly lanes = computed((): Lane[] => {
    const tracks = new Map(this.show.value?.tracks.map((track) => [track.channel, track]));
    const channels = [...new Set([...this.#channelSettings.value.keys(), ...tracks.keys()])];
    return channels
      .sort((a, b) => a - b)
      .flatMap((channel) => {
        const [settings, track] = [this.#channelSettings.value[channel], tracks.get(channel)];
        const old = this.#made.get(channel);
        const isKept = old && old.settings === settings && old.lane?.track === track;
        const lane = isKept ? old.lane : laneOf(channel, settings, track);
        this.#made.set(channel, { settings, lane });
        return lane ?? [];
      });
  });

  readonly activeChannel = signal<number | undefined>(undefined);
  /** The lane that the slider, the recording and the jaw are for. */
  readonly activeLane = computed(
    () =>
      this.lanes.value.find(({ channel }) => channel === this.activeChannel.value) ??
      this.lanes.value.find(({ track }) => track) ??
      this.lanes.value[0],
  );

  /** True while the keyboard repeats, so that a long press is one step and does not push out all the others. */
  readonly isKeyHeld = signal(false);

  constructor(editor: Needs) {
    this.#editor = editor;
    this.#workspace = editor.workspace;

    this.#workspace.project.id.subscribe(() => {
      this.openName.value = undefined;
      this.activeChannel.value = undefined;
    });
  }

  select(keys: Selection): void {
    this.#chosen.value = this.show.value && { show: this.show.value, selection: keys };
  }

  /** Touches only the shows that changed, since another tab may have edited the rest. */
  #showsWith(changes: readonly Change[]): Show[] {
    const list = [...this.#workspace.project.shows.value];
    for (const { before, after } of changes) {
      const at = list.findIndex(({ name }) => name === before?.name);
      const isTaken = list.some(({ name }, index) => name === after?.name && index !== at);
      if (isTaken) throw new Error(`There is already a show called ${quoted(after?.name ?? "")}.`);
      if (before && !isSame(list[at], before))
        throw new Error(
          `${quoted(before.name)} has been changed in another tab, so it is left as it is.`,
        );
      list.splice(before ? at : list.length, before ? 1 : 0, ...(after ? [after] : []));
    }
    return list;
  }

  #open(changes: readonly Change[], side: keyof Change): void {
    const [name] = changes.flatMap((change) => change[side]?.name ?? []);
    this.openName.value = name ?? this.openName.value;
  }

  /** After an undo or a redo, the show that it changed is open, and the servos take its pose. */
  revealOnUndo(changes: readonly Change[]): (isUndo: boolean) => void {
    return (isUndo) => {
      this.#open(changes, isUndo ? "before" : "after");
      if (this.#workspace.currentTab.value === "Show") this.#editor.player.pose();
    };
  }

  /** Makes some changes as one step, which `label` names on the Undo button. */
  change(label: string, changes: readonly Change[]): void {
    const shows = this.#showsWith(changes);
    const reveal = this.revealOnUndo(changes);
    batch(() => {
      this.#workspace.project.edit(label, { shows }, { reveal, continues: this.isKeyHeld.value });
      this.#open(changes, "after");
    });
  }

  openShow(): Show {
    if (!this.show.value) throw new Error("No show is open.");
    return this.show.value;
  }

  editShow(label: string, patch: Partial<Show>): void {
    const before = this.openShow();
    const after = { ...before, ...patch };
    if (!isSame(before, after)) this.change(label, [{ before, after }]);
  }

  commit(label: string, outcome: Outcome): void {
    batch(() => {
      this.preview.value = undefined;
      this.editShow(label, outcome.show);
      this.select(outcome.selection);
    });
  }
}
