import { count } from "../../support/format.ts";
import { isLiteral } from "../decode.ts";
import { calculate } from "./arithmetic.ts";
import { BoardInstructions } from "./board-instructions.ts";
import type { CheckContext } from "./context.ts";
import { fillingLoop, recordIteration, VisitedStates } from "./loops.ts";
import { Observations } from "./observations.ts";
import { Path } from "./path.ts";
import { ServoState } from "./servo-state.ts";
import { applyStackEffect, valuesNeeded } from "./stack-instructions.ts";
import { newUnknown, type Unknown, type Value } from "./values.ts";

/** What is left of the budget once a stack overflow has been found. */
const STEPS_AFTER_OVERFLOW = 20_000;

export interface EntryPoint {
  /** Undefined for the top level. */
  subroutine?: number;
  /**
   * The stack's depth at the start, if a host starts the subroutine. Otherwise arguments are
   * inferred.
   */
  parameters?: number;
}

export interface Strategy {
  steps: number;
  /** False widens values at once, which covers all the code of a script that has too many paths. */
  exact: boolean;
  /** Branches after which a path may be infeasible, so that no stack fault is reported on it. */
  untrustedBranches: ReadonlySet<number>;
}

/**
 * Symbolic execution from one entry point: follows every path, depth first, with constants where
 * they are known. The constructor does all the work, and leaves the results in the public fields.
 */
export class Exploration {
  readonly observations = new Observations();
  /**
   * The number of arguments that each finished path took. A path that returned has a second entry,
   * with the number of values that it left.
   */
  readonly ends: { taken: number; left?: number }[] = [];
  /**
   * Branches that test an unknown for a second time, at a stack depth that varies. Such a branch is
   * correlated with the first test in a way that is not tracked, so following both ways would
   * report faults on infeasible paths.
   */
  readonly correlatedBranches = new Set<number>();
  /** Whether some path reached the `return` of the subroutine being explored. */
  returns = false;
  /** Whether some path ended in an overflow or underflow of either stack. */
  faulted = false;
  /** Whether the budget of steps ran out. */
  exhausted = false;
  /** The first instruction after which the stack's depth was unknown. */
  depthLostAt: number | undefined;
  steps = 0;
  readonly #context: CheckContext;
  readonly #isTopLevel: boolean;
  /** Whether the whole stack is known at the start, so that popping an empty one is an underflow. */
  readonly #startsAtBottom: boolean;
  readonly #untrustedBranches: ReadonlySet<number>;
  readonly #exact: boolean;
  readonly #board: BoardInstructions;
  readonly #visits: VisitedStates;
  readonly #pending: Path[] = [];
  /** For each branch that tests an unknown again: the change in depth since its first test. */
  readonly #retests = new Map<number, number>();
  #budget: number;

