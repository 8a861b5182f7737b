// Calls a function that is passed to an array's method, or to `Array.from`.

import type * as t from "@babel/types";
import { callLibrary } from "../library/library.ts";
import { callMath } from "../library/math.ts";
import { refuse } from "../report.ts";
import type { Use } from "./activation.ts";
import type { Context } from "./context.ts";
import { type Argument, effectOf, prepared, type Value } from "./values.ts";

const TAKES_ONE_ARGUMENT = /^(servo|input|output|Math\.(abs|ceil|floor|round|sign|trunc))$/;

/** Calls a function as an array's method does: with as many of `args` as the function takes. */
export function callBack(
  cx: Context,
  callback: Argument,
  args: readonly Argument[],
  use: Use,
  awaited = false,
): Value {
  const { value, at } = callback;
  if (value.kind === "builtin" && TAKES_ONE_ARGUMENT.test(value.name)) {
    // As in `[0, 1].map(servo)`. These functions ignore the index that follows the item.
    const node = { ...at, type: "CallExpression", callee: at, arguments: [at] } as t.CallExpression;
    const list = (): Argument[] => args.slice(0, 1);
    return value.name.startsWith("Math.")
      ? callMath(cx, value.name, node, list)
      : callLibrary(cx, value.name, { node, use, awaited, list });
  }
  if (value.kind !== "function") return cx.wrongType(callback, 'a function such as "(item) => …"');
  const { params, async } = value.node;
  if (async && !awaited) {
    const message =
      'Nothing waits for these calls. To run them side by side, write "await Promise.all(items.map(…))". To run one after another, use "for…of".';
    refuse("missing-await", at, message);
  }
  const count = params.at(-1)?.type === "RestElement" ? args.length : params.length;
  const unused = args.slice(count, 1).map((each) => effectOf(each.value));
  return prepared(unused, cx.lower.invoke(cx, value, args.slice(0, count), at, use, awaited));
}
