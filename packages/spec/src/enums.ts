import type { EnumSpec } from "./types.ts";

export const enums: readonly EnumSpec[] = [
  {
    name: "SerialMode",
    doc: "Where the board listens for serial commands.",
    values: [
      {
        name: "dual-port",
        code: 0,
        fileName: "USB_DUAL_PORT",
        doc: "Commands come from the Command Port. The TTL Port is a separate USB adapter for RX and TX.",
      },
      {
        name: "chained",
        code: 1,
        fileName: "USB_CHAINED",
        doc: "Commands come from the Command Port and also leave on TX, for more boards. RX goes to the Command Port.",
      },
      {
        name: "uart-detect",
        code: 2,
        fileName: "UART_DETECT_BAUD_RATE",
        doc: "Commands come from RX, at the rate of a first 0xAA byte. Until then there are no pulses. The Command Port is ignored.",
      },
      {
        name: "uart-fixed",
        code: 3,
        fileName: "UART_FIXED_BAUD_RATE",
        doc: "Commands come from RX, at the stored baud rate. The Command Port is ignored.",
      },
    ],
  },
  {
    name: "ChannelMode",
    doc: "What a channel's pin does.",
    values: [
      { name: "servo", code: 0, fileName: "Servo", doc: "Sends a pulse in every period." },
      {
        name: "servo-multiplied",
        code: 1,
        fileName: "ServoMultiplied",
        doc: "Sends a pulse in every multiplied period. A Micro stores it as a servo.",
      },
      { name: "output", code: 2, fileName: "Output", doc: "Drives the pin low or high." },
      { name: "input", code: 3, fileName: "Input", doc: "Measures the pin." },
    ],
  },
  {
    name: "HomeMode",
    doc: "What a channel does at start-up and on an error.",
    values: [
      { name: "off", code: 0, fileName: "Off", doc: "Turns off." },
      {
        name: "ignore",
        code: 1,
        fileName: "Ignore",
        doc: "Starts off, and stays as it is on an error.",
      },
      {
        name: "goto",
        code: 2,
        fileName: "Goto",
        doc: "Goes to its home position, which is stored in place of this code.",
      },
    ],
  },
  {
    name: "ScriptState",
    doc: "What the script is doing.",
    values: [
      { name: "running", code: 0, doc: "It is running." },
      { name: "stopped", code: 1, doc: "It is stopped or paused." },
      { name: "stepping", code: 2, doc: "It stops after one instruction." },
    ],
  },
];
