import type { ModelInfo } from "../../generated/models.ts";
import type { ChannelSettings } from "../../settings/types.ts";
import { type Instruction, isLiteral } from "../decode.ts";
import type { Subroutine } from "../types.ts";
import { channelProblem, type Problem } from "./channels.ts";
import { applyEffect, valuesNeeded } from "./effects.ts";
import { Path, type Value } from "./path.ts";

/** Turns of a loop that are followed with exact values. It is enough to overflow any stack. */
const EXACT_TURNS = 260;
/** After those, a loop that is met again at a new depth gets only a few. */
const TURNS_AT_ONE_DEPTH = 8;
const STEPS_AFTER_OVERFLOW = 20_000;

export interface Script {
  model: ModelInfo;
  channels: readonly ChannelSettings[] | undefined;
  instructions: ReadonlyMap<number, Instruction>;
  subroutines: readonly Subroutine[];
  /** The addresses at which subroutines start. */
  entries: ReadonlySet<number>;
}

export interface Finding extends Problem {
  /** The instruction at fault, or for `falls-into-subroutine` the subroutine's start. */
  address: number;
  /** The outermost call that led there. */
  caller: number | undefined;
}

/**
 * Runs a script on every path from one start, with constants where they are known. The top level
 * starts with an empty stack; a subroutine may take arguments from below.
 */
export class Exploration {
  readonly findings: Finding[] = [];
  /** How each path ended: the arguments it took, and for a return the values it left. */
  readonly ends: { taken: number; left?: number }[] = [];
  /**
   * Branches that test a reading again at a depth that varies. Their outcome goes with an earlier
   * one in a way that is not tracked, so following both ways would invent faults.
   */
  readonly entangled = new Set<number>();
  returns = false;
  /** False if some path was doubted or not followed to its end. */
  complete = true;
  steps = 0;
  readonly #script: Script;
  readonly #isTopLevel: boolean;
  readonly #doubted: ReadonlySet<number>;
  readonly #pending: Path[];
  #budget: number;
  readonly #seen = new Set<string>();
  readonly #turns = new Map<string, { count: number; stack: Value[] }>();
  readonly #totalTurns = new Map<string, number>();
  readonly #retests = new Map<number, number>();

  /** `start` is undefined for the top level. Paths through a `doubted` branch are not trusted. */
  constructor(
    script: Script,
    start: number | undefined,
    doubted: ReadonlySet<number>,
    budget: number,
  ) {
    this.#script = script;
    this.#isTopLevel = start === undefined;
    this.#doubted = doubted;
    this.#budget = budget;
    this.#pending = [new Path(start ?? 0)];
    if (this.#isTopLevel && !this.#fallTo(0, new Path(0))) return;
    for (let path = this.#pending.pop(); path; path = this.#pending.pop()) {
      while (this.steps < this.#budget && this.#step(path)) this.steps++;
      this.complete &&= path.sure && this.steps < this.#budget;
      this.ends.push({ taken: path.taken });
    }
  }

  /** Runs one instruction. False ends the path. */
  #step(path: Path): boolean {
    const instruction = this.#script.instructions.get(path.address);
    if (!instruction) return false;
    const { opcode, operands, next } = instruction;
    const operand = operands[0] as number;
    if (!opcode) return this.#call(path, this.#script.subroutines[operand]?.address as number);
    const { model, channels } = this.#script;
    const seesBottom = this.#isTopLevel && path.sure;

    const needed = valuesNeeded(opcode, path, seesBottom);
    if (needed > path.stack.length && seesBottom) {
      const word = opcode.name === "JUMP_Z" ? "This test" : `"${opcode.name.toLowerCase()}"`;
      return this.#fault(
        path,
        "stack-underflow",
        `${word} needs ${needed} ${needed === 1 ? "value" : "values"}, but the stack can hold only ${path.stack.length} here.`,
      );
    }
    if (path.taken + needed - path.stack.length > model.stackSize) return this.#giveUp();
    path.deepen(needed);
    const taken = path.stack.splice(path.stack.length - opcode.pops.length);

    if (opcode.name === "QUIT") return false;
    if (opcode.name === "RETURN") return this.#return(path);
    if (opcode.name === "CALL") return this.#call(path, operand);
    if (opcode.name === "JUMP") return this.#jump(path, operand);
    if (opcode.name === "JUMP_Z") return this.#branch(path, taken[0] as Value, operand, next);

    const problem = channelProblem(opcode, taken, model, channels);
    if (problem) this.findings.push({ ...problem, address: path.address, caller: path.calls[0] });
    if (isLiteral(instruction)) path.stack.push(...operands);
    else applyEffect(opcode, taken, path, seesBottom);
    return path.stack.length > model.stackSize ? this.#overflow(path) : this.#fallTo(next, path);
  }

