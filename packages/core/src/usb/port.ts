import { USB_REQUEST_TYPES } from "../generated/constants.ts";
import type { Model } from "../generated/models.ts";
import { encodeUsbRequest, type UsbRequest, type UsbTransfer } from "../generated/usb-requests.ts";
import { type Clock, delay } from "../support/clock.ts";
import { MaestroError } from "../support/errors.ts";
import { emitTrace, type Trace } from "../support/trace.ts";
import { withTimeout } from "../support/wait.ts";
import { type Attempt, InterfaceClaim } from "./claim.ts";
import type { UsbDevice } from "./device.ts";
import {
  beingWritten,
  claimRefused,
  mayLackClaim,
  neverAnswered,
  toMaestroError,
} from "./errors.ts";

/** The waits before a refused claim is tried again. A reader that tests the claim holds it briefly. */
const CLAIM_RETRIES_MS = [5, 10, 20];

function setupPacket({ request, value, index, length, data }: UsbTransfer): number[] {
  const words = [value, index, length ?? data?.length ?? 0].flatMap((word) => [
    word & 0xff,
    word >> 8,
  ]);
  return [
    USB_REQUEST_TYPES[length === undefined ? "out" : "in"],
    request,
    ...words,
    ...(data ?? []),
  ];
}

export interface PortOptions {
  model: Model;
  clock: Clock;
  timeoutMs: number;
  trace: Trace | undefined;
}

/** Control transfers to one board, each with a time limit. */
export class UsbPort {
  readonly model: Model;
  readonly #device: UsbDevice;
  readonly #options: PortOptions;
  readonly #claim: InterfaceClaim;
  /** Whether the claim is held until closing, as Windows needs. Undefined until the first transfer. */
  #holdsClaim: boolean | undefined;
  #isClosed = false;

  constructor(device: UsbDevice, options: PortOptions) {
    this.#device = device;
    this.#options = options;
    this.#claim = new InterfaceClaim(device, this.#attempt);
    this.model = options.model;
  }

  async open(holdClaim = false): Promise<void> {
    const device = this.#device;
    await this.#attempt("open", "Opening the board", async () => {
      if (!device.opened) await device.open();
      try {
        if (device.configuration === null) await device.selectConfiguration(1);
      } catch {
        // Node's `usb` package reads strings from the board for this. If it matters, a transfer fails.
      }
    });
    if (holdClaim) await this.#holdClaim();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    // Node's `usb` package keeps a claim through its own close.
    await this.#claim.release();
    // There is nothing more to do with a device that fails to close.
    await this.#attempt("open", "Closing the board", () => this.#device.close()).catch(() => {});
  }

  /** Runs `work` while no other program can write to the board, or rejects with `busy`. */
  async exclusively<T>(work: () => Promise<T>): Promise<T> {
    if (!(await this.#takeClaim())) throw beingWritten(this.#claim.refusal);
    try {
      return await work();
    } finally {
      await this.#releaseClaim();
    }
  }

  /** Whether another program has the claim, and so may be writing. Not for use in `exclusively`. */
  async isContested(): Promise<boolean> {
    if (!(await this.#claim.take())) return true;
    await this.#releaseClaim();
    return false;
  }

  /** Makes one request. A read must give all that it asks for, unless it `mayBeShort`. */
  async transfer(message: UsbRequest, mayBeShort = false): Promise<DataView> {
    const { trace, model, timeoutMs } = this.#options;
    const transfer = encodeUsbRequest(message, model);
    const { request, value, index, length, data } = transfer;
    const setup = { requestType: "vendor", recipient: "device", request, value, index } as const;
    if (trace) emitTrace(trace, "send", setupPacket(transfer), message);
    const reply = await this.#request(`The USB request ${message.name}`, async () => {
      // Node's `usb` package needs the data argument even when there is none.
      const result: { status?: string; data?: DataView | null } = await (length === undefined
        ? this.#device.controlTransferOut(setup, Uint8Array.from(data ?? []), Math.ceil(timeoutMs))
        : this.#device.controlTransferIn(setup, length, Math.ceil(timeoutMs)));
      if (result.status !== "ok") throw new Error(result.status);
      return result.data ?? new DataView(new ArrayBuffer(0));
    });
    if (length === undefined) return reply;
    if (trace)
      emitTrace(
        trace,
        "receive",
        new Uint8Array(reply.buffer, reply.byteOffset, reply.byteLength),
        message,
      );
    if (reply.byteLength < length && !mayBeShort) {
      throw new MaestroError(
        "bad-reply",
        `The board answered ${message.name} with ${reply.byteLength} bytes, not ${length}.`,
      );
    }
    return reply;
  }

  /** Tries a transfer without the claim first, since holding it keeps other programs from writing. */
  async #request<T>(doing: string, work: () => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new MaestroError("closed", "The client was closed.");
    const attempt = (): Promise<T> => this.#attempt("transfer", doing, work);
    if (this.#holdsClaim !== undefined || this.#claim.isHeld) return await attempt();
    try {
      const result = await attempt();
      this.#holdsClaim = false;
      return result;
    } catch (error) {
      if (this.#isClosed || !mayLackClaim(error as MaestroError)) throw error;
      await this.#holdClaim();
      return await attempt().catch((again: MaestroError) => {
        throw mayLackClaim(again) ? neverAnswered(again) : again;
      });
    }
  }

  async #holdClaim(): Promise<void> {
    if (!(await this.#takeClaim())) throw claimRefused(this.#claim.refusal);
    this.#holdsClaim = true;
  }

  async #takeClaim(): Promise<boolean> {
    for (const ms of CLAIM_RETRIES_MS) {
      if (await this.#claim.take()) return true;
      await delay(this.#options.clock, ms);
    }
    return await this.#claim.take();
  }

  async #releaseClaim(): Promise<void> {
    if (!this.#holdsClaim && this.#device.releaseInterface) await this.#claim.release();
  }

  readonly #attempt: Attempt = async (step, doing, work) => {
    const { clock, timeoutMs } = this.#options;
    try {
      return await withTimeout(
        work(),
        clock,
        timeoutMs,
        `${doing} got no answer within ${timeoutMs} ms. Plug the board in again.`,
      );
    } catch (cause) {
      throw toMaestroError(cause, step, doing);
    }
  };
}
