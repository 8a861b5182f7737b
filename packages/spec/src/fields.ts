import { models } from "./models.ts";
import type { Field } from "./types.ts";

// Arguments that serial commands and USB requests share.

export const U14_MAX = 0x3fff;
export const U16_MAX = 0xffff;
export const S16_MIN = -0x8000;
export const S16_MAX = 0x7fff;
export const TABLE_SUBROUTINES = 128;
export const BLOCK_BYTES = 16;
export const PWM_MAX = 16384;

export const channel: Field = {
  name: "channel",
  min: 0,
  max: Math.max(...models.map((model) => model.channels)) - 1,
  doc: "The channel number.",
};
export const target: Field = {
  name: "target",
  min: 0,
  max: U14_MAX,
  doc: "The pulse width in quarter-µs; 0 stops the pulses. An output is high from 6000.",
};
export const speed: Field = {
  name: "speed",
  min: 0,
  max: U14_MAX,
  doc: "Quarter-µs per update (10 ms at the default period); 0 is unlimited.",
};
export const acceleration: Field = {
  name: "acceleration",
  min: 0,
  max: 255,
  doc: "The change of speed per eight updates; 0 is unlimited.",
};
export const subroutine: Field = {
  name: "subroutine",
  min: 0,
  max: TABLE_SUBROUTINES - 1,
  doc: "The subroutine's number, from 0 in order of definition.",
};
export const onTime: Field = {
  name: "onTime",
  min: 0,
  max: PWM_MAX,
  doc: "The high time in 1/48 µs.",
};
export const period: Field = {
  name: "period",
  min: 0,
  max: PWM_MAX,
  doc: "The period in 1/48 µs.",
};
export const parameter: Field = {
  name: "parameter",
  min: S16_MIN,
  max: S16_MAX,
  doc: "The value that the subroutine finds on the stack.",
};
