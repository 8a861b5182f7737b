import type { Clock } from "@maestro-servo/core";
import type { ProblemCode, ProblemEvent, TrafficEvent } from "./events.ts";

/** Problems with one code that are shown in full, if their bytes differ. */
const EXAMPLES = 3;
/** With more kinds of problem than this at once, as from noise, each gets one example. */
const FEW_KINDS = 3;
/** The count of a flood is given after this time, and then after twice as long each time. */
const FIRST_COUNT_MS = 2000;
const LONGEST_COUNT_MS = 60_000;

interface Flood {
  shown: Set<string>;
  repeats: number;
  last: ProblemEvent;
  cancelTimer?: (() => void) | undefined;
}

/** Passes events on, but gives a flood of one problem as a few examples and then a count. */
export class FloodLimiter {
  readonly #emit: (event: TrafficEvent) => void;
  readonly #clock: Clock | undefined;
  readonly #floods = new Map<ProblemCode, Flood>();

  /** With no clock, the counts wait for `finish`. */
  constructor(emit: (event: TrafficEvent) => void, clock?: Clock) {
    this.#emit = emit;
    this.#clock = clock;
  }

  readonly add = (event: TrafficEvent): void => {
    if ("code" in event) this.#addProblem(event);
    else this.#emit(event);
  };

  #addProblem(event: ProblemEvent): void {
    const flood = this.#floods.get(event.code) ?? this.#start(event);
    const key = `${event.bytes} ${event.errors}`;
    const examples = this.#floods.size > FEW_KINDS ? 1 : EXAMPLES;
    if (flood.shown.size < examples && !flood.shown.has(key)) {
      flood.shown.add(key);
      this.#emit(event);
    } else {
      flood.repeats++;
      flood.last = event;
    }
  }

  finish(): void {
    for (const flood of this.#floods.values()) {
      flood.cancelTimer?.();
      this.#emitCount(flood);
    }
    this.#floods.clear();
  }

  #start(event: ProblemEvent): Flood {
    const flood: Flood = { shown: new Set(), repeats: 0, last: event };
    this.#floods.set(event.code, flood);
    this.#countAfter(flood, FIRST_COUNT_MS);
    return flood;
  }

  #countAfter(flood: Flood, ms: number): void {
    const count = (): void => {
      // The flood has ended, so the next such problem is shown in full again.
      if (flood.repeats === 0) this.#floods.delete(flood.last.code);
      else this.#countAfter(flood, Math.min(2 * ms, LONGEST_COUNT_MS));
      this.#emitCount(flood);
    };
    flood.cancelTimer = this.#clock?.setTimer(count, ms, { background: true });
  }

  #emitCount(flood: Flood): void {
    if (flood.repeats > 0) this.#emit({ ...flood.last, repeats: flood.repeats });
    flood.repeats = 0;
  }
}
