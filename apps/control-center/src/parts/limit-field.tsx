import {
  MAX_ACCELERATION,
  MAX_LIVE_SPEED,
  toAcceleration,
  toSpeed,
} from "@maestro-servo/core/protocol";
import { accelerationUnit, speedUnit, type Timing } from "@maestro-servo/web";
import type { JSX } from "preact";
import { NumberField } from "./controls.tsx";

const KINDS = {
  speed: { unit: speedUnit, toBoard: toSpeed, max: MAX_LIVE_SPEED },
  acceleration: { unit: accelerationUnit, toBoard: toAcceleration, max: MAX_ACCELERATION },
};

interface Props {
  kind: keyof typeof KINDS;
  channel: number;
  timing: Timing;
  /** In the board's units. Undefined if it is not known. */
  value: number | undefined;
  onCommit(value: number): unknown;
}

export const unitOf = (kind: Props["kind"], timing: Timing): number => KINDS[kind].unit(timing);

/** A speed in µs/s or an acceleration in µs/s². Empty is unlimited, and a slow limit never rounds to that. */
export function LimitField({ kind, channel, timing, value, onCommit }: Props): JSX.Element {
  const { toBoard, max } = KINDS[kind];
  const unit = unitOf(kind, timing);
  return (
    <NumberField
      label={`Channel ${channel} ${kind}`}
      value={value ? value * unit : undefined}
      placeholder={value === undefined ? "?" : "∞"}
      min={0}
      max={max * unit}
      onCommit={(typed) => onCommit(typed && toBoard(typed, timing))}
    />
  );
}
