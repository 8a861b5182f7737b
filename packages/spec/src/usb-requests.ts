import {
  acceleration,
  BLOCK_BYTES,
  channel,
  onTime,
  parameter,
  period,
  speed,
  subroutine,
  TABLE_SUBROUTINES,
  target,
  U16_MAX,
} from "./fields.ts";
import { channelStatus, microVariables, miniVariables } from "./layouts.ts";
import { ALL, MINIS, mini, perModel } from "./models.ts";
import type { UsbField, UsbRequestSpec } from "./types.ts";

const address: UsbField = {
  name: "address",
  in: "index",
  min: 0,
  max: 255,
  doc: "The parameter's EEPROM address.",
};
const lastBlock = mini.subroutineTableBlock + (TABLE_SUBROUTINES * 2) / BLOCK_BYTES - 1;

/** Vendor control transfers to the device. They work in every serial mode. */
export const usbRequests: readonly UsbRequestSpec[] = [
  {
    name: "getParameter",
    code: 0x81,
    models: ALL,
    fields: [address],
    read: "size",
    doc: "Reads a stored parameter.",
  },
  {
    name: "setParameter",
    code: 0x82,
    models: ALL,
    fields: [
      address,
      {
        name: "size",
        in: "index",
        shift: 8,
        min: 1,
        max: 2,
        doc: "The parameter's size in bytes.",
      },
      { name: "value", in: "value", min: 0, max: U16_MAX, doc: "The value to store." },
    ],
    doc: "Writes a stored parameter.",
  },
  {
    name: "getVariables",
    code: 0x83,
    models: ALL,
    fields: [],
    read: perModel(({ family }) => (family === "micro" ? microVariables : miniVariables).size),
    doc: "Reads the board's state. It clears the performance flags but not the errors.",
  },
  {
    name: "setSpeed",
    code: 0x84,
    models: ALL,
    fields: [
      { ...channel, in: "index" },
      { ...speed, in: "value" },
    ],
    doc: "Sets a servo's speed limit.",
  },
  {
    name: "setAcceleration",
    code: 0x84,
    indexFlag: 0x80,
    models: ALL,
    fields: [
      { ...channel, in: "index" },
      { ...acceleration, in: "value" },
    ],
    doc: "Sets a servo's acceleration limit.",
  },
  {
    name: "setTarget",
    code: 0x85,
    models: ALL,
    fields: [
      { ...channel, in: "index" },
      { ...target, in: "value" },
    ],
    doc: "Sets a channel's target.",
  },
  { name: "clearErrors", code: 0x86, models: ALL, fields: [], doc: "Clears the error register." },
  {
    name: "getChannels",
    code: 0x87,
    models: MINIS,
    fields: [],
    read: perModel(({ channels }) => channels * channelStatus.size),
    doc: "Reads the status of every channel.",
  },
  {
    name: "getStack",
    code: 0x88,
    models: MINIS,
    fields: [],
    read: mini.stackSize * 2,
    doc: "Reads the script's stack: two bytes for each signed value in use.",
  },
  {
    name: "getCallStack",
    code: 0x89,
    models: MINIS,
    fields: [],
    read: mini.callStackSize * 2,
    doc: "Reads the script's call stack: two bytes for each address in use.",
  },
  {
    name: "setPwm",
    code: 0x8a,
    models: MINIS,
    fields: [
      { ...onTime, in: "value" },
      { ...period, in: "index" },
    ],
    doc: "Starts PWM.",
  },
  {
    name: "reinitialize",
    code: 0x90,
    models: ALL,
    fields: [],
    doc: "Restarts the firmware with the stored parameters.",
  },
  {
    name: "eraseScript",
    code: 0xa0,
    models: ALL,
    fields: [],
    doc: "Erases the script and the subroutine table.",
  },
  {
    name: "writeScript",
    code: 0xa1,
    models: ALL,
    fields: [
      { name: "block", in: "index", min: 0, max: lastBlock, doc: "The flash block's number." },
    ],
    write: BLOCK_BYTES,
    doc: "Writes one block of script memory.",
  },
  {
    name: "setScriptState",
    code: 0xa2,
    models: ALL,
    fields: [{ name: "state", in: "value", min: 0, max: 2, doc: "A script state." }],
    doc: "Runs, stops or steps the script.",
  },
  {
    name: "restartAtSubroutine",
    code: 0xa3,
    models: ALL,
    fields: [{ ...subroutine, in: "index" }],
    doc: "Resets the script to a subroutine and leaves it paused.",
  },
  {
    name: "restartAtSubroutineWithParameter",
    code: 0xa4,
    models: ALL,
    fields: [
      { ...subroutine, in: "index" },
      { ...parameter, in: "value" },
    ],
    doc: "Resets the script to a subroutine, pushes a value and leaves it paused.",
  },
  {
    name: "restartScript",
    code: 0xa5,
    models: ALL,
    fields: [],
    doc: "Resets the script to its top and leaves it paused.",
  },
  {
    name: "startBootloader",
    code: 0xff,
    models: ALL,
    fields: [],
    doc: "Leaves the firmware. The board comes back as the bootloader's serial port.",
  },
];
