import { type MaestroError, systemClock } from "@maestro-servo/core";
import { listDevices, maestroHome, openSerial, openSerialPort, openUsb } from "@maestro-servo/node";
import type { BoardSource } from "./source.ts";

const USB_UNAVAILABLE = ["permission-denied", "unsupported", "busy", "not-found"];

export function hardware(): BoardSource {
  return {
    clock: systemClock,
    folder: maestroHome(),
    list: listDevices,
    openUsb,
    openSerial,
    // Native USB works in every serial mode, so it comes first. It may need a driver or a udev
    // rule that the Command Port does not.
    openEither: (serialNumber, options) =>
      openUsb(serialNumber, options).catch(async (error: MaestroError) => {
        if (!USB_UNAVAILABLE.includes(error.code)) throw error;
        return await openSerial(serialNumber, options).catch(() => Promise.reject(error));
      }),
    openBootloader: openSerialPort,
    finish() {},
  };
}
