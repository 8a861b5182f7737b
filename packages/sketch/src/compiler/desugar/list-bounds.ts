// Proves how long a list can get (see lists.ts), from the code around its only `push`.

import type * as t from "@babel/types";
import { bare } from "../check/scopes.ts";
import { counterOf, plus } from "./pushes.ts";
import {
  hasAwait,
  isEmptyArray,
  isFunction,
  isLoop,
  isMember,
  isNamed,
  jumpsOutOf,
} from "./syntax.ts";

/** Whether the node is `name.length = 0` or `name = []`. */
export function isClear(node: t.Node, name: string): node is t.AssignmentExpression {
  if (node.type !== "AssignmentExpression" || node.operator !== "=") return false;
  const { left, right } = node;
  return isEmptyArray(right)
    ? isNamed(left, name)
    : right.type === "NumericLiteral" && right.value === 0 && isMember(left, name, "length");
}

/** Whether a statement always takes an item out of the list. */
function shrinks(statement: t.Statement, name: string): boolean {
  if (statement.type === "BlockStatement") {
    return jumpsOutOf(statement).length === 0 && statement.body.some((each) => shrinks(each, name));
  }
  if (statement.type !== "ExpressionStatement") return false;
  const { expression } = statement;
  // As in `total -= samples.shift()`.
  const isSubtracted = expression.type === "AssignmentExpression" && expression.operator === "-=";
  const call = bare(isSubtracted ? expression.right : expression);
  if (call.type !== "CallExpression") return isClear(expression, name);
  return isMember(call.callee, name, "shift") || isMember(call.callee, name, "pop");
}

/** The limit in `name.length < limit`, alone or as one side of `&&`. */
function limitIn(test: t.Node, name: string): t.Expression | undefined {
  if (test.type === "LogicalExpression" && test.operator === "&&")
    return limitIn(test.left, name) ?? limitIn(test.right, name);
  const isLimit = test.type === "BinaryExpression" && test.operator === "<";
  return isLimit && isMember(test.left, name, "length") ? test.right : undefined;
}

/** The greatest length, if the statement beside the push is such as `if (name.length > 8) name.shift()`. */
function trimmedAt(neighbour: t.Statement, name: string): t.Expression | undefined {
  if (neighbour.type !== "IfStatement" || !shrinks(neighbour.consequent, name)) return undefined;
  const { test } = neighbour;
  if (test.type !== "BinaryExpression" || !isMember(test.left, name, "length")) return undefined;
  if (test.operator !== ">") return /^(>=|===?)$/.test(test.operator) ? test.right : undefined;
  return plus(test.right, 1);
}

/** The limit in `if (name.length >= limit) return;`, or the same with `break` or `continue`. */
function leavesWhenFull(statement: t.Statement, name: string): t.Expression | undefined {
  if (statement.type !== "IfStatement") return undefined;
  const { test, consequent } = statement;
  const last = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
  const isFull =
    test.type === "BinaryExpression" &&
    test.operator === ">=" &&
    isMember(test.left, name, "length");
  return isFull && last && jumpsOutOf(last)[0] === last ? test.right : undefined;
}

/**
 * An expression for the greatest length of the list, or undefined if none is proven. `path` leads from
 * the statement of the push out to the block that declares the list.
 */
export function capacityOf(path: readonly t.Node[], name: string): t.Expression | undefined {
  // While a function waits, another task may call it too, or a race may stop it.
  const isUninterrupted = (node: t.Node): boolean => !path.some(isFunction) || !hasAwait(node);

  const [push, block] = path;
  const siblings = block?.type === "BlockStatement" || block?.type === "Program" ? block.body : [];
  const position = siblings.indexOf(push as t.Statement);
  const before = isUninterrupted(push as t.Node) ? siblings[position - 1] : undefined;
  for (const neighbour of [siblings[position + 1], before]) {
    const trimmed = neighbour && isUninterrupted(neighbour) && trimmedAt(neighbour, name);
    if (trimmed) return trimmed;
  }

  for (const [index, node] of path.entries()) {
    const earlier = node.type === "BlockStatement" && isUninterrupted(node) ? node.body : [];
    for (const statement of earlier.slice(0, earlier.indexOf(path[index - 1] as t.Statement))) {
      const limit = leavesWhenFull(statement, name);
      if (limit) return limit;
    }
    const isGuard =
      node.type === "WhileStatement" ||
      (node.type === "IfStatement" && node.consequent === path[index - 1]);
    const limit = isGuard && isUninterrupted(node) && limitIn(node.test, name);
    if (limit) return limit;
    const runsOnce = index === path.length - 2;
    if (node.type === "ForStatement" && runsOnce) return counterOf(node)?.turns;
    if (isLoop(node) || isFunction(node)) break;
  }
  return undefined;
}
