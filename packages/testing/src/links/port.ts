import type { Clock, SerialTransport } from "@maestro-servo/core";
import { BITS_PER_BYTE } from "@maestro-servo/core/protocol";

/** Hands on bytes in order, each at its own time. Those that are due together arrive together. */
class Pipe {
  readonly #clock: Clock;
  readonly #deliver: (bytes: Uint8Array) => void;
  #parcels: { at: number; bytes: ArrayLike<number> }[] = [];
  #cancel: (() => void) | undefined;

  constructor(clock: Clock, deliver: (bytes: Uint8Array) => void) {
    this.#clock = clock;
    this.#deliver = deliver;
  }

  /** `delayMs` counts from now, and `gapMs` from the bytes before. */
  send(bytes: ArrayLike<number>, delayMs: number, gapMs: number): void {
    const last = this.#parcels.at(-1)?.at ?? 0;
    this.#parcels.push({ at: Math.max(last, this.#clock.now() + delayMs) + gapMs, bytes });
    this.#wake();
  }

  clear(): void {
    this.#cancel?.();
    this.#parcels = [];
  }

  #wake(): void {
    const [first] = this.#parcels;
    if (this.#cancel || !first) return;
    const waitMs = first.at - this.#clock.now();
    if (waitMs > 0) {
      this.#cancel = this.#clock.setTimer(() => this.#flush(first.at), waitMs);
    } else {
      this.#cancel = () => {};
      queueMicrotask(() => this.#flush(first.at));
    }
  }

  #flush(dueAt: number): void {
    this.#cancel = undefined;
    const now = Math.max(dueAt, this.#clock.now());
    const due = this.#parcels.splice(0, this.#parcels.findLastIndex(({ at }) => at <= now) + 1);
    const bytes = Uint8Array.from(due.flatMap((parcel) => Array.from(parcel.bytes)));
    this.#wake();
    if (bytes.length > 0) this.#deliver(bytes);
  }
}

/** The host's end of one of a fake's serial ports. */
export class FakePort implements SerialTransport {
  readonly clock: Clock;
  readonly baudRate: number | undefined;
  readonly closed: Promise<Error | undefined>;
  isOpen = true;
  readonly #toBoard: (bytes: Uint8Array) => void;
  readonly #outgoing: Pipe;
  readonly #incoming: Pipe;
  #listener: ((bytes: Uint8Array) => void) | undefined;
  #finish!: (cause?: Error) => void;

  /** With a baud rate, bytes take their time on the wire. */
  constructor(clock: Clock, baudRate: number | undefined, toBoard: (bytes: Uint8Array) => void) {
    this.clock = clock;
    this.baudRate = baudRate;
    this.#toBoard = toBoard;
    this.#outgoing = new Pipe(clock, toBoard);
    this.#incoming = new Pipe(clock, (bytes) => this.#listener?.(bytes));
    this.closed = new Promise((resolve) => {
      this.#finish = resolve;
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.isOpen) throw new Error("The port is not open.");
    if (!this.baudRate) this.#toBoard(bytes);
    else for (const byte of bytes) this.#outgoing.send([byte], 0, this.#wireMs(1));
  }

  onData(listener: (bytes: Uint8Array) => void): void {
    this.#listener = listener;
  }

  async close(): Promise<void> {
    this.end(undefined);
  }

  toHost(bytes: readonly number[], delayMs = 0, gapMs = 0): void {
    if (this.isOpen) this.#incoming.send(bytes, delayMs, gapMs + this.#wireMs(bytes.length));
  }

  /** With a cause, the port went away, and what was still on its way to the board is lost. */
  end(cause: Error | undefined): void {
    this.isOpen = false;
    this.#incoming.clear();
    if (cause) this.#outgoing.clear();
    this.#finish(cause);
  }

  #wireMs(bytes: number): number {
    return this.baudRate ? (bytes * BITS_PER_BYTE * 1000) / this.baudRate : 0;
  }
}
