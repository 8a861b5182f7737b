import { MODELS } from "@maestro-servo/core";
import {
  type ExamineOptions,
  examineBoard,
  examineDevice,
  examinePort,
  type Finding,
} from "@maestro-servo/core/doctor";
import { CHECK_CABLE, findingOf, SERVO_POWER, serialOnly } from "@maestro-servo/core/internal";
import type { DeviceInfo } from "@maestro-servo/node";
import { NO_NATIVE_USB } from "../../boards/fallback.ts";
import type { Session } from "../../session.ts";
import { matchesDevice } from "../../values.ts";
import { type Advice, withCure } from "./cures.ts";

const SYSTEMS: Record<string, ExamineOptions["system"]> = {
  linux: "linux",
  darwin: "macos",
  win32: "windows",
};

const optionsOf = (session: Session): ExamineOptions => ({
  ...session.wait,
  system: SYSTEMS[process.platform],
});

function tryPort(
  session: Session,
  path: string | undefined,
  crc: boolean | undefined,
): Promise<Finding> {
  return examinePort(
    path,
    (port) => session.source.openSerial(port, { ...session.serialOptions, crc }),
    optionsOf(session),
  );
}

async function examineAttached(session: Session, device: DeviceInfo): Promise<Finding[]> {
  const presence = examineDevice({ ...device, inBootloader: Boolean(device.bootloaderPort) });
  if (device.bootloaderPort) return [presence];
  try {
    const board = await session.track(session.source.openUsb(device.serialNumber, session.wait));
    const { findings, settings } = await examineBoard(board, optionsOf(session));
    if (settings.serialMode.startsWith("uart")) return findings;
    return [...findings, await tryPort(session, device.commandPort, settings.crc)];
  } catch (error) {
    const failure = findingOf(error);
    if (!device.commandPort || !NO_NATIVE_USB.includes(failure.code)) return [presence, failure];
    return [
      presence,
      serialOnly(optionsOf(session)),
      await tryPort(session, device.commandPort, session.options.crc),
    ];
  }
}

/** Looks at the chosen board, or at all. It moves nothing and clears nothing. */
export async function examine(session: Session): Promise<Advice[]> {
  const { port, device, sim, crc } = session.options;
  const attached = await session.source.list();
  const devices = attached.filter(({ serialNumber, commandPort, ttlPort, bootloaderPort }) =>
    port
      ? [commandPort, ttlPort, bootloaderPort].includes(port)
      : // A bootloader may not show the board's serial number.
        matchesDevice(device, serialNumber) || (bootloaderPort && !serialNumber),
  );
  if (port && devices.length === 0)
    return [withCure(await tryPort(session, port, crc), "maestroctl")];
  if (devices.length === 0) {
    const message = `No Maestro${device ? ` with the serial number ${device}` : ""} was found. ${CHECK_CABLE}${process.platform === "win32" ? " If so, install Pololu's Maestro drivers." : ""}`;
    return [{ level: "problem", code: "not-found", message, fix: undefined }];
  }
  const report: Advice[] = [];
  for (const entry of devices) {
    const choice =
      attached.length > 1 && entry.serialNumber ? ` --device ${entry.serialNumber}` : "";
    const tool = `maestroctl${sim ? ` --sim ${sim}` : choice}`;
    if (port && port === entry.ttlPort)
      report.push({
        level: "problem",
        code: "ttl-port",
        message: `${port} is the TTL Port. The Command Port is ${entry.commandPort}.`,
        fix: `maestroctl --port ${entry.commandPort} status`,
      });
    for (const finding of await examineAttached(session, entry))
      report.push(withCure(finding, tool, MODELS[entry.model].boardCode));
  }
  return [...report, withCure(SERVO_POWER, "maestroctl")];
}
