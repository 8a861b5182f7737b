import {
  connectUsb,
  MaestroError,
  MODELS,
  type UsbDevice,
  type UsbMaestro,
  type UsbOptions,
} from "@maestro-servo/core";
import { bootloaderModelOf } from "@maestro-servo/core/internal";
import { modelOf, VENDOR_ID } from "@maestro-servo/core/protocol";
import { browserApi, chooserFailed, firstToOpen } from "./browser.ts";
import { clockOf } from "./clock.ts";
import { browserStore } from "./store.ts";

/** The part of `navigator.usb` that is used. */
export interface WebUsb {
  getDevices(): Promise<UsbDevice[]>;
  requestDevice(options: {
    filters: { vendorId: number; productId: number }[];
  }): Promise<UsbDevice>;
  addEventListener(type: "disconnect", listener: (event: Event) => void): void;
  removeEventListener(type: "disconnect", listener: (event: Event) => void): void;
}

export interface WebUsbOptions extends Omit<UsbOptions, "unplugged"> {
  /** For `reopenUsb`: only this board. */
  serialNumber?: string | undefined;
  /** Default: `navigator.usb`. */
  usb?: WebUsb | undefined;
}

const apiOf = (options: WebUsbOptions): WebUsb => options.usb ?? browserApi("usb", "WebUSB");

const onWindows = (): boolean => /Windows/.test(globalThis.navigator?.userAgent ?? "");

async function connect(device: UsbDevice, options: WebUsbOptions): Promise<UsbMaestro> {
  const usb = apiOf(options);
  let stop = (): void => {};
  const unplugged = new Promise<void>((resolve) => {
    const listener = (event: Event): void => {
      if ((event as { device?: UsbDevice }).device === device) resolve();
    };
    usb.addEventListener("disconnect", listener);
    stop = () => usb.removeEventListener("disconnect", listener);
  });
  const connecting = connectUsb(device, {
    ...options,
    clock: options.clock ?? clockOf(device),
    store: options.store ?? ("localStorage" in globalThis ? browserStore() : undefined),
    // Chromium on Windows lets go of an unclaimed interface after each transfer.
    holdClaim: options.holdClaim ?? onWindows(),
    unplugged,
  });
  connecting.then(({ closed }) => closed).then(stop, stop);
  return await connecting;
}

/** Shows the browser's chooser and connects over WebUSB. Call it from a click. */
export async function requestUsb(options: WebUsbOptions = {}): Promise<UsbMaestro> {
  // A bootloader is offered too, since an empty list would not tell the user what is wrong.
  const filters = Object.values(MODELS)
    .flatMap(({ productId, bootloaderProductId }) => [productId, bootloaderProductId])
    .map((productId) => ({ vendorId: VENDOR_ID, productId }));
  const advice = onWindows()
    ? "If yours was not offered, install Pololu's Maestro drivers, or use Web Serial."
    : "";
  const device = await apiOf(options)
    .requestDevice({ filters })
    .catch((cause) => chooserFailed(cause, advice));
  const model = bootloaderModelOf(device.vendorId, device.productId);
  if (model)
    throw new MaestroError(
      "not-found",
      `The ${MODELS[model].name} is in its bootloader. Plug it in again; if it stays there, it needs its firmware written.`,
    );
  return await connect(device, options);
}

/** Connects with no chooser, to the first granted board that opens. Undefined if none is attached. */
export async function reopenUsb(options: WebUsbOptions = {}): Promise<UsbMaestro | undefined> {
  const devices = (await apiOf(options).getDevices()).filter(
    ({ vendorId, productId, serialNumber }) =>
      modelOf(vendorId, productId) && (options.serialNumber ?? serialNumber) === serialNumber,
  );
  return await firstToOpen(devices, (device) => connect(device, options));
}
