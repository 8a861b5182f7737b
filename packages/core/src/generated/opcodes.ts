// Generated from packages/spec by `pnpm generate`. Do not edit.

import type { Model } from "./models.ts";

/** An instruction of the script machine. */
export type OpcodeName =
  | "QUIT"
  | "LITERAL"
  | "LITERAL8"
  | "LITERAL_N"
  | "LITERAL8_N"
  | "RETURN"
  | "JUMP"
  | "JUMP_Z"
  | "DELAY"
  | "GET_MS"
  | "DEPTH"
  | "DROP"
  | "DUP"
  | "OVER"
  | "PICK"
  | "SWAP"
  | "ROT"
  | "ROLL"
  | "BITWISE_NOT"
  | "BITWISE_AND"
  | "BITWISE_OR"
  | "BITWISE_XOR"
  | "SHIFT_RIGHT"
  | "SHIFT_LEFT"
  | "LOGICAL_NOT"
  | "LOGICAL_AND"
  | "LOGICAL_OR"
  | "NEGATE"
  | "PLUS"
  | "MINUS"
  | "TIMES"
  | "DIVIDE"
  | "MOD"
  | "POSITIVE"
  | "NEGATIVE"
  | "NONZERO"
  | "EQUALS"
  | "NOT_EQUALS"
  | "MIN"
  | "MAX"
  | "LESS_THAN"
  | "GREATER_THAN"
  | "SERVO"
  | "SERVO_8BIT"
  | "SPEED"
  | "ACCELERATION"
  | "GET_POSITION"
  | "GET_MOVING_STATE"
  | "LED_ON"
  | "LED_OFF"
  | "PWM"
  | "PEEK"
  | "POKE"
  | "SERIAL_SEND_BYTE"
  | "CALL";

/** One instruction. Its stack effect has the top last. One with an operand is not a word. */
export interface OpcodeInfo {
  readonly name: OpcodeName;
  readonly code: number;
  readonly operand: "s16" | "u8" | "s16-list" | "u8-list" | "address" | null;
  readonly pops: readonly string[];
  readonly pushes: readonly string[];
  readonly models: readonly Model[];
  readonly doc: string;
}

/** The code of each instruction. */
export const OP = {
  QUIT: 0,
  LITERAL: 1,
  LITERAL8: 2,
  LITERAL_N: 3,
  LITERAL8_N: 4,
  RETURN: 5,
  JUMP: 6,
  JUMP_Z: 7,
  DELAY: 8,
  GET_MS: 9,
  DEPTH: 10,
  DROP: 11,
  DUP: 12,
  OVER: 13,
  PICK: 14,
  SWAP: 15,
  ROT: 16,
  ROLL: 17,
  BITWISE_NOT: 18,
  BITWISE_AND: 19,
  BITWISE_OR: 20,
  BITWISE_XOR: 21,
  SHIFT_RIGHT: 22,
  SHIFT_LEFT: 23,
  LOGICAL_NOT: 24,
  LOGICAL_AND: 25,
  LOGICAL_OR: 26,
  NEGATE: 27,
  PLUS: 28,
  MINUS: 29,
  TIMES: 30,
  DIVIDE: 31,
  MOD: 32,
  POSITIVE: 33,
  NEGATIVE: 34,
  NONZERO: 35,
  EQUALS: 36,
  NOT_EQUALS: 37,
  MIN: 38,
  MAX: 39,
  LESS_THAN: 40,
  GREATER_THAN: 41,
  SERVO: 42,
  SERVO_8BIT: 43,
  SPEED: 44,
  ACCELERATION: 45,
  GET_POSITION: 46,
  GET_MOVING_STATE: 47,
  LED_ON: 48,
  LED_OFF: 49,
  PWM: 50,
  PEEK: 51,
  POKE: 52,
  SERIAL_SEND_BYTE: 53,
  CALL: 54,
} as const;

