import { readSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { MaestroError, type SerialTransport } from "@maestro-servo/core";
import { DEFAULT_BAUD_RATE } from "@maestro-servo/core/protocol";

const OPEN_TIMEOUT_MS = 5000;
const READ_BYTES = 1024;

/** The part of a serialport binding's port that is used. Only Unix ports have a poller. */
interface BindingPort {
  readonly fd: number | null;
  readonly poller?: { once(event: "readable", listener: (error: Error | null) => void): unknown };
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  drain(): Promise<void>;
  close(): Promise<void>;
}

/** The binding's errors have no code, only text, which differs by system. */
function explain(cause: unknown, path: string): MaestroError {
  const { message } = cause as Error;
  const error = (code: MaestroError["code"], text: string): MaestroError =>
    new MaestroError(code, text, { cause });
  if (/no such|not found/i.test(message))
    return error(
      "not-found",
      `There is no port ${path}. Check the cable; \`maestroctl list\` shows the ports.`,
    );
  if (/lock|busy|access denied/i.test(message))
    return error(
      "busy",
      `Another program has ${path} open. Close it; on Linux, \`fuser -v ${path}\` names it.`,
    );
  if (/permission|not permitted/i.test(message)) {
    return error(
      "permission-denied",
      `You may not open ${path}. On Linux, join the dialout group and log in again, or install the udev rule that \`maestroctl doctor\` names.`,
    );
  }
  if (/ioctl|directory/i.test(message))
    return error("not-found", `${path} is not a serial port. \`maestroctl list\` shows the ports.`);
  return error("io", `Cannot open ${path}: ${message}`);
}

const wouldBlock = (error: unknown): boolean =>
  ["EAGAIN", "EINTR"].includes((error as NodeJS.ErrnoException).code ?? "");

/**
 * On Unix, this reads and writes the binding's non-blocking descriptor directly. That saves two
 * trips through the thread pool for each query. It also notices a hang-up, whose empty read the
 * binding would retry for ever.
 */
class NodeSerialPort implements SerialTransport {
  readonly baudRate: number;
  readonly closed: Promise<Error | undefined>;
  readonly #port: BindingPort;
  readonly #buffer = Buffer.alloc(READ_BYTES);
  #listener: ((bytes: Uint8Array) => void) | undefined;
  #finish!: (cause?: Error) => void;
  #ending: Promise<void> | undefined;

  constructor(port: BindingPort, baudRate: number) {
    this.#port = port;
    this.baudRate = baudRate;
    this.closed = new Promise((resolve) => {
      this.#finish = resolve;
    });
    if (port.poller) port.poller.once("readable", this.#onReadable);
    else this.#readLoop().catch((error) => this.#end(error));
  }

  onData(listener: (bytes: Uint8Array) => void): void {
    this.#listener = listener;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let sent = 0; sent < bytes.length; ) {
      if (this.#ending) throw new Error("The port is not open.");
      if (!this.#port.poller) return await this.#port.write(Buffer.from(bytes));
      try {
        sent += writeSync(this.#port.fd as number, bytes, sent);
      } catch (error) {
        if (!wouldBlock(error)) throw error;
        await sleep(2);
      }
    }
  }

  close(): Promise<void> {
    return this.#end(undefined);
  }

  readonly #onReadable = (error: Error | null): void => {
    if (this.#ending) return;
    let count = 0;
    try {
      if (error) throw error;
      count = readSync(this.#port.fd as number, this.#buffer, 0, READ_BYTES, null);
      if (count === 0) throw new Error("the port hung up");
    } catch (cause) {
      if (!wouldBlock(cause)) return void this.#end(cause as Error);
    }
    this.#port.poller?.once("readable", this.#onReadable);
    if (count > 0) this.#listener?.(this.#buffer.subarray(0, count));
  };

  async #readLoop(): Promise<void> {
    while (!this.#ending) {
      const { bytesRead } = await this.#port.read(this.#buffer, 0, READ_BYTES);
      this.#listener?.(this.#buffer.subarray(0, bytesRead));
    }
  }

  #end(cause: Error | undefined): Promise<void> {
    this.#ending ??= (async () => {
      if (cause) this.#finish(cause);
      // Closing discards what a slow line has yet to send, which could leave half a packet.
      else
        await Promise.race([
          this.#port.drain().catch(() => {}),
          sleep(OPEN_TIMEOUT_MS, undefined, { ref: false }),
        ]);
      await this.#port.close().catch(() => {});
      this.#finish();
    })();
    return this.#ending;
  }
}

/** Opens a port, raw and locked, as a transport. `openSerial` does this and also makes the client. */
export async function openSerialPort(
  path: string,
  { baudRate = DEFAULT_BAUD_RATE }: { baudRate?: number } = {},
): Promise<SerialTransport> {
  if (typeof path !== "string" || !path)
    throw new MaestroError(
      "invalid-argument",
      "The port's path must be text, such as /dev/ttyACM0 or COM3.",
    );
  const { SerialPort } = await import("serialport");
  const opening = SerialPort.binding.open({ path, baudRate }) as Promise<BindingPort>;
  const port = await Promise.race([
    opening,
    sleep(OPEN_TIMEOUT_MS, undefined, { ref: false }),
  ]).catch((cause) => {
    throw explain(cause, path);
  });
  if (port) return new NodeSerialPort(port, baudRate);
  opening.then((late) => late.close()).catch(() => {});
  throw new MaestroError(
    "timeout",
    `${path} did not open within ${OPEN_TIMEOUT_MS} ms. Plug the board in again.`,
  );
}
