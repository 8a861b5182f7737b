// Generated from packages/spec by `pnpm generate`. Do not edit.

import type { Model } from "./models.ts";

/** A stored parameter. */
export type ParameterName =
  | "initialized"
  | "servosAvailable"
  | "servoSlot"
  | "serialMode"
  | "baudDivisor"
  | "serialTimeout"
  | "crc"
  | "neverSuspend"
  | "deviceNumber"
  | "channelModes"
  | "ioMask"
  | "outputMask"
  | "periodLow"
  | "periodHigh"
  | "pullups"
  | "scriptCrc"
  | "scriptDone"
  | "miniSscOffset"
  | "periodMultiplier"
  | "home"
  | "min"
  | "max"
  | "neutral"
  | "range"
  | "speed"
  | "acceleration";

/** Where a parameter is stored. Copy n is at address + n × stride. */
export interface ParameterInfo {
  readonly address: number;
  readonly size: 1 | 2;
  readonly count: number | "channels";
  readonly stride: number;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly models: readonly Model[];
}

/** The settings in EEPROM. */
export const PARAMETERS: Readonly<Record<ParameterName, ParameterInfo>> = {
  /** Write 0xFF and reinitialize to restore the factory settings. */
  initialized: {
    address: 0,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 0,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** The number of time slots in a period. Only that many channels can be servos. */
  servosAvailable: {
    address: 1,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 6,
    models: ["micro6"],
  },
  /** The time slot of each servo, in 256/12 µs. */
  servoSlot: {
    address: 2,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 156,
    models: ["micro6"],
  },
  /** A serial mode's code. */
  serialMode: {
    address: 3,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 3,
    default: 2,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** The fixed baud rate, as a divisor of the instruction clock, less one. */
  baudDivisor: {
    address: 4,
    size: 2,
    count: 1,
    stride: 0,
    min: 0,
    max: 65535,
    default: 1249,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** The serial timeout in 10 ms; 0 is off. */
  serialTimeout: {
    address: 6,
    size: 2,
    count: 1,
    stride: 0,
    min: 0,
    max: 65535,
    default: 0,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** 1 if serial packets must end in a CRC byte. */
  crc: {
    address: 8,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 1,
    default: 0,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** 1 to keep running while USB is suspended. */
  neverSuspend: {
    address: 9,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 1,
    default: 0,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** The board's address in the Pololu protocol. */
  deviceNumber: {
    address: 10,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 127,
    default: 12,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** Four channel modes in each byte, the lowest channel in the low bits. */
  channelModes: {
    address: 12,
    size: 1,
    count: 6,
    stride: 1,
    min: 0,
    max: 255,
    default: 0,
    models: ["mini12", "mini18", "mini24"],
  },
  /** A bit for each channel that is an input or an output. */
  ioMask: {
    address: 16,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 0,
    models: ["micro6"],
  },
  /** A bit for each channel that is an output. */
  outputMask: {
    address: 17,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 0,
    models: ["micro6"],
  },
  /** The low 8 bits of the period in quarter-µs. */
  periodLow: {
    address: 18,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 128,
    models: ["mini12", "mini18", "mini24"],
  },
  /** The upper 16 bits of the period in quarter-µs. */
  periodHigh: {
    address: 19,
    size: 2,
    count: 1,
    stride: 0,
    min: 0,
    max: 65535,
    default: 312,
    models: ["mini12", "mini18", "mini24"],
  },
  /** 1 to pull up the inputs that can be. */
  pullups: {
    address: 21,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 1,
    default: 0,
    models: ["mini24"],
  },
  /** The script's CRC. Only the host uses it. */
  scriptCrc: {
    address: 22,
    size: 2,
    count: 1,
    stride: 0,
    min: 0,
    max: 65535,
    default: 0,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** 1 if the script does not run at start-up. */
  scriptDone: {
    address: 24,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 1,
    default: 1,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** The Mini SSC address of channel 0. */
  miniSscOffset: {
    address: 25,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 254,
    default: 0,
    models: ["micro6", "mini12", "mini18", "mini24"],
  },
  /** The period multiplier, less one. */
  periodMultiplier: {
    address: 26,
    size: 1,
    count: 1,
    stride: 0,
    min: 0,
    max: 255,
    default: 0,
    models: ["mini12", "mini18", "mini24"],
  },
  /** 0 for off, 1 for ignore, else the home position in quarter-µs. */
  home: {
    address: 30,
    size: 2,
    count: "channels",
    stride: 9,
    min: 0,
    max: 32440,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 0,
  },
  /** The lowest position, in 64 quarter-µs. */
  min: {
    address: 32,
    size: 1,
    count: "channels",
    stride: 9,
    min: 0,
    max: 255,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 62,
  },
  /** The highest position, in 64 quarter-µs. */
  max: {
    address: 33,
    size: 1,
    count: "channels",
    stride: 9,
    min: 0,
    max: 255,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 125,
  },
  /** The target for the 8-bit value 127, in quarter-µs. */
  neutral: {
    address: 34,
    size: 2,
    count: "channels",
    stride: 9,
    min: 0,
    max: 32440,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 6000,
  },
  /** Quarter-µs for each step of an 8-bit target. */
  range: {
    address: 36,
    size: 1,
    count: "channels",
    stride: 9,
    min: 1,
    max: 50,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 15,
  },
  /** The speed limit at start-up: a 5-bit mantissa above a 3-bit exponent. */
  speed: {
    address: 37,
    size: 1,
    count: "channels",
    stride: 9,
    min: 0,
    max: 255,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 0,
  },
  /** The acceleration limit at start-up. */
  acceleration: {
    address: 38,
    size: 1,
    count: "channels",
    stride: 9,
    min: 0,
    max: 255,
    models: ["micro6", "mini12", "mini18", "mini24"],
    default: 0,
  },
};
