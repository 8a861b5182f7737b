import { MODELS, type Model } from "../generated/models.ts";
import type { SerialTransport } from "../serial/transport.ts";
import type { Settings, SettingsWarning } from "../settings/types.ts";
import { invalid } from "../support/check.ts";
import { type Clock, delay, systemClock } from "../support/clock.ts";
import { MaestroError, messageOf } from "../support/errors.ts";
import { throwIfAborted, type WaitOptions } from "../support/wait.ts";
import type { UsbMaestro } from "../usb/client.ts";
import type { Progress } from "../usb/write.ts";
import { BootloaderLink } from "./bootloader.ts";
import { checkFirmware, type FirmwareFile } from "./file.ts";

const RETURN_TIMEOUT_MS = 20_000;
const RETRY_MS = 200;

/** The file's bytes are counted first, and then the steps of putting the settings back. */
export interface FirmwareProgress extends Omit<Progress, "stage"> {
  stage: "firmware" | Progress["stage"];
}

/** `signal` counts only until the board enters its bootloader: to stop later would leave it dead. */
export interface UpgradeOptions extends WaitOptions {
  model: Model;
  /** The board, which is closed on the way. Leave it out if it is in its bootloader already. */
  board?: UsbMaestro | undefined;
  /** Keeps a copy of the settings, before anything is erased. If it fails, nothing is changed. */
  backUp?: ((settings: Settings) => unknown) | undefined;
  /** Opens the bootloader's serial port. Until that has appeared, it may reject or give undefined. */
  openBootloader(): Promise<SerialTransport | undefined>;
  /** Opens the board when it has its new firmware, and is retried in the same way. */
  reopen(): Promise<UsbMaestro | undefined>;
  onProgress?: ((progress: FirmwareProgress) => void) | undefined;
  /** Default: the board's, or real time. */
  clock?: Clock | undefined;
}

export interface UpgradeResult {
  /** The client that `reopen` gave. The caller closes it. */
  board: UsbMaestro;
  /** False if the board began in its bootloader, and so has factory settings. */
  restored: boolean;
  warnings: SettingsWarning[];
}

/** What a user must be told before agreeing to an upgrade. */
export function upgradeWarnings(model: Model, settings?: Settings): SettingsWarning[] {
  const warnings = [
    {
      code: "experimental",
      message: `EXPERIMENTAL: Pololu does not document this upgrade, and it has never run on a real board. It erases the ${MODELS[model].name}. If it fails, the board does not work until it is flashed again.`,
    },
  ];
  if (settings && settings.script === undefined)
    warnings.push({
      code: "script-lost",
      message:
        "The board's script will be lost: its source is not stored here, and it cannot be read back.",
    });
  return warnings;
}

/** Tries until the board is back on the bus and the system has set up its device. */
async function whenBack<T>(
  clock: Clock,
  what: string,
  attempt: () => Promise<T | undefined>,
): Promise<T> {
  const deadline = clock.now() + RETURN_TIMEOUT_MS;
  let cause: unknown;
  do {
    try {
      const found = await attempt();
      if (found) return found;
    } catch (error) {
      if ((error as MaestroError).code === "aborted") throw error;
      cause = error;
    }
    await delay(clock, RETRY_MS);
  } while (clock.now() < deadline);
  const message = `The board did not come back ${what}.${cause ? ` ${messageOf(cause)}` : ""}`;
  throw new MaestroError("timeout", message, { cause });
}

async function flash(bytes: Uint8Array, clock: Clock, options: UpgradeOptions): Promise<void> {
  const port = await whenBack(clock, "as its bootloader", () => options.openBootloader());
  try {
    const link = new BootloaderLink(port, clock);
    await link.greet();
    await link.flash(bytes, (done) =>
      options.onProgress?.({ stage: "firmware", done, total: bytes.length }),
    );
  } finally {
    await port.close();
  }
}

/**
 * Replaces a board's firmware and puts its settings back. It is experimental: show
 * `upgradeWarnings` and ask first. The file is checked before anything is sent.
 */
export async function upgradeFirmware(
  file: FirmwareFile,
  options: UpgradeOptions,
): Promise<UpgradeResult> {
  const { model, board, signal, onProgress, clock = board?.clock ?? systemClock } = options;
  if (board && board.model !== model) throw invalid("model", `the board's, ${board.model}`, model);
  checkFirmware(file, model);
  const settings = await board?.readSettings({ signal });
  if (settings) await options.backUp?.(settings);
  throwIfAborted(signal);
  let upgraded: UsbMaestro | undefined;
  try {
    // It leaves the bus as it takes this, and a browser may see that first. The wait then decides.
    await board?.startBootloader().catch((error: MaestroError) => {
      if (error.code !== "disconnected") throw error;
    });
    await flash(file.bytes, clock, options);
    upgraded = await whenBack(clock, "with its new firmware", () => options.reopen());
    const applied = settings && (await upgraded.applySettings(settings, { onProgress }));
    return { board: upgraded, restored: Boolean(applied), warnings: applied?.warnings ?? [] };
  } catch (cause) {
    await upgraded?.close();
    const advice = upgraded
      ? "The board has its new firmware, but not its settings."
      : "Plug the board in again and repeat the upgrade. If it is not found, short its two bootloader pads as you plug it in.";
    const code = cause instanceof MaestroError ? cause.code : "io";
    throw new MaestroError(code, `${messageOf(cause)} ${advice}`, { cause });
  }
}
