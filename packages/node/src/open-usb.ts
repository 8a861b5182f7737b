import { connectUsb, type UsbMaestro, type UsbOptions } from "@maestro-servo/core";
import { chooseDevice } from "./discovery/devices.ts";
import { listUsbDevices } from "./discovery/usb.ts";
import { fileStore } from "./store.ts";

export type OpenUsbOptions = Omit<UsbOptions, "unplugged">;

/** Opens a board over native USB: the one with this serial number, or else the only one. */
export async function openUsb(
  serialNumber?: string,
  options: OpenUsbOptions = {},
): Promise<UsbMaestro> {
  const device = chooseDevice(await listUsbDevices(), serialNumber);
  return await connectUsb(device, { ...options, store: options.store ?? fileStore() });
}
