import { toUs } from "@maestro-servo/web";
import type { JSX } from "preact";

/** A typical hobby servo: centered at 1500 µs, and 90° for 1000 µs. */
const CENTER_US = 1500;
const DEGREES_PER_US = 0.09;

export function Horn({ position }: { position: number }): JSX.Element {
  const degrees = position ? (toUs(position) - CENTER_US) * DEGREES_PER_US : 0;
  return (
    <svg class={position ? "horn on" : "horn"} viewBox="-14 -15 28 24" aria-hidden="true">
      <rect x="-8" y="-5" width="16" height="13" rx="2.5" />
      <g transform={`rotate(${degrees.toFixed(1)})`}>
        <path d="M-4.4 0a4.4 4.4 0 0 0 8.8 0L2.2 -12a2.2 2.2 0 0 0 -4.4 0z" />
        <circle r="1.5" />
      </g>
    </svg>
  );
}
