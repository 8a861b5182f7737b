// `break`, `continue` and `return` are jumps to the end of a block.

import * as b from "../build.ts";
import type { Node } from "../tree.ts";
import type { Breakable, JumpTarget } from "./activation.ts";
import type { Context } from "./context.ts";
import { join, UNREACHABLE } from "./flow.ts";

export const jumpTarget = (name: string): JumpTarget => ({ name, flow: UNREACHABLE });

export function leave(cx: Context, to: JumpTarget, value?: Node): Node {
  to.flow = join(to.flow, cx.flow);
  cx.flow = UNREACHABLE;
  return b.exit(to, value);
}

/** Lowers code that `break` can leave. */
export function breakable(cx: Context, target: Breakable, lower: () => Node[]): Node {
  const { breakables } = cx.activation;
  breakables.push(target);
  try {
    const body = cx.scoped(lower);
    cx.flow = join(cx.flow, target.end.flow);
    return b.block(body, target.end);
  } finally {
    breakables.pop();
  }
}
