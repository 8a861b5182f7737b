import { checkNumber } from "./check.ts";
import { type Clock, MAX_WAIT_MS } from "./clock.ts";
import { MaestroError } from "./errors.ts";
import { CommandMethods } from "./generated/client.ts";
import { abortError, throwIfAborted, type WaitOptions } from "./wait.ts";

export interface KeepAliveOptions {
  /** Make it well under the board's serial timeout: a third is good. */
  intervalMs: number;
  /** Told of each beat that fails. The beats go on. */
  onError?: (error: MaestroError) => void;
}

/** The life of a client: its clock, its waits and its end. */
export abstract class Connected extends CommandMethods implements AsyncDisposable {
  readonly clock: Clock;
  /** Resolves when the client is finished: with the error if the board went away. */
  readonly closed: Promise<MaestroError | undefined>;
  readonly #sleepers = new Set<(error: Error) => void>();
  readonly #timers = new Set<() => void>();
  #finish!: (error?: MaestroError) => void;
  #failure: Error | undefined;
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(clock: Clock) {
    super();
    this.clock = clock;
    this.closed = new Promise((resolve) => {
      this.#finish = resolve;
    });
  }

  /** Sends something harmless that restarts the board's serial timeout. */
  protected abstract feedTimeout(): Promise<unknown>;
  /** Lets go of the link, rejecting what is pending with `error`. */
  protected abstract release(error: MaestroError): Promise<void>;

  /** Waits on the client's clock, which is instant on a fake. Rejects if the board goes away. */
  sleep(ms: number, { signal }: WaitOptions = {}): Promise<void> {
    return new Promise((resolve, reject) => {
      checkNumber("ms", ms, 0, MAX_WAIT_MS);
      throwIfAborted(signal);
      this.checkOpen();
      const end = (error?: Error): void => {
        cancel();
        this.#sleepers.delete(end);
        signal?.removeEventListener("abort", abort);
        if (error) reject(error);
        else resolve();
      };
      const abort = (): void => end(abortError(signal as AbortSignal));
      const cancel = this.clock.setTimer(() => end(), ms);
      this.#sleepers.add(end);
      signal?.addEventListener("abort", abort);
    });
  }

  /**
   * Keeps the board's serial timeout from firing, until the returned function is called or the
   * client closes. It runs on the event loop, so it also stops if the program hangs.
   */
  keepAlive({ intervalMs, onError }: KeepAliveOptions): () => void {
    checkNumber("intervalMs", intervalMs, 1, MAX_WAIT_MS);
    this.checkOpen();
    let busy = false;
    let cancel: () => void;
    const beat = (): void => {
      cancel = this.clock.setTimer(beat, intervalMs, { background: true });
      if (busy) return;
      busy = true;
      void this.feedTimeout()
        .catch((error) => this.#timers.has(stop) && onError?.(error))
        .finally(() => {
          busy = false;
        });
    };
    const stop = (): void => {
      cancel();
      this.#timers.delete(stop);
    };
    this.#timers.add(stop);
    beat();
    return stop;
  }

  /** Sends the commands already issued, rejects what still waits, and lets go of the link. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      const error = new MaestroError("closed", "The client was closed.");
      this.#interrupt(error, true);
      await this.release(error);
      this.#finish();
    })();
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  protected checkOpen(): void {
    if (this.#failure) throw this.#failure;
  }

  /** Called when the board goes away. `final` is false if it may come back. */
  protected lose(error: Error, final: boolean): void {
    if (final && !this.#failure) this.#finish(error as MaestroError);
    this.#interrupt(error, final);
  }

  #interrupt(error: Error, final: boolean): void {
    for (const end of this.#sleepers) end(error);
    if (!final) return;
    this.#failure ??= error;
    for (const stop of this.#timers) stop();
  }
}
