import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { MaestroError, SettingsStore } from "@maestro-servo/core";
import { decodeText } from "@maestro-servo/core/internal";
import { checkFileSize } from "@maestro-servo/core/settings";
import { lockFile } from "./store-lock.ts";
import { writeFileAtomic } from "./store-write.ts";

/** The folder for this SDK's files: `MAESTRO_HOME`, or else one in the system's config folder. */
export function maestroHome(): string {
  const { MAESTRO_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (MAESTRO_HOME) return MAESTRO_HOME;
  if (process.platform === "win32")
    return join(APPDATA || join(homedir(), "AppData", "Roaming"), "maestro-servo");
  if (process.platform === "darwin")
    return join(homedir(), "Library", "Application Support", "maestro-servo");
  return join(XDG_CONFIG_HOME || join(homedir(), ".config"), "maestro-servo");
}

/** A store with one settings file for each board. Default folder: `boards` under `maestroHome()`. */
export function fileStore(folder: string = join(maestroHome(), "boards")): SettingsStore {
  // The serial number comes from the device, so it must not be able to name another folder.
  const pathOf = (serialNumber: string): string =>
    join(folder, `${serialNumber.replace(/[^\w-]/g, "_")}.txt`);
  return {
    async read(serialNumber) {
      const path = pathOf(serialNumber);
      return existsSync(path)
        ? decodeText(readFileSync(path), "stored settings file").text
        : undefined;
    },
    async write(serialNumber, text) {
      checkFileSize(text, pathOf(serialNumber));
      mkdirSync(folder, { recursive: true });
      writeFileAtomic(pathOf(serialNumber), text);
    },
    async exclusive(serialNumber, work, options) {
      let unlock: (() => void) | undefined;
      try {
        mkdirSync(folder, { recursive: true });
        unlock = await lockFile(pathOf(serialNumber), options);
      } catch (error) {
        // A folder that cannot be written must not keep anyone from their board. `write` reports it.
        if (["busy", "aborted"].includes((error as MaestroError).code)) throw error;
      }
      try {
        return await work();
      } finally {
        unlock?.();
      }
    },
  };
}
