import { hasArrived, type RampState } from "@maestro-servo/core/internal";
import type { Channels } from "../channels.ts";
import type { ScriptHost, ScriptMachine } from "./machine.ts";
import { type Hardware, Processor, type Step } from "./processor.ts";
import { holds, including, RANGE_ARITHMETIC, type Range, rangeOf, truth } from "./ranges.ts";

export interface RehearsedBoard extends ScriptHost {
  readonly script: ScriptMachine;
  uptimeMs(timeUs: number): number;
  updatesUntil(timeUs: number): number;
}

/** One turn of a loop, which leaves the board as it found it. */
export interface Turn {
  instructions: number;
  us: number;
}

/**
 * Why there is no such turn. `acts`: the script does something. `depends`: what it does depends on
 * the time, so a shorter stretch may have one. `long`: it had not come round when the steps ran out.
 */
export type Refusal = "acts" | "depends" | "long";

/** A value that is not the same throughout the stretch of time. */
interface Varying {
  range: Range;
  /** It comes from a varying value of the turn before. */
  isInherited: boolean;
}

/** On the stack, this and above stand for varying values. No script's value is so high. */
const FIRST_VARYING = 0x10000;

const NOTHING: Varying = { range: { low: 0, high: 0 }, isInherited: false };

/** Instructions that only move values about, and how many at the top they need to know. */
const MOVERS: ReadonlyMap<Step["name"], number> = new Map([
  ["DROP", 0],
  ["DUP", 0],
  ["OVER", 0],
  ["SWAP", 0],
  ["ROT", 0],
  ["POKE", 1],
]);

/**
 * Finds out whether the script will go round and round one path until some time, to no effect.
 *
 * It runs one turn on a second processor, where `get_ms` and a moving servo's position give the
 * whole range that they will cover. If every branch goes one way for all of that range, and the
 * stacks and the channels come back to what they were, then every turn will be the same. Inputs
 * need no range, as they change only between runs. The LED and PWM need no check: a script cannot
 * read them, and the last turn is really run.
 */
export class Rehearsal implements Hardware {
  readonly channels: Channels;
  /** The instructions that it has run, in all. */
  work = 0;
  readonly #board: RehearsedBoard;
  readonly #processor: Processor;
  #varying: Varying[] = [];
  #untilUs = 0;
  /** The channels that this turn has changed, and what they were. */
  readonly #changed = new Map<RampState, RampState>();

  constructor(board: RehearsedBoard) {
    this.#board = board;
    this.channels = board.channels;
    this.#processor = new Processor(this, board.model, board.script.processor.instructionUs);
  }

