import { notify } from "./messages.ts";

const PREFIX = "maestro-servo/";
const VERSION = 1;

/** A value kept in the browser, or undefined if there is none that this version can read. */
export function recall<T>(key: string): T | undefined {
  try {
    const { version, value } = JSON.parse(localStorage.getItem(PREFIX + key) ?? "{}");
    return version === VERSION ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps a value in the browser. Undefined forgets it. */
export function remember(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify({ version: VERSION, value }));
  } catch {
    if (value !== undefined)
      notify(
        "error",
        "The browser will not store this page's data, so edits will not survive a reload. Save a file.",
      );
  }
}
