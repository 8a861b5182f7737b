/** Every channel's position, from `timeMs` until the next sample. */
export interface Sample {
  timeMs: number;
  positions: readonly number[];
}

/** A recording of a fake's positions, with a sample at each moment that one changed. */
export class Timeline {
  /** True once the oldest samples have been dropped to keep within `maxSamples`. */
  truncated = false;
  /** Ends the recording. */
  readonly stop: () => void;
  readonly #catchUp: () => void;
  readonly #maxSamples: number;
  #samples: Sample[] = [];

  /** @internal */
  constructor(maxSamples: number, catchUp: () => void, stop: () => void) {
    this.#maxSamples = maxSamples;
    this.#catchUp = catchUp;
    this.stop = stop;
  }

  /** Oldest first. Times are the fake's clock's. */
  get samples(): readonly Sample[] {
    this.#catchUp();
    return this.#samples;
  }

  /** The positions at a time, or undefined if that is before the recording. */
  at(timeMs: number): readonly number[] | undefined {
    return this.samples.findLast((sample) => sample.timeMs <= timeMs)?.positions;
  }

  /** One channel's first position, and each change to it. */
  channel(channel: number): { timeMs: number; position: number }[] {
    const points = this.samples.map(({ timeMs, positions }) => ({
      timeMs,
      position: positions[channel] ?? 0,
    }));
    return points.filter(({ position }, index) => position !== points[index - 1]?.position);
  }

  /** @internal */
  add(sample: Sample): void {
    const last = this.#samples.at(-1);
    if (last?.positions.every((position, channel) => position === sample.positions[channel]))
      return;
    if (this.#samples.push(sample) <= this.#maxSamples) return;
    this.#samples = this.#samples.slice(Math.ceil(this.#maxSamples / 10));
    this.truncated = true;
  }
}
