// What lowering notes about a task, for the `all` or `race` around it.

import type { Span } from "../report.ts";
import type { Node, Variable } from "../tree.ts";

/** A show that plays in a task, where a race can stop it midway. */
export interface StoppableShow {
  servos: readonly number[];
  /** `bit` is set in `variable` while the show plays. */
  variable: Variable;
  bit: number;
  restoreLimits: Node;
  /** Gives the code that stops the show's sound, if it has one. */
  stopSound: (() => Node) | undefined;
}

/** Something that a task does which affects the tasks that run beside it. */
export type TaskEffect =
  /** A loop that may iterate without an `await`, and so starve the other tasks. */
  | { spins: Span }
  /** Channels that the task sends targets to. */
  | { drives: readonly number[] }
  /** A `finally`, which a race that stops the task skips. */
  | { finalizer: Span }
  /** A show that needs cleaning up if a race stops the task. */
  | { plays: StoppableShow };
