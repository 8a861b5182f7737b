import { checkChannel, invalid } from "../check.ts";
import type { SettingsPatch } from "./model.ts";
import type { Settings } from "./types.ts";

function merge<T extends object>(base: T, changes: Partial<T>): T {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [key] of given) {
    if (!Object.hasOwn(base, key))
      throw invalid("A setting's name", `one of ${Object.keys(base).join(", ")}`, key);
  }
  return { ...base, ...Object.fromEntries(given) };
}

/** A copy of `settings` with some changes. A name that is not a setting is refused. */
export function patchSettings(
  settings: Settings,
  { channels = {}, ...changes }: SettingsPatch,
): Settings {
  for (const channel of Object.keys(channels)) checkChannel(Number(channel), settings.model);
  return {
    ...merge<Settings>(settings, changes),
    channels: settings.channels.map((channel, index) => merge(channel, channels[index] ?? {})),
  };
}
