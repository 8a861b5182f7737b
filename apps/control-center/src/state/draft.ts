import {
  type ChannelSettings,
  defaultSettings,
  diffSettings,
  fitSettings,
  formatSettings,
  type Settings,
  type SettingsWarning,
} from "@maestro-servo/web/settings";
import { batch, computed, signal } from "@preact/signals";
import { link } from "./link.ts";
import { recall, remember } from "./storage.ts";

/** What the board has. Over serial that cannot be read, so it is the defaults. */
export const applied = signal<Settings>(defaultSettings("mini24"));
/** The same with the user's edits. */
export const draft = signal<Settings>(applied.value);
let storageKey = "";

/** The draft as the board would store it, or the reason that it cannot. */
export const fitted = computed(
  (): { settings: Settings; warnings: SettingsWarning[]; problem?: string } => {
    try {
      return fitSettings(draft.value, { firmwareVersion: link.value?.usb?.firmwareVersion });
    } catch (error) {
      return { settings: draft.value, warnings: [], problem: (error as Error).message };
    }
  },
);

export const changes = computed(() => diffSettings(applied.value, fitted.value.settings));

/** The best knowledge of how the board is set up now. Over serial, that is the file that was opened. */
export const inForce = computed(() => (link.value?.usb ? applied.value : draft.value));

export function edit(patch: Partial<Settings>): void {
  draft.value = { ...draft.value, ...patch };
  remember(
    storageKey,
    changes.value.length > 0 ? { base: applied.value, edited: draft.value } : undefined,
  );
}

export function editChannel(index: number, patch: Partial<ChannelSettings>): void {
  const { channels } = draft.value;
  edit({
    channels: channels.map((channel, at) => (at === index ? { ...channel, ...patch } : channel)),
  });
}

/** Records what the board now has. The draft becomes the same, but for the edits to `keep`. */
export function rebase(settings: Settings, keep: Partial<Settings> = {}): void {
  batch(() => {
    applied.value = settings;
    edit({ ...settings, ...keep });
  });
}

/** `now`, with the fields that differ between `base` and `edited` taken from `edited`. */
function reapply<T extends object>(now: T, base: T | undefined, edited: T | undefined): T {
  const edits = Object.entries(edited ?? {}).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(base?.[key as keyof T]),
  );
  return { ...now, ...Object.fromEntries(edits) };
}

/** Only what the user edited carries over, since another tool may have changed the rest. */
function savedDraft(now: Settings): Settings | undefined {
  const saved = recall<{ base: Settings; edited: Settings }>(storageKey);
  try {
    if (saved?.base.model !== now.model) return undefined;
    const { base, edited } = saved;
    const channels = now.channels.map((channel, index) =>
      reapply(channel, base.channels[index], edited.channels[index]),
    );
    const merged = { ...reapply(now, base, edited), channels };
    // This checks its shape.
    formatSettings(merged);
    return merged;
  } catch {
    return undefined;
  }
}

/** Starts on a board, with any edits that were left unapplied on it. */
export function openDraft(boardKey: string, settings: Settings): void {
  storageKey = `drafts/${boardKey}`;
  rebase(settings, savedDraft(settings));
}
