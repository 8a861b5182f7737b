// What `filter` or `slice` gives if the board computes its length: every item, with a flag that says whether it was kept.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import type { Node } from "../tree.ts";
import { lowerBranches } from "./branches.ts";
import type { Context } from "./context.ts";
import { type Argument, type Computed, computed, type Selection } from "./values.ts";

export const countOf = (flags: readonly Node[]): Computed =>
  computed(flags.reduce((sum, flag) => b.plus(sum, flag), b.number(0)));

/**
 * For each item, a function that lowers `visit` so that it runs only if the item was kept. `visit` gets the
 * arguments of a callback: the item, its index among those kept, and the selection.
 */
export function visitsOf(
  cx: Context,
  selection: Selection,
  at: t.Node,
  visit: (args: Argument[]) => Node,
): (() => Node)[] {
  const { items, flags } = selection;
  return items.map((item, index) => () => {
    const args = [item, countOf(flags.slice(0, index)), selection].map((value) => ({ value, at }));
    const flag = flags[index] as Node;
    return b.ifElse(
      flag,
      ...lowerBranches(
        cx,
        () => visit(args),
        () => b.NOTHING,
      ),
    );
  });
}
