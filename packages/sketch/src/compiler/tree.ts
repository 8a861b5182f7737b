// The intermediate representation between lowering and layout: a tree of whole numbers, variables and
// control flow.

import type { Timing } from "@maestro-servo/core";
import type { Word } from "@maestro-servo/core/internal";
import type { Span } from "./report.ts";

/** The lowest and the highest value, both included. */
export type Range = readonly [number, number];

export type Role = "servo" | "input" | "output";
export type Type = "number" | "boolean" | Role;

/** What is known of a number before it is computed. */
export interface Bounds {
  /** Proven, so a clamp or a guard that it makes needless may be left out. */
  range: Range;
  /** An estimate of the values that really occur. No guard may be left out because of it. */
  likely?: Range | undefined;
  /**
   * For a channel, or a small number that may become one: a bit for each value that it may have.
   * Undefined if only the range is known.
   */
  channelMask?: number | undefined;
}

export interface Variable extends Bounds {
  name: string;
  /** For the tag of a union that has strings: the string that each number stands for. */
  strings?: (string | undefined)[] | undefined;
  type: Type;
  /** Its declaration. Undefined for one of the compiler's own. */
  at?: Span | undefined;
  /** A global: it lasts as long as the script, and any function may use it. */
  topLevel?: boolean | undefined;
  /**
   * Set for a `const` or a parameter whose value has a product that may overflow: that value's code,
   * and the span of the name. See lower/products.ts.
   */
  definition?: { code: Node; at: Span };
}

/** A subroutine written as script. */
export interface Helper {
  name: string;
  /** Names the user's data that the helper holds, for the error about a sketch that is too large. */
  about?: string;
  doc: string;
  /** The fault's message, if the helper can stop the script. */
  fault?: string;
  /** The helper drops whatever is on the stack, so its stack effect cannot be measured. */
  clears?: boolean;
  code: Code;
}

/** Script words, and calls of helpers. */
export type Code = readonly Word<Helper>[];

/** The end of a block, which `exit` jumps to. */
export interface Label {
  name: string;
}

/** Code that becomes one subroutine: a function that is not inlined, or a task. */
export interface Routine {
  name: string;
  at?: Span | undefined;
  parameters: Variable[];
  body: Node;
  /** A coroutine: it runs a step at a time, and keeps a frame on the stack between steps. */
  pauses: boolean;
  /** False if the routine never returns. */
  ends: boolean;
  /** A task that may end in its first step. */
  mayEndAtOnce?: boolean | undefined;
}

/**
 * A library routine whose body is generated at link time, when all its calls are known, so that
 * constant arguments can be folded into the body. The routine cannot pause.
 */
export interface Template<Parameter extends string = string> {
  name: string;
  /**
   * A parameter that is passed on the stack even if it is constant, such as a two-byte number that the
   * body uses twice.
   */
  alwaysPassed?: Parameter;
  body(args: Record<Parameter, Node>, timing: Timing): Node;
}

export interface TemplateCall {
  kind: "call-template";
  template: Template;
  /** The parameter of each argument. Calls share a routine if they list these in the same order. */
  names: readonly string[];
}

export type Limit = "speed" | "acceleration";

/** Code that depends on the whole sketch. See link/link.ts. */
export type LinkRequest =
  | TemplateCall
  /** ( seed most -- seed ) */
  | { kind: "next-seed" }
  /** ( units channel -- ) */
  | { kind: "set-limit"; limit: Limit }
  | { kind: "limits-before-sequence" }
  | { kind: "limits-after-show"; servos: readonly number[] };

/**
 * Marks a tree of `if`s that only reads `items[index]`, or only writes `value` there. Layout replaces
 * the tree with one computed stack access if it can. See layout/indexed.ts.
 */
export interface ItemAccess {
  items: readonly Variable[];
  /** A `get`. */
  index: Node;
  /** A `get` or a number. */
  value?: Node | undefined;
}

type Shape =
  | { kind: "number"; value: number }
  | { kind: "get"; variable: Variable }
  | { kind: "let" | "set"; variable: Variable; value: Node }
  /**
   * Pushes the arguments and runs the code. Pure code has no side effect and cannot fault.
   * `mayOverflow` marks the sketch's own arithmetic whose result may leave the board's range.
   * `warnedAt` is the span of the overflow warning, if one was given.
   */
  | {
      kind: "op";
      code: Code;
      args: readonly Node[];
      pure: boolean;
      mayOverflow?: boolean;
      warnedAt?: Span;
    }
  | { kind: "if"; test: Node; yes: Node; no: Node; item?: ItemAccess | undefined }
  /**
   * A scope for the variables that `let` makes. Its value is the last node's, or an exit's.
   * Every pause inside the block sets the variable `idle` to 0.
   */
  | { kind: "block"; body: readonly Node[]; label?: Label | undefined; idle?: Variable | undefined }
  | { kind: "exit"; label: Label; value?: Node | undefined }
  | { kind: "loop"; body: readonly Node[] }
  /** Directly in a loop's body: leaves the loop if the test fails. */
  | { kind: "while"; test: Node }
  | { kind: "call"; routine: Routine; args: readonly Node[] }
  /** Lets the other tasks run: once, or until the clock reaches the deadline. */
  | { kind: "pause"; deadline?: Node | undefined }
  /** `all` or `race`. */
  | { kind: "fork"; race: boolean; tasks: readonly Routine[] }
  /** Exists only between lowering and linking. */
  | { kind: "placeholder"; request: LinkRequest; args: readonly Node[] };

/** A node leaves one value on the stack if it has a `range`, and otherwise none. */
export type Node = Shape &
  Omit<Bounds, "range"> & { range?: Range | undefined; at?: Span | undefined };

export type NodeOf<Kind extends Node["kind"]> = Node & { kind: Kind };

/** An exported function: an entry point that a host can start. */
export interface Entry {
  name: string;
  at: Span;
  parameter: Variable | undefined;
  body: Node;
}

/** A whole sketch in this representation. `modes` has the role that each channel is used in. */
export interface Sketch {
  main: Node[];
  entries: Entry[];
  modes: Map<number, Role>;
  /**
   * The top-level variables in order, with their initial values. A value is undefined if an entry
   * cannot compute it, because it depends on top-level code having run.
   */
  globals: Map<Variable, Node | undefined>;
}
