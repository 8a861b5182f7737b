import {
  type ChannelStatus,
  type ErrorFlag,
  errorFlags,
  type PerformanceFlag,
  type Status,
  streamTarget,
} from "@maestro-servo/web";
import { batch, signal } from "@preact/signals";
import { isSame } from "../storage/merge.ts";
import type { Board } from "./board.ts";
import type { Link } from "./link.ts";
import type { Messages } from "./messages.ts";

/** What this file uses of the workspace. */
interface Needs {
  messages: Messages;
  board: Board;
}

const POLL_MS = 33;
export const HISTORY_SECONDS = 10;

/** A limit is undefined over serial until this page has set it. */
export type LiveChannel = Pick<ChannelStatus, "position" | "target"> & Partial<ChannelStatus>;

/** Sets a signal only if its content differs, so that a still board redraws nothing. */
function update<T>(target: { value: T }, value: T): void {
  if (!isSame(target.value, value)) target.value = value;
}

export class Live {
  readonly #workspace: Needs;

  readonly channels = signal<readonly LiveChannel[]>([]);
  readonly script = signal<Partial<Status["script"]>>({});
  readonly isAtBreakpoint = signal(false);
  readonly activeErrors = signal<readonly ErrorFlag[]>([]);
  readonly counts = signal<Partial<Record<ErrorFlag | PerformanceFlag, number>>>({});
  /** A bit stays set until it is cleared, so only with this on does a repeat of an error count. */
  readonly autoClear = signal(false);
  /** Recent positions, oldest first. It changes with `channels`. */
  readonly history: { seconds: number; positions: number[] }[] = [];

  /** For each channel, the writes from this page that have started and those that have ended. */
  readonly #writes: { started: number; ended: number }[] = [];

  readonly #turnOffListeners = new Set<(channel: number) => void>();

  constructor(workspace: Needs) {
    this.#workspace = workspace;
  }

  #tally(flags: readonly (ErrorFlag | PerformanceFlag)[]): void {
    for (const flag of flags)
      this.counts.value = { ...this.counts.value, [flag]: (this.counts.value[flag] ?? 0) + 1 };
  }

  /** Shows a value at once, and keeps a poll that was already under way from putting the old one back. */
  async change(
    channel: number,
    values: Partial<LiveChannel>,
    write: () => Promise<unknown>,
  ): Promise<void> {
    const record = this.#writes[channel] ?? { started: 0, ended: 0 };
    this.#writes[channel] = record;
    record.started++;
    this.channels.value = this.channels.value.map((entry, index) =>
      index === channel ? { ...entry, ...values } : entry,
    );
    await this.#workspace.messages.attempt(write);
    record.ended++;
  }

  /** Tells of each channel that the user turns off. Returns a function that stops. */
  onTurnOff(listener: (channel: number) => void): () => void {
    this.#turnOffListeners.add(listener);
    return () => this.#turnOffListeners.delete(listener);
  }

  setTarget(channel: number, target: number): Promise<void> {
    if (target === 0) for (const listener of this.#turnOffListeners) listener(channel);
    return this.change(channel, { target }, () =>
      streamTarget(this.#workspace.board.client(), channel, target),
    );
  }

  async clearErrors(): Promise<void> {
    const flags = errorFlags(await this.#workspace.board.client().getErrors());
    this.#tally(flags.filter((flag) => !this.activeErrors.value.includes(flag)));
    this.activeErrors.value = [];
  }

  async #pollOnce({ maestro, usb, fake }: Link): Promise<void> {
    if (this.#workspace.board.task.peek()?.pausesPolling) return;
    const settled = this.#writes.map(({ ended }) => ended);
    const status = await usb?.getStatus();
    const [positions, isRunning] = status
      ? [status.channels.map(({ position }) => position)]
      : await Promise.all([maestro.getPositions(), maestro.isScriptRunning()]);
    const last = this.history.at(-1)?.positions;
    const seconds = performance.now() / 1000;
    this.history.push({ seconds, positions });
    this.history.splice(
      0,
      this.history.findIndex((sample) => sample.seconds >= seconds - HISTORY_SECONDS),
    );
    batch(() => {
      const next = positions.map((position, index) => {
        const old = this.channels.value[index];
        if (old && (this.#writes[index]?.started ?? 0) > (settled[index] ?? 0))
          return { ...old, position };
        // Serial cannot read a target, but a servo that is still has reached it.
        const isStill =
          position === last?.[index] && position === this.history.at(-10)?.positions[index];
        return (
          status?.channels[index] ?? {
            ...old,
            position,
            target: old && !isStill ? old.target : position,
          }
        );
      });
      this.channels.value = next.map((now, index) => {
        const old = this.channels.value[index];
        return old && isSame(old, now) ? old : now;
      });
      this.isAtBreakpoint.value = fake?.atBreakpoint ?? false;
      update(this.script, status?.script ?? { state: isRunning ? "running" : "stopped" });
      if (!status) return;
      this.#tally([
        ...status.errorFlags.filter((flag) => !this.activeErrors.value.includes(flag)),
        ...status.performanceFlags,
      ]);
      update(this.activeErrors, status.errorFlags);
    });
    if (this.autoClear.value && (!status || status.errors)) await this.clearErrors();
  }

  /** Reads the board once, and then for as long as it is connected. Reading moves nothing. */
  async startPolling(link: Link): Promise<void> {
    this.history.length = 0;
    await this.#pollOnce(link);
    const next = (): void => {
      timer = setTimeout(
        () =>
          void this.#workspace.messages
            .attempt(() => this.#pollOnce(link))
            .then(() => isOpen && next()),
        POLL_MS,
      );
    };
    let timer: number;
    let isOpen = true;
    next();
    void link.maestro.closed.then(() => {
      isOpen = false;
      clearTimeout(timer);
    });
  }

  forgetLiveState(): void {
    batch(() => {
      this.channels.value = [];
      this.activeErrors.value = [];
      this.counts.value = {};
    });
  }
}
