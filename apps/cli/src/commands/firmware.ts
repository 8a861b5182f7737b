import { MaestroError } from "@maestro-servo/core";
import { checkFirmware, upgradeFirmware, upgradeWarnings } from "@maestro-servo/core/firmware";
import type { DeviceInfo } from "@maestro-servo/node";
import type { Command } from "commander";
import { backUp } from "../backup.ts";
import { usage } from "../failure.ts";
import { parseFile } from "../files.ts";
import { progressBar } from "../progress.ts";
import type { Session } from "../session.ts";
import { agreesToGoOn } from "../terminal.ts";
import { matchesDevice } from "../values.ts";

async function chooseBoard({ source, options }: Session): Promise<DeviceInfo> {
  if (options.port) throw usage("A firmware upgrade needs native USB, which --port is not.");
  const devices = await source.list();
  const [device, another] = devices.filter(({ serialNumber }) =>
    matchesDevice(options.device, serialNumber),
  );
  if (!device) throw new MaestroError("not-found", "No such Maestro was found.");
  // A bootloader may not show the board's serial number, so a second one could be taken for it.
  if (another || devices.some((other) => other !== device && other.bootloaderPort))
    throw usage("Several Maestros are attached. Unplug the others, or choose one with --device.");
  return device;
}

async function upgrade(session: Session, path: string, { yes }: { yes?: boolean }): Promise<void> {
  const { source, terminal } = session;
  const device = await chooseBoard(session);
  const { model, serialNumber } = device;
  const file = parseFile(path, (bytes) => {
    checkFirmware({ name: path, bytes }, model);
    return { name: path, bytes };
  });
  const board = device.bootloaderPort ? undefined : await session.usb();
  for (const { message } of upgradeWarnings(model, await board?.readSettings(session.wait)))
    session.note(message);
  if (!(yes || (await agreesToGoOn(terminal))) || terminal.signal.aborted)
    throw new MaestroError("io", "The upgrade was not confirmed, and nothing was changed.");

  let backup: string | undefined;
  const upgraded = await upgradeFirmware(file, {
    ...session.wait,
    model,
    board,
    clock: source.clock,
    onProgress: progressBar(session),
    backUp(settings) {
      backup = backUp(session, device, settings);
      session.note(`The settings are saved in ${backup}`);
    },
    async openBootloader() {
      const port = (await source.list()).find(
        (entry) => entry.model === model && entry.bootloaderPort,
      )?.bootloaderPort;
      return port ? await source.openBootloader(port) : undefined;
    },
    reopen: () => session.track(source.openUsb(serialNumber, {})),
  }).catch((cause: MaestroError) => {
    if (!backup) throw cause;
    const restore = `To put the settings back, run: maestroctl settings apply "${backup}"`;
    throw new MaestroError(cause.code, `${cause.message} ${restore}`, { cause });
  });
  session.warn(upgraded.warnings);
  const { firmwareVersion } = upgraded.board;
  session.result(
    { firmwareVersion, backup },
    `The board runs firmware ${firmwareVersion}, with ${upgraded.restored ? "its settings restored" : "factory settings"}.`,
  );
}

export function addFirmware(program: Command, session: () => Session): void {
  program
    .command("firmware")
    .description("upgrade the firmware, keeping the settings (experimental)")
    .argument("<file>", "Pololu's .pgm file, under its own name")
    .option("-y, --yes", "do not ask for confirmation")
    .action((path, flags) => upgrade(session(), path, flags));
}
