// The specialization plan: what earlier lowering passes have learnt about the sketch, such as which
// functions are subroutines, which parameters are constants and which arrays change.
//
// Lowering compiles a function or an array where it first meets it, but the right way to compile it
// depends on all of its uses. So lowering starts from optimistic assumptions and revises the plan where
// one proves wrong. `lowerSketch` then lowers the sketch again. Revisions are never undone, so the plan
// reaches a fixed point.

import { joinBounds } from "../build.ts";
import type { Binding, FunctionNode } from "../check/scopes.ts";
import type { Span } from "../report.ts";
import type { Bounds, Range } from "../tree.ts";
import type { Value } from "./values.ts";

/** A name that is assigned to, or a part of the arrays or objects that one expression makes. */
export type StorageKey = Binding | string;

/** The plan's key for a property of the objects that `origin` makes, or for all items of its arrays. */
export const partKey = ({ start, end }: Span, property = "[]"): string =>
  `${start}-${end} ${property}`;

/** After this many passes a parameter is taken to hold any value, so that ranges stop growing. */
const PASSES_WITH_EXACT_RANGES = 4;

/** An assumption that proved wrong. The code that was lowered under it must be lowered again. */
export type Revision =
  | { kind: "constant"; binding: Binding }
  | { kind: "subroutine"; node: FunctionNode }
  | { kind: "wider"; binding: Binding; bounds: Bounds }
  | { kind: "assigned"; part: string }
  | { kind: "member"; storage: StorageKey; member: string }
  | { kind: "substituted"; at: Span }
  | { kind: "factory"; call: Span }
  | { kind: "raced-sound" }
  | { kind: "own-sound"; show: string };

const sameBounds = (a: Bounds, b: Bounds): boolean =>
  String([a.range, a.likely, a.channelMask]) === String([b.range, b.likely, b.channelMask]);

export class Plan {
  /** The revisions that each pass made. The plan has settled when the last list is empty. */
  readonly passes: Revision[][] = [];
  readonly #constants = new Set<Binding>();
  readonly #subroutines = new Set<FunctionNode>();
  readonly #parameters = new Map<Binding, Bounds>();
  readonly #assigned = new Set<string>();
  readonly #members = new Map<StorageKey, Map<string, Value>>();
  readonly #factories = new Set<Span>();
  readonly #substituted = new Set<Span>();
  readonly #ownSounds = new Set<string>();
  #hasRacedSound = false;
  #unrolls = false;
  /**
   * Passes that do not count towards `PASSES_WITH_EXACT_RANGES`: those that found new mutable storage
   * or union members.
   */
  #uncounted = 0;

  startPass(): void {
    if (this.passes.at(-1)?.some(({ kind }) => kind === "assigned" || kind === "member"))
      this.#uncounted++;
    this.passes.push([]);
  }

  get isSettled(): boolean {
    return this.passes.at(-1)?.length === 0;
  }

  #revise(revision: Revision): void {
    this.passes.at(-1)?.push(revision);
  }

  /** Whether a parameter or loop variable is a constant: its function or loop is copied for each value. */
  isConstant(binding: Binding): boolean {
    return this.#constants.has(binding);
  }

  makeConstant(binding: Binding): void {
    // A loop's counter is the only such name that is assigned, and nothing changes for it until unrolling starts.
    const matters = binding.assignments === 0 || this.#unrolls;
    if (matters && !this.isConstant(binding)) this.#revise({ kind: "constant", binding });
    this.#constants.add(binding);
  }

  /** Whether a counting `for` loop is copied for each value of its counter. */
  isUnrolled(counter: Binding): boolean {
    return this.#unrolls && this.isConstant(counter);
  }

  /** Unrolling can make a sketch far larger, so it starts only after an error. Returns whether it may help. */
  startUnrolling(): boolean {
    if (this.#unrolls) return false;
    this.#unrolls = [...this.#constants].some(({ assignments }) => assignments > 0);
    return this.#unrolls;
  }

  /** Whether the sketch assigns to an item or a property (see literals.ts). */
  isAssigned(part: string): boolean {
    return this.#assigned.has(part);
  }

  makeAssigned(part: string): void {
    if (!this.isAssigned(part)) this.#revise({ kind: "assigned", part });
    this.#assigned.add(part);
  }

  /**
   * The members of a variable's tagged union. Empty for a plain number, boolean or channel (see
   * storage.ts).
   */
  membersOf(storage: StorageKey): ReadonlyMap<string, Value> {
    return this.#members.get(storage) ?? new Map();
  }

  addMember(storage: StorageKey, member: string, value: Value): void {
    if (this.membersOf(storage).has(member)) return;
    this.#revise({ kind: "member", storage, member });
    this.#members.set(storage, new Map(this.membersOf(storage)).set(member, value));
  }

  passesThatAddedTo(storage: StorageKey): number {
    const adds = (each: Revision): boolean => each.kind === "member" && each.storage === storage;
    return this.passes.filter((revisions) => revisions.some(adds)).length;
  }

  /** Whether a call among the arguments of `all` gives a function, rather than a promise. */
  isTaskFactory(call: Span): boolean {
    return this.#factories.has(call);
  }

  makeTaskFactory(call: Span): void {
    if (!this.isTaskFactory(call)) this.#revise({ kind: "factory", call });
    this.#factories.add(call);
  }

  /**
   * Whether a `const` or a function is inlined where it is used, so that its products can be widened
   * (see products.ts), or so that it can throw (see exceptions.ts).
   */
  isSubstituted(declaration: Span): boolean {
    return this.#substituted.has(declaration);
  }

  makeSubstituted(at: Span): void {
    if (!this.isSubstituted(at)) this.#revise({ kind: "substituted", at });
    this.#substituted.add(at);
  }

  /** Whether a function is a subroutine although it has one call site, as that site is itself copied. */
  isSubroutine(node: FunctionNode): boolean {
    return this.#subroutines.has(node);
  }

  makeSubroutine(node: FunctionNode): void {
    if (!this.isSubroutine(node)) this.#revise({ kind: "subroutine", node });
    this.#subroutines.add(node);
  }

  /** Whether the sketch starts a show's sound itself, so that `play` must not (see show-sounds.ts). */
  hasOwnSound(show: string): boolean {
    return this.#ownSounds.has(show);
  }

  makeOwnSound(show: string): void {
    if (!this.hasOwnSound(show)) this.#revise({ kind: "own-sound", show });
    this.#ownSounds.add(show);
  }

  /** Whether a race may stop a show's sound, so that the script must record which sound was started last. */
  get hasRacedSound(): boolean {
    return this.#hasRacedSound;
  }

  makeRacedSound(): void {
    if (!this.#hasRacedSound) this.#revise({ kind: "raced-sound" });
    this.#hasRacedSound = true;
  }

  /** Adds an argument to a parameter's bounds, and returns those. `anyValue` is the range of its type. */
  widenParameter(binding: Binding, argument: Bounds, anyValue: Range): Bounds {
    const before = this.#parameters.get(binding);
    const isExact = this.passes.length - this.#uncounted <= PASSES_WITH_EXACT_RANGES;
    const bounds = isExact
      ? joinBounds(before, argument)
      : { range: anyValue, likely: before?.likely };
    if (isExact && before && !sameBounds(before, bounds))
      this.#revise({ kind: "wider", binding, bounds });
    this.#parameters.set(binding, bounds);
    return bounds;
  }
}
