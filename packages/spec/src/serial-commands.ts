import {
  acceleration,
  channel,
  onTime,
  parameter,
  period,
  S16_MAX,
  speed,
  subroutine,
  target,
  U14_MAX,
} from "./fields.ts";
import { errors } from "./flags.ts";
import { ALL, MINIS } from "./models.ts";
import type { SerialCommandSpec } from "./types.ts";

export const MINI_SSC_MAX = 254;

export const serialCommands: readonly SerialCommandSpec[] = [
  {
    name: "setTarget",
    code: 0x84,
    models: ALL,
    fields: [
      { ...channel, type: "u7" },
      { ...target, type: "u14" },
    ],
    doc: "Sets the target of a servo or an output.",
  },
  {
    name: "miniSscSetTarget",
    code: 0xff,
    miniSsc: true,
    models: ALL,
    fields: [
      {
        name: "address",
        type: "u8",
        min: 0,
        max: MINI_SSC_MAX,
        doc: "The channel number plus the board's Mini SSC offset.",
      },
      {
        name: "value",
        type: "u8",
        min: 0,
        max: MINI_SSC_MAX,
        doc: "127 is the channel's neutral; 0 and 254 are the ends of its range.",
      },
    ],
    doc: "Sets a target from an 8-bit value, in the Mini SSC protocol.",
  },
  {
    name: "setMultipleTargets",
    code: 0x9f,
    models: MINIS,
    fields: [
      { ...channel, name: "firstChannel", type: "u7", doc: "The first target's channel." },
      { ...target, name: "targets", type: "u14-list", doc: "Targets in quarter-µs." },
    ],
    doc: "Sets the targets of consecutive channels together. Where the board may be a Micro, the client sends single targets in one write.",
  },
  {
    name: "setSpeed",
    code: 0x87,
    models: ALL,
    fields: [
      { ...channel, type: "u7" },
      { ...speed, type: "u14" },
    ],
    doc: "Sets a servo's speed limit until the next reset.",
  },
  {
    name: "setAcceleration",
    code: 0x89,
    models: ALL,
    fields: [
      { ...channel, type: "u7" },
      { ...acceleration, type: "u14" },
    ],
    doc: "Sets a servo's acceleration limit until the next reset.",
  },
  {
    name: "setPwm",
    code: 0x8a,
    models: MINIS,
    fields: [
      { ...onTime, type: "u14", max: U14_MAX },
      { ...period, type: "u14", max: U14_MAX },
    ],
    doc: "Starts PWM on the model's PWM channel, which must be an output.",
  },
  {
    name: "getPosition",
    code: 0x90,
    models: ALL,
    fields: [{ ...channel, type: "u7" }],
    reply: {
      bytes: 2,
      max: S16_MAX,
      doc: "The pulse width in quarter-µs, or 0 to 1023 for an input.",
    },
    doc: "Reads the pulse width that a channel is sending now, or an input's level.",
  },
  {
    name: "getMovingState",
    code: 0x93,
    models: ALL,
    fields: [],
    reply: { bytes: 1, max: 1, doc: "1 while a servo is moving, else 0." },
    doc: "Asks whether a limited servo has yet to reach its target. A Micro's answer is not reliable.",
  },
  {
    name: "getErrors",
    code: 0xa1,
    models: ALL,
    fields: [],
    reply: {
      bytes: 2,
      max: errors.reduce((mask, { bit }) => mask | (1 << bit), 0),
      doc: "The error bits.",
    },
    doc: "Reads the error register and clears it.",
  },
  {
    name: "goHome",
    code: 0xa2,
    models: ALL,
    fields: [],
    doc: "Sends every servo and output home, as an error does.",
  },
  { name: "stopScript", code: 0xa4, models: ALL, fields: [], doc: "Stops the script." },
  {
    name: "restartScriptAtSubroutine",
    code: 0xa7,
    models: ALL,
    fields: [{ ...subroutine, type: "u7" }],
    doc: "Runs the script from a subroutine, which must end in QUIT or loop for ever.",
  },
  {
    name: "restartScriptAtSubroutineWithParameter",
    code: 0xa8,
    models: ALL,
    fields: [
      { ...subroutine, type: "u7" },
      { ...parameter, type: "u14", min: 0, max: U14_MAX },
    ],
    doc: "Runs the script from a subroutine, with one value on the stack.",
  },
  {
    name: "getScriptStatus",
    code: 0xae,
    models: ALL,
    fields: [],
    reply: { bytes: 1, max: 1, doc: "0 while the script is running, 1 when it is stopped." },
    doc: "Asks whether the script is running.",
  },
];
