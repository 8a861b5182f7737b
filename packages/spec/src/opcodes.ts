import { ALL, MINIS } from "./models.ts";
import type { KeywordSpec, OpcodeSpec } from "./types.ts";

/** `stack` is a picture such as "a b -- sum", with the top on the right. */
function op(code: number, name: string, stack: string, doc: string): OpcodeSpec {
  const [pops = [], pushes = []] = stack.split("--").map((side) => side.match(/\S+/g) ?? []);
  return { code, name, pops, pushes, models: ALL, doc };
}

export const opcodes: readonly OpcodeSpec[] = [
  op(0, "QUIT", "--", "Stops the script."),
  { ...op(1, "LITERAL", "--", "Pushes a signed 16-bit number."), operand: "s16" },
  { ...op(2, "LITERAL8", "--", "Pushes a number from 0 to 255."), operand: "u8" },
  { ...op(3, "LITERAL_N", "--", "Pushes several signed 16-bit numbers."), operand: "s16-list" },
  { ...op(4, "LITERAL8_N", "--", "Pushes several numbers from 0 to 255."), operand: "u8-list" },
  op(5, "RETURN", "--", "Goes back to the caller of this subroutine."),
  { ...op(6, "JUMP", "--", "Goes to an address."), operand: "address" },
  { ...op(7, "JUMP_Z", "flag --", "Goes to an address if the flag is 0."), operand: "address" },
  op(8, "DELAY", "ms --", "Waits for a number of milliseconds."),
  op(9, "GET_MS", "-- ms", "Reads the millisecond clock, which wraps."),
  op(10, "DEPTH", "-- count", "Counts the values on the stack."),
  op(11, "DROP", "a --", "Discards the top value."),
  op(12, "DUP", "a -- a a", "Copies the top value."),
  op(13, "OVER", "a b -- a b a", "Copies the second value."),
  op(14, "PICK", "n -- value", "Copies the value n places below the top."),
  op(15, "SWAP", "a b -- b a", "Exchanges the top two values."),
  op(16, "ROT", "a b c -- b c a", "Moves the third value to the top."),
  op(17, "ROLL", "n --", "Moves the value n places below the top to the top."),
  op(18, "BITWISE_NOT", "a -- result", "Inverts every bit."),
  op(19, "BITWISE_AND", "a b -- result", "Keeps the bits set in both values."),
  op(20, "BITWISE_OR", "a b -- result", "Keeps the bits set in either value."),
  op(21, "BITWISE_XOR", "a b -- result", "Keeps the bits set in just one value."),
  op(22, "SHIFT_RIGHT", "a b -- result", "Shifts a right by b bits."),
  op(23, "SHIFT_LEFT", "a b -- result", "Shifts a left by b bits."),
  op(24, "LOGICAL_NOT", "a -- flag", "Gives 1 if a is 0, else 0."),
  op(25, "LOGICAL_AND", "a b -- flag", "Gives 1 if neither value is 0, else 0."),
  op(26, "LOGICAL_OR", "a b -- flag", "Gives 0 if both values are 0, else 1."),
  op(27, "NEGATE", "a -- result", "Changes the sign."),
  op(28, "PLUS", "a b -- sum", "Adds, wrapping at 16 bits."),
  op(29, "MINUS", "a b -- difference", "Takes b from a, wrapping at 16 bits."),
  op(30, "TIMES", "a b -- product", "Multiplies, wrapping at 16 bits."),
  op(31, "DIVIDE", "a b -- quotient", "Divides a by b, rounding toward zero."),
  op(32, "MOD", "a b -- remainder", "Gives the remainder of a by b, with the sign of a."),
  op(33, "POSITIVE", "a -- flag", "Gives 1 if a is above 0, else 0."),
  op(34, "NEGATIVE", "a -- flag", "Gives 1 if a is below 0, else 0."),
  op(35, "NONZERO", "a -- flag", "Gives 1 if a is not 0, else 0."),
  op(36, "EQUALS", "a b -- flag", "Gives 1 if the values are equal, else 0."),
  op(37, "NOT_EQUALS", "a b -- flag", "Gives 1 if the values differ, else 0."),
  op(38, "MIN", "a b -- result", "Keeps the smaller value."),
  op(39, "MAX", "a b -- result", "Keeps the larger value."),
  op(40, "LESS_THAN", "a b -- flag", "Gives 1 if a is less than b, else 0."),
  op(41, "GREATER_THAN", "a b -- flag", "Gives 1 if a is greater than b, else 0."),
  op(42, "SERVO", "target channel --", "Sets a channel's target, in quarter-µs."),
  op(43, "SERVO_8BIT", "value channel --", "Sets a channel's target from a value of 0 to 254."),
  op(44, "SPEED", "speed channel --", "Sets a servo's speed limit."),
  op(45, "ACCELERATION", "acceleration channel --", "Sets a servo's acceleration limit."),
  op(46, "GET_POSITION", "channel -- position", "Reads a servo's position or an input's level."),
  op(47, "GET_MOVING_STATE", "-- flag", "Gives 1 while a limited servo is moving, else 0."),
  op(48, "LED_ON", "--", "Lights the red LED."),
  op(49, "LED_OFF", "--", "Puts out the red LED, unless an error keeps it lit."),
  {
    ...op(50, "PWM", "onTime period --", "Starts PWM, with both times in 1/48 µs."),
    models: MINIS,
  },
  { ...op(51, "PEEK", "n -- value", "Copies slot n, counted from the bottom."), models: MINIS },
  {
    ...op(52, "POKE", "value n --", "Stores a value in slot n, counted from the bottom."),
    models: MINIS,
  },
  { ...op(53, "SERIAL_SEND_BYTE", "byte --", "Sends one byte on the TX pin."), models: MINIS },
  {
    ...op(54, "CALL", "--", "Calls a subroutine that is past the table."),
    operand: "address",
    models: MINIS,
  },
];

export const keywords: readonly KeywordSpec[] = [
  { name: "BEGIN", doc: "Starts a loop." },
  { name: "WHILE", doc: "Takes a value and leaves the loop if it is 0." },
  { name: "REPEAT", doc: "Goes back to BEGIN." },
  { name: "IF", doc: "Takes a value and runs the block unless it is 0." },
  { name: "ELSE", doc: "Starts the block that runs when the value was 0." },
  { name: "ENDIF", doc: "Ends an IF." },
  { name: "GOTO", doc: "Goes to the label that follows, which is written elsewhere as name:" },
  { name: "SUB", doc: "Names a subroutine, which is called by writing its name." },
];
