import { MaestroError } from "../support/errors.ts";
import type { WaitOptions } from "../support/wait.ts";
import type { SettingsWarning } from "./types.ts";

/**
 * Keeps what a board cannot: channel names, script source and sequences. Each board has one
 * ordinary settings file, under its serial number.
 */
export interface SettingsStore {
  read(serialNumber: string): Promise<string | undefined>;
  /** Replaces the file whole, or not at all. */
  write(serialNumber: string, text: string): Promise<void>;
  /**
   * Runs `work`, which reads a board's file and then writes it, while no other program does the same.
   * A store that only one program uses can leave this out.
   */
  exclusive?<T>(serialNumber: string, work: () => Promise<T>, options?: WaitOptions): Promise<T>;
}

/** A store that lasts as long as the program holds it. */
export function memoryStore(): SettingsStore {
  const files = new Map<string, string>();
  return {
    read: async (serialNumber) => files.get(serialNumber),
    write: async (serialNumber, text) => void files.set(serialNumber, text),
  };
}

/** Throws if an upload could not store the names, sequences and script source, which it only warns of. */
export function checkStored({ warnings }: { warnings: readonly SettingsWarning[] }): void {
  const lost = warnings.find(({ code }) => code === "store");
  if (lost) throw new MaestroError("io", lost.message);
}