  /** It leaves the board as it is. */
  findTurn(untilUs: number, maxSteps: number): Turn | Refusal {
    const processor = this.#processor;
    this.#untilUs = untilUs;
    this.#varying = [];
    processor.copyFrom(this.#board.script.processor);
    const outcome = this.#turn(maxSteps);
    if (typeof outcome === "string" || !this.#variesInTop(processor.depth)) return outcome;
    return this.#turnWithReadings(maxSteps);
  }

  /**
   * Some slots hold a reading, as when a loop keeps the time in a variable. Then the turn has to be
   * the same whichever readings they start with, and has to replace them all with fresh ones.
   */
  #turnWithReadings(maxSteps: number): Turn | Refusal {
    const processor = this.#processor;
    const real = this.#board.script.processor;
    const starts = Array.from({ length: real.depth }, (_, slot) =>
      including(this.#read(processor.stack[slot] as number).range, real.stack[slot] as number),
    );
    processor.copyFrom(real);
    for (const [slot, range] of starts.entries()) processor.stack[slot] = this.#value(range, true);
    const outcome = this.#turn(maxSteps);
    if (typeof outcome === "string") return outcome;
    const isRenewed = starts.every((start, slot) => {
      const { range, isInherited } = this.#read(processor.stack[slot] as number);
      return !isInherited && holds(start, range);
    });
    return isRenewed ? outcome : "depends";
  }

  readMs(): number {
    const board = this.#board;
    return this.#value(rangeOf(board.uptimeMs(board.timeUs), board.uptimeMs(this.#untilUs)));
  }

  readPosition(channel: number): number {
    const [low, high] = this.channels.span(channel, this.#board.updatesUntil(this.#untilUs));
    return this.#value(rangeOf(low, high));
  }

  readMoving(): number {
    if (!this.channels.isMoving()) return 0;
    const stillMoves = this.channels.isMoving(this.#board.updatesUntil(this.#untilUs));
    return this.#value({ low: Number(stillMoves), high: 1 });
  }

  setLed(): void {}

  /** A byte cannot be skipped, so it ends the rehearsal. */
  transmit(): void {
    this.#processor.running = false;
  }

  /** Writes go to the board's own channels, and are taken back here. */
  #turn(maxSteps: number): Turn | Refusal {
    const { pwm } = this.channels.state;
    const outcome = this.#run(maxSteps);
    this.channels.state.pwm = pwm;
    if (this.#changed.size > 0) {
      for (const [motion, before] of this.#changed) Object.assign(motion, before);
      this.#changed.clear();
    }
    return outcome;
  }

  #run(maxSteps: number): Turn | Refusal {
    const processor = this.#processor;
    const { flash, script } = this.#board;
    const { breakpoints, processor: real } = script;
    for (let instructions = 1; instructions <= maxSteps; instructions++) {
      this.work++;
      const step = flash.fetch(processor.address);
      if (!step || processor.depth < step.pops) return "acts";
      if (breakpoints.size > 0 && breakpoints.has(processor.address)) return "acts";
      if (this.#variesInTop(step.pops) && this.#variesInTop(MOVERS.get(step.name) ?? step.pops)) {
        if (!this.#executeOnRanges(step)) return "depends";
      } else if (!setsChannel(step)) {
        processor.execute(step);
      } else if (!this.#setChannel(step)) {
        return "acts";
      }
      if (!processor.running) return "acts";
      if (processor.address === real.address && this.#isBack())
        return { instructions, us: processor.dueUs - real.dueUs };
    }
    return "long";
  }

  #variesInTop(count: number): boolean {
    const { stack, depth } = this.#processor;
    for (let slot = depth - count; slot < depth; slot++)
      if ((stack[slot] as number) >= FIRST_VARYING) return true;
    return false;
  }

  /** False if the instruction would not do the same for every value. */
  #executeOnRanges(step: Step): boolean {
    const processor = this.#processor;
    const { stack, depth } = processor;
    const base = depth - step.pops;
    const a = this.#read(stack[base] as number);
    if (step.name === "JUMP_Z") {
      if (truth(a.range).low === 0) return false;
      processor.execute(step);
      return true;
    }
    const calculate = RANGE_ARITHMETIC.get(step.name);
    if (!calculate) return false;
    const b = step.pops > 1 ? this.#read(stack[depth - 1] as number) : NOTHING;
    processor.execute(step);
    stack[base] = this.#value(calculate(a.range, b.range), a.isInherited || b.isInherited);
    return true;
  }

  /** False if the change could show: in a recording, or in the course of a move. */
  #setChannel(step: Step): boolean {
    const processor = this.#processor;
    const motion = this.channels.state.motions[processor.stack[processor.depth - 1] as number];
    const before = motion && { ...motion };
    processor.execute(step);
    if (!motion || !before || isSame(motion, before)) return true;
    if (!this.#changed.has(motion)) this.#changed.set(motion, before);
    const isRecorded = this.#board.observer !== undefined && motion.position !== before.position;
    return !isRecorded && hasArrived(motion) && hasArrived(before) && before.velocity === 0;
  }

  /** Whether all is as it was at the start, but for slots that hold varying values. */
  #isBack(): boolean {
    const { stack, depth, calls } = this.#processor;
    const real = this.#board.script.processor;
    if (depth !== real.depth || calls.length !== real.calls.length) return false;
    for (let slot = depth - 1; slot >= 0; slot--) {
      const value = stack[slot] as number;
      if (value !== real.stack[slot] && value < FIRST_VARYING) return false;
    }
    if (calls.some((address, index) => address !== real.calls[index])) return false;
    for (const [motion, before] of this.#changed) if (!isSame(motion, before)) return false;
    return true;
  }

  /** What stands for a range on the stack. */
  #value(range: Range, isInherited = false): number {
    if (range.low === range.high) return range.low;
    return FIRST_VARYING + this.#varying.push({ range, isInherited }) - 1;
  }

  #read(value: number): Varying {
    if (value >= FIRST_VARYING) return this.#varying[value - FIRST_VARYING] as Varying;
    return { range: { low: value, high: value }, isInherited: false };
  }
}

function setsChannel({ name }: Step): boolean {
  return name === "SERVO" || name === "SERVO_8BIT" || name === "SPEED" || name === "ACCELERATION";
}

function isSame(a: RampState, b: RampState): boolean {
  return (
    a.position === b.position &&
    a.velocity === b.velocity &&
    a.target === b.target &&
    a.speed === b.speed &&
    a.acceleration === b.acceleration
  );
}
