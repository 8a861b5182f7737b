// What lowering keeps of the function that it is in: where its jumps go, and what it returns.

import type { FunctionNode } from "../check/scopes.ts";
import type { Span } from "../report.ts";
import type { Label, NodeOf } from "../tree.ts";
import type { Flow } from "./flow.ts";
import type { Argument } from "./values.ts";

/** How much of an expression's value matters: all of it, whether it is 0, or none. */
export type Use = "value" | "test" | "effect";

/** A place that `break`, `continue` or `return` goes to, and the flow that arrives there. */
export interface JumpTarget extends Label {
  flow: Flow;
}

export interface Breakable {
  labels: readonly string[];
  /** True for a loop or a switch, which a `break` without a label leaves. */
  plain: boolean;
  end: JumpTarget;
  next?: JumpTarget;
}

/** One function, while its body is lowered. */
export interface Activation {
  /** The top-level code has neither of these. */
  node?: FunctionNode;
  caller?: Activation;
  end: JumpTarget;
  use: Use;
  /** The caller awaits this function, so the function may return a call of an async function. */
  awaited: boolean;
  /** This is a constructor, or is called by one. Its object may still gain fields. */
  isConstructing?: boolean;
  /** Each `return` of a value, with the jump that carries the value. */
  returns: { result: Argument; exit: NodeOf<"exit"> }[];
  /** The first `return`, if every path reaches it. Lowering of the body ends there. */
  onlyReturn?: { result: Argument; at: Span };
  returnsNothing?: boolean;
  /** A statement could not be lowered, so a `return` or a `break` may be missing. */
  hasFailed?: boolean;
  breakables: Breakable[];
}

/** The `try` around the code that is being lowered. */
export interface Handler {
  target: JumpTarget;
  /** The function that the `try` is in. */
  activation: Activation;
  /** Set inside an `await` of that function. Tells whether every path has waited since the `await` began. */
  hasAwaitWaited?: () => boolean;
  /** An `all` or a `race` is between the `try` and the code. */
  isOutsideTask?: boolean;
}
