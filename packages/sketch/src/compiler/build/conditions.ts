// Builds comparisons, logic and branches, and folds those that are constant.

import type { Node } from "../tree.ts";
import { isEmpty, isWord, NOTHING, number, type Operand, pureOp, toNode } from "./nodes.ts";
import { boundsOf, FLAG, fits, joinBounds, rangeOf, within } from "./ranges.ts";

/** Simplifies a node that is only tested. The result is 0 exactly when `node` is. */
export function truth(node: Node): Node {
  if (isWord(node, "nonzero")) return truth(node.args[0] as Node);
  return node;
}

export function toFlag(node: Node): Node {
  if (node.kind === "number") return number(Number(node.value !== 0));
  return within(rangeOf(node), FLAG) ? node : pureOp(["nonzero"], [node], FLAG, FLAG);
}

export function not(node: Node): Node {
  if (node.kind === "number") return number(Number(node.value === 0));
  if (node.kind === "op") {
    const [a, b] = node.args as [Node, Node];
    if (isWord(node, "logical_not")) return toFlag(a);
    if (isWord(node, "equals")) return compare("!=", a, b);
    if (isWord(node, "not_equals")) return compare("==", a, b);
    if (isWord(node, "less_than") && b.kind === "number") return compare(">=", a, b);
    if (isWord(node, "greater_than") && b.kind === "number") return compare("<=", a, b);
  }
  return pureOp(["logical_not"], [truth(node)], FLAG, FLAG);
}

/** `&&` without short-circuiting, so `b` must be pure. `either` is the same for `||`. */
export const both = (a: Node, b: Node): Node =>
  pureOp(["logical_and"], [truth(a), truth(b)], FLAG, FLAG);
export const either = (a: Node, b: Node): Node =>
  pureOp(["logical_or"], [truth(a), truth(b)], FLAG, FLAG);

/** An `if` statement, or a conditional expression if the branches give values. */
export function ifElse(condition: Node, yes: Node, no: Node = NOTHING): Node {
  const test = truth(condition);
  if (test.kind === "number") return test.value ? yes : no;
  if (isWord(test, "logical_not") && !isEmpty(no)) return ifElse(test.args[0] as Node, no, yes);
  return { kind: "if", test, yes, no, ...(yes.range && joinBounds(boundsOf(yes), boundsOf(no))) };
}

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";
export const MIRRORED = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
} as const;
const COMPARISONS = { "==": "equals", "!=": "not_equals", "<": "less_than", ">": "greater_than" };
const WITH_ZERO = { "<": "negative", ">": "positive" };

export function compare(operator: Comparison, a: Node, other: Operand): Node {
  const b = toNode(other);
  if (a.kind === "number" && b.kind !== "number") return compare(MIRRORED[operator], b, a);
  if (operator === "<=" || operator === ">=") {
    const [strict, opposite, step] =
      operator === "<=" ? (["<", ">", 1] as const) : ([">", "<", -1] as const);
    if (b.kind === "number" && fits(b.value + step)) return compare(strict, a, b.value + step);
    return pureOp(["logical_not"], [compare(opposite, a, b)], FLAG, FLAG);
  }
  if (b.kind !== "number" || b.value !== 0)
    return pureOp([COMPARISONS[operator]], [a, b], FLAG, FLAG);
  if (operator === "==") return not(a);
  return operator === "!=" ? toFlag(a) : pureOp([WITH_ZERO[operator]], [a], FLAG, FLAG);
}
