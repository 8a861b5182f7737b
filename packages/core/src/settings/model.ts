import { INSTRUCTION_HZ, SLOT_CYCLES } from "../generated/constants.ts";
import { MODELS, type Model } from "../generated/models.ts";
import { PARAMETERS } from "../generated/parameters.ts";
import { modelInfo } from "../protocol/models.ts";
import { type Timing, toUs, us } from "../protocol/units.ts";
import { checkNumber } from "../support/check.ts";
import { factoryEeprom, fromEeprom } from "./eeprom.ts";
import type { ChannelSettings, Settings } from "./types.ts";

/** A model's factory settings. */
export function defaultSettings(model: Model): Settings {
  return { ...fromEeprom(factoryEeprom(modelInfo(model).id), model), script: "" };
}

/** What a channel has where a file does not say. Its home, if that is turned on, is neutral. */
export function defaultChannel(): ChannelSettings {
  const channel = defaultSettings("micro6").channels[0] as ChannelSettings;
  return { ...channel, home: channel.neutral };
}

/** The time between two pulses on a channel. */
export function periodMs(
  settings: Pick<Settings, "model" | "servosAvailable" | "servoSlot" | "period">,
): number {
  if (MODELS[settings.model].family === "mini") return toUs(settings.period) / 1000;
  return (settings.servosAvailable * settings.servoSlot * SLOT_CYCLES * 1000) / INSTRUCTION_HZ;
}

export function isServo({ mode }: Pick<ChannelSettings, "mode">): boolean {
  return mode === "servo" || mode === "servo-multiplied";
}

/** `Channel 3 (jaw)`, for messages. */
export function channelLabel(index: number, { name }: ChannelSettings): string {
  return name ? `Channel ${index} (${name})` : `Channel ${index}`;
}

/** A value that is left out, or undefined, stays as it is. */
export type Changes<T> = { [Key in keyof T]?: T[Key] | undefined };

/** Some settings to change. `channels` holds changes by channel number. */
export interface SettingsPatch extends Changes<Omit<Settings, "model" | "channels">> {
  channels?: Readonly<Record<number, Changes<ChannelSettings>>> | undefined;
}

/** The settings with the period nearest to `ms` that the board can store. */
export function withPeriod(settings: Settings, ms: number): Settings {
  const { family, minPeriodMs, maxPeriodMs } = MODELS[settings.model];
  // The Micro's factory period is a little under a whole number, and so may any other be.
  checkNumber("The period in ms", Math.round(ms), minPeriodMs, maxPeriodMs);
  if (family === "mini") return { ...settings, period: us(ms * 1000) };
  const slot = Math.round(ms / periodMs({ ...settings, servoSlot: 1 }));
  return { ...settings, servoSlot: Math.min(slot, PARAMETERS.servoSlot.max) };
}

/** What the units of speed and acceleration depend on, for a board with these settings. */
export const timingOf = (settings: Settings): Timing => ({
  model: settings.model,
  periodMs: periodMs(settings),
});
