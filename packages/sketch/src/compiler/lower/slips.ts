// Warnings for code that is valid JavaScript, but is seldom what its author meant.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare, unexported } from "../check/scopes.ts";
import { ownerOf } from "../desugar/syntax.ts";
import { quote } from "../report.ts";
import type { Node, Sketch } from "../tree.ts";
import { contains } from "../walk.ts";
import type { Context } from "./context.ts";
import type { Closure } from "./values.ts";

/** Warns of a function that is named but not called: `wave;` or `await wave;`. */
export function checkCalled(cx: Context, { expression }: t.ExpressionStatement): void {
  const whole = bare(expression);
  const name = whole.type === "AwaitExpression" ? bare(whole.argument) : whole;
  const kind = name.type === "Identifier" && cx.environment.find(cx.binding(name))?.kind;
  if (kind === "function" || kind === "builtin")
    cx.report.warning("no-effect", name, `This only names ${cx.quote(name)}. To call it, add ().`);
}

const isDeclaration = ({ type }: t.Node): boolean => /Declaration$|^EmptyStatement$/.test(type);

/** Warns of code after an endless loop. `rest` is the statements that follow the loop. */
export function checkAfterEndless(cx: Context, rest: readonly t.Node[]): void {
  const next = rest.find((node) => !isDeclaration(node) && node.type !== "ReturnStatement");
  const message =
    'This never runs, as the loop before it never ends. To run two things side by side, make each a function and pass them to "all".';
  if (next) cx.report.warning("unreachable", next, message);
}

/** Warns of a chained comparison: `100 < level < 200`. */
export function checkChain(cx: Context, { operator, left, start, end }: t.BinaryExpression): void {
  const orders = (sign: string): boolean => /^[<>]=?$/.test(sign);
  if (!orders(operator) || left.type !== "BinaryExpression" || !orders(left.operator)) return;
  const message =
    'This compares true or false with the last number. Write two tests, as in "low < x && x < high".';
  cx.report.warning("chained-comparison", { start, end }, message);
}

/** Warns of a condition that is passed as a task: `race(() => button.isHigh(), …)`. */
export function checkTask(cx: Context, { node }: Closure, at: t.Node, body: Node): void {
  if (node.body.type === "BlockStatement") return;
  const expression = bare(node.body);
  // A function of the sketch's own may have been switched off with a constant.
  const isOwn = expression.type === "CallExpression" && expression.callee.type === "Identifier";
  // As in `() => step.us && arm.moveTo(step.us)`, the call may be skipped for some constants.
  const last = expression.type === "LogicalExpression" ? bare(expression.right) : undefined;
  const isOptional =
    last?.type === "CallExpression" &&
    !["isHigh", "isLow"].some((name) => ownerOf(last.callee, name));
  if (isOwn || isOptional || contains(body, (node) => node.kind !== "block")) return;
  const message = `This task does nothing, and ends at once. To wait for a condition, write "() => until(() => …)".`;
  cx.report.warning("no-effect", at, message);
}

/** Warns of a sketch that only declares functions, such as `main`, or Arduino's `setup` and `loop`. */
export function checkStarted(cx: Context, program: t.Program, { main, entries }: Sketch): void {
  const last = program.body.map(unexported).findLast((node) => node.type === "FunctionDeclaration");
  const acts = contains(b.block(main), (node) =>
    node.kind === "op" ? !node.pure : ["call", "fork", "loop", "placeholder"].includes(node.kind),
  );
  if (!last?.id || acts || entries.length > 0 || cx.binding(last.id).reads > 0) return;
  const call = `${last.async ? "await " : ""}${last.id.name}();`;
  const message = `Nothing calls this, so the sketch does nothing. Write ${quote(call)} below it, in "while (true)" if it is to repeat.`;
  cx.report.warning("no-effect", last.id, message);
}
