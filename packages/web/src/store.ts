import type { SettingsStore } from "@maestro-servo/core";

/** A store in the browser, with one settings file for each board. Default: in `localStorage`. */
export function browserStore(storage?: Pick<Storage, "getItem" | "setItem">): SettingsStore {
  const key = (serialNumber: string): string => `maestro-servo/boards/${serialNumber}`;
  return {
    read: async (serialNumber) => (storage ?? localStorage).getItem(key(serialNumber)) ?? undefined,
    write: async (serialNumber, text) => (storage ?? localStorage).setItem(key(serialNumber), text),
  };
}