/** Every instruction, in the order of its code. */
export const OPCODES: readonly OpcodeInfo[] = [
  {
    name: "QUIT",
    code: 0,
    operand: null,
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Stops the script.",
  },
  {
    name: "LITERAL",
    code: 1,
    operand: "s16",
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Pushes a signed 16-bit number.",
  },
  {
    name: "LITERAL8",
    code: 2,
    operand: "u8",
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Pushes a number from 0 to 255.",
  },
  {
    name: "LITERAL_N",
    code: 3,
    operand: "s16-list",
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Pushes several signed 16-bit numbers.",
  },
  {
    name: "LITERAL8_N",
    code: 4,
    operand: "u8-list",
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Pushes several numbers from 0 to 255.",
  },
  {
    name: "RETURN",
    code: 5,
    operand: null,
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Goes back to the caller of this subroutine.",
  },
  {
    name: "JUMP",
    code: 6,
    operand: "address",
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Goes to an address.",
  },
  {
    name: "JUMP_Z",
    code: 7,
    operand: "address",
    pops: ["flag"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Goes to an address if the flag is 0.",
  },
  {
    name: "DELAY",
    code: 8,
    operand: null,
    pops: ["ms"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Waits for a number of milliseconds.",
  },
  {
    name: "GET_MS",
    code: 9,
    operand: null,
    pops: [],
    pushes: ["ms"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Reads the millisecond clock, which wraps.",
  },
  {
    name: "DEPTH",
    code: 10,
    operand: null,
    pops: [],
    pushes: ["count"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Counts the values on the stack.",
  },
  {
    name: "DROP",
    code: 11,
    operand: null,
    pops: ["a"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Discards the top value.",
  },
  {
    name: "DUP",
    code: 12,
    operand: null,
    pops: ["a"],
    pushes: ["a", "a"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Copies the top value.",
  },
  {
    name: "OVER",
    code: 13,
    operand: null,
    pops: ["a", "b"],
    pushes: ["a", "b", "a"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Copies the second value.",
  },
  {
    name: "PICK",
    code: 14,
    operand: null,
    pops: ["n"],
    pushes: ["value"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Copies the value n places below the top.",
  },
  {
    name: "SWAP",
    code: 15,
    operand: null,
    pops: ["a", "b"],
    pushes: ["b", "a"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Exchanges the top two values.",
  },
  {
    name: "ROT",
    code: 16,
    operand: null,
    pops: ["a", "b", "c"],
    pushes: ["b", "c", "a"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Moves the third value to the top.",
  },
  {
    name: "ROLL",
    code: 17,
    operand: null,
    pops: ["n"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Moves the value n places below the top to the top.",
  },
  {
    name: "BITWISE_NOT",
    code: 18,
    operand: null,
    pops: ["a"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Inverts every bit.",
  },
  {
    name: "BITWISE_AND",
    code: 19,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Keeps the bits set in both values.",
  },
  {
    name: "BITWISE_OR",
    code: 20,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Keeps the bits set in either value.",
  },
  {
    name: "BITWISE_XOR",
    code: 21,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Keeps the bits set in just one value.",
  },
  {
    name: "SHIFT_RIGHT",
    code: 22,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Shifts a right by b bits.",
  },
  {
    name: "SHIFT_LEFT",
    code: 23,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Shifts a left by b bits.",
  },
  {
    name: "LOGICAL_NOT",
    code: 24,
    operand: null,
    pops: ["a"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if a is 0, else 0.",
  },
  {
    name: "LOGICAL_AND",
    code: 25,
    operand: null,
    pops: ["a", "b"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if neither value is 0, else 0.",
  },
  {
    name: "LOGICAL_OR",
    code: 26,
    operand: null,
    pops: ["a", "b"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 0 if both values are 0, else 1.",
  },
  {
    name: "NEGATE",
    code: 27,
    operand: null,
    pops: ["a"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Changes the sign.",
  },
  {
    name: "PLUS",
    code: 28,
    operand: null,
    pops: ["a", "b"],
    pushes: ["sum"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Adds, wrapping at 16 bits.",
  },
  {
    name: "MINUS",
    code: 29,
    operand: null,
    pops: ["a", "b"],
    pushes: ["difference"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Takes b from a, wrapping at 16 bits.",
  },
  {
    name: "TIMES",
    code: 30,
    operand: null,
    pops: ["a", "b"],
    pushes: ["product"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Multiplies, wrapping at 16 bits.",
  },
  {
    name: "DIVIDE",
    code: 31,
    operand: null,
    pops: ["a", "b"],
    pushes: ["quotient"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Divides a by b, rounding toward zero.",
  },
  {
    name: "MOD",
    code: 32,
    operand: null,
    pops: ["a", "b"],
    pushes: ["remainder"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives the remainder of a by b, with the sign of a.",
  },
  {
    name: "POSITIVE",
    code: 33,
    operand: null,
    pops: ["a"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if a is above 0, else 0.",
  },
  {
    name: "NEGATIVE",
    code: 34,
    operand: null,
    pops: ["a"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if a is below 0, else 0.",
  },
  {
    name: "NONZERO",
    code: 35,
    operand: null,
    pops: ["a"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if a is not 0, else 0.",
  },
  {
    name: "EQUALS",
    code: 36,
    operand: null,
    pops: ["a", "b"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if the values are equal, else 0.",
  },
  {
    name: "NOT_EQUALS",
    code: 37,
    operand: null,
    pops: ["a", "b"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if the values differ, else 0.",
  },
  {
    name: "MIN",
    code: 38,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Keeps the smaller value.",
  },
  {
    name: "MAX",
    code: 39,
    operand: null,
    pops: ["a", "b"],
    pushes: ["result"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Keeps the larger value.",
  },
  {
    name: "LESS_THAN",
    code: 40,
    operand: null,
    pops: ["a", "b"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if a is less than b, else 0.",
  },
  {
    name: "GREATER_THAN",
    code: 41,
    operand: null,
    pops: ["a", "b"],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 if a is greater than b, else 0.",
  },
  {
    name: "SERVO",
    code: 42,
    operand: null,
    pops: ["target", "channel"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Sets a channel's target, in quarter-µs.",
  },
  {
    name: "SERVO_8BIT",
    code: 43,
    operand: null,
    pops: ["value", "channel"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Sets a channel's target from a value of 0 to 254.",
  },
  {
    name: "SPEED",
    code: 44,
    operand: null,
    pops: ["speed", "channel"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Sets a servo's speed limit.",
  },
  {
    name: "ACCELERATION",
    code: 45,
    operand: null,
    pops: ["acceleration", "channel"],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Sets a servo's acceleration limit.",
  },
  {
    name: "GET_POSITION",
    code: 46,
    operand: null,
    pops: ["channel"],
    pushes: ["position"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Reads a servo's position or an input's level.",
  },
  {
    name: "GET_MOVING_STATE",
    code: 47,
    operand: null,
    pops: [],
    pushes: ["flag"],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Gives 1 while a limited servo is moving, else 0.",
  },
  {
    name: "LED_ON",
    code: 48,
    operand: null,
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Lights the red LED.",
  },
  {
    name: "LED_OFF",
    code: 49,
    operand: null,
    pops: [],
    pushes: [],
    models: ["micro6", "mini12", "mini18", "mini24"],
    doc: "Puts out the red LED, unless an error keeps it lit.",
  },
  {
    name: "PWM",
    code: 50,
    operand: null,
    pops: ["onTime", "period"],
    pushes: [],
    models: ["mini12", "mini18", "mini24"],
    doc: "Starts PWM, with both times in 1/48 µs.",
  },
  {
    name: "PEEK",
    code: 51,
    operand: null,
    pops: ["n"],
    pushes: ["value"],
    models: ["mini12", "mini18", "mini24"],
    doc: "Copies slot n, counted from the bottom.",
  },
  {
    name: "POKE",
    code: 52,
    operand: null,
    pops: ["value", "n"],
    pushes: [],
    models: ["mini12", "mini18", "mini24"],
    doc: "Stores a value in slot n, counted from the bottom.",
  },
  {
    name: "SERIAL_SEND_BYTE",
    code: 53,
    operand: null,
    pops: ["byte"],
    pushes: [],
    models: ["mini12", "mini18", "mini24"],
    doc: "Sends one byte on the TX pin.",
  },
  {
    name: "CALL",
    code: 54,
    operand: "address",
    pops: [],
    pushes: [],
    models: ["mini12", "mini18", "mini24"],
    doc: "Calls a subroutine that is past the table.",
  },
];

/** The words that shape a script, with their help. */
export const KEYWORDS = {
  BEGIN: "Starts a loop.",
  WHILE: "Takes a value and leaves the loop if it is 0.",
  REPEAT: "Goes back to BEGIN.",
  IF: "Takes a value and runs the block unless it is 0.",
  ELSE: "Starts the block that runs when the value was 0.",
  ENDIF: "Ends an IF.",
  GOTO: "Goes to the label that follows, which is written elsewhere as name:",
  SUB: "Names a subroutine, which is called by writing its name.",
} as const;
