// `throw`, `catch` and `finally`. The board cannot unwind its call stack, so a `throw` is a jump within one
// routine, and the functions between it and its `try` are inlined. What is thrown is not kept.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { UNCAUGHT } from "../helpers.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Activation } from "./activation.ts";
import type { Context } from "./context.ts";
import { join, UNREACHABLE } from "./flow.ts";
import { jumpTarget, leave } from "./jumps.ts";

function jumpToHandler(cx: Context, at: t.Node): Node {
  const { handler } = cx;
  // Even with no handler here, another call of these functions may be inside a `try`.
  let inner: Activation | undefined = cx.scopes.hasTry ? cx.activation : undefined;
  for (; inner?.node && inner !== handler?.activation; inner = inner.caller)
    cx.plan.makeSubstituted(inner.node);
  if (handler?.isOutsideTask) {
    const message =
      'The "try" is outside this task, and the other tasks would run on. Catch this inside the task, and keep the outcome in a "let".';
    refuse("unsupported", at, message);
  }
  if (handler) return leave(cx, handler.target);
  cx.flow = UNREACHABLE;
  return b.command([UNCAUGHT, "quit"]);
}

export const lowerThrow = (cx: Context, node: t.ThrowStatement): Node =>
  b.block([cx.effect(node.argument), jumpToHandler(cx, node)]);

/** Runs `body`, and `onThrow` if that throws. */
function guarded(cx: Context, body: () => Node, onThrow: () => Node): Node {
  const outer = cx.handler;
  const [target, end] = [jumpTarget("catch"), jumpTarget("try_end")];
  cx.handler = { target, activation: cx.activation };
  const code = body();
  cx.handler = outer;
  if (!target.flow.reachable) return code;
  const attempt = b.block([code, leave(cx, end)], target);
  cx.flow = target.flow;
  const recovery = onThrow();
  cx.flow = join(cx.flow, end.flow);
  return b.block([attempt, recovery], end);
}

export function lowerTry(cx: Context, { block, handler, finalizer }: t.TryStatement): Node {
  const lower = (node: t.Statement) => (): Node => b.block(cx.lower.statements(cx, [node]));
  const body = handler ? (): Node => guarded(cx, lower(block), lower(handler.body)) : lower(block);
  if (!finalizer) return body();
  cx.taskEffects.push({ finalizer });
  const cleanUp = lower(finalizer);
  const code = guarded(cx, body, () => b.block([cleanUp(), jumpToHandler(cx, finalizer)]));
  return b.block([code, cleanUp()]);
}
