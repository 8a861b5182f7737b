// Lowers statements, by their kind of syntax.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { unexported } from "../check/scopes.ts";
import { script } from "../helpers.ts";
import type { Code, Node } from "../tree.ts";
import { walkCalls } from "../walk.ts";
import type { JumpTarget } from "./activation.ts";
import { bind, hoist } from "./bindings.ts";
import { returnStatement } from "./bodies.ts";
import { lowerBranches } from "./branches.ts";
import type { Context } from "./context.ts";
import { lowerThrow, lowerTry } from "./exceptions.ts";
import { UNREACHABLE } from "./flow.ts";
import { breakable, jumpTarget, leave } from "./jumps.ts";
import { lowerLoop } from "./loops.ts";
import { checkAfterEndless, checkCalled } from "./slips.ts";
import { isWritten } from "./storage.ts";
import { lowerSwitch } from "./switches.ts";
import { constant, stringIn, type Value } from "./values.ts";

const ENDLESS = ["WhileStatement", "ForStatement"];

const BRANCHING = ["IfStatement", "SwitchStatement", "BlockStatement"];

/**
 * Whether a statement declares a top-level name. An exported function may use that name even if the
 * top-level code never reaches the declaration.
 */
function declaresGlobal(cx: Context, node: t.Statement): boolean {
  const declared = node.type === "VariableDeclaration" ? node.declarations[0] : node;
  return (
    !!declared &&
    "id" in declared &&
    cx.scopes.bindings.get(declared.id as t.Identifier)?.topLevel === true
  );
}

const ACTIONS = new Set<Code[number]>(
  script`servo speed acceleration led_on led_off pwm serial_send_byte`,
);

/**
 * Lowers statements in the current scope. `isCertain` is set for those that every call of a function runs,
 * where a `return` can give the function's value with no jump.
 */
export function statements(cx: Context, nodes: readonly t.Statement[], isCertain = false): Node[] {
  hoist(cx, nodes);
  const code: Node[] = [];
  // Dead code is skipped, as it may not compile: after `if (!step.sound) continue` with a constant
  // step, `step.sound` is undefined.
  let isRuledOut = false;
  for (const [index, node] of nodes.map(unexported).entries()) {
    if (isRuledOut && !declaresGlobal(cx, node)) continue;
    if (node.type === "VariableDeclaration") {
      for (const declarator of node.declarations)
        code.push(
          ...declaration(cx, declarator).map((each) => ({ ...each, at: each.at ?? declarator })),
        );
      continue;
    }
    const { reachable } = cx.flow;
    const lowered = cx.attempt(() => statement(cx, node, [], isCertain));
    // The result may use the variables of the blocks around the `return`, so those blocks stay open.
    if (isCertain && cx.activation.onlyReturn)
      return lowered?.kind === "block" ? [...code, ...lowered.body] : code;
    if (lowered) code.push({ ...lowered, at: lowered.at ?? node });
    else if (node.type === "ReturnStatement") cx.flow = UNREACHABLE;
    cx.activation.hasFailed ||= !lowered;
    isRuledOut ||= reachable && !cx.flow.reachable && BRANCHING.includes(node.type);
    if (reachable && !cx.flow.reachable && ENDLESS.includes(node.type) && !cx.activation.hasFailed)
      checkAfterEndless(cx, nodes.slice(index + 1));
  }
  return code;
}

/** Whether an exported function can compute this initial value again, although no top-level code has run. */
function isRepeatable(cx: Context, value: Node): boolean {
  let repeatable = true;
  walkCalls([value], (node) => {
    if (node.kind === "op") repeatable &&= !node.code.some((word) => ACTIONS.has(word));
    else if (node.kind === "get" || node.kind === "set") {
      const { variable } = node;
      repeatable &&=
        !variable.topLevel || !(isWritten(cx, variable) || cx.unsetGlobals.includes(variable));
    }
  });
  return repeatable;
}

function declaration(cx: Context, { id, init }: t.VariableDeclarator): Node[] {
  const { awaits } = cx;
  const code = cx.attempt(() => bind(cx, id, init ? cx.argument(init) : undefined));
  if (!code) cx.environment.values.set(cx.binding(id), { kind: "invalid" });
  else if (cx.binding(id).topLevel) {
    // A host's call runs only the declarations again. If an initializer also ran other statements, as
    // an inlined factory function may, its variables have no value then.
    const isPlain = cx.awaits === awaits && code.every(({ kind }) => kind === "let");
    for (const each of code) {
      if (each.kind !== "let" || (isPlain && isRepeatable(cx, each.value))) continue;
      cx.unsetGlobals.push(each.variable);
      cx.globals.set(each.variable, undefined);
    }
  }
  return code ?? [];
}

function statement(
  cx: Context,
  node: t.Statement,
  labels: readonly string[],
  isCertain = false,
): Node {
  switch (node.type) {
    case "ExpressionStatement":
      checkCalled(cx, node);
      return b.block([cx.effect(node.expression)]);
    case "BlockStatement":
      return b.block(cx.scoped(() => statements(cx, node.body, isCertain)));
    case "IfStatement":
      return ifStatement(cx, node, isCertain);
    case "SwitchStatement":
      return lowerSwitch(cx, node);
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ForOfStatement":
      return lowerLoop(cx, node, labels);
    case "LabeledStatement": {
      const names = [...labels, node.label.name];
      const target = { labels: names, plain: false, end: jumpTarget(node.label.name) };
      return breakable(cx, target, () => [statement(cx, node.body, names)]);
    }
    case "BreakStatement":
    case "ContinueStatement":
      return jump(cx, node);
    case "ReturnStatement":
      return returnStatement(cx, node, isCertain);
    case "ThrowStatement":
      return lowerThrow(cx, node);
    case "TryStatement":
      return lowerTry(cx, node);
    case "TSEnumDeclaration":
      cx.environment.values.set(
        cx.binding(node.id),
        cx.attempt(() => enumeration(cx, node)) ?? { kind: "invalid" },
      );
      return b.NOTHING;
    default:
      return b.NOTHING;
  }
}

function enumeration(cx: Context, { members }: t.TSEnumDeclaration): Value {
  const fields = new Map<string, Value>();
  let next = 0;
  cx.scoped(() => {
    for (const { id, initializer } of members) {
      const member = initializer ? cx.argument(initializer) : { value: constant(next), at: id };
      if (stringIn(member.value) === undefined)
        next = cx.constantNumber(member, "An enum's value") + 1;
      fields.set(cx.binding(id).name, member.value);
      cx.environment.values.set(cx.binding(id), member.value);
    }
  });
  return { kind: "object", fields };
}

function ifStatement(cx: Context, node: t.IfStatement, isCertain: boolean): Node {
  const { test, consequent, alternate } = node;
  const condition = cx.attempt(() => cx.test(test)) ?? b.clock();
  const isConstant = condition.kind === "number";
  const side = (body?: t.Statement | null) => (): Node =>
    body ? b.block(statements(cx, [body], isCertain && isConstant)) : b.NOTHING;
  if (isConstant) return side(condition.value ? consequent : alternate)();
  return b.ifElse(condition, ...lowerBranches(cx, side(consequent), side(alternate), condition));
}

function jump(cx: Context, { type, label }: t.BreakStatement | t.ContinueStatement): Node {
  const breaks = type === "BreakStatement";
  const target = cx.activation.breakables.findLast(
    ({ labels, plain, next }) => (breaks || next) && (label ? labels.includes(label.name) : plain),
  );
  return leave(cx, (breaks ? target?.end : target?.next) as JumpTarget);
}
