// What is in localStorage. The first release kept everything there, and `browserStore()` keeps boards'
// files there: those entries stay, and each is taken in whenever its text is not the one last seen.
// A closing page also leaves its last changes there, since it cannot wait for the database.
import { browserStore, type SettingsStore } from "@maestro-servo/web";
import { uniqueId } from "./backend.ts";
import { type Pending, pendingPrefix } from "./kept.ts";
import type { Store } from "./store.ts";

const PREFIX = "maestro-servo/";
/** Browsers give localStorage about five million characters. */
const MAX_PENDING_CHARACTERS = 2_000_000;

/** Starts a board's file that is only a copy. Another tab may see an old one, and must not take it in. */
const COPY = "<!--A copy of the Control Center's file.-->\n";

const isPendingChange = (key: string): boolean => key.startsWith("pending/");

function localEntries({ backend }: Store): [key: string, text: string][] {
  try {
    return Object.entries(backend.local()).flatMap(([key, text]) =>
      key.startsWith(PREFIX) ? [[key.slice(PREFIX.length), String(text)]] : [],
    );
  } catch {
    return [];
  }
}

function versionOne(text: string): unknown {
  try {
    const { version, value } = JSON.parse(text);
    return version === 1 ? (value ?? undefined) : undefined;
  } catch {
    return undefined;
  }
}

/** Where an entry goes, and as what. Undefined leaves it where it is. */
function convert(key: string, text: string): [key: string, value: unknown] | undefined {
  if (key.startsWith("boards/")) return [key, text.replace(COPY, "")];
  const value = versionOne(text);
  if (value === undefined) return undefined;
  const pending = (change: Pending<unknown>): [string, unknown] => [
    pendingPrefix(key) + uniqueId(),
    change,
  ];
  if (key.startsWith("drafts/")) {
    const { base } = value as { base: unknown };
    return pending({ base: { base, edited: base }, value });
  }
  if (key.startsWith("simulators/"))
    return pending({ base: { writtenAt: 0 }, value: { snapshot: value, writtenAt: Date.now() } });
  return key === "last-usb-board" || isPendingChange(key) ? [key, value] : undefined;
}

/** It rejects if the database has no room, and then nothing has changed. */
async function takeIn(
  { backend }: Store,
  entries: readonly [key: string, text: string][],
): Promise<void> {
  await backend.transact(async ({ get, put }) => {
    for (const [key, text] of entries) {
      const isKnown = text.startsWith(COPY) ? await get(key) : (await get(`seen/${key}`)) === text;
      const converted = isKnown ? undefined : convert(key, text);
      if (converted) await put(...converted);
      if (converted && !isPendingChange(key)) await put(`seen/${key}`, text);
    }
  });
  for (const [key] of entries)
    if (isPendingChange(key) && !backend.refusal.peek()) backend.local().removeItem(PREFIX + key);
}

export async function takeInLocal(store: Store): Promise<void> {
  await store.backend
    .exclusively("migration", () => takeIn(store, localEntries(store)))
    .then(
      () => store.noteWrite("migration"),
      (error) => store.noteWrite("migration", error),
    );
}

export function canLeaveUnsaved(store: Store): boolean {
  return JSON.stringify(store.unsavedChanges()).length <= MAX_PENDING_CHARACTERS;
}

/** For a page that is closing. The next `takeInLocal`, in any tab, takes it in. */
export function leaveUnsaved(store: Store): void {
  try {
    for (const [key, value] of store.unsavedChanges())
      store.backend.local().setItem(PREFIX + key, JSON.stringify({ version: 1, value }));
  } catch {
    // The browser has asked the user already, and nothing more can be done.
  }
}

/**
 * The boards' files, in the database. One that fits is also left for `browserStore()`, so that
 * another page at this address has the same names, and what such a page writes is taken in.
 */
export const boardFiles = (store: Store): SettingsStore => ({
  exclusive: (serialNumber, work, options) =>
    store.backend.exclusively(`boards/${serialNumber}`, work, options?.signal),
  async read(serialNumber) {
    const key = `boards/${serialNumber}`;
    const local = localEntries(store).filter(([other]) => other === key);
    const isTakenIn = await takeIn(store, local).then(
      () => true,
      () => false,
    );
    return (await store.recall<string>(key)) ?? (isTakenIn ? undefined : local[0]?.[1]);
  },
  async write(serialNumber, text) {
    await store.remember(`boards/${serialNumber}`, text);
    // If the database has failed, this is the only file, so it is not marked as a copy.
    const local = store.problem.peek() ? text : COPY + text;
    try {
      await browserStore(store.backend.local()).write(serialNumber, local);
    } catch {
      // localStorage is blocked or full, and the database has the file.
    }
  },
});
