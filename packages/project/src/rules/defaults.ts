// The best guesses for the fields of a new rule.
import { MODELS, toUs } from "@maestro-servo/core";
import { type ChannelSettings, isServo } from "@maestro-servo/core/settings";
import type { Context } from "./descriptor.ts";
import { channelsInUse, isSetUp, movedByRules, namesIn, type Prop } from "./prop.ts";
import { inputsOf, MIDDLE_LEVEL, PARTS, playedBy, servoOf } from "./rules.ts";
import type { Condition, InputPart } from "./types.ts";

/** The channel that is least likely to have a servo on it. People fill a board from channel 0 up. */
export function spareChannel({ rules, prop }: Context, needsAnalog = false): number {
  const { channels, model } = prop.settings;
  const { analogChannels, pullupChannels } = MODELS[model];
  const taken = channelsInUse(rules, prop);
  const merit = (channel: number): number => {
    const settings = channels[channel] as ChannelSettings;
    if (taken.includes(channel)) return 0;
    if (settings.mode === "input") return 4;
    if (isSetUp(settings)) return 1;
    return pullupChannels.includes(channel) ? 3 : 2;
  };
  const usable = [...channels.keys()].slice(0, needsAnalog ? analogChannels : undefined);
  return usable.reduce((best, channel) => (merit(channel) >= merit(best) ? channel : best), 0);
}

export function spareInput(context: Context, part: InputPart): Condition {
  return { channel: spareChannel(context), is: PARTS[part].is, level: MIDDLE_LEVEL, part };
}

/** A servo that no rule moves, or else one that no knob or switch has. */
export function spareServo({ rules, prop }: Context, input: number): number {
  const taken = [input, ...inputsOf(rules), ...rules.map(servoOf)];
  const free = prop.settings.channels.flatMap((each, index) =>
    isServo(each) && !taken.includes(index) ? index : [],
  );
  const moved = movedByRules(rules, prop);
  return free.find((index) => !moved.includes(index)) ?? free[0] ?? 0;
}

/** The sequences and shows, with those that no rule plays yet first. */
export function spareNames({ rules, prop }: Context): string[] {
  const played = rules.flatMap(playedBy);
  const isPlayed = (name: string): number => Number(played.includes(name));
  return namesIn(prop).toSorted((a, b) => isPlayed(a) - isPlayed(b));
}

export const spareName = (context: Context): string => spareNames(context)[0] ?? "";

/** A servo's limits, in the whole µs that it can reach. */
export function travelOf(servo: number, { settings }: Prop): { minUs: number; maxUs: number } {
  const { min = 0, max = 0 } = settings.channels[servo] ?? {};
  return { minUs: Math.max(1, Math.ceil(toUs(min))), maxUs: Math.max(1, Math.floor(toUs(max))) };
}

/** The nearest pulse width that a servo can reach. */
export function withinTravel(us: number, servo: number, prop: Prop): number {
  const { minUs, maxUs } = travelOf(servo, prop);
  return Math.min(Math.max(us, minUs), maxUs);
}
