import {
  CHANNEL_MODE_BITS,
  EEPROM_BYTES,
  EIGHT_BIT_NEUTRAL,
  INSTRUCTION_HZ,
  LIMIT_STEP,
  MICRO_MASK_BITS,
  SERIAL_TIMEOUT_STEP_MS,
  SPEED_EXPONENT_BITS,
} from "../generated/constants.ts";
import { CHANNEL_MODES, type ChannelMode, HOME_MODES, SERIAL_MODES } from "../generated/enums.ts";
import { MODELS, type Model } from "../generated/models.ts";
import { PARAMETERS, type ParameterName } from "../generated/parameters.ts";
import {
  parameterSlot,
  parameterSlots,
  readParameter,
  writeParameter,
} from "../protocol/parameters.ts";
import type { ChannelSettings, Settings } from "./types.ts";

const MODES_PER_BYTE = 8 / CHANNEL_MODE_BITS;
const MAX_EXPONENT = 2 ** SPEED_EXPONENT_BITS - 1;
const MAX_MANTISSA = 0xff >> SPEED_EXPONENT_BITS;

/** The name that has a code in one of the spec's enumerations. */
export function nameOf<Name extends string>(
  table: Record<Name, { code: number }>,
  code: number,
): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => table[name].code === code);
}

function encodeSpeed(speed: number): number {
  let exponent = 0;
  while (speed >> exponent > MAX_MANTISSA && exponent < MAX_EXPONENT) exponent++;
  return (Math.min(speed >> exponent, MAX_MANTISSA) << SPEED_EXPONENT_BITS) | exponent;
}

const decodeSpeed = (byte: number): number =>
  (byte >> SPEED_EXPONENT_BITS) << (byte & MAX_EXPONENT);

export const baudDivisor = (baud: number): number =>
  baud && Math.floor((INSTRUCTION_HZ - (baud >> 1)) / baud);
const baudRate = (divisor: number): number =>
  divisor && Math.floor((INSTRUCTION_HZ + ((divisor + 1) >> 1)) / (divisor + 1));

export function factoryEeprom(model: Model): Uint8Array {
  const eeprom = new Uint8Array(EEPROM_BYTES);
  for (const slot of parameterSlots(model))
    writeParameter(eeprom, slot, PARAMETERS[slot.name].default);
  return eeprom;
}

/** The EEPROM for settings that have been checked and have their model's channel count. */
export function toEeprom(settings: Settings): Uint8Array {
  const eeprom = new Uint8Array(EEPROM_BYTES);
  /** Several channels share a mode byte, so bits are added to those already there. */
  const put = (name: ParameterName, value: number | boolean, index = 0): void => {
    if (!PARAMETERS[name].models.includes(settings.model)) return;
    const slot = parameterSlot(name, index);
    writeParameter(eeprom, slot, readParameter(eeprom, slot) | Math.floor(Number(value)));
  };
  put("serialMode", SERIAL_MODES[settings.serialMode].code);
  put("baudDivisor", baudDivisor(settings.baudRate));
  put("serialTimeout", settings.serialTimeoutMs / SERIAL_TIMEOUT_STEP_MS);
  for (const name of [
    "crc",
    "neverSuspend",
    "deviceNumber",
    "miniSscOffset",
    "servosAvailable",
    "servoSlot",
    "pullups",
  ] as const)
    put(name, settings[name]);
  put("periodLow", settings.period & 0xff);
  put("periodHigh", settings.period >> 8);
  put("periodMultiplier", settings.periodMultiplier - 1);
  put("scriptDone", !settings.runScriptAtStartup);
  for (const [index, channel] of settings.channels.entries()) {
    const { mode, homeMode } = channel;
    put("home", homeMode === "goto" ? channel.home : HOME_MODES[homeMode].code, index);
    put("min", channel.min / LIMIT_STEP, index);
    put("max", channel.max / LIMIT_STEP, index);
    put("neutral", channel.neutral, index);
    put("range", channel.range / EIGHT_BIT_NEUTRAL, index);
    put("speed", encodeSpeed(channel.speed), index);
    put("acceleration", channel.acceleration, index);
    put(
      "channelModes",
      CHANNEL_MODES[mode].code << ((index % MODES_PER_BYTE) * CHANNEL_MODE_BITS),
      Math.floor(index / MODES_PER_BYTE),
    );
    const bit = 1 << (MICRO_MASK_BITS[index] ?? 0);
    if (mode === "input" || mode === "output") put("ioMask", bit);
    if (mode === "output") put("outputMask", bit);
  }
  return eeprom;
}

/** The settings in an EEPROM. They have no names, sequences or script. */
export function fromEeprom(eeprom: Uint8Array, model: Model): Settings {
  const get = (name: ParameterName, index = 0): number =>
    PARAMETERS[name].models.includes(model)
      ? readParameter(eeprom, parameterSlot(name, index))
      : PARAMETERS[name].default;
  const modeOf = (index: number): ChannelMode => {
    const bit = 1 << (MICRO_MASK_BITS[index] ?? 0);
    if (get("ioMask") & bit) return get("outputMask") & bit ? "output" : "input";
    const bits =
      get("channelModes", Math.floor(index / MODES_PER_BYTE)) >>
      ((index % MODES_PER_BYTE) * CHANNEL_MODE_BITS);
    return nameOf(CHANNEL_MODES, bits % 2 ** CHANNEL_MODE_BITS) as ChannelMode;
  };
  const channel = (index: number): ChannelSettings => {
    const home = get("home", index);
    const homeMode = nameOf(HOME_MODES, home) ?? "goto";
    return {
      name: "",
      mode: modeOf(index),
      min: get("min", index) * LIMIT_STEP,
      max: get("max", index) * LIMIT_STEP,
      homeMode,
      home: homeMode === "goto" ? home : 0,
      speed: decodeSpeed(get("speed", index)),
      acceleration: get("acceleration", index),
      neutral: get("neutral", index),
      range: get("range", index) * EIGHT_BIT_NEUTRAL,
    };
  };
  return {
    model,
    serialMode: nameOf(SERIAL_MODES, get("serialMode")) ?? "uart-detect",
    baudRate: baudRate(get("baudDivisor")),
    serialTimeoutMs: get("serialTimeout") * SERIAL_TIMEOUT_STEP_MS,
    crc: get("crc") !== 0,
    deviceNumber: get("deviceNumber"),
    miniSscOffset: get("miniSscOffset"),
    neverSuspend: get("neverSuspend") !== 0,
    servosAvailable: get("servosAvailable"),
    servoSlot: get("servoSlot"),
    period: (get("periodHigh") << 8) | get("periodLow"),
    periodMultiplier: get("periodMultiplier") + 1,
    pullups: get("pullups") !== 0,
    channels: Array.from({ length: MODELS[model].channels }, (_, index) => channel(index)),
    sequences: [],
    script: undefined,
    runScriptAtStartup: get("scriptDone") === 0,
  };
}
