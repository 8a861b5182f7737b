import type { Clock, UsbDevice, UsbSetup } from "@maestro-servo/core";
import { type UsbTransfer, VENDOR_ID } from "@maestro-servo/core/protocol";

/** An error with the name that a browser's would have. */
export function domError(name: string, message: string): Error {
  return Object.assign(new Error(message), { name });
}

export interface UsbIdentity {
  productId: number;
  productName: string;
  serialNumber: string;
  /** As bcdDevice. */
  firmware: number;
}

export interface UsbBackend {
  /** False once the board has left the bus. One that comes back is a new device. */
  isPresent(): boolean;
  /** The reply, or undefined for a stall. */
  transfer(transfer: UsbTransfer): Uint8Array | undefined;
}

/** A fake board as WebUSB presents it. */
export class FakeUsbDevice implements UsbDevice {
  readonly vendorId = VENDOR_ID;
  readonly manufacturerName = "Pololu Corporation";
  readonly productId: number;
  readonly productName: string;
  readonly serialNumber: string;
  readonly deviceVersionMajor: number;
  readonly deviceVersionMinor: number;
  readonly deviceVersionSubminor: number;
  readonly configuration = { configurationValue: 1 };
  readonly clock: Clock;
  opened = false;

  // These are own properties rather than methods, so a test can wrap the device in a proxy or
  // spread it into another object and still call them.
  open: () => Promise<void>;
  close: () => Promise<void>;
  selectConfiguration: (value: number) => Promise<void>;
  claimInterface: (number: number) => Promise<void>;
  releaseInterface: (number: number) => Promise<void>;
  controlTransferIn: (
    setup: UsbSetup,
    length: number,
  ) => Promise<{ status: "ok" | "stall"; data?: DataView }>;
  controlTransferOut: (
    setup: UsbSetup,
    data?: ArrayBuffer | ArrayBufferView,
  ) => Promise<{ status: "ok" | "stall"; bytesWritten: number }>;

  constructor(
    { productId, productName, serialNumber, firmware }: UsbIdentity,
    clock: Clock,
    backend: UsbBackend,
  ) {
    this.productId = productId;
    this.productName = productName;
    this.serialNumber = serialNumber;
    this.deviceVersionMajor = firmware >> 8;
    this.deviceVersionMinor = (firmware >> 4) & 0xf;
    this.deviceVersionSubminor = firmware & 0xf;
    this.clock = clock;

    const check = (mustBeOpen: boolean): void => {
      if (!backend.isPresent()) throw domError("NotFoundError", "The device was disconnected.");
      if (mustBeOpen && !this.opened)
        throw domError("InvalidStateError", "The device must be opened first.");
    };
    const transfer = (setup: UsbSetup, rest: Partial<UsbTransfer>): Uint8Array | undefined => {
      check(true);
      return setup.requestType === "vendor" && setup.recipient === "device"
        ? backend.transfer({ ...setup, ...rest })
        : undefined;
    };
    this.open = async () => {
      check(false);
      this.opened = true;
    };
    this.close = async () => {
      this.opened = false;
    };
    this.selectConfiguration =
      this.claimInterface =
      this.releaseInterface =
        async () => check(true);
    this.controlTransferIn = async (setup, length) => {
      const reply = transfer(setup, { length });
      return reply
        ? { status: "ok", data: new DataView(reply.slice(0, length).buffer) }
        : { status: "stall" };
    };
    this.controlTransferOut = async (setup, source = new Uint8Array(0)) => {
      const data = ArrayBuffer.isView(source)
        ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
        : new Uint8Array(source);
      return transfer(setup, { data })
        ? { status: "ok", bytesWritten: data.length }
        : { status: "stall", bytesWritten: 0 };
    };
  }
}
