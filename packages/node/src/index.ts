export * from "@maestro-servo/core";
export { isNoBoard } from "./discovery/choose.ts";
export { type DeviceInfo, listDevices } from "./discovery/devices.ts";
export { type OpenSerialOptions, openSerial } from "./open-serial.ts";
export { type OpenUsbOptions, openUsb } from "./open-usb.ts";
export { openSerialPort } from "./serial-port.ts";
export { fileStore, maestroHome } from "./store.ts";
export { type LockOptions, lockFile } from "./store-lock.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  writeFileAtomic,
} from "./store-write.ts";
