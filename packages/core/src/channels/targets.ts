import type { Command } from "../generated/commands.ts";

/** Targets by channel number. */
export type TargetMap = Map<number, number>;

/** The fewest commands that set some targets: one for each run of consecutive channels. */
export function targetCommands(targets: TargetMap): Command[] {
  const runs: { firstChannel: number; targets: number[] }[] = [];
  for (const [channel, target] of [...targets].sort(([a], [b]) => a - b)) {
    const run = runs.at(-1);
    if (run && run.firstChannel + run.targets.length === channel) run.targets.push(target);
    else runs.push({ firstChannel: channel, targets: [target] });
  }
  return runs.map((run) =>
    run.targets.length > 1
      ? { name: "setMultipleTargets", ...run }
      : { name: "setTarget", channel: run.firstChannel, target: run.targets[0] as number },
  );
}

/** Knows who last aimed each channel, and streams targets so that only the newest is sent. */
export class TargetBook {
  readonly #write: (targets: TargetMap) => Promise<void>;
  readonly #turns: number[] = [];
  #waiting: TargetMap = new Map();
  /** The write that will take the waiting targets. */
  #next: Promise<void> | undefined;
  #lost: Error | undefined;
  #last: Promise<unknown> = Promise.resolve();

  /** `write` resolves when the link is free again. */
  constructor(write: (targets: TargetMap) => Promise<void>) {
    this.#write = write;
  }

  /** Records a new target from somewhere. It cancels any that is waiting to be streamed. */
  claim(channel: number): void {
    this.#turns[channel] = (this.#turns[channel] ?? 0) + 1;
    this.#waiting.delete(channel);
  }

  /** Gives a test for whether the channel is still unclaimed since now. */
  watch(channel: number): () => boolean {
    const turn = this.#turns[channel];
    return () => this.#turns[channel] === turn;
  }

  stream(channel: number, target: number): Promise<void> {
    this.#waiting.set(channel, target);
    if (!this.#next) {
      this.#next = this.#last.then(() => {
        const targets = this.#waiting;
        this.#waiting = new Map();
        const lost = this.#lost;
        this.#next = this.#lost = undefined;
        if (lost) throw lost;
        return this.#write(targets);
      });
      this.#last = this.#next.catch(() => {});
    }
    return this.#next;
  }

  /** Rejects what is waiting, which must not reach a board that has been reset. */
  drop(error: Error): void {
    if (this.#next) this.#lost = error;
  }
}