  constructor(context: CheckContext, { subroutine, parameters }: EntryPoint, strategy: Strategy) {
    this.#context = context;
    this.#isTopLevel = subroutine === undefined;
    this.#startsAtBottom = this.#isTopLevel || parameters !== undefined;
    this.#untrustedBranches = strategy.untrustedBranches;
    this.#exact = strategy.exact;
    this.#budget = strategy.steps;
    this.#board = new BoardInstructions(context, this.observations);
    this.#visits = new VisitedStates(strategy.exact);
    const first = new Path(subroutine ?? 0, ServoState.initial(context, this.#isTopLevel));
    first.stack = Array.from({ length: parameters ?? 0 }, newUnknown);
    if (this.#isTopLevel && !this.#continueAt(0, first)) return;
    for (let path: Path | undefined = first; path; path = this.#pending.pop()) {
      for (let going = true; going; this.steps++) {
        this.exhausted = this.steps >= this.#budget;
        if (this.exhausted) return;
        const { address } = path;
        going = this.#step(path);
        if (!path.isDepthKnown) this.depthLostAt ??= address;
      }
      this.ends.push({ taken: path.argumentCount });
    }
  }

  /** Whether every path was followed to its end with a known stack depth. */
  get complete(): boolean {
    return !this.exhausted && this.depthLostAt === undefined;
  }

  /** Executes one instruction. Like the methods below, it returns false when the path ends. */
  #step(path: Path): boolean {
    const { model, flow } = this.#context;
    const instruction = flow.instructions.get(path.address);
    if (!instruction) return false;
    path.servos.time++;
    const { opcode, operands, next } = instruction;
    if (!opcode || opcode.name === "CALL")
      return this.#call(path, flow.callee(path.address) as number);
    const { name, pops } = opcode;
    const isBottomKnown = this.#startsAtBottom && path.isDepthKnown;

    const needed = valuesNeeded(opcode, path, isBottomKnown);
    if (needed > path.stack.length && isBottomKnown) return this.#underflow(path, name, needed);
    if (path.argumentCount + needed - path.stack.length > model.stackSize) {
      // No caller could pass this many arguments.
      path.loseDepth();
      return false;
    }
    path.inferArguments(needed);
    const popped = path.stack.splice(path.stack.length - pops.length);

    const operand = operands[0] as number;
    if (name === "QUIT") return false;
    if (name === "RETURN") return this.#return(path);
    if (name === "JUMP") return this.#jump(path, operand);
    if (name === "JUMP_Z") return this.#branch(path, popped[0] as Value, operand, next);

    if (isLiteral(instruction)) path.stack.push(...operands);
    else if (!this.#board.run(opcode, popped, path)) {
      const result = calculate(name, popped, path, this.#context, this.observations);
      if (result === undefined)
        applyStackEffect(opcode, popped, path, isBottomKnown, this.observations);
      else path.stack.push(result);
    }
    return path.stack.length > model.stackSize
      ? this.#overflow(path)
      : this.#continueAt(next, path);
  }

  /** Moves the path on to an address. If a subroutine starts there, reports a fall-through. */
  #continueAt(address: number, path: Path): boolean {
    path.address = address;
    if (!this.#context.flow.entries.has(address)) return true;
    const fromTop = this.#isTopLevel && path.calls.length === 0;
    const message = fromTop
      ? 'The main script runs on into this subroutine. Put "quit" before it.'
      : 'The code above runs on into this subroutine. End it with "return" or "quit".';
    this.observations.add({ code: "falls-into-subroutine", message, address, atName: true });
    // Stop after the main program falls through, as later findings would repeat the same mistake.
    return !fromTop;
  }

  #call(path: Path, address: number): boolean {
    const { model, leaking } = this.#context;
    const recurs = path.calls.includes(path.address);
    // A subroutine that leaks a call is reported by structure.ts, at the `goto` that causes the
    // leak.
    if (recurs && (!path.isDepthKnown || leaking.has(address))) return false;
    if (path.calls.length === model.callStackSize) {
      const isLeak = path.calls.some((call) => leaking.has(this.#context.flow.callee(call) ?? -1));
      if (isLeak) return false;
      const cause =
        new Set([...path.calls, path.address]).size <= path.calls.length
          ? "This recursion can go"
          : "Calls here nest";
      return this.#fault(
        path,
        "call-stack-overflow",
        `${cause} deeper than the ${model.name}'s call stack of ${model.callStackSize}.`,
        true,
      );
    }
    path.calls.push(path.address);
    path.address = address;
    return true;
  }

  #return(path: Path): boolean {
    const call = path.calls.pop();
    if (call !== undefined)
      return this.#continueAt(this.#context.flow.instructions.get(call)?.next as number, path);
    if (this.#isTopLevel)
      return this.#fault(
        path,
        "return-without-caller",
        'This "return" can run with no caller. Use "quit" to end the script.',
        true,
      );
    this.returns = true;
    if (path.isDepthKnown) this.ends.push({ taken: path.argumentCount, left: path.stack.length });
    return false;
  }

  #jump(path: Path, address: number): boolean {
    const from = path.address;
    path.address = address;
    if (address > from) return true;
    // With an unknown depth, the stack is emptied in each iteration, so that the states repeat.
    if (!path.isDepthKnown) path.loseDepth();
    path.comparedChannels = 0;
    // The approximate pass does not iterate until the stack is full, so it extrapolates the growth.
    if (recordIteration(path, from) && !this.#exact) return this.#overflow(path);
    this.#visits.widen(path);
    return this.#isNew(path);
  }

  #branch(path: Path, flag: Value, ifZero: number, otherwise: number): boolean {
    if (typeof flag === "number") {
      if (!this.#context.balance.isBalancedBlock(path.address)) path.constantBranches++;
      return this.#continueAt(flag === 0 ? ifZero : otherwise, path);
    }
    if (!path.isDepthKnown || !this.#isFeasibleBothWays(path, flag)) path.loseDepth();
    if (flag.from === "GET_POSITION" && flag.channel !== undefined)
      this.observations.testedForOff.add(flag.channel);
    const isWait = flag.from === "GET_MOVING_STATE";
    if (!this.#isNew(path, isWait ? Math.sign(path.servos.ramping) : 0)) return false;
    const other = path.fork();
    path.assume(flag, "ifTrue");
    other.assume(flag, "ifFalse");
    // The script may wait here for any time, until an input changes.
    path.servos.wait();
    if (isWait) other.servos.arrive();
    else other.servos.wait();
    if (this.#continueAt(ifZero, other)) this.#pending.push(other);
    return this.#continueAt(otherwise, path);
  }

  /**
   * Whether both ways of a branch are feasible, as far as the stack's depth is concerned. It also
   * records the test, to recognize a correlated branch later.
   */
  #isFeasibleBothWays(path: Path, flag: Unknown): boolean {
    const { address, combinedDepth } = path;
    if (flag.testedAt === undefined) {
      path.refine(flag, () => ({ testedAt: combinedDepth }));
      return true;
    }
    if (this.#context.balance.keepsDepth(address)) return true;
    if (flag.forgotten) return false;
    const change = combinedDepth - flag.testedAt;
    if ((this.#retests.get(address) ?? change) !== change) this.correlatedBranches.add(address);
    this.#retests.set(address, change);
    return !this.#untrustedBranches.has(address) && !this.correlatedBranches.has(address);
  }

  #isNew(path: Path, detail?: number): boolean {
    // The budget measures time, and hashing or forking a state costs as much as many instructions.
    this.steps += 20 + path.stack.length + path.calls.length + path.loops.size;
    return this.#visits.isNew(path, detail);
  }

  #underflow(path: Path, name: string, needed: number): false {
    const word = name === "JUMP_Z" ? "This test" : `"${name.toLowerCase()}"`;
    return this.#fault(
      path,
      "stack-underflow",
      `${word} needs ${count(needed, "value")}, but the stack can hold only ${path.stack.length} here.`,
    );
  }

  #overflow(path: Path): false {
    const { model, flow } = this.#context;
    // Each smaller depth has pending paths that would only find this overflow again, so cut the
    // budget.
    if (path.isDepthKnown) this.#budget = Math.min(this.#budget, this.steps + STEPS_AFTER_OVERFLOW);
    const loop = fillingLoop(path, flow);
    if (loop === undefined)
      return this.#fault(
        path,
        "stack-overflow",
        `The stack can pass the ${model.name}'s limit of ${model.stackSize} values here.`,
      );
    path.address = loop;
    path.calls = [];
    return this.#fault(
      path,
      "stack-growth",
      `This loop can leave values on the stack each time round, until it passes the limit of ${model.stackSize}.`,
    );
  }

  /**
   * Ends a path. With an unknown stack depth, only faults of the call stack are `certain` and
   * reported.
   */
  #fault(path: Path, code: string, message: string, certain = path.isDepthKnown): false {
    if (certain) this.observations.add({ ...path.place, code, message });
    this.faulted = true;
    return false;
  }
}
