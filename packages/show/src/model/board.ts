import { MaestroError, MODELS, toUs } from "@maestro-servo/core";
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { type ChannelSettings, isServo, type Settings } from "@maestro-servo/core/settings";
import { between } from "./curve.ts";
import { TRIGGER_MS } from "./limits.ts";
import { quote } from "./text.ts";
import type { OutputTrack, Show, ShowWarning, Track } from "./types.ts";

type Limits = Pick<ChannelSettings, "mode" | "min" | "max"> &
  Partial<Pick<ChannelSettings, "homeMode" | "home">>;

/** Refuses a show whose servos the board lacks. Their targets would switch an output on and off. */
export function checkChannels({ name, tracks }: Show, { model, channels }: Settings): void {
  for (const { channel, type } of tracks) {
    const stored = channels[channel];
    if (stored && (type === "output" || isServo(stored))) continue;
    const problem = stored
      ? `for a servo, and its mode is ${stored.mode}`
      : `and a ${MODELS[model].name} has channels 0 to ${channels.length - 1}`;
    throw new MaestroError(
      "invalid-argument",
      `Show ${quote(name)} uses channel ${channel} ${problem}.`,
    );
  }
}

/** What a board's stored channel settings would spoil of some shows: one warning for each cause. */
export function settingsWarnings(
  shows: readonly Show[],
  channels: Readonly<Record<number, Limits | undefined>>,
): ShowWarning[] {
  const warnings = new Map<string, ShowWarning>();
  for (const show of shows) {
    for (const track of show.tracks) {
      const { channel } = track;
      const settings = channels[channel];
      if (!settings) continue;
      const problems = [
        wrongMode(track, settings) ?? outsideLimits(track, settings),
        lowAtPowerUp(track, settings),
      ];
      for (const found of problems) {
        if (!found || warnings.has(`${found.code} ${channel}`)) continue;
        const message = `Show ${quote(show.name)}, channel ${channel}: ${found.message}`;
        warnings.set(`${found.code} ${channel}`, { code: found.code, message, channel });
      }
    }
  }
  return [...warnings.values()];
}

function wrongMode(track: Track, settings: Limits): ShowWarning | undefined {
  if (track.type === "servo" ? isServo(settings) : settings.mode === "output") return undefined;
  return {
    code: "channel-mode",
    message: `the track needs the channel's mode to be ${track.type}, but it is ${settings.mode}.`,
  };
}

/** Whether an output rests high and pulses low, as a trigger that fires low does. */
function pulsesLow({ keys }: OutputTrack): boolean {
  // A trigger at time 0 leaves no key for the level before it, so it is known by its pulse's length.
  const pulseMs = Math.min(TRIGGER_MS, (keys[2]?.timeMs ?? Infinity) / 2);
  const startsHigh = keys[0]?.on || (keys[1]?.on === true && keys[1].timeMs === pulseMs);
  return startsHigh && keys.at(-1)?.on === true && keys.some(({ on }) => !on);
}

function lowAtPowerUp(track: Track, { homeMode, home = 0 }: Limits): ShowWarning | undefined {
  if (track.type !== "output" || homeMode === undefined || !pulsesLow(track)) return undefined;
  if (homeMode === "goto" && home >= OUTPUT_HIGH) return undefined;
  return {
    code: "low-at-power-up",
    message: `the output rests high and fires low, but its pin is low from power-up and after an error, which fires it. Set the channel's home to ${toUs(OUTPUT_HIGH)} µs or more ("Go to", under "On startup or error").`,
  };
}

function outsideLimits(track: Track, { min, max }: Limits): ShowWarning | undefined {
  if (track.type === "output") return undefined;
  const values = track.keys.map((key) => between(track, key, undefined, 0)).filter(Boolean);
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), 0);
  if (low >= toUs(min) && high <= toUs(max)) return undefined;
  return {
    code: "outside-limits",
    message: `keys go from ${Math.floor(low)} to ${Math.ceil(high)} µs, outside the limits of ${toUs(min)} to ${toUs(max)} µs. The servo will stop at a limit.`,
  };
}