  #fallTo(address: number, path: Path): boolean {
    path.address = address;
    if (!this.#script.entries.has(address)) return true;
    const fromTop = this.#isTopLevel && path.calls.length === 0;
    const message = fromTop
      ? 'The main script runs on into this subroutine. Put "quit" before it.'
      : 'The code above runs on into this subroutine. End it with "return" or "quit".';
    this.findings.push({ code: "falls-into-subroutine", message, address, caller: undefined });
    // What follows from the top level's fall would only be more reports of the same mistake.
    return !fromTop;
  }

  #call(path: Path, address: number): boolean {
    const { callStackSize, name } = this.#script.model;
    if (path.calls.length === callStackSize) {
      const cause = path.calls.includes(path.address) ? "This recursion can go" : "Calls here nest";
      return this.#fault(
        path,
        "call-stack-overflow",
        `${cause} deeper than the ${name}'s call stack of ${callStackSize}.`,
      );
    }
    if (!path.sure && path.calls.includes(path.address)) return false;
    path.calls.push(path.address);
    path.address = address;
    return true;
  }

  #return(path: Path): boolean {
    const call = path.calls.pop();
    if (call !== undefined)
      return this.#fallTo(this.#script.instructions.get(call)?.next as number, path);
    if (this.#isTopLevel)
      return this.#fault(
        path,
        "return-without-caller",
        'This "return" can run with no caller. Use "quit" to end the script.',
      );
    this.returns = true;
    if (path.sure) this.ends.push({ taken: path.taken, left: path.stack.length });
    return false;
  }

  #jump(path: Path, address: number): boolean {
    const from = path.address;
    path.address = address;
    if (address > from) return true;
    if (!path.sure) path.doubt();
    const depth = path.stack.length - path.taken;
    const last = path.loops.get(from);
    path.loops.set(from, { depth, rises: last ? last.rises + Number(depth > last.depth) : 0 });
    this.#widen(path);
    return this.#isNew(path);
  }

  /** After many turns at one depth, lets go of the values that change, so that the loop settles. */
  #widen(path: Path): void {
    const loop = `${path.address};${path.calls}`;
    const total = (this.#totalTurns.get(loop) ?? 0) + 1;
    this.#totalTurns.set(loop, total);
    const key = `${loop};${path.stack.length}`;
    const { count, stack } = this.#turns.get(key) ?? { count: 0, stack: [] };
    if (total > EXACT_TURNS && count > TURNS_AT_ONE_DEPTH) {
      path.stack = path.stack.map((value, index) =>
        typeof value !== "number" || value === stack[index] ? value : path.forgotten(),
      );
    }
    this.#turns.set(key, { count: count + 1, stack: [...path.stack] });
  }

  #branch(path: Path, flag: Value, ifZero: number, otherwise: number): boolean {
    if (typeof flag === "number") return this.#fallTo(flag === 0 ? ifZero : otherwise, path);
    const { address, level } = path;
    if (flag.testedAt === undefined) {
      const tested = { testedAt: level };
      path.stack = path.stack.map((value) => (value === flag ? tested : value));
    } else if (path.sure) {
      const change = level - flag.testedAt;
      if ((this.#retests.get(address) ?? change) !== change) this.entangled.add(address);
      this.#retests.set(address, change);
      if (this.#doubted.has(address) || this.entangled.has(address)) path.doubt();
    }
    if (!path.sure) path.doubt();
    if (!this.#isNew(path)) return false;
    const other = path.fork(ifZero);
    if (this.#fallTo(ifZero, other)) this.#pending.push(other);
    return this.#fallTo(otherwise, path);
  }

  #isNew(path: Path): boolean {
    // The budget stands for time, and a key and a fork cost many steps' worth.
    this.steps += 20 + path.stack.length + path.loops.size;
    const { size } = this.#seen;
    return this.#seen.add(path.key).size > size;
  }

  #overflow(path: Path): false {
    const { stackSize, name } = this.#script.model;
    // Every depth on the way here has paths of its own, which would only find this again.
    this.#budget = Math.min(this.#budget, this.steps + STEPS_AFTER_OVERFLOW);
    const most = Math.max(0, ...[...path.loops.values()].map(({ rises }) => rises));
    if (most < 2)
      return this.#fault(
        path,
        "stack-overflow",
        `The stack can pass the ${name}'s limit of ${stackSize} values here.`,
      );
    // A loop inside the one at fault rises as often as it does, so blame the outermost.
    const { instructions } = this.#script;
    const span = (jump: number): number =>
      path.calls.length && jump < (path.calls[0] as number)
        ? 0
        : jump - (instructions.get(jump)?.operands[0] as number);
    const culprits = [...path.loops]
      .filter(([, { rises }]) => rises >= most - 1)
      .map(([jump]) => jump);
    path.address = culprits.sort((a, b) => span(b) - span(a))[0] as number;
    path.calls = [];
    return this.#fault(
      path,
      "stack-growth",
      `This loop can leave values on the stack each time round, until it passes the limit of ${stackSize}.`,
    );
  }

  #fault(path: Path, code: string, message: string): false {
    if (path.sure)
      this.findings.push({ code, message, address: path.address, caller: path.calls[0] });
    return this.#giveUp();
  }

  #giveUp(): false {
    this.complete = false;
    return false;
  }
}
