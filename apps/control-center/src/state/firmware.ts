import { MAX_FILE_BYTES } from "@maestro-servo/core/internal";
import { VENDOR_ID } from "@maestro-servo/core/protocol";
import {
  MaestroError,
  MODELS,
  type Model,
  openSerialPort,
  reopenUsb,
  requestUsb,
  type SerialTransport,
  steadyClock,
  type UsbMaestro,
  type WebSerial,
} from "@maestro-servo/web";
import { checkFirmware, upgradeFirmware, upgradeWarnings } from "@maestro-servo/web/firmware";
import { formatSettings } from "@maestro-servo/web/settings";
import { bytesOf } from "../work/file-bytes.ts";
import type { Workspace } from "./workspace.ts";

const LABEL = "Upgrading the firmware. Leave the board plugged in, and this page open.";
/** After this long, a board that is not back may be one that the browser has forgotten. */
const ASK_AFTER_MS = 5000;

/** The browser shows a chooser only after a click. */
async function afterClick<T>(
  { messages }: Workspace,
  text: string,
  action: string,
  work: () => Promise<T>,
): Promise<T> {
  while (await messages.confirm({ title: "The upgrade needs you", text, action })) {
    try {
      return await work();
    } catch (error) {
      messages.notify("error", (error as Error).message);
    }
  }
  throw new MaestroError("aborted", "The upgrade was cancelled part way.");
}

function chooseBootloader(workspace: Workspace, model: Model): Promise<SerialTransport> {
  const { serial } = navigator as unknown as { serial: WebSerial };
  const filters = [{ usbVendorId: VENDOR_ID, usbProductId: MODELS[model].bootloaderProductId }];
  return afterClick(
    workspace,
    "The board is in its bootloader, which the browser takes for a new device. Choose it from the list.",
    "Choose the bootloader",
    async () => await openSerialPort(await serial.requestPort({ filters })),
  );
}

/** The browser still allows a board whose serial number is known. Otherwise the user must choose it. */
function reopener(
  workspace: Workspace,
  serialNumber: string | undefined,
): () => Promise<UsbMaestro | undefined> {
  let firstTry: number | undefined;
  return async () => {
    firstTry ??= steadyClock.now();
    if (serialNumber && steadyClock.now() - firstTry < ASK_AFTER_MS)
      return await reopenUsb({ ...workspace.connection.usbOptions, serialNumber });
    return await afterClick(
      workspace,
      "The board has its new firmware. Choose it from the list.",
      "Choose the board",
      async () => {
        const chosen = await requestUsb(workspace.connection.usbOptions);
        if (!serialNumber || chosen.serialNumber === serialNumber) return chosen;
        await chosen.close();
        throw new Error(`That is another board. Choose number ${serialNumber}.`);
      },
    );
  };
}

/** Upgrades the board that is connected or, with none, a `model` that is in its bootloader. */
export async function upgrade(workspace: Workspace, picked: File, model: Model): Promise<void> {
  const { connection, driving, host, messages, project } = workspace;
  const { usb: board, fake, reopen } = workspace.board.link.value ?? {};
  const bytes = await bytesOf(picked, MAX_FILE_BYTES);
  const file = { name: picked.name, bytes };
  checkFirmware(file, model);
  if (!fake && !("serial" in navigator))
    throw new Error("An upgrade needs Web Serial, which this browser lacks. Nothing was changed.");
  const agrees = await messages.confirm({
    title: "Upgrade the firmware? (Experimental)",
    warnings: upgradeWarnings(model, board && workspace.board.applied.value).map(
      ({ message }) => message,
    ),
    text: board && "The settings are saved as a file first, and put back afterwards.",
    action: "Erase and upgrade",
  });
  if (!agrees) return;
  const controller = new AbortController();
  // If the upgrade is cut short, the project is what puts the board back as it was.
  project.opened.value?.keep();
  workspace.board.task.value = { label: LABEL, share: 0, controller };
  try {
    await driving.stop();
    await workspace.board.note({ isWriting: true });
    const result = await upgradeFirmware(file, {
      model,
      board,
      clock: steadyClock,
      signal: controller.signal,
      backUp(settings) {
        host.download("maestro_settings_before_upgrade.txt", new Blob([formatSettings(settings)]));
      },
      openBootloader: async () =>
        fake ? fake.bootloaderPort() : await chooseBootloader(workspace, model),
      reopen: fake
        ? (reopen as () => Promise<UsbMaestro>)
        : reopener(workspace, board?.serialNumber),
      onProgress: ({ done, total }) => {
        workspace.board.task.value = { label: LABEL, share: done / total, controller };
      },
    });
    await connection.showUpgraded(result.board);
    for (const { message } of result.warnings) messages.notify("error", message);
    const settings = result.restored
      ? "its settings are back"
      : "has its factory settings. Apply puts your project back on it";
    messages.notify(
      "done",
      `The board runs firmware ${result.board.firmwareVersion}, and ${settings}.`,
    );
  } catch (error) {
    // A plain Error, since `attempt` hides a disconnection, and this message says how to recover.
    throw new Error((error as Error).message, { cause: error });
  } finally {
    workspace.board.task.value = undefined;
  }
}
