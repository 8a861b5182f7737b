// The state of one lowering pass, and the conversions that every part of lowering needs.

import type * as t from "@babel/types";
import { SCRIPT_MAX, SCRIPT_MIN } from "@maestro-servo/core/protocol";
import type { SerialModuleKind } from "@maestro-servo/show/internal";
import { channel, fits, hiddenGlobal, number } from "../build.ts";
import type { Binding, Scopes } from "../check/scopes.ts";
import type { Features, LoweringChoices } from "../choices.ts";
import { type Fraction, isWhole } from "../fractions/fraction.ts";
import { LIMITS, Refusal, type Report, refuse, type Span } from "../report.ts";
import type { PlayedShow, Target } from "../target.ts";
import type { Node, Range, Role, Variable } from "../tree.ts";
import { readsChannel, walk } from "../walk.ts";
import type { Activation, Handler, Use } from "./activation.ts";
import { START } from "./flow.ts";
import type { Plan } from "./plan.ts";
import type { TaskEffect } from "./task-effects.ts";
import {
  type Argument,
  type Closure,
  describe,
  Environment,
  effectOf,
  isKnown,
  numberIn,
  stringIn,
  typeOf,
  type Value,
} from "./values.ts";

/** The mutually recursive parts of lowering. They are passed in so that imports have no cycle. */
export interface Lowerers {
  expression(cx: Context, node: t.Node, use: Use, awaited: boolean): Value;
  statements(cx: Context, nodes: readonly t.Statement[], isCertain?: boolean): Node[];
  invoke(
    cx: Context,
    closure: Closure,
    args: readonly Argument[],
    at: Span,
    use: Use,
    awaited: boolean,
  ): Value;
  /** A call of the library's `all`. See promises.ts. */
  all(cx: Context, call: t.CallExpression): Value;
}

export class Context {
  readonly report: Report;
  readonly scopes: Scopes;
  readonly target: Target;
  readonly choices: LoweringChoices;
  readonly plan: Plan;
  readonly lower: Lowerers;
  environment = new Environment();
  activation: Activation;
  handler: Handler | undefined;
  flow = START;
  /** Other tasks may be running, so a wait must let them. */
  concurrent = false;
  /** Expressions lowered so far. */
  work = 0;
  /** `await` expressions lowered so far. */
  awaits = 0;
  readonly features: Features = {
    tasks: false,
    batches: false,
    easedMovesInTasks: false,
    shows: false,
    copiedRows: false,
    widenedProducts: false,
  };
  /** The effects of the code lowered so far, for the `all` or `race` around it to read. */
  readonly taskEffects: TaskEffect[] = [];
  /** The switches that have a case for every value of their subject, or every member of its enum. */
  readonly exhaustiveSwitches: t.Node[] = [];
  /** The switches in which every case ends in a jump, such as `return`, and none by `break`. */
  readonly switchesThatReturn = new Set<t.Node>();
  readonly playedShows: PlayedShow[] = [];
  /** The sketch's top-level variables, with the initial values that an exported function can give them. */
  readonly globals = new Map<Variable, Node | undefined>();
  /** Top-level variables that have no value when a host starts an exported function. */
  readonly unsetGlobals: Variable[] = [];
  /** The compiler's own top-level variables, which all start at 0. */
  readonly hiddenGlobals: Variable[] = [];
  /**
   * For a variable: the parameters and loop counters that its value comes from. If those were
   * constants, by specializing the function or unrolling the loop, the variable would be constant too.
   */
  readonly dependsOn = new Map<Variable, readonly Binding[]>();
  /** The mode that each channel is used in. */
  readonly modes = new Map<number, Role>();
  /** The kind of sound module on TX, once the sketch has named one. */
  soundModule: SerialModuleKind | undefined;
  /** The tracks that each call of a sound module's `play` may start. */
  readonly ownTracks: Range[] = [];
  /** The servos whose limits a timed move replaces. */
  readonly timedServos = new Set<number>();
  readonly #cache = new Map<unknown, unknown>();
  #waitRegions = 0;

