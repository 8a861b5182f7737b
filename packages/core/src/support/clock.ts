export interface TimerOptions {
  /** A background timer neither keeps a program alive nor makes a virtual clock run. */
  background?: boolean | undefined;
}

/** The source of time for every wait. A fake board supplies a virtual one. */
export interface Clock {
  /** Milliseconds from any fixed moment. Never goes back. */
  now(): number;
  /** Calls `callback` once, after `ms`. Returns a function that cancels it. */
  setTimer(callback: () => void, ms: number, options?: TimerOptions): () => void;
}

/** The longest wait that `setTimeout` takes. A longer one would fire at once. */
export const MAX_WAIT_MS = 0x7fffffff;

/** Timers, and the clocks of some browsers, are no finer than this. */
export const TIMER_RESOLUTION_MS = 1;

/** Real time. */
export const systemClock: Clock = {
  now: () => performance.now(),
  setTimer(callback, ms, options) {
    const timer = setTimeout(callback, Math.min(ms, MAX_WAIT_MS));
    if (options?.background) (timer as { unref?: () => void }).unref?.();
    return () => clearTimeout(timer);
  },
};

/** A wait that nothing can cut short. A client's `sleep` is the one that can be aborted. */
export const delay = (clock: Clock, ms: number): Promise<void> =>
  new Promise((resolve) => clock.setTimer(resolve, ms));
