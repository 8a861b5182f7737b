export type ModelId = "micro6" | "mini12" | "mini18" | "mini24";

/** An entry that has a name, the models that have it, and a sentence of documentation. */
export interface Entry {
  name: string;
  models: readonly ModelId[];
  doc: string;
}

export interface ModelSpec {
  id: ModelId;
  name: string;
  family: "micro" | "mini";
  /** The code in the name of the model's firmware files. */
  boardCode: string;
  productId: number;
  bootloaderProductId: number;
  /** The address of the first data record in a firmware file. */
  firmwareAddress: number;
  /** The newest firmware, as bcdDevice. */
  latestFirmware: number;
  channels: number;
  /** Channels from 0 that can measure a voltage. The rest read only low or high. */
  analogChannels: number;
  minPulseUs: number;
  maxPulseUs: number;
  minPeriodMs: number;
  maxPeriodMs: number;
  scriptBytes: number;
  stackSize: number;
  callStackSize: number;
  /** The flash block at which the subroutine table starts. */
  subroutineTableBlock: number;
  pwmChannel: number | null;
  pullupChannels: readonly number[];
}

/** A whole-number argument. The range of a field named `channel` is further cut to the model's. */
export interface Field {
  name: string;
  min: number;
  max: number;
  doc: string;
}

/**
 * How an argument travels: one 7-bit byte, two of them (low first), one full byte, or a list of
 * 14-bit values for consecutive channels. A list's length is sent before the other fields, and
 * its first channel is the field before it.
 */
export interface SerialField extends Field {
  type: "u7" | "u14" | "u8" | "u14-list";
}

export interface SerialCommandSpec extends Entry {
  /** The command byte in the compact protocol. */
  code: number;
  /** Mini SSC packets have no Pololu-protocol form and no CRC. */
  miniSsc?: boolean;
  fields: readonly SerialField[];
  /** A little-endian reply. A value above `max` shows that the line is out of step. */
  reply?: { bytes: 1 | 2; max: number; doc: string };
}

/** An argument inside wValue or wIndex. It takes the bits from `shift` up to the next field's. */
export interface UsbField extends Field {
  in: "value" | "index";
  shift?: number;
}

export interface UsbRequestSpec extends Entry {
  code: number;
  fields: readonly UsbField[];
  /** Bits set in wIndex that tell this request from another with the same code. */
  indexFlag?: number;
  /** Bytes to ask for: a number, one for each model, or `size` where the caller says. */
  read?: number | "size" | Readonly<Record<ModelId, number>>;
  /** Bytes of data that go with the request. */
  write?: number;
}

export interface ParameterSpec extends Entry {
  /** The EEPROM address. For a channel parameter, that of channel 0. */
  address: number;
  size: 1 | 2;
  /** The number of copies, where there are several. */
  count?: number | "channels";
  /** The distance between the copies' addresses. */
  stride?: number;
  min: number;
  max: number;
  default: number;
}

export interface LayoutField {
  name: string;
  offset: number;
  /** `u8`, `u16`, `s16`, or the name of an earlier layout. */
  type: string;
  count?: number;
  doc: string;
}

/** A packed little-endian structure. */
export interface LayoutSpec extends Entry {
  size: number;
  fields: readonly LayoutField[];
}

export interface OpcodeSpec extends Entry {
  code: number;
  /** What follows the opcode. An opcode with an operand cannot be written as a word. */
  operand?: "s16" | "u8" | "s16-list" | "u8-list" | "address";
  /** The values taken from the stack, the top one last. */
  pops: readonly string[];
  /** The values left on the stack, the top one last. Literals push their operands as well. */
  pushes: readonly string[];
}

export interface KeywordSpec {
  name: string;
  doc: string;
}

export interface FlagSpec extends Entry {
  bit: number;
  title: string;
  cure: string;
  /** The name that Pololu's tools print. */
  pololuName?: string;
}

/** Names for the values of one field or parameter. */
export interface EnumSpec {
  name: string;
  doc: string;
  values: readonly { name: string; code: number; fileName?: string; doc: string }[];
}

export type Json = number | string | boolean | null | readonly Json[] | { [key: string]: Json };

export interface ConstantSpec {
  name: string;
  value: Json;
  hex?: boolean;
  doc: string;
}

export interface Spec {
  models: readonly ModelSpec[];
  serialCommands: readonly SerialCommandSpec[];
  usbRequests: readonly UsbRequestSpec[];
  parameters: readonly ParameterSpec[];
  layouts: readonly LayoutSpec[];
  opcodes: readonly OpcodeSpec[];
  keywords: readonly KeywordSpec[];
  errors: readonly FlagSpec[];
  performanceFlags: readonly FlagSpec[];
  enums: readonly EnumSpec[];
  constants: readonly ConstantSpec[];
}
