// Generated from packages/spec by `pnpm generate`. Do not edit.

/** Where the board listens for serial commands. */
export type SerialMode = "dual-port" | "chained" | "uart-detect" | "uart-fixed";

/** Each SerialMode, with its code and meaning. */
export const SERIAL_MODES = {
  "dual-port": {
    code: 0,
    fileName: "USB_DUAL_PORT",
    doc: "Commands come from the Command Port. The TTL Port is a separate USB adapter for RX and TX.",
  },
  chained: {
    code: 1,
    fileName: "USB_CHAINED",
    doc: "Commands come from the Command Port and also leave on TX, for more boards. RX goes to the Command Port.",
  },
  "uart-detect": {
    code: 2,
    fileName: "UART_DETECT_BAUD_RATE",
    doc: "Commands come from RX, at the rate of a first 0xAA byte. Until then there are no pulses. The Command Port is ignored.",
  },
  "uart-fixed": {
    code: 3,
    fileName: "UART_FIXED_BAUD_RATE",
    doc: "Commands come from RX, at the stored baud rate. The Command Port is ignored.",
  },
} as const;

/** What a channel's pin does. */
export type ChannelMode = "servo" | "servo-multiplied" | "output" | "input";

/** Each ChannelMode, with its code and meaning. */
export const CHANNEL_MODES = {
  servo: { code: 0, fileName: "Servo", doc: "Sends a pulse in every period." },
  "servo-multiplied": {
    code: 1,
    fileName: "ServoMultiplied",
    doc: "Sends a pulse in every multiplied period. A Micro stores it as a servo.",
  },
  output: { code: 2, fileName: "Output", doc: "Drives the pin low or high." },
  input: { code: 3, fileName: "Input", doc: "Measures the pin." },
} as const;

/** What a channel does at start-up and on an error. */
export type HomeMode = "off" | "ignore" | "goto";

/** Each HomeMode, with its code and meaning. */
export const HOME_MODES = {
  off: { code: 0, fileName: "Off", doc: "Turns off." },
  ignore: { code: 1, fileName: "Ignore", doc: "Starts off, and stays as it is on an error." },
  goto: {
    code: 2,
    fileName: "Goto",
    doc: "Goes to its home position, which is stored in place of this code.",
  },
} as const;

/** What the script is doing. */
export type ScriptState = "running" | "stopped" | "stepping";

/** Each ScriptState, with its code and meaning. */
export const SCRIPT_STATES = {
  running: { code: 0, doc: "It is running." },
  stopped: { code: 1, doc: "It is stopped or paused." },
  stepping: { code: 2, doc: "It stops after one instruction." },
} as const;
