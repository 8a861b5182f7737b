import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { MaestroError, type WaitOptions } from "@maestro-servo/core";
import { decodeText, MAX_FILE_BYTES } from "@maestro-servo/core/internal";
import {
  checkFileSize,
  formatSettings,
  parseSettings,
  type Settings,
  type SettingsWarning,
} from "@maestro-servo/core/settings";
import { lockFile } from "@maestro-servo/node";
import { writeFileAtomic } from "@maestro-servo/node/internal";
import { usage } from "./failure.ts";
import { printable } from "./printable.ts";
import type { SettingsSource } from "./storable.ts";

const FIRST_READ_BYTES = 65_536;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

function readError(path: string, cause: Partial<NodeJS.ErrnoException>): MaestroError {
  const reason = REASONS[cause.code ?? ""] ?? cause.message;
  return new MaestroError("io", `Cannot read ${path}: ${reason}.`, { cause });
}

/** Reads a file, or standard input for `-`. It stops at the size limit, so a huge one costs nothing. */
export function readInput(path: string, maxBytes: number = MAX_FILE_BYTES): Uint8Array {
  let buffer = Buffer.allocUnsafe(FIRST_READ_BYTES);
  let length = 0;
  let fd: number | undefined;
  try {
    fd = path === "-" ? 0 : openSync(path, "r");
    for (let count = 1; count > 0 && length <= maxBytes; length += count) {
      if (length === buffer.length)
        buffer = Buffer.concat([buffer], Math.min(4 * length, maxBytes + 1));
      count = readSync(fd, buffer, length, buffer.length - length, null);
    }
  } catch (cause) {
    throw readError(path, cause as NodeJS.ErrnoException);
  } finally {
    if (fd) closeSync(fd);
  }
  if (length > maxBytes)
    throw new MaestroError(
      "invalid-file",
      `${path} is larger than the limit of ${maxBytes / 2 ** 20} MB.`,
    );
  return buffer.subarray(0, length);
}

/** Reads and parses a file, and puts its name on any error. */
export function parseFile<T>(path: string, parse: (bytes: Uint8Array) => T, maxBytes?: number): T {
  const bytes = readInput(path, maxBytes);
  return inFile(path, () => parse(bytes));
}

/** Puts a file's name on any error from work on its content. */
export function inFile<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof MaestroError)) throw cause;
    throw new MaestroError(cause.code, `${path}: ${cause.message}`, { cause, line: cause.line });
  }
}

export function readSettingsFile(path: string): SettingsSource & { warnings: SettingsWarning[] } {
  return parseFile(path, (bytes) => ({
    ...parseSettings(bytes),
    path,
    text: decodeText(bytes, "settings file").text,
  }));
}

/** Every file that a command makes is written here. The path may name a terminal, as /dev/tty does. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  const isDevice = existsSync(path) && statSync(path).isCharacterDevice();
  writeFileAtomic(path, isDevice ? printable(content) : content);
}

/** Writes a file that a command may later read, and so refuses one past the size limit. */
export function writeReadable(path: string, content: string | Uint8Array, maxBytes?: number): void {
  checkFileSize(content, path, maxBytes);
  writeOutput(path, content);
}

/** Changes a settings file in place, with no other command's change between the read and the write. */
export async function editSettingsFile(
  path: string,
  change: (file: ReturnType<typeof readSettingsFile>) => Settings,
  options: WaitOptions,
): Promise<void> {
  if (path === "-" || (existsSync(path) && !statSync(path).isFile()))
    throw usage(`This command changes its settings file, and ${path} is not a plain file.`);
  if (!existsSync(path)) throw readError(path, { code: "ENOENT" });
  const unlock = await lockFile(path, options);
  try {
    writeReadable(path, formatSettings(change(readSettingsFile(path))));
  } finally {
    unlock();
  }
}

/** Refuses an output that would replace a file that the command reads. */
export function checkDistinct(output: string | undefined, ...inputs: (string | undefined)[]): void {
  // Hard links have different paths, so compare the files themselves.
  const identity = (path: string | undefined): string | undefined => {
    if (!path || !existsSync(path)) return undefined;
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  };
  if (identity(output) && inputs.map(identity).includes(identity(output)))
    throw usage(`${output} is also an input of this command. Give the output another name.`);
}
