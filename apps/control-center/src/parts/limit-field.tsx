import { accelerationUnit, speedUnit, type Timing } from "@maestro-servo/web";
import type { JSX } from "preact";
import { NumberField } from "./controls.tsx";

interface Props {
  kind: "speed" | "acceleration";
  channel: number;
  timing: Timing;
  /** In the board's units. Undefined if it is not known. */
  value: number | undefined;
  max: number;
  disabled?: boolean;
  onCommit(value: number): unknown;
}

export const unitOf = (kind: Props["kind"], timing: Timing): number =>
  (kind === "speed" ? speedUnit : accelerationUnit)(timing);

/** A speed in µs/s or an acceleration in µs/s². Empty is unlimited, and a slow limit never rounds to that. */
export function LimitField({
  kind,
  channel,
  timing,
  value,
  max,
  disabled,
  onCommit,
}: Props): JSX.Element {
  const unit = unitOf(kind, timing);
  return (
    <NumberField
      label={`Channel ${channel} ${kind}`}
      value={value ? value * unit : undefined}
      placeholder={value === undefined ? "?" : "∞"}
      min={0}
      max={max * unit}
      disabled={disabled}
      onCommit={(typed) => onCommit(typed && Math.max(1, Math.round(typed / unit)))}
    />
  );
}
