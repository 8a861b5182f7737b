// What the user can do to keys. The mouse, the keyboard and the buttons all come here.

import { QUARTERS_PER_US } from "@maestro-servo/core/protocol";
import { type ServoKey, SHOW_LIMITS } from "@maestro-servo/show";
import { roundOff } from "@maestro-servo/show/internal";
import { computed, signal } from "@preact/signals";
import type { Ease } from "../model/ease.ts";
import {
  changeKeys,
  countBefore,
  type Edited,
  easeKeys,
  type KeyWithSpan,
  NO_PICKS,
  ON,
  overlay,
  type Picked,
  putKey,
  removeKeys,
  withSpans,
} from "../model/keys.ts";
import { clamp, keysToAddTo, type Lane, valueAt, withKeys } from "../model/lanes.ts";
import { NO_SELECTION, type Outcome, type ShowDocument } from "./document.ts";
import type { Player } from "./player.ts";
import type { View } from "./view.ts";

/** What this file uses of the editor. */
interface Needs {
  document: ShowDocument;
  view: View;
  player: Player;
}

interface Clip {
  channel: number;
  type: Lane["type"];
  /** With times from the first key that was copied, in any lane. */
  keys: KeyWithSpan[];
}

export class KeyEdits {
  readonly #editor: Needs;

  readonly clipboard = signal<readonly Clip[]>([]);

