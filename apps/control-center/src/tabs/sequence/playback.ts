import { quoted, triggerChannels } from "@maestro-servo/project/internal";
import { playSequence, type Sequence, type Settings } from "@maestro-servo/web/settings";
import { effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Workspace } from "../../state/workspace.ts";
import { isSame } from "../../storage/merge.ts";

/** What this file uses of the Sequence tab. */
interface Needs {
  workspace: Workspace;
  playback: Playback;
  shown: ReadonlySignal<number>;
  sequence: ReadonlySignal<Sequence | undefined>;
  drivesOf(sequence: Sequence): readonly number[] | undefined;
}

export const lengthOf = (frames: Sequence["frames"]): number =>
  frames.reduce((sum, { durationMs }) => sum + durationMs, 0);

/** The board's settings, with the sound's trigger pins as inputs, so that no frame pulls one low. */
function playingSettings({ board, project }: Workspace): Settings {
  const settings = board.inForce.peek();
  const pins = triggerChannels(project.current.peek().soundModule);
  const channels = settings.channels.map((channel, index) =>
    pins.includes(index) ? { ...channel, mode: "input" as const } : channel,
  );
  return { ...settings, channels };
}

/** Where the sequence at `index` is after an edit, or -1 if it was deleted. */
function follow(before: readonly Sequence[], after: readonly Sequence[], index: number): number {
  if (after.length === before.length) return index;
  const found = after.indexOf(before[index] as Sequence);
  if (found >= 0) return found;
  // Another tab's edit brings copies.
  return isSame(after[index], before[index])
    ? index
    : after.findIndex((other) => isSame(other, before[index]));
}

/** Plays a sequence as it is from moment to moment: an edit starts it again from where it was. */
class Player {
  readonly #workspace: Workspace;
  readonly #sequencer: Needs;
  #list: Sequence[];
  #index: number;
  #round = new AbortController();
  /** When the round would have begun, for the frames as they are now. */
  #startedAt: number;
  #frame = 0;
  /** A servo that was stopped stays off, also in later rounds. */
  readonly #stopped = new Set<number>();

  constructor(sequencer: Needs) {
    const { workspace, shown } = sequencer;
    this.#workspace = workspace;
    this.#sequencer = sequencer;
    this.#list = workspace.project.settings.peek().sequences;
    this.#index = shown.peek();
    this.#startedAt = workspace.board.client().clock.now();
  }

  get #sequence(): Sequence | undefined {
    return this.#list[this.#index];
  }

  async run(signal: AbortSignal): Promise<void> {
    const stops = [
      effect(() => this.#onEdit(this.#workspace.project.settings.value.sequences)),
      this.#workspace.live.onTurnOff((channel) => this.#stopped.add(channel)),
    ];
    try {
      while (await this.#playRound(signal));
    } finally {
      for (const stop of stops) stop();
      this.#sequencer.playback.playhead.value = undefined;
    }
  }

  #onEdit(list: Sequence[]): void {
    const old = this.#sequence;
    this.#index = follow(this.#list, list, this.#index);
    this.#list = list;
    const frames = this.#sequence?.frames ?? [];
    if (!old || isSame(old, this.#sequence)) return;
    const moved = frames.indexOf(old.frames[this.#frame] as (typeof frames)[0]);
    const frame = moved < 0 ? this.#frame : moved;
    this.#startedAt +=
      lengthOf(old.frames.slice(0, this.#frame)) - lengthOf(frames.slice(0, frame));
    this.#frame = frame;
    this.#round.abort();
  }

  /** Gives true if there is more to play. */
  async #playRound(signal: AbortSignal): Promise<boolean> {
    const { board, messages } = this.#workspace;
    const played = this.#sequence;
    if (!played?.frames.length || signal.aborted) return false;
    const { clock } = board.client();
    const lengthMs = lengthOf(played.frames);
    const { channels, serialTimeoutMs } = playingSettings(this.#workspace);
    // The player leaves inputs alone.
    const modes = channels.map((channel, index) =>
      this.#stopped.has(index) ? { ...channel, mode: "input" as const } : channel,
    );
    const round = new AbortController();
    this.#round = round;
    try {
      const result = await playSequence(
        board.client(),
        { ...played, drives: this.#sequencer.drivesOf(played) },
        {
          settings: { channels: modes, serialTimeoutMs },
          startMs: Math.max(0, clock.now() - this.#startedAt),
          signal: AbortSignal.any([signal, round.signal]),
          onFrame: (_, frame) => {
            this.#frame = frame;
            this.#sequencer.playback.playhead.value = { sequence: this.#index, frame };
          },
        },
      );
      if (result.reason === "stopped" && result.channels.some((lost) => !this.#stopped.has(lost))) {
        messages.notify(
          "error",
          `${quoted(played.name)} was cut short, because the board stopped its servos. The Errors tab may say why.`,
        );
        return false;
      }
    } catch (error) {
      if (!round.signal.aborted || (error as { code?: unknown }).code !== "aborted") throw error;
      return true;
    }
    const hasServos = played.frames.some(({ targets }) =>
      targets.some((target, channel) => target && modes[channel]?.mode !== "input"),
    );
    if (
      !this.#sequencer.playback.loop.peek() ||
      lengthMs === 0 ||
      (this.#stopped.size > 0 && !hasServos)
    )
      return false;
    // Each round is timed from the first, and rounds that were missed whole are left out.
    this.#startedAt +=
      lengthMs * Math.max(1, Math.floor((clock.now() - this.#startedAt) / lengthMs));
    this.#frame = 0;
    return true;
  }
}

export class Playback {
  readonly #sequencer: Needs;
  readonly #workspace: Workspace;

  readonly loop = signal(false);
  /** The numbers of the sequence and frame that are playing. */
  readonly playhead = signal<{ sequence: number; frame: number } | undefined>(undefined);

  constructor(sequencer: Needs) {
    this.#sequencer = sequencer;
    this.#workspace = sequencer.workspace;
  }

  async play(): Promise<void> {
    if (!this.#sequencer.sequence.value) return;
    const label = `Playing ${quoted(this.#sequencer.sequence.value.name)}`;
    await this.#workspace.driving.drive({ kind: "sequence", label }, (signal) =>
      new Player(this.#sequencer).run(signal),
    );
  }

  /** Sends the servos to one frame. */
  async loadFrame(index: number): Promise<void> {
    const { board, driving } = this.#workspace;
    const shownNow = this.#sequencer.sequence.value;
    const frame = shownNow?.frames[index];
    if (!shownNow || !frame) return;
    const one = {
      ...shownNow,
      drives: this.#sequencer.drivesOf(shownNow),
      frames: [{ ...frame, durationMs: 0 }],
    };
    await driving.drive({ kind: "frame", label: `Going to ${quoted(frame.name)}` }, (signal) =>
      playSequence(board.client(), one, {
        settings: playingSettings(this.#workspace),
        signal,
      }),
    );
  }
}