  constructor(parts: Pick<Context, "report" | "scopes" | "target" | "choices" | "plan" | "lower">) {
    this.report = parts.report;
    this.scopes = parts.scopes;
    this.target = parts.target;
    this.choices = parts.choices;
    this.plan = parts.plan;
    this.lower = parts.lower;
    this.activation = {
      end: { name: "end", flow: START },
      use: "effect",
      awaited: true,
      returns: [],
      breakables: [],
    };
  }

  /** Caches `make()` under `key` until the sketch is lowered again. */
  cached<T>(key: unknown, make: () => T): T {
    if (!this.#cache.has(key)) this.#cache.set(key, make());
    return this.#cache.get(key) as T;
  }

  /** Declares a top-level variable for the compiler's own use. */
  hiddenGlobal(name: string): Variable {
    const variable = hiddenGlobal(name, 0);
    this.hiddenGlobals.push(variable);
    return variable;
  }

  /**
   * Counts work, and refuses the sketch past `LIMITS.work`. Inlining, unrolling and spreading can each
   * double the code with every line.
   */
  spend(work: number, at: Span): void {
    this.work += work;
    if (this.work <= LIMITS.work) return;
    const message = `The sketch grows past the limit of ${LIMITS.work} expressions here, as functions and loops are copied for their constants. It is far too large for a board.`;
    if (!this.report.failed) this.report.error("too-complex", at, message);
    refuse("too-complex", at);
  }

  binding(id: t.Node): Binding {
    return this.scopes.bindings.get(id as t.Identifier) as Binding;
  }

  quote(at: Span): string {
    return this.report.source.quote(at);
  }

  /** Runs `lower` in a new scope inside `outer`. */
  scoped<T>(lower: () => T, outer = this.environment): T {
    const { environment } = this;
    this.environment = new Environment(outer);
    try {
      return lower();
    } finally {
      this.environment = environment;
    }
  }

  /** Runs `lower`. If that refuses, reports the error and returns undefined, so that lowering goes on. */
  attempt<T>(lower: () => T): T | undefined {
    try {
      return lower();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.message) this.report.error(error.code, error.at, error.message);
      // Assume that the skipped code waited and set every variable, to avoid follow-on errors.
      this.flow = { reachable: this.flow.reachable, waited: Infinity, unset: [] };
      return undefined;
    }
  }

  /** Records that the code just lowered always waits. */
  markWaited(): void {
    this.flow = { ...this.flow, waited: Infinity };
  }

  /** Runs `lower`, whose `hasWaited` tells whether every path since the start of `lower` has waited. */
  trackWaits<T>(lower: (hasWaited: () => boolean) => T): T {
    const level = this.#waitRegions++;
    this.flow = { ...this.flow, waited: Math.min(this.flow.waited, level) };
    try {
      return lower(() => this.flow.waited > level);
    } finally {
      this.#waitRegions = level;
    }
  }

  argument(at: t.Node, use: Use = "value"): Argument {
    return { value: this.lower.expression(this, at, use, false), at };
  }

  test(node: t.Node): Node {
    return this.truth(this.argument(node, "test"));
  }

  effect(node: t.Node): Node {
    return effectOf(this.lower.expression(this, node, "effect", false));
  }

  /** A node that is 0 exactly when the value is false to JavaScript. */
  truth(argument: Argument): Node {
    const { value } = argument;
    return value.kind === "constant" ? number(Number(Boolean(value.value))) : this.number(argument);
  }

  /** The code for a number or a boolean. Refuses any other value. */
  number(argument: Argument): Node {
    const type = typeOf(argument.value);
    if (type !== "number" && type !== "boolean") this.wrongType(argument, "a number or a boolean");
    return this.code(argument);
  }

  /** The code for a number, a boolean or a channel. Refuses any other value. */
  code(argument: Argument): Node {
    const { value, at } = argument;
    if (value.kind === "computed") return value.code;
    if (value.kind === "channel") return channel(value.channel);
    const known = numberIn(value) ?? this.wrongType(argument, "a number, a boolean or a channel");
    if (fits(known)) return number(known);
    if (Math.abs(known) === Infinity) {
      const message = `The board has no Infinity. Write ${known > 0 ? SCRIPT_MAX : SCRIPT_MIN}, the end of its range.`;
      refuse("number-out-of-range", at, message);
    }
    if (Number.isInteger(known) || Number.isNaN(known)) {
      const message = `${known} is outside the board's ${SCRIPT_MIN} to ${SCRIPT_MAX}. Count in larger units, as in "await sleep(seconds * 1000)", or keep it in a "const".`;
      refuse("number-out-of-range", at, message);
    }
    const message = `${known} is not whole, and the board computes only with whole numbers. Round it, or count in tenths or hundredths, and divide where it is used.`;
    return refuse("not-whole", at, message);
  }

