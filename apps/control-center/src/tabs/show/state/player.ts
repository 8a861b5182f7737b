// Moves the servos: to the playhead while the show is still, and along with it while it plays.

import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { quoted } from "@maestro-servo/project/internal";
import { playShow, type Show, trackAt } from "@maestro-servo/show";
import { us } from "@maestro-servo/web";
import { computed, signal } from "@preact/signals";
import type { Workspace } from "../../../state/workspace.ts";
import { type Lane, playable, typeOf } from "../model/lanes.ts";
import type { ShowDocument } from "./document.ts";
import type { ShowSound } from "./sound.ts";
import { Stopwatch } from "./stopwatch.ts";
import type { View } from "./view.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  document: ShowDocument;
  view: View;
  audio: ShowSound;
}

/** A lane that is played by hand, while the show plays the others. */
export interface Solo {
  channel: number;
  /** Comes before the show starts. */
  prepare(signal: AbortSignal): Promise<void>;
  onTime(timeMs: number): void;
}

export class Player {
  readonly #editor: Needs;
  readonly #workspace: Workspace;

  readonly isLooping = signal(false);
  readonly movesServos = signal(true);
  readonly isPlaying = computed(() => this.#workspace.driving.driver.value?.kind === "show");

  readonly whyNoPlaying = computed(() => {
    const isReading =
      this.#editor.document.show.value?.sound !== undefined &&
      !this.#editor.audio.sound.value &&
      !this.#editor.audio.soundProblem.value;
    return (
      this.#workspace.board.whyNoBoard.value ?? (isReading && "The sound is still being read.")
    );
  });

  #running: { stopwatch: Stopwatch; canSeek: boolean } | undefined;

  constructor(editor: Needs) {
    this.#editor = editor;
    this.#workspace = editor.workspace;
  }

  #send(channel: number, target: number): void {
    const { board, driving, live } = this.#workspace;
    const isAnothers =
      driving.isScriptRunning.value || (driving.driver.value && !this.isPlaying.value);
    if (!this.movesServos.value || isAnothers || board.whyNoBoard.value) return;
    if (live.channels.peek()[channel]?.target !== target) void live.setTarget(channel, target);
  }

  /** Moves one lane's channel, if the board has it as that kind of channel. */
  moveChannel({ channel, type }: Lane, value: number): void {
    if (typeOf(this.#workspace.board.inForce.value.channels[channel]) !== type) return;
    this.#send(channel, type === "servo" ? us(value) : value && OUTPUT_HIGH);
  }

  /** Puts the servos where the show has them at the playhead. Their own speed limits hold, so a leap is no jerk. */
  pose(): void {
    const shown = this.#editor.document.preview.value?.show ?? this.#editor.document.show.value;
    if (!shown || this.isPlaying.value) return;
    for (const track of playable(shown, this.#workspace.board.inForce.value.channels).tracks)
      this.#send(track.channel, us(trackAt(track, this.#editor.view.playheadMs.value)));
  }

  seek(timeMs: number): void {
    const { view } = this.#editor;
    if (this.#running && !this.#running.canSeek) return;
    view.playheadMs.value = view.inShow(timeMs);
    this.#running?.stopwatch.runFrom(view.playheadMs.value);
    view.reveal(view.playheadMs.value);
    this.pose();
  }

  #advance(stopwatch: Stopwatch, solo: Solo | undefined): number {
    const { view } = this.#editor;
    let timeMs = stopwatch.now();
    if (timeMs >= view.lengthMs.value && this.isLooping.value && !solo) {
      timeMs = 0;
      stopwatch.runFrom(0);
    }
    // A user who has scrolled away from the playhead is left there.
    const x = view.xOf(view.playheadMs.value);
    if (x >= 0 && x <= view.widthPx.value) view.reveal(timeMs);
    view.playheadMs.value = view.inShow(timeMs);
    solo?.onTime(view.playheadMs.value);
    return timeMs;
  }

  async #run(signal: AbortSignal, solo: Solo | undefined): Promise<void> {
    const { audio, view } = this.#editor;
    const { board, driving } = this.#workspace;
    const { name } = this.#editor.document.openShow();
    const heard = audio.sound.value;
    /** Undefined once it is another show, or has another sound. */
    const current = computed((): Show | undefined => {
      if (this.#editor.document.show.value?.name !== name || audio.sound.value !== heard)
        return undefined;
      const { tracks, ...rest } = playable(
        this.#editor.document.show.value,
        board.inForce.value.channels,
      );
      const moved = tracks.filter(
        ({ channel }) => this.movesServos.value && channel !== solo?.channel,
      );
      return { ...rest, tracks: moved };
    });
    let problem: Error | undefined;
    const stopwatch = new Stopwatch(board.client().clock, heard, (trouble) => {
      problem = trouble;
      if (this.#running?.stopwatch === stopwatch) void driving.stop();
    });
    let stale = new AbortController();
    const unsubscribe = current.subscribe(() => stale.abort());
    signal.addEventListener("abort", () => stopwatch.stop());
    this.#running = { stopwatch, canSeek: !solo };
    try {
      await solo?.prepare(signal);
      if (!signal.aborted) stopwatch.runFrom(view.playheadMs.value);
      // An edit starts it afresh, on the same stopwatch.
      while (current.value && !signal.aborted) {
        stale = new AbortController();
        const either = AbortSignal.any([signal, stale.signal]);
        await playShow(board.client(), current.value, {
          signal: either,
          timeMs: () => this.#advance(stopwatch, solo),
        }).catch((error) => {
          if (!either.aborted || error.code !== "aborted") throw error;
        });
        if (!stale.signal.aborted) break;
      }
    } finally {
      unsubscribe();
      stopwatch.stop();
      this.#running = undefined;
    }
    if (problem) throw problem;
  }

  /** Plays from the playhead, or from the start if that is at the end. */
  async play(solo?: Solo): Promise<void> {
    const { view } = this.#editor;
    if (this.whyNoPlaying.value) throw new Error(this.whyNoPlaying.value);
    const { name, lengthMs } = this.#editor.document.openShow();
    if (view.playheadMs.value >= lengthMs) view.playheadMs.value = 0;
    view.reveal(view.playheadMs.value);
    const label = `${solo ? "Recording" : "Playing"} ${quoted(name)}`;
    await this.#workspace.driving.drive({ kind: "show", label }, (signal) =>
      this.#run(signal, solo),
    );
  }

  playOrPause(): Promise<void> {
    return this.isPlaying.value ? this.#workspace.driving.stop() : this.play();
  }
}
