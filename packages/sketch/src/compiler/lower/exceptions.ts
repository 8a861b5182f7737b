// `throw`, `catch` and `finally`. The board cannot unwind its call stack, so a `throw` is a jump within one
// routine, and the functions between it and its `try` are inlined. What is thrown is not kept.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { UNCAUGHT } from "../helpers.ts";
import { PAUSE } from "../library/waits.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Activation, Handler } from "./activation.ts";
import type { Context } from "./context.ts";
import { join, UNREACHABLE } from "./flow.ts";
import { jumpTarget, leave } from "./jumps.ts";

/** The functions that a `throw` here leaves, innermost first. With no handler, that is all of them. */
function functionsLeft(cx: Context): Activation[] {
  const left: Activation[] = [];
  let inner: Activation | undefined = cx.activation;
  for (; inner?.node && inner !== cx.handler?.activation; inner = inner.caller) left.push(inner);
  return left;
}

/** The code to run before a `throw` leaves an async function, where JavaScript rejects a promise. */
function reject(cx: Context, { hasAwaitWaited }: Handler, at: t.Node): Node {
  if (!hasAwaitWaited) {
    const message =
      'This is thrown in a call that a "try" returns without "await", so the "try" would not catch it. Write "return await" there.';
    refuse("missing-await", at, message);
  }
  // An `await` lets the other tasks run, even if the promise has been rejected already.
  if (!cx.concurrent || hasAwaitWaited()) return b.NOTHING;
  cx.markWaited();
  return PAUSE;
}

function jumpToHandler(cx: Context, at: t.Node): Node {
  const { handler } = cx;
  const left = functionsLeft(cx);
  // Even with no handler here, another call of these functions may be inside a `try`.
  if (cx.scopes.hasTry) for (const { node } of left) cx.plan.makeSubstituted(node as t.Node);
  if (handler?.isOutsideTask) {
    const message =
      'The "try" is outside this task, and the other tasks would run on. Catch this inside the task, and keep the outcome in a "let".';
    refuse("unsupported", at, message);
  }
  if (handler) {
    const isRejection = left.some(({ node }) => node?.async);
    return b.block([isRejection ? reject(cx, handler, at) : b.NOTHING, leave(cx, handler.target)]);
  }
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
  // The `finally` has two copies: one runs after a `throw` and throws again, and the other runs otherwise.
  const cleanUp = lower(finalizer);
  const code = guarded(cx, body, () => b.block([cleanUp(), jumpToHandler(cx, finalizer)]));
  return b.block([code, cleanUp()]);
}
