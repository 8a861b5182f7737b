import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import {
  type Clock,
  MaestroError,
  type Model,
  type SerialTransport,
  systemClock,
  type TimerOptions,
  type UsbDevice,
} from "@maestro-servo/core";
import { lockFile } from "@maestro-servo/node";
import { writeFileAtomic } from "@maestro-servo/node/internal";
import { FakeMaestro, type Snapshot, VirtualClock } from "@maestro-servo/testing";

/** The most time that is made up between commands. A busy script would make more of it slow. */
const MAX_GAP_MS = 60_000;

/** The content of `state.json`. */
interface SavedState {
  /** Milliseconds since 1970. */
  savedAt: number;
  snapshot: Snapshot;
}

/**
 * One fake board that several processes use through a file, as they would a real one.
 *
 * A process changes it only in a turn: it locks the file and loads it, and saves and unlocks as soon
 * as it waits in real time. So a command in virtual time is one turn, and one that runs until Ctrl-C
 * takes a short turn for each thing that it sends, and none for what it reads over USB.
 */
export class SharedFake {
  /** For clients. No wait on it ends while this process is waiting for its turn. */
  readonly clock: Clock;
  readonly #fake: FakeMaestro;
  readonly #path: string;
  readonly #realTime: boolean;
  /** The file as this process last read or wrote it. */
  #text: string | undefined;
  /** The time that has passed for the board while other processes, or none, had it. */
  #skippedMs = 0;
  #virtualWaits = 0;
  #queuing: Promise<void> | undefined;
  #unlock: (() => void) | undefined;
  #unsaved: unknown;

  constructor(model: Model, path: string, realTime: boolean) {
    const base = realTime ? systemClock : new VirtualClock();
    this.#path = path;
    this.#realTime = realTime;
    this.clock = { now: () => base.now(), setTimer: (...args) => this.#setTimer(base, ...args) };
    const clock = { ...this.clock, now: () => base.now() + this.#skippedMs };
    this.#fake = new FakeMaestro({ model, clock });
  }

  /** The board as it is now, to look at. */
  get current(): FakeMaestro {
    if (!this.#unlock) this.#load();
    return this.#fake;
  }

  /** The board, to change. The turn ends by itself. */
  async turn(signal?: AbortSignal): Promise<FakeMaestro> {
    if (!this.#unlock) {
      this.#queuing ??= this.#begin(signal).finally(() => {
        this.#queuing = undefined;
      });
      await this.#queuing;
    }
    return this.#fake;
  }

  /** One of the fake's USB devices, which takes turns. */
  device(device: UsbDevice): UsbDevice {
    const [read, write] = [
      device.controlTransferIn.bind(device),
      device.controlTransferOut.bind(device),
    ];
    return Object.assign(device, {
      clock: this.clock,
      controlTransferIn: async (...args: Parameters<typeof read>) => {
        await (this.#realTime ? this.current : this.turn());
        return await read(...args);
      },
      controlTransferOut: (...args: Parameters<typeof write>) =>
        this.turn().then(() => write(...args)),
    });
  }

  /** One of the fake's ports, which takes turns. */
  port(port: SerialTransport): SerialTransport {
    return {
      clock: this.clock,
      closed: port.closed,
      onData: (listener) => port.onData(listener),
      close: () => port.close(),
      write: (bytes) => this.turn().then(() => port.write(bytes)),
    };
  }

  /** Ends the last turn. It throws if any turn's changes could not be saved. */
  async finish(): Promise<void> {
    await this.#queuing?.catch(() => {});
    this.#end();
    if (this.#unsaved) throw this.#unsaved;
  }

  async #begin(signal: AbortSignal | undefined): Promise<void> {
    const folder = dirname(this.#path);
    try {
      mkdirSync(folder, { recursive: true });
    } catch (cause) {
      throw new MaestroError(
        "io",
        `Cannot make the folder ${folder} for the simulator's state. Set MAESTRO_HOME to one that you can write.`,
        { cause },
      );
    }
    const unlock = await lockFile(this.#path, { signal });
    try {
      this.#load();
    } catch (error) {
      unlock();
      throw error;
    }
    this.#unlock = unlock;
    this.#endWhenIdle();
  }

  #endWhenIdle(): void {
    setImmediate(() => this.#virtualWaits === 0 && this.#end());
  }

  #end(): void {
    if (!this.#unlock) return;
    try {
      const state: SavedState = { savedAt: Date.now(), snapshot: this.#fake.snapshot() };
      const text = JSON.stringify(state);
      writeFileAtomic(this.#path, text);
      this.#text = text;
    } catch (error) {
      this.#unsaved ??= error;
    }
    this.#unlock();
    this.#unlock = undefined;
  }

  #load(): void {
    if (!existsSync(this.#path)) return;
    try {
      const text = readFileSync(this.#path, "utf8");
      if (text === this.#text) return;
      const { savedAt, snapshot } = JSON.parse(text) as SavedState;
      this.#fake.restore(snapshot);
      this.#skippedMs += Math.min(Math.max(0, Date.now() - savedAt) || 0, MAX_GAP_MS);
      this.#text = text;
    } catch (cause) {
      throw new MaestroError(
        "invalid-file",
        `The simulator's state in ${this.#path} cannot be read (${(cause as Error).message}). Delete that file to start afresh.`,
        { cause },
      );
    }
  }

  #setTimer(base: Clock, callback: () => void, ms: number, options?: TimerOptions): () => void {
    const holdsTurn = !this.#realTime && !options?.background;
    let isPending = true;
    const settle = (): void => {
      if (isPending && holdsTurn && --this.#virtualWaits === 0) this.#endWhenIdle();
      isPending = false;
      cancel();
    };
    const start = (): void => {
      if (isPending) cancel = base.setTimer(fire, ms, options);
    };
    const fire = (): void => {
      // The time limit of a request must not run out on account of another process.
      if (this.#queuing) return void this.#queuing.then(start, start);
      settle();
      callback();
    };
    let cancel = base.setTimer(fire, ms, options);
    if (holdsTurn) this.#virtualWaits++;
    return settle;
  }
}
