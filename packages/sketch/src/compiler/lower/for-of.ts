// `for…of` goes through an array of known length: unrolled, by counting, or by looking items up.

import type * as t from "@babel/types";
import { wrap } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import { strideOf } from "../library/tables.ts";
import type { Node, Variable } from "../tree.ts";
import { bind } from "./bindings.ts";
import type { Context } from "./context.ts";
import { asArray, formColumns, hasOneLength } from "./iterables.ts";
import { visitsOf } from "./selections.ts";
import { chooseByIndex, withOperand } from "./unions.ts";
import {
  type Argument,
  codeOf,
  computed,
  effect,
  effectOf,
  isTable,
  typeOf,
  type Value,
} from "./values.ts";
import { load } from "./variables.ts";

/**
 * A loop over constant numbers or channels is unrolled to save bytes only up to this many characters of
 * source in all.
 */
const COPIED_CHARACTERS = 400;
/**
 * From this many objects or arrays on, a loop may look their fields up in tables rather than be
 * unrolled. A body that pauses always does, as each copy of a pause is large.
 */
const LEAST_ROWS = 4;

/** Estimates from a body's text whether unrolling takes fewer bytes than a loop. */
function isWorthCopying(count: number, reads: number, body: string, needsTable: boolean): boolean {
  const copy = 5 * reads + body.length / 16;
  const loop = 14 + (needsTable ? 8 + 3 * count : 0);
  return count * body.length <= COPIED_CHARACTERS && (count - 1) * copy <= loop;
}

function count(
  counter: Variable,
  first: number,
  step: number,
  iterations: number,
  body: Node,
): Node[] {
  const more = b.compare("!=", b.get(counter), wrap(first + step * iterations));
  return [
    b.declare(counter, b.number(first)),
    b.loop(body, b.set(counter, b.plus(b.get(counter), step)), b.breakUnless(b.truth(more))),
  ];
}

const variableOf = ({ left }: t.ForOfStatement): t.Node =>
  (left as t.VariableDeclaration).declarations[0]?.id as t.Node;

/** One turn of the loop, for one item. */
const turn = (cx: Context, node: t.ForOfStatement, item: Argument, iteration: () => Node): Node =>
  cx.scoped(() => b.block([...bind(cx, variableOf(node), item), iteration()]));

function loopOver(
  cx: Context,
  node: t.ForOfStatement,
  items: readonly Value[],
  iteration: () => Node,
): Node[] {
  const at = node.right;
  const binding = cx.binding(variableOf(node));
  const each = (value: Value): Node => turn(cx, node, { value, at }, iteration);
  const copies = (): Node[] => items.map((item) => each(load(cx, item, at)));
  if (items.length <= 1 || cx.plan.isConstant(binding)) return copies();

  const text = cx.report.source.text
    .slice(node.body.start ?? 0, node.body.end ?? 0)
    .replace(/\s+/g, "");
  const pauses = (cx.concurrent && text.includes("await")) || text.includes("Promise.all");
  /**
   * Records that the counter stands for the loop's item, so the next pass unrolls if the body needs a
   * constant.
   */
  const counter = (variable: Variable): Variable => {
    if (binding.assignments === 0) cx.dependsOn.set(variable, [binding]);
    return variable;
  };
  const byIndex = (): Node[] => {
    const index = counter(b.local("index", [0, items.length - 1]));
    const branches = items.map((item) => ({ value: load(cx, item, at), at }));
    const name = at.type === "Identifier" ? at.name : undefined;
    return count(index, 0, 1, items.length, each(chooseByIndex(cx, b.get(index), branches, name)));
  };

  if (!isTable(items)) {
    if (items.length < LEAST_ROWS || binding.assignments > 0 || !formColumns(items))
      return copies();
    cx.features.copiedRows ||= !pauses;
    return pauses || cx.choices.lookUpRows ? byIndex() : copies();
  }
  const bounds = items.map((value) => b.boundsOf(codeOf(value)));
  const values = bounds.map(({ range }) => range[0]);
  const stride = strideOf(values);
  if (!pauses && isWorthCopying(items.length, binding.reads, text, !stride)) return copies();
  if (!stride) return byIndex();
  const item = counter({ ...b.local("item"), ...bounds.reduce(b.joinBounds) });
  const body = each(computed(b.get(item), typeOf(items[0] as Value)));
  return count(item, values[0] as number, stride, items.length, body);
}

export function forOf(cx: Context, node: t.ForOfStatement, iteration: () => Node): Node[] {
  const lower = (array: Argument): Value => {
    if (array.value.kind === "selection") {
      const visit = ([item]: Argument[]): Node => turn(cx, node, item as Argument, iteration);
      return effect(b.block(visitsOf(cx, array.value, array.at, visit).map((each) => each())));
    }
    const setup: Node[] = [];
    const { items } = asArray(cx, array, setup);
    return effect(b.block([...setup, ...loopOver(cx, node, items, iteration)]));
  };
  const array = cx.argument(node.right);
  // Arrays of different lengths, as in `MORSE[letter]`, each get a loop of their own.
  return [effectOf(hasOneLength(array.value) ? lower(array) : withOperand(cx, array, lower))];
}
