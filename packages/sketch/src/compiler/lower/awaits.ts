// `await`. As in JavaScript, it lets the other tasks run even if there was nothing to wait for.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import { PAUSE, withPause } from "../library/waits.ts";
import { refuse, type Span } from "../report.ts";
import { contains, isPause } from "../walk.ts";
import type { Use } from "./activation.ts";
import type { Context } from "./context.ts";
import { computed, effect, effectOf, prepared, unprepared, type Value } from "./values.ts";

/** Adds a pause to a value's code, on the paths that have not paused already. */
function afterPause(whole: Value, at: t.Node): Value {
  const [setup, value] = unprepared(whole);
  if (contains(b.block(setup), isPause)) {
    const message =
      'In a task, a function that gives this kind of value must always wait, or never. Start it with "await sleep(0)".';
    refuse("unsupported", at, message);
  }
  if (value.kind === "union") return prepared(setup, { ...value, tag: withPause(value.tag) });
  if (value.kind === "computed") return computed(withPause(value.code), value.type);
  return prepared([...setup, PAUSE], value);
}

const operands = (cx: Context): Set<Span> => cx.cached(operands, () => new Set());

/** Whether a call is the operand of an `await`, rather than a task or what a plain function returns. */
export const isDirectlyAwaited = (cx: Context, call: Span): boolean => operands(cx).has(call);

/** `isWritten` is false for a promise that an async function returns, which a `try` around it does not see fail. */
export function awaiting(cx: Context, at: t.Node, use: Use, isWritten = true): Value {
  cx.awaits++;
  operands(cx).add(bare(at));
  return cx.trackWaits((hasWaited) => {
    const { handler } = cx;
    if (isWritten && handler?.activation === cx.activation)
      cx.handler = { ...handler, hasAwaitWaited: hasWaited };
    const value = cx.lower.expression(cx, at, use, true);
    cx.handler = handler;
    if (!cx.concurrent || hasWaited()) return value;
    cx.markWaited();
    if (use === "effect" || value.kind === "void") return effect(withPause(effectOf(value)));
    return afterPause(value, at);
  });
}
