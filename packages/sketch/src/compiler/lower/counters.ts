// Recognises `for (let i = 0; i < 10; i++)` and the like, whose variable has a known range in the body.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { type Binding, bare } from "../check/scopes.ts";
import type { Node, Range } from "../tree.ts";
import type { Context } from "./context.ts";
import { numberIn, variableIn } from "./values.ts";

/** A loop's first variable, if only the loop's update changes it, and by a constant. */
interface Counter {
  binding: Binding;
  step: number;
}

function stepOf(cx: Context, update: t.Node, binding: Binding): number {
  if (update.type === "UpdateExpression" && cx.binding(update.argument) === binding)
    return update.operator === "++" ? 1 : -1;
  if (update.type !== "AssignmentExpression" || cx.binding(update.left) !== binding) return 0;
  const { right, operator } = update;
  const named = right.type === "Identifier" ? cx.environment.find(cx.binding(right)) : undefined;
  const size = right.type === "NumericLiteral" ? right.value : named && numberIn(named);
  return (size ?? 0) * ({ "+=": 1, "-=": -1 }[operator] ?? 0);
}

function counterOf(cx: Context, { init, update }: t.ForStatement): Counter | undefined {
  const declared = init?.type === "VariableDeclaration" ? init.declarations[0] : undefined;
  if (!declared?.init || !update) return undefined;
  const binding = cx.binding(declared.id);
  const step = binding.assignments === 1 ? stepOf(cx, bare(update), binding) : 0;
  return step ? { binding, step } : undefined;
}

/**
 * Gives a loop's counter the range that it has in the body. `start` and `test` are the lowered first two
 * parts of the loop. Returns whether the body is certain to run at least once.
 */
export function narrowCounter(
  cx: Context,
  node: t.ForStatement,
  [start]: Node[],
  test: Node,
): boolean {
  const counter = counterOf(cx, node);
  if (!counter || start?.kind !== "let") return false;
  const { variable, value: first } = start;
  const { binding, step } = counter;
  if (variableIn(cx.environment.find(binding)) !== variable) return false;
  // The counter can be a constant if the loop is unrolled, for which its bounds must be constants too.
  cx.dependsOn.set(variable, [binding]);
  const blocking = [first, test].flatMap((code) => cx.blockingBindings(code));
  cx.dependsOn.set(variable, [...new Set([binding, ...blocking])]);

  const [left, right = b.number(0)] = test.kind === "op" && test.code.length === 1 ? test.args : [];
  if (test.kind !== "op" || left?.kind !== "get" || left.variable !== variable) return false;
  const [from, to] = [b.rangeOf(first), b.rangeOf(right)];
  const [word] = test.code;
  let range: Range | undefined;
  if (step > 0 && (word === "less_than" || word === "negative")) range = [from[0], to[1] - 1];
  if (step < 0 && (word === "greater_than" || word === "positive")) range = [to[0] + 1, from[1]];
  if (!range || range[0] > range[1] || !b.fits(range[step > 0 ? 1 : 0] + step)) return false;
  const isLikely = first.likely && right.likely && b.within(range, [-32000, 32000]);
  if (first.kind === "number" && Math.abs(step) > 1 && b.within(range, [0, 30])) {
    const turns = Math.floor((range[1] - range[0]) / Math.abs(step)) + 1;
    variable.channelMask = b.maskOf(
      Array.from({ length: turns }, (_, turn) => first.value + turn * step),
    );
  }
  Object.assign(variable, { range, likely: isLikely ? range : undefined });
  return step > 0 ? from[1] < to[0] : from[0] > to[1];
}
