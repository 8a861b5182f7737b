import { ARITHMETIC } from "@maestro-servo/core/protocol";
import type { OpcodeName } from "@maestro-servo/core/script";
import type { ScriptMachine } from "./script-machine.ts";

/**
 * Runs one instruction. `a`, `b` and `c` are the values that it takes, already off the stack, the
 * top one last. The machine has checked that there is room for those that the spec says it leaves.
 */
export type Handler = (
  machine: ScriptMachine,
  a: number,
  b: number,
  c: number,
  operands: readonly number[],
) => void;

/** Where the firmware's result is not known. */
const CHOSEN: Partial<Record<OpcodeName, (a: number, b: number) => number>> = {
  SHIFT_RIGHT: (a, b) => a >> (b >= 0 && b < 16 ? b : 15),
};

function arithmetic(): Record<keyof typeof ARITHMETIC, Handler> {
  const entries = Object.entries(ARITHMETIC).map(([name, operation]): [string, Handler] => {
    const chosen = CHOSEN[name as OpcodeName];
    return [name, (machine, a, b) => machine.push(operation(a, b) ?? chosen?.(a, b) ?? 0)];
  });
  return Object.fromEntries(entries) as Record<keyof typeof ARITHMETIC, Handler>;
}

const literal: Handler = (machine, _a, _b, _c, operands) => {
  if (!machine.hasRoom(operands.length)) return;
  for (const value of operands) machine.push(value);
};

/** The values that an instruction leaves, named by their place among those that it took. */
const shuffle =
  (...order: number[]): Handler =>
  (machine, a, b, c) => {
    for (const place of order) machine.push(place === 0 ? a : place === 1 ? b : c);
  };

export const HANDLERS: Record<OpcodeName, Handler> = {
  ...arithmetic(),
  QUIT: (machine) => machine.quit(),
  LITERAL: literal,
  LITERAL8: literal,
  LITERAL_N: literal,
  LITERAL8_N: literal,
  RETURN: (machine) => machine.return(),
  JUMP: (machine, _a, _b, _c, operands) => machine.jump(operands[0] as number),
  JUMP_Z: (machine, flag, _b, _c, operands) => flag === 0 && machine.jump(operands[0] as number),
  CALL: (machine, _a, _b, _c, operands) => machine.call(operands[0] as number),
  DELAY: (machine, ms) => machine.delay(ms),
  GET_MS: (machine) => machine.push(machine.board.uptimeMs),
  DEPTH: (machine) => machine.push(machine.depth),
  DROP: shuffle(),
  DUP: shuffle(0, 0),
  OVER: shuffle(0, 1, 0),
  SWAP: shuffle(1, 0),
  ROT: shuffle(1, 2, 0),
  PICK: (machine, n) => machine.copy(machine.depth - 1 - n),
  PEEK: (machine, n) => machine.copy(n),
  ROLL: (machine, n) => machine.raise(machine.depth - 1 - n),
  POKE: (machine, value, n) => machine.store(n, value),
  SERVO: ({ board }, target, channel) => board.channels.setTarget(channel, Math.max(0, target)),
  SERVO_8BIT: ({ board }, value, channel) =>
    board.channels.setEightBitTarget(channel, value & 0xff),
  SPEED: ({ board }, speed, channel) => board.channels.setSpeed(channel, speed & 0xffff),
  ACCELERATION: ({ board }, value, channel) =>
    board.channels.setAcceleration(channel, value & 0xffff),
  GET_POSITION: (machine, channel) => machine.push(machine.board.channels.position(channel)),
  GET_MOVING_STATE: (machine) => machine.push(Number(machine.board.channels.isMoving())),
  LED_ON: ({ board }) => board.setLed(true),
  LED_OFF: ({ board }) => board.setLed(false),
  PWM: ({ board }, onTime, period) => board.channels.setPwm(onTime & 0xffff, period & 0xffff),
  SERIAL_SEND_BYTE: ({ board }, byte) => board.transmit(byte & 0xff),
};
