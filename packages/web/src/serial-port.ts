import { type Clock, MaestroError, type SerialTransport } from "@maestro-servo/core";
import { delay } from "@maestro-servo/core/internal";
import { DEFAULT_BAUD_RATE } from "@maestro-servo/core/protocol";
import { clockOf } from "./clock.ts";

const HAND_OVER_MS = 50;
/** How long a close waits for a write that the board does not take. */
const STALL_MS = 1000;

/** The part of Web Serial's `SerialPort` that is used. */
export interface WebSerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  /** The time that a stand-in's port runs on. */
  readonly clock?: Clock;
  getInfo(): { usbVendorId?: number | undefined; usbProductId?: number | undefined };
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}

/** The part of `navigator.serial` that is used. */
export interface WebSerial {
  getPorts(): Promise<WebSerialPort[]>;
  requestPort(options: {
    filters: { usbVendorId: number; usbProductId: number }[];
  }): Promise<WebSerialPort>;
}

/** Opens a port as a transport. `requestSerial` does this and also makes the client. */
export async function openSerialPort(
  port: WebSerialPort,
  { baudRate = DEFAULT_BAUD_RATE }: { baudRate?: number | undefined } = {},
): Promise<SerialTransport> {
  await port.open({ baudRate }).catch((cause: Error) => {
    throw new MaestroError(
      "busy",
      `The port did not open (${cause.message}). Close what has it; on Linux, join the dialout group.`,
      { cause },
    );
  });
  const clock = clockOf(port);
  const writer = (port.writable as WritableStream<Uint8Array>).getWriter();
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let listener: ((bytes: Uint8Array) => void) | undefined;
  let closing = false;

  /** Reads until the port is closed or lost. Both locks must be released before it can close. */
  const run = async (): Promise<Error | undefined> => {
    let cause: Error | undefined;
    // After a framing, parity or overrun error there is a new stream. After a loss there is none.
    for (
      let stream = port.readable, last: unknown;
      stream && stream !== last && !closing;
      stream = port.readable
    ) {
      last = stream;
      reader = stream.getReader();
      try {
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read())
          listener?.(chunk.value);
      } catch (error) {
        cause = error as Error;
      }
      reader.releaseLock();
      if (cause?.name === "NetworkError") break;
    }
    const lost = closing ? undefined : (cause ?? new Error("the port closed"));
    // Closing the writer sends what it still holds. Either step fails on a port that is lost.
    const abort = (): Promise<void> => writer.abort().catch(() => {});
    const cancel = clock.setTimer(abort, STALL_MS);
    await (lost ? abort() : writer.close().catch(() => {}));
    cancel();
    writer.releaseLock();
    // Chromium's close discards what the system has accepted but not yet handed to the device.
    if (!lost) await delay(clock, HAND_OVER_MS);
    await port.close().catch(() => {});
    return lost;
  };
  const closed = run();

  return {
    baudRate,
    clock,
    closed,
    write: (bytes) => writer.write(bytes),
    onData(callback) {
      listener = callback;
    },
    async close() {
      closing = true;
      await reader?.cancel().catch(() => {});
      await closed;
    },
  };
}