  #refuseFraction(fraction: Fraction, at: Span): never {
    if (isWhole(fraction)) {
      const message = `${this.quote(at)} can be outside the board's ${SCRIPT_MIN} to ${SCRIPT_MAX}. Only a "const" and sleep() take such a number. Count in larger units, as in "await sleep(seconds * 1000)".`;
      refuse("number-out-of-range", at, message);
    }
    const message = `${this.quote(at)} may not be whole, but a whole number is needed here. Put Math.round() around it. To keep fractions in a variable, count in tenths or hundredths, and divide where it is used.`;
    return refuse("not-whole", at, message);
  }

  wrongType({ value, at }: Argument, wanted: string): never {
    // A function that has an error in it seems to give nothing.
    if (value.kind === "invalid" || (value.kind === "void" && this.report.failed))
      refuse("type", at);
    if (value.kind === "fraction") this.#refuseFraction(value, at);
    if (value.kind === "text") {
      const message = `${this.quote(at)} has a computed number in it, and such a string can only be joined to others and sent. To choose among strings, index an array of them.`;
      refuse("not-constant", at, message);
    }
    if (value.kind === "selection") {
      const message = `The board computes the length of ${this.quote(at)}, so it has only length, forEach and map in Promise.all. Go through it with "for…of".`;
      refuse("not-constant", at, message);
    }
    if (value.kind === "union") this.requestConstant(value);
    const hints: Partial<Record<Value["kind"], string>> = {
      function: " To call it, add ().",
      void: ' Only a function with "return value" gives one.',
      constant:
        stringIn(value) === undefined ? "" : ' Compare it with "===", or look it up in an object.',
      array: " Pick an item with [index].",
    };
    const hint = typeOf(value) === "input" ? " Use .read() or .isHigh()." : hints[value.kind];
    return refuse(
      "type",
      at,
      `${this.quote(at)} is ${describe(value)}, but ${wanted} is needed here.${hint ?? ""}`,
    );
  }

  /**
   * The parameters and loop counters that would have to be constants for `code` to be constant. Empty
   * if that would not be enough, as when `code` reads an input.
   */
  blockingBindings(code: Node): Binding[] {
    const found: Binding[] = [];
    let possible = true;
    walk(code, (node) => {
      const bindings = node.kind === "get" && this.dependsOn.get(node.variable);
      if (bindings) found.push(...bindings);
      else if (node.kind === "get" || node.kind === "fork") possible = false;
      else if (readsChannel(node)) possible = false;
    });
    return possible ? [...new Set(found)] : [];
  }

  /**
   * Revises the plan so that these values are constants in the next pass, where specializing a function
   * or unrolling a loop can make them so.
   */
  requestConstant(...values: Value[]): void {
    for (const value of values) {
      const code = value.kind === "union" ? value.tag : value.kind === "computed" && value.code;
      for (const binding of code ? this.blockingBindings(code) : [])
        this.plan.makeConstant(binding);
    }
  }

  /** Refuses a value that is not known until the sketch runs. */
  requireConstant({ value, at }: Argument, what: string, instead: string): void {
    if (value.kind === "invalid") refuse("type", at);
    if (/void|text|selection/.test(value.kind)) this.wrongType({ value, at }, "a value");
    if (isKnown(value) && value.kind !== "fraction") return;
    this.requestConstant(value);
    refuse(
      "not-constant",
      at,
      `${what} must be a constant, but ${this.quote(at)} is computed on the board. ${instead}`,
    );
  }

  constantNumber(argument: Argument, what: string, instead = 'Use a "const".'): number {
    this.requireConstant(argument, what, instead);
    const known = numberIn(argument.value);
    return known === undefined || Number.isNaN(known)
      ? this.wrongType(argument, "a number")
      : known;
  }
}