  /** The lanes that have keys selected. */
  readonly #pickedLanes = computed(() =>
    this.#editor.document.lanes.value.flatMap((lane) => {
      const picked = this.#editor.document.selection.value.get(lane.channel);
      return picked ? { lane, picked } : [];
    }),
  );

  /** From the first selected key to the last. */
  readonly selectedTimes = computed(() => {
    const times = { min: Infinity, max: 0 };
    for (const { lane, picked } of this.#pickedLanes.value) {
      for (const index of picked) {
        const { timeMs } = lane.keys[index] as ServoKey;
        times.min = Math.min(times.min, timeMs);
        times.max = Math.max(times.max, timeMs);
      }
    }
    return times;
  });

  readonly selectedCount = computed(() =>
    this.#pickedLanes.value.reduce((sum, { picked }) => sum + picked.size, 0),
  );

  constructor(editor: Needs) {
    this.#editor = editor;
  }

  /** What all the selected keys have in common, if anything. */
  shared<T>(read: (lane: Lane, index: number) => T): T | undefined {
    const seen = new Set<T>();
    for (const { lane, picked } of this.#pickedLanes.value) {
      for (const index of picked) if (seen.add(read(lane, index)).size > 1) return undefined;
    }
    return [...seen][0];
  }

  outcomeOf(edits: readonly (readonly [Lane, Edited])[]): Outcome {
    const show = edits.reduce(
      (made, [lane, { keys }]) => withKeys(made, lane, keys),
      this.#editor.document.openShow(),
    );
    if (show.lengthMs > SHOW_LIMITS.lengthMs)
      throw new Error("A show cannot be longer than an hour.");
    const picks = edits.filter(([, { picked }]) => picked.size > 0);
    return { show, selection: new Map(picks.map(([lane, { picked }]) => [lane.channel, picked])) };
  }

  #editSelection(edit: (lane: Lane, picked: Picked) => Edited): Outcome {
    return this.outcomeOf(
      this.#pickedLanes.value.map(({ lane, picked }) => [lane, edit(lane, picked)]),
    );
  }

  /** If an edit leaves one key selected, the playhead goes to it, so that the prop shows that pose. */
  showOutcome({ show, selection }: Outcome): void {
    const { player } = this.#editor;
    const [[channel, picked] = [-1, NO_PICKS], other] = selection;
    const [index = 0] = picked;
    const key = show.tracks.find((track) => track.channel === channel)?.keys[index];
    if (key && !other && picked.size === 1 && !player.isPlaying.value) player.seek(key.timeMs);
    else player.pose();
  }

  finish(label: string, outcome: Outcome): void {
    this.#editor.document.commit(label, outcome);
    this.showOutcome(outcome);
  }

  withKeyAt(lane: Lane, timeMs: number, value: number): Outcome {
    return this.outcomeOf([[lane, putKey(keysToAddTo(lane), timeMs, value)]]);
  }

  /** With no value, a servo's key goes on its curve, and an output's switches it over. */
  addKey(lane: Lane, timeMs = roundOff(this.#editor.view.playheadMs.value), value?: number): void {
    const now = valueAt(lane, timeMs);
    const onCurve = Math.round(now * QUARTERS_PER_US) / QUARTERS_PER_US;
    const us = lane.type === "output" ? ON - now : (value ?? onCurve);
    this.finish("add a key", this.withKeyAt(lane, timeMs, us));
  }

  /** The selection, later by some ms and higher by a share of each lane's height. It stops at the show's ends and the limits. */
  moved(byMs: number, byShare: number): Outcome {
    const { min, max } = this.selectedTimes.value;
    const shiftMs = clamp(byMs, { min: -min, max: this.#editor.view.lengthMs.value - max });
    return this.#editSelection(({ keys, type, range, limits }, picked) =>
      changeKeys(keys, picked, (key) => {
        const timeMs = shiftMs
          ? clamp(roundOff(key.timeMs + shiftMs), { min: 0, max: this.#editor.view.lengthMs.value })
          : key.timeMs;
        if (byShare === 0 || (type === "servo" && key.us === 0)) return { ...key, timeMs };
        const us = Math.round(key.us + byShare * (range.max - range.min));
        // A key that is outside the limits already can come in, but not go further out.
        const reach = { min: Math.min(limits.min, key.us), max: Math.max(limits.max, key.us) };
        return { ...key, timeMs, us: clamp(us, reach) };
      }),
    );
  }

  setKeyTime(timeMs: number): void {
    const byMs = timeMs - this.selectedTimes.value.min;
    const shift = (key: ServoKey): ServoKey => ({
      ...key,
      timeMs: Math.max(0, roundOff(key.timeMs + byMs)),
    });
    this.finish(
      "move keys",
      this.#editSelection(({ keys }, picked) => changeKeys(keys, picked, shift)),
    );
  }

  setKeyValue(us: number): void {
    this.finish(
      "change keys",
      this.#editSelection(({ keys }, picked) =>
        changeKeys(keys, picked, (key) => ({ ...key, us })),
      ),
    );
  }

  setEase(ease: Ease): void {
    this.#editor.document.commit(
      "ease keys",
      this.#editSelection(({ keys }, picked) => easeKeys(keys, picked, ease)),
    );
    this.#editor.player.pose();
  }

  deleteKeys(): void {
    this.finish(
      "delete keys",
      this.#editSelection(({ keys }, picked) => removeKeys(keys, picked)),
    );
  }

  clearLane(lane: Lane): void {
    this.#editor.document.commit(
      "clear the lane",
      this.outcomeOf([[lane, { keys: [], picked: NO_PICKS }]]),
    );
  }

  copyKeys(): void {
    if (this.#pickedLanes.value.length === 0) return;
    const { min } = this.selectedTimes.value;
    this.clipboard.value = this.#pickedLanes.value.map(
      ({ lane: { channel, type, keys }, picked }) => ({
        channel,
        type,
        keys: withSpans(keys)
          .filter((_, index) => picked.has(index))
          .map(({ key, spanMs }) => ({
            key: { ...key, timeMs: key.timeMs - min },
            spanMs,
          })),
      }),
    );
  }

  /** At the playhead. Keys from one lane go to the active lane, and keys from several to their own. */
  pasteKeys(): void {
    const clips = this.clipboard.value;
    const edits = clips.map(({ channel, type, keys }) => {
      const lane =
        clips.length === 1
          ? this.#editor.document.activeLane.value
          : this.#editor.document.lanes.value.find((each) => each.channel === channel);
      if (lane?.type !== type)
        throw new Error(
          `The copied keys are for ${type === "servo" ? "a servo" : "an output"}, and channel ${lane?.channel ?? channel} is not one.`,
        );
      // Another servo's positions may be beyond this one's limits.
      const fitted = keys.map(({ key, spanMs }) => ({
        key: lane.channel === channel ? key : { ...key, us: key.us && clamp(key.us, lane.limits) },
        spanMs,
      }));
      return [
        lane,
        overlay(keysToAddTo(lane), fitted, this.#editor.view.playheadMs.value),
      ] as const;
    });
    if (edits.length > 0) this.finish("paste", this.outcomeOf(edits));
  }

  selectAll(): void {
    const used = this.#editor.document.lanes.value.filter(({ track }) => track);
    this.#editor.document.select(
      new Map(used.map(({ channel, keys }) => [channel, new Set(keys.keys())])),
    );
  }

  /** Selects the active lane's next or previous key, and goes to it. */
  goToKey(direction: 1 | -1): void {
    const { player, view } = this.#editor;
    const lane = this.#editor.document.activeLane.value;
    if (!lane) return;
    const [from] = this.#editor.document.selection.value.get(lane.channel) ?? [];
    const isOnIt = from !== undefined && lane.keys[from]?.timeMs === view.playheadMs.value;
    const index = isOnIt
      ? from + direction
      : countBefore(lane.keys, view.playheadMs.value) - (direction < 0 ? 1 : 0);
    const key = lane.keys[index];
    if (!key) return;
    this.#editor.document.select(new Map([[lane.channel, new Set([index])]]));
    player.seek(key.timeMs);
  }

  /** Goes to a lane. Keys that stayed selected in another would take the edits that were meant for it. */
  activate(channel: number): void {
    if (channel !== this.#editor.document.activeLane.value?.channel)
      this.#editor.document.select(NO_SELECTION);
    this.#editor.document.activeChannel.value = channel;
  }
}
