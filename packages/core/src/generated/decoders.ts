// Generated from packages/spec by `pnpm generate`. Do not edit.

import type { Command } from "./commands.ts";
import type { Model } from "./models.ts";

function u8(data: readonly number[], at: number): number {
  return data[at] ?? 0;
}

function u14(data: readonly number[], at: number): number {
  return u8(data, at) | (u8(data, at + 1) << 7);
}

/** How a board reads the data bytes that follow one command byte. */
export interface CommandDecoder {
  models: readonly Model[];
  /** The number of data bytes, given those so far. */
  length: (data: readonly number[]) => number;
  decode: (data: readonly number[]) => Command;
}

/** The decoder for each compact-protocol command byte. */
export const COMMAND_DECODERS: ReadonlyMap<number, CommandDecoder> = /* @__PURE__ */ new Map<
  number,
  CommandDecoder
>([
  [
    0x84,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 3,
      decode: (data) => ({ name: "setTarget", channel: u8(data, 0), target: u14(data, 1) }),
    },
  ],
  [
    0xff,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 2,
      decode: (data) => ({ name: "miniSscSetTarget", address: u8(data, 0), value: u8(data, 1) }),
    },
  ],
  [
    0x9f,
    {
      models: ["mini12", "mini18", "mini24"],
      length: (data) => 2 + 2 * u8(data, 0),
      decode: (data) => ({
        name: "setMultipleTargets",
        firstChannel: u8(data, 1),
        targets: Array.from({ length: u8(data, 0) }, (_, i) => u14(data, 2 + 2 * i)),
      }),
    },
  ],
  [
    0x87,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 3,
      decode: (data) => ({ name: "setSpeed", channel: u8(data, 0), speed: u14(data, 1) }),
    },
  ],
  [
    0x89,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 3,
      decode: (data) => ({
        name: "setAcceleration",
        channel: u8(data, 0),
        acceleration: u14(data, 1),
      }),
    },
  ],
  [
    0x8a,
    {
      models: ["mini12", "mini18", "mini24"],
      length: () => 4,
      decode: (data) => ({ name: "setPwm", onTime: u14(data, 0), period: u14(data, 2) }),
    },
  ],
  [
    0x90,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 1,
      decode: (data) => ({ name: "getPosition", channel: u8(data, 0) }),
    },
  ],
  [
    0x93,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 0,
      decode: () => ({ name: "getMovingState" }),
    },
  ],
  [
    0xa1,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 0,
      decode: () => ({ name: "getErrors" }),
    },
  ],
  [
    0xa2,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 0,
      decode: () => ({ name: "goHome" }),
    },
  ],
  [
    0xa4,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 0,
      decode: () => ({ name: "stopScript" }),
    },
  ],
  [
    0xa7,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 1,
      decode: (data) => ({ name: "restartScriptAtSubroutine", subroutine: u8(data, 0) }),
    },
  ],
  [
    0xa8,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 3,
      decode: (data) => ({
        name: "restartScriptAtSubroutineWithParameter",
        subroutine: u8(data, 0),
        parameter: u14(data, 1),
      }),
    },
  ],
  [
    0xae,
    {
      models: ["micro6", "mini12", "mini18", "mini24"],
      length: () => 0,
      decode: () => ({ name: "getScriptStatus" }),
    },
  ],
]);
