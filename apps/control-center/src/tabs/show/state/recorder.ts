// Records one lane from the slider or a gamepad, while the others play.

import type { ServoKey, Show } from "@maestro-servo/show";
import { computed, signal } from "@preact/signals";
import type { KeptProject } from "../../../state/kept-project.ts";
import type { Workspace } from "../../../state/workspace.ts";
import { FirstMoved } from "../model/gamepad.ts";
import { ON } from "../model/keys.ts";
import { type Lane, laneOf, valueAt, withKeys } from "../model/lanes.ts";
import { withTake } from "../model/take.ts";
import type { ShowDocument } from "./document.ts";
import type { Player } from "./player.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  document: ShowDocument;
  player: Player;
}

const COUNT_FROM = 3;
const COUNT_MS = 600;

export interface Take {
  channel: number;
  /** What is left of the count before it starts. */
  count: number;
  /** From the first touch on. It grows in place. */
  samples: readonly ServoKey[];
}

export class Recorder {
  readonly #editor: Needs;
  readonly #workspace: Workspace;

  readonly take = signal<Take | undefined>(undefined);
  /** Where the user is holding the lane. Until that is somewhere, the lane keeps what it has. */
  readonly hand = signal<number | undefined>(undefined);
  readonly reversesGamepad = signal(false);
  readonly isRecording = computed(() => this.take.value !== undefined);

  constructor(editor: Needs) {
    this.#editor = editor;
    this.#workspace = editor.workspace;
  }

  #readGamepad(control: FirstMoved, { type, limits: { min, max } }: Lane): void {
    const read = control.read(navigator.getGamepads?.() ?? []);
    if (read === undefined) return;
    const share = this.reversesGamepad.value ? 1 - read : read;
    // A stick rests in the middle, which must be off.
    this.hand.value =
      type === "output" ? (share > 0.6 ? ON : 0) : Math.round(min + share * (max - min));
  }

  /**
   * Another tab may have edited the show meanwhile. If it has deleted it, the show comes back as it
   * `was`. The project is given, since a Disconnect closes it before the recording ends.
   */
  #keep(kept: KeptProject, was: Show, channel: number, samples: readonly ServoKey[]): void {
    const { shows, settings } = kept.project.value;
    const before = shows.find(({ name }) => name === was.name);
    const show = before ?? was;
    const track = show.tracks.find((each) => each.channel === channel);
    const lane = laneOf(channel, settings.channels[channel], track);
    if (!lane) return;
    const after = withKeys(show, lane, withTake(lane, samples, show.lengthMs).keys);
    const reveal = this.#editor.document.revealOnUndo([{ before, after }]);
    const changed = before ? shows.with(shows.indexOf(before), after) : [...shows, after];
    kept.edit("record", { shows: changed }, { reveal });
  }

  async record(lane: Lane): Promise<void> {
    const show = this.#editor.document.openShow();
    const { kept } = this.#workspace.project;
    const { channel } = lane;
    const samples: ServoKey[] = [];
    const control = new FirstMoved();
    const prepare = async (signal: AbortSignal): Promise<void> => {
      for (let count = COUNT_FROM; count > 0 && !signal.aborted; count--) {
        this.take.value = { channel, count, samples };
        this.#readGamepad(control, lane);
        await new Promise<void>((resolve) => {
          this.#workspace.board.client().clock.setTimer(resolve, COUNT_MS);
          signal.addEventListener("abort", () => resolve());
        });
      }
    };
    const onTime = (exactMs: number): void => {
      const timeMs = Math.floor(exactMs);
      this.#readGamepad(control, lane);
      this.#editor.player.moveChannel(lane, this.hand.value ?? valueAt(lane, timeMs));
      if (this.hand.value !== undefined && timeMs > (samples.at(-1)?.timeMs ?? -1))
        samples.push({ timeMs, us: this.hand.value });
      this.take.value = { channel, count: 0, samples };
    };
    // A recording is stored only when it ends.
    const askFirst = (event: Event): unknown => samples.length > 0 && event.preventDefault();
    addEventListener("beforeunload", askFirst);
    this.hand.value = undefined;
    this.take.value = { channel, count: COUNT_FROM, samples };
    try {
      await this.#editor.player.play({ channel, prepare, onTime });
    } finally {
      removeEventListener("beforeunload", askFirst);
      const hasRun = this.take.value?.count === 0;
      this.take.value = undefined;
      // However it ended, as by an unplug, what was performed is kept.
      if (samples.length > 0) this.#keep(kept, show, channel, samples);
      else if (hasRun)
        this.#workspace.messages.notify("done", "Nothing was moved, so the lane is as it was.");
    }
  }
}
