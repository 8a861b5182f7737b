import { MaestroError } from "@maestro-servo/core";
import { checkInteger, checkNumber, invalid } from "@maestro-servo/core/internal";
import { MAX_PULSE_US, MIN_PULSE_US } from "@maestro-servo/core/protocol";
import { SHOW_LIMITS } from "../model/limits.ts";
import { simplify } from "../model/simplify.ts";
import { roundOff } from "../model/text.ts";
import type { ServoTrack } from "../model/types.ts";
import { FRAME_MS, frameLevels, normalized } from "./loudness.ts";

export interface JawOptions {
  channel: number;
  closedUs: number;
  /** May be below `closedUs`. */
  openUs: number;
  /** The jaw stays shut for sounds below this fraction of the loud ones. Default 0.1. */
  threshold?: number | undefined;
  /** The jaw's top speed. Default 5000, which is 60° in about 0.13 s on a common servo. */
  maxUsPerSecond?: number | undefined;
}

export const JAW_DEFAULTS = { threshold: 0.1, maxUsPerSecond: 5000 } as const;
const LEAST_SMOOTHED_FRAMES = 2;
/** Keys are dropped where that moves the jaw by less than this part of its travel. */
const DETAIL = 0.02;

/** A jaw that opens with the loudness of mono samples, and is shut at both ends. */
export function trackFromSound(
  samples: Float32Array,
  sampleRate: number,
  {
    channel,
    closedUs,
    openUs,
    threshold = JAW_DEFAULTS.threshold,
    maxUsPerSecond = JAW_DEFAULTS.maxUsPerSecond,
  }: JawOptions,
): ServoTrack {
  if (!ArrayBuffer.isView(samples) && !Array.isArray(samples))
    throw invalid("samples", "a Float32Array", typeof samples);
  checkNumber("sampleRate", sampleRate, 1000, 768_000);
  checkInteger("channel", channel, 0, SHOW_LIMITS.channels - 1);
  checkNumber("closedUs", closedUs, MIN_PULSE_US, MAX_PULSE_US);
  checkNumber("openUs", openUs, MIN_PULSE_US, MAX_PULSE_US);
  checkNumber("threshold", threshold, 0, 0.9);
  checkNumber("maxUsPerSecond", maxUsPerSecond, 1, 1_000_000);
  const lengthMs = roundOff((samples.length / sampleRate) * 1000);
  if (lengthMs > SHOW_LIMITS.lengthMs)
    throw new MaestroError("invalid-argument", "The sound is longer than the limit of an hour.");

  const openings = normalized(frameLevels(samples, sampleRate), threshold);
  // An average over the time that the whole travel takes can change no faster than the top speed.
  // The average is centred, so the jaw does not lag the sound.
  const travelMs = (Math.abs(openUs - closedUs) * 1000) / maxUsPerSecond;
  const smooth = movingAverage(openings, Math.max(travelMs / FRAME_MS, LEAST_SMOOTHED_FRAMES));
  const keys = smooth.map((level, frame) => {
    const timeMs = (frame + 0.5) * FRAME_MS;
    // The jaw also needs time to open after the start, and to shut before the end.
    const opening = Math.min(level, timeMs / travelMs, (lengthMs - timeMs) / travelMs);
    return { timeMs, us: roundOff(closedUs + opening * (openUs - closedUs)) };
  });
  const all = [{ timeMs: 0, us: closedUs }, ...keys, { timeMs: lengthMs, us: closedUs }];
  // A step between equal keys changes nothing, but keeps them both, so that shut is quite shut.
  const pinned = all.map((key, index) =>
    key.us === closedUs && all[index + 1]?.us === closedUs
      ? { ...key, join: "step" as const }
      : key,
  );
  const kept = simplify(pinned, Math.abs(openUs - closedUs) * DETAIL);
  return {
    type: "servo",
    channel,
    name: "jaw",
    keys: kept.filter((key, index) => !key.join || !kept[index - 1]?.join),
  };
}

/** The mean over `width` frames, centred on each frame. Outside the sound the values are 0. */
function movingAverage(values: readonly number[], width: number): number[] {
  const sums = [0];
  for (const value of values) sums.push((sums.at(-1) as number) + value);
  const sumTo = (position: number): number => {
    const clamped = Math.min(Math.max(position, 0), values.length);
    const frame = Math.floor(clamped);
    return (sums[frame] as number) + (clamped - frame) * (values[frame] ?? 0);
  };
  return values.map(
    (_, frame) => (sumTo(frame + 0.5 + width / 2) - sumTo(frame + 0.5 - width / 2)) / width,
  );
}
