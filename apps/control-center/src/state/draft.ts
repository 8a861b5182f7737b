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
  remember(storageKey, changes.value.length > 0 ? draft.value : undefined);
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

function savedDraft({ model, channels }: Settings): Settings | undefined {
  const saved = recall<Settings>(storageKey);
  try {
    // This checks its shape.
    return saved?.model === model &&
      saved.channels.length === channels.length &&
      formatSettings(saved)
      ? saved
      : undefined;
  } catch {
    return undefined;
  }
}

/** Starts on a board, with any edits that were left unapplied on it. */
export function openDraft(boardKey: string, settings: Settings): void {
  storageKey = `drafts/${boardKey}`;
  rebase(settings, savedDraft(settings));
}
