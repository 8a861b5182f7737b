import {
  ACCELERATION_UPDATES,
  DEFAULT_PERIOD_MS,
  MAX_ACCELERATION,
  MAX_SPEED,
  MAX_TARGET,
  MICRO_UPDATE_MS,
  QUARTERS_PER_US,
} from "../generated/constants.ts";
import type { Model } from "../generated/models.ts";
import { checkNumber, invalid } from "../support/check.ts";

/** What the units of speed and acceleration depend on. A client is one. */
export interface Timing {
  readonly model?: Model | undefined;
  readonly periodMs: number;
}

/** Microseconds as a target, to the nearest quarter-µs: `us(1500)` is 6000. */
export function us(microseconds: number): number {
  if (!Number.isFinite(microseconds)) throw invalid("us", "a number", microseconds);
  return Math.round(microseconds * QUARTERS_PER_US);
}

/** A target or position as microseconds: `toUs(6000)` is 1500. */
export function toUs(quarters: number): number {
  return quarters / QUARTERS_PER_US;
}

/** The time between two steps of a ramp. */
export function updateMs({ model, periodMs }: Timing): number {
  if (model === "micro6") return MICRO_UPDATE_MS;
  return periodMs < DEFAULT_PERIOD_MS ? periodMs : periodMs / 2;
}

/** One unit of the board's speed, in µs/s. It is 25 at the default period. */
export function speedUnit(timing: Timing): number {
  return toUs(1000 / updateMs(timing));
}

/** One unit of the board's acceleration, in µs/s². It is 312.5 at the default period. */
export function accelerationUnit(timing: Timing): number {
  return (speedUnit(timing) * 1000) / (updateMs(timing) * ACCELERATION_UPDATES);
}

/** The board takes 0 as unlimited, so only Infinity gives 0 and a slow limit gives 1. */
function toLimit(name: string, value: number, unit: number, max: number): number {
  if (value === Infinity) return 0;
  if (!(value > 0)) throw invalid(name, "above 0, or Infinity for no limit", value);
  checkNumber(name, value, 0, max * unit);
  return Math.max(1, Math.round(value / unit));
}

export function toSpeed(usPerSecond: number, timing: Timing): number {
  return toLimit("usPerSecond", usPerSecond, speedUnit(timing), MAX_SPEED);
}

export function toAcceleration(usPerSecondSquared: number, timing: Timing): number {
  return toLimit(
    "usPerSecondSquared",
    usPerSecondSquared,
    accelerationUnit(timing),
    MAX_ACCELERATION,
  );
}

/** The longest pulse, in whole µs, that a target can ask for. */
export const MAX_WHOLE_US = /* @__PURE__ */ Math.floor(MAX_TARGET / QUARTERS_PER_US);
