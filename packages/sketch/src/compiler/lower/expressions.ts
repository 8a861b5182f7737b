// Lowers an expression to a value, by its kind of syntax.

import type * as t from "@babel/types";
import { bare } from "../check/scopes.ts";
import { refuse } from "../report.ts";
import type { Use } from "./activation.ts";
import { assignment, update } from "./assignments.ts";
import { awaiting } from "./awaits.ts";
import { read } from "./bindings.ts";
import { conditional, logical, truthOf } from "./branches.ts";
import { lowerCall } from "./call-sites.ts";
import type { Context } from "./context.ts";
import { arrayLiteral, objectLiteral } from "./literals.ts";
import { member } from "./members.ts";
import { binary, template, unary } from "./operators.ts";
import { checkChain } from "./slips.ts";
import {
  type Argument,
  constant,
  effectOf,
  prepared,
  typeOf,
  UNDEFINED,
  type Value,
} from "./values.ts";

export function expression(cx: Context, wrapped: t.Node, use: Use, awaited: boolean): Value {
  const node = bare(wrapped);
  cx.spend(1, node);
  const value = evaluate(cx, node, use, awaited);
  if (use !== "test") return value;
  // `if (step.action)` tests whether an optional value is present, which is fine. `if (button)` and
  // `if (isOpen)`, on an input or a top-level function, are missing a call, and are refused.
  const isOptional =
    typeOf(value) !== "input" && !cx.scopes.bindings.get(node as t.Identifier)?.topLevel;
  if (isOptional && (value.kind === "function" || /servo|output/.test(typeOf(value) ?? "")))
    return prepared([effectOf(value)], constant(true));
  return truthOf(cx, { value, at: node });
}

function global({ name }: t.Identifier): Value {
  if (name === "undefined") return UNDEFINED;
  return name === "Infinity" ? constant(Infinity) : { kind: "builtin", name };
}

function evaluate(cx: Context, node: t.Node, use: Use, awaited: boolean): Value {
  switch (node.type) {
    case "NumericLiteral":
    case "BooleanLiteral":
    case "StringLiteral":
      return constant(node.value);
    case "NullLiteral":
      return constant(null);
    case "TemplateLiteral":
      return template(cx, node);
    case "Identifier":
      return cx.scopes.bindings.has(node) ? read(cx, node) : global(node);
    case "ArrayExpression":
      return arrayLiteral(cx, node);
    case "ObjectExpression":
      return objectLiteral(cx, node);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return { kind: "function", name: "", node, environment: cx.environment };
    case "MemberExpression":
      return member(cx, node);
    case "UnaryExpression":
      return unary(cx, node);
    case "BinaryExpression":
      checkChain(cx, node);
      return binary(cx, node.operator, cx.argument(node.left), cx.argument(node.right), node);
    case "LogicalExpression": {
      const { operator } = node;
      const left = cx.argument(node.left, use === "value" || operator === "??" ? "value" : "test");
      const right = (): Argument => ({
        value: expression(cx, node.right, use, awaited),
        at: node.right,
      });
      return logical(cx, operator, left, right, use, node);
    }
    case "ConditionalExpression":
      return conditional(cx, node, use, awaited);
    case "AssignmentExpression":
      return assignment(cx, node, use);
    case "UpdateExpression":
      return update(cx, node, use);
    case "SequenceExpression": {
      const first = node.expressions.slice(0, -1).map((each) => cx.effect(each));
      return prepared(first, expression(cx, node.expressions.at(-1) as t.Node, use, awaited));
    }
    case "AwaitExpression":
      return awaiting(cx, node.argument, use);
    case "CallExpression":
      return lowerCall(cx, { node, use, awaited });
    default:
      return refuse(
        "unsupported",
        node,
        `${cx.quote(node)} cannot be used here. Write each value out.`,
      );
  }
}
