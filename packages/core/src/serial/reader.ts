import type { Clock } from "../clock.ts";
import { MaestroError } from "../errors.ts";
import { describe, emitTrace } from "../trace.ts";
import { Inbox } from "./inbox.ts";
import { type Request, replySize, type Station } from "./request.ts";

/** Longer than the 16 ms for which a USB serial adapter may hold bytes back. */
export const QUIET_MS = 20;
const MAX_ROUNDS = 6;
const MAX_PROBES = 5;

function silence({ timeoutMs }: Station): MaestroError {
  return new MaestroError(
    "timeout",
    `The board did not answer within ${timeoutMs} ms. A new board ignores its Command Port until its serial mode is set to Dual Port; ` +
      "or this is the TTL Port; or the CRC setting or the device number differs; or a UART link needs detectBaud or another baud rate. " +
      "Run `maestroctl doctor` to find out.",
  );
}

function outOfStep(): MaestroError {
  return new MaestroError(
    "bad-reply",
    "The bytes received do not match the query, so they were discarded. Try again, and check that nothing else talks on this line.",
  );
}

/**
 * Matches received bytes to queries. Replies have no frame or tag, so all that it can go by is
 * their order and their count. It keeps count of the bytes that the line still owes.
 */
export class ReplyReader {
  readonly inbox: Inbox;
  readonly #clock: Clock;
  #trusted = true;
  #owed = 0;
  #probes = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.inbox = new Inbox(clock);
  }

  /** False after a failed batch, or bytes that nobody asked for. */
  get inStep(): boolean {
    return this.#trusted && this.inbox.length === 0;
  }

  distrust(): void {
    this.#trusted = false;
  }

  /** Gives each request's values. One missing byte shifts all later ones, so all fail together. */
  async read(batch: Request[], station: Station, wireMs: number): Promise<number[][]> {
    const size = batch.reduce((sum, request) => sum + replySize(request), 0);
    await this.inbox.fill(size, station.timeoutMs + wireMs);
    const bytes = this.inbox.take();
    const values = bytes.length === size && this.#decode(batch, bytes);
    if (values) return values;
    this.#trusted = false;
    this.#owed = Math.max(0, size - bytes.length);
    this.#trace(station, bytes, "discarded");
    if (bytes.length >= size) throw outOfStep();
    if (bytes.length === 0) throw silence(station);
    throw new MaestroError(
      "timeout",
      `Only ${bytes.length} of ${size} reply bytes came in time. Try again, and check the cable.`,
    );
  }

  #decode(batch: Request[], bytes: number[]): number[][] | false {
    let at = 0;
    let possible = true;
    const values = batch.map(({ packets, reply, station }) =>
      packets.map(({ command }) => {
        const size = reply?.bytes ?? 0;
        const value = (bytes[at] as number) | (size > 1 ? (bytes[at + 1] as number) << 8 : 0);
        possible &&= value <= (reply?.max ?? 0);
        if (station.trace)
          this.#trace(station, bytes.slice(at, at + size), `${describe(command)}: ${value}`);
        at += size;
        return value;
      }),
    );
    return possible && values;
  }

  /**
   * Probes until no old reply can be on its way. That is so when every owed byte has come and
   * the line is quiet. If some were lost, it takes two rounds in a row that get exactly their own
   * replies; each round sends a different number of probes, so a line that lags cannot pass.
   */
  async resynchronize(
    station: Station,
    probe: (count: number) => Promise<unknown>,
    wireMs: (bytes: number) => number,
  ): Promise<void> {
    let exactRounds = 0;
    let silentRounds = 0;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.#discard(station);
      this.#probes = (this.#probes % MAX_PROBES) + 1;
      const probes = this.#probes;
      this.#owed += probes;
      await probe(probes);
      const limitMs = station.timeoutMs + wireMs(probes);
      await this.inbox.fill(exactRounds ? probes : this.#owed, limitMs);
      const quiet = await this.inbox.quiet(QUIET_MS + wireMs(1), limitMs);
      const owed = this.#owed;
      const bytes = this.#discard(station);
      const answered = quiet && bytes.slice(-probes).every((byte) => byte <= 1);
      exactRounds = answered && bytes.length === probes ? exactRounds + 1 : 0;
      if ((answered && bytes.length === owed) || exactRounds === 2) {
        this.#trusted = true;
        this.#owed = this.#probes = 0;
        return;
      }
      // One silent round is not enough: a half Mini SSC packet in the board swallows a probe.
      silentRounds = bytes.length ? 0 : silentRounds + 1;
      if (silentRounds === 2) throw silence(station);
    }
    throw outOfStep();
  }

  #discard(station: Station): number[] {
    const bytes = this.inbox.take();
    this.#trusted = false;
    this.#owed = Math.max(0, this.#owed - bytes.length);
    this.#trace(station, bytes, "synchronizing");
    return bytes;
  }

  #trace({ trace }: Station, bytes: number[], text: string): void {
    if (trace && bytes.length) emitTrace(trace, "receive", bytes, text, this.#clock.now());
  }
}
