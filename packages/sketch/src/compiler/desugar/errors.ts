// The board keeps no error objects (see lower/exceptions.ts). So `throw new Error(message)` only evaluates
// the message, and a class that extends `Error` is only a name.

import type * as t from "@babel/types";
import { identifier, make, someNode } from "./syntax.ts";

const BUILT_IN = /^(Range|Type)?Error$/;

/** Whether a name is that of a kind of error. `declared` are those of the sketch. */
const isErrorName = (node: t.Node | null | undefined, declared: ReadonlySet<string>): boolean =>
  node?.type === "Identifier" && (BUILT_IN.test(node.name) || declared.has(node.name));

/** Whether a class extends a kind of error, and calls nothing when an error is made. */
export function isErrorClass(node: t.ClassDeclaration, declared: ReadonlySet<string>): boolean {
  const acts = (inner: t.Node): boolean =>
    inner.type === "CallExpression"
      ? inner.callee.type !== "Super"
      : inner.type === "UpdateExpression";
  return isErrorName(node.superClass, declared) && !someNode(node.body, acts);
}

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
