import { constant } from "./constants.ts";
import type { ConstantSpec, Json } from "./types.ts";

/** `groups` are pairs of a servo count and the shortest pulse that those servos may send. */
function row(hz: number, maxUs: number | null, ...groups: [number, number][]): Json {
  return { hz, maxUs, groups: groups.map(([servos, minUs]) => ({ servos, minUs })) };
}

/** What the processor can keep up with. A null maximum means 3000 µs or more. */
export const limits: readonly ConstantSpec[] = [
  constant(
    "MINI_BAUD_LIMITS",
    [
      { maxHz: 100, dualPort: 115_200, other: 200_000 },
      { maxHz: 333, dualPort: 57_600, other: 115_200 },
    ],
    "The highest baud rate at which a Mini keeps up, by pulse rate.",
  ),
  constant(
    "MICRO_PULSE_LIMITS",
    [
      { hz: 67, maxUs: { 4: null, 5: 2944, 6: 2448 } },
      { hz: 71, maxUs: { 4: null, 5: 2736, 6: 2272 } },
      { hz: 77, maxUs: { 4: null, 5: 2544, 6: 2112 } },
      { hz: 83, maxUs: { 4: 2944, 5: 2336, 6: 1936 } },
      { hz: 91, maxUs: { 4: 2688, 5: 2144, 6: 1776 } },
      { hz: 100, maxUs: { 4: 2448, 5: 1936, 6: 1616 } },
    ],
    "The Micro's longest pulse by rate and servos available. Null means 3000 µs or more.",
  ),
  constant(
    "MINI_PULSE_LIMITS",
    [
      row(333, 2328, [6, 64]),
      row(333, 2648, [6, 192]),
      row(333, 1752, [12, 64]),
      row(333, 2456, [12, 384]),
      row(333, 2072, [6, 384], [6, 64]),
      row(333, 1176, [18, 64]),
      row(333, 2264, [18, 576]),
      row(333, 2072, [24, 768]),
      row(250, null, [6, 64]),
      row(250, 2752, [12, 64]),
      row(250, null, [12, 384]),
      row(250, null, [6, 384], [6, 64]),
      row(250, 2176, [18, 64]),
      row(250, null, [18, 576]),
      row(250, 2880, [12, 576], [6, 64]),
      row(250, 1600, [24, 64]),
      row(250, null, [24, 768]),
      row(250, 2688, [18, 768], [6, 64]),
      row(200, null, [6, 64]),
      row(200, null, [12, 64]),
      row(200, null, [6, 384], [6, 64]),
      row(200, null, [18, 64]),
      row(200, null, [12, 576], [6, 64]),
      row(200, 2600, [24, 64]),
      row(200, null, [24, 768]),
      row(200, null, [18, 768], [6, 64]),
    ],
    "At a high rate, a Mini's servos must fit one row. Null means 3000 µs or more.",
  ),
];
