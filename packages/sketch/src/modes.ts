import { isServo, type Settings } from "@maestro-servo/core/settings";
import type { SketchResult } from "./types.ts";

/**
 * The inputs and outputs of a compiled sketch that the settings still have as servos. A channel's mode
 * changes the code that plays a sequence, so a caller that sets these modes must compile again.
 */
export function missingModes(
  { channels }: SketchResult,
  settings: Settings,
): { channel: number; mode: "input" | "output" }[] {
  return channels.flatMap(({ channel, mode }) => {
    const present = settings.channels[channel];
    return mode !== "servo" && present && isServo(present) ? { channel, mode } : [];
  });
}
