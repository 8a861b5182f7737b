import type { ErrorFlag } from "@maestro-servo/core";
import { OPCODES } from "@maestro-servo/core/script";
import type { Board } from "./board.ts";
import { HANDLERS, type Handler } from "./instructions.ts";

const BY_CODE: Handler[] = [];
for (const { code, name } of OPCODES) BY_CODE[code] = HANDLERS[name];

export interface ScriptSnapshot {
  running: boolean;
  programCounter: number;
  /** Bottom first. */
  stack: number[];
  /** Return addresses, outermost first. */
  callStack: number[];
}

/** Runs bytecode from the board's flash. An instruction that fails changes nothing. */
export class ScriptMachine {
  readonly board: Board;
  running = false;
  depth = 0;
  /** When the next instruction runs, in the board's µs. */
  dueUs = 0;
  /** Instructions run since the fake was made. */
  executed = 0;
  /** When the last of them ran, in the board's µs. */
  lastUs = 0;
  readonly #instructionUs: number;
  readonly #stack: Int16Array;
  #calls: number[] = [];
  #address = 0;
  /** The address and depth before the instruction in progress. */
  #startAddress = 0;
  #startDepth = 0;

  constructor(board: Board, instructionUs: number) {
    this.board = board;
    this.#instructionUs = instructionUs;
    this.#stack = new Int16Array(board.model.stackSize);
  }

  get state(): ScriptSnapshot {
    return {
      running: this.running,
      programCounter: this.#address,
      stack: [...this.#stack.subarray(0, this.depth)],
      callStack: [...this.#calls],
    };
  }

  set state({ running, programCounter, stack, callStack }: ScriptSnapshot) {
    this.running = running;
    this.#address = programCounter;
    this.#stack.set(stack);
    this.depth = stack.length;
    this.#calls = [...callStack];
  }

  /** Empties the stacks, goes to an address and stays paused. */
  reset(address: number, parameter?: number): void {
    this.state = {
      running: false,
      programCounter: address,
      stack: parameter === undefined ? [] : [parameter],
      callStack: [],
    };
  }

  resume(): void {
    if (!this.running) this.dueUs = this.board.timeUs + this.#instructionUs;
    this.running = true;
  }

  step(): void {
    const { depth } = this;
    this.#startAddress = this.#address;
    this.#startDepth = depth;
    this.dueUs = this.board.timeUs + this.#instructionUs;
    this.executed++;
    this.lastUs = this.board.timeUs;
    const instruction = this.board.flash.fetch(this.#address);
    if (!instruction) {
      this.#fail("script-program-counter");
      return;
    }
    const { opcode, operands } = instruction;
    this.#address = instruction.next;
    if (!opcode) {
      this.call(this.board.flash.subroutine(operands[0] as number));
      return;
    }
    const stack = this.#stack;
    const base = depth - opcode.pops.length;
    if (base < 0 || base + opcode.pushes.length > stack.length) {
      this.#fail("script-stack");
      return;
    }
    this.depth = base;
    const a = base < depth ? (stack[base] as number) : 0;
    const b = base + 1 < depth ? (stack[base + 1] as number) : 0;
    const c = base + 2 < depth ? (stack[base + 2] as number) : 0;
    (BY_CODE[opcode.code] as Handler)(this, a, b, c, operands);
  }

  /** The stack's element type does the wrapping to 16 bits. */
  push(value: number): void {
    this.#stack[this.depth++] = value;
  }

  hasRoom(count: number): boolean {
    return this.depth + count <= this.#stack.length || this.#fail("script-stack");
  }

  copy(slot: number): void {
    if (this.#has(slot)) this.push(this.#stack[slot] as number);
  }

  raise(slot: number): void {
    if (!this.#has(slot)) return;
    const value = this.#stack[slot] as number;
    this.#stack.copyWithin(slot, slot + 1, this.depth--);
    this.push(value);
  }

  store(slot: number, value: number): void {
    if (this.#has(slot)) this.#stack[slot] = value;
  }

  jump(address: number): void {
    this.#address = address;
  }

  call(address: number): void {
    if (this.#calls.length === this.board.model.callStackSize) {
      this.#fail("script-call-stack");
      return;
    }
    this.#calls.push(this.#address);
    this.#address = address;
  }

  return(): void {
    const address = this.#calls.pop();
    if (address === undefined) this.#fail("script-call-stack");
    else this.#address = address;
  }

  delay(ms: number): void {
    if (ms > 0) this.dueUs = this.board.timeUs + ms * 1000;
  }

  quit(): void {
    this.running = false;
    this.#address = this.#startAddress;
  }

  #has(slot: number): boolean {
    return (slot >= 0 && slot < this.depth) || this.#fail("script-stack");
  }

  #fail(error: ErrorFlag): false {
    this.quit();
    this.depth = this.#startDepth;
    this.board.raise(error);
    return false;
  }
}
