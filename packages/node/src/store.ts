import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { MaestroError, type SettingsStore } from "@maestro-servo/core";
import { decodeText } from "@maestro-servo/core/protocol";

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

/**
 * Replaces a file whole, or not at all. It is synchronous, so that a signal handler cannot run in
 * the middle. A link is followed, and a file that exists keeps its permissions.
 */
export function writeFileAtomic(path: string, data: string | Uint8Array): void {
  let temporary: string | undefined;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (old && !old.isFile()) {
      writeFileSync(path, data);
      return;
    }
    const target = old ? realpathSync(path) : path;
    const fd = openSync(`${target}.${process.pid}.tmp`, "w", old?.mode);
    temporary = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(fd, data);
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, target);
  } catch (cause) {
    if (temporary) rmSync(temporary, { force: true });
    const reason = (cause as Error).message.replace(/^\w+: |, \w+( '.*)?$/g, "");
    throw new MaestroError("io", `Cannot write ${path}: ${reason}.`, { cause });
  }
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
      mkdirSync(folder, { recursive: true });
      writeFileAtomic(pathOf(serialNumber), text);
    },
  };
}
