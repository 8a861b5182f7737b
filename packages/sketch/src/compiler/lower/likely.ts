// Tracks the range that each variable is likely to hold, through assignments and branches. The range is a
// guess. Warnings use it, and so do a few choices of what to widen or accept, but it never removes a guard.

import * as b from "../build.ts";
import type { Bounds, Node, Range, Variable } from "../tree.ts";
import type { Context } from "./context.ts";

type Likely = Range | undefined;

/** The ranges that a branch changed. Undefined if the branch ends in a jump, and so joins no other. */
type Outcome = Map<Variable, Likely> | undefined;

/** An undo log: each change so far, with the range that the variable had before it. */
const changes = (cx: Context): [Variable, Likely][] => cx.cached(changes, () => []);

export function setLikely(cx: Context, variable: Variable, likely: Likely): void {
  changes(cx).push([variable, variable.likely]);
  variable.likely = likely;
}

/** Narrows a variable's range, given that comparing it with `constant` by `word` gave `truth`. */
function narrowed([low, high]: Range, word: unknown, constant: number, truth: boolean): Range {
  if (word === "equals" || word === "not_equals")
    return (word === "equals") === truth
      ? [constant, constant]
      : // An end that is tested for is a sentinel such as -1, and the real values may be far from it.
        [low === constant ? high : low, high === constant ? low : high];
  if (word !== "less_than" && word !== "greater_than") return [low, high];
  return (word === "less_than") === truth
    ? [low, Math.min(high, constant - Number(truth))]
    : [Math.max(low, constant + Number(truth)), high];
}

const WITH_ZERO: Readonly<Record<string, string>> = {
  negative: "less_than",
  positive: "greater_than",
};

/** Narrows the variables that a test compares with constants, for the branch where the test is `truth`. */
export function assume(cx: Context, test: Node, truth: boolean): void {
  if (test.kind !== "op") return;
  const word = String(test.code[0]);
  if (word === (truth ? "logical_and" : "logical_or"))
    for (const side of test.args) assume(cx, side, truth);
  const [left, right = b.number(0)] = test.args;
  if (left?.kind !== "get" || right.kind !== "number" || !left.variable.likely) return;
  const range = narrowed(left.variable.likely, WITH_ZERO[word] ?? word, right.value, truth);
  setLikely(cx, left.variable, range[0] <= range[1] ? range : undefined);
}

/** Lowers one branch, undoes its changes to the ranges, and returns them as its outcome. */
export function trackBranch<T>(cx: Context, lower: () => T): [T, Outcome] {
  const all = changes(cx);
  const start = all.length;
  const result = lower();
  const made = all.splice(start);
  const outcome = new Map(made.map(([variable]) => [variable, variable.likely]));
  for (const [variable, before] of made.reverse()) variable.likely = before;
  return [result, cx.flow.reachable ? outcome : undefined];
}

/** After the branches, gives each variable the union of the ranges that they left it with. */
export function meet(cx: Context, ...outcomes: Outcome[]): void {
  const branches = outcomes.flatMap((branch) => branch ?? []);
  for (const variable of new Set(branches.flatMap((branch) => [...branch.keys()]))) {
    const each = branches.map((branch) =>
      branch.has(variable) ? branch.get(variable) : variable.likely,
    );
    setLikely(
      cx,
      variable,
      each.map((likely): Bounds => ({ range: b.ANY, likely })).reduce(b.joinBounds).likely,
    );
  }
}
