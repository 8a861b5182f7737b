// The board keeps no error objects (see lower/exceptions.ts). So `throw new Error(message)` only evaluates
// the message, and a class that extends `Error` is only a name.

import type * as t from "@babel/types";
import { identifier, make, someNode } from "./syntax.ts";

const BUILT_IN = /^(Range|Type)?Error$/;

/** Whether a name is that of a kind of error. `declared` are those of the sketch. */
const isErrorName = (node: t.Node | null | undefined, declared: ReadonlySet<string>): boolean =>
  node?.type === "Identifier" && (BUILT_IN.test(node.name) || declared.has(node.name));

/** Whether a node may change anything but a field of the error that is being made. */
function hasEffect(node: t.Node): boolean {
  if (node.type === "CallExpression") return node.callee.type !== "Super";
  if (node.type === "AssignmentExpression")
    return node.left.type !== "MemberExpression" || node.left.object.type !== "ThisExpression";
  return node.type === "UpdateExpression" || node.type === "NewExpression";
}

/** Whether a class extends a kind of error and only sets its own fields, so that it can be left out. */
export const isErrorClass = (node: t.ClassDeclaration, declared: ReadonlySet<string>): boolean =>
  isErrorName(node.superClass, declared) && !someNode(node.body, hasEffect);

/** Replaces what is thrown with the parts of it that may have an effect. */
export function withoutError(node: t.ThrowStatement, declared: ReadonlySet<string>): t.Node {
  const { argument } = node;
  const isMade = argument.type === "NewExpression" && isErrorName(argument.callee, declared);
  if (!isMade && argument.type !== "Identifier") return node;
  const parts = (isMade ? argument.arguments : []).flatMap((each): t.Node | t.Node[] =>
    each.type === "TemplateLiteral" ? each.expressions : each,
  );
  const expressions = [...(parts as t.Expression[]), identifier("undefined", node)];
  return { ...node, argument: make("SequenceExpression", node, { expressions }) };
}
