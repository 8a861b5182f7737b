// Widens products. `angle * 1000` is first lowered as 16-bit arithmetic, since its use is not known
// yet. If a division or a `sleep` then uses the product, the product is converted to a `Fraction`,
// which cannot overflow. A product inside a `const` or a subroutine is inlined in the next pass, by
// revising the plan.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import { type Fraction, product, sum, transform, wholeFraction } from "../fractions/fraction.ts";
import type { Span } from "../report.ts";
import type { Node, NodeOf } from "../tree.ts";
import type { Context } from "./context.ts";
import { codeOf, computed } from "./values.ts";
import { snapshot } from "./variables.ts";

/** The word of a sum, a difference or a product of the sketch's own that may overflow. */
function riskyWord(node: Node): unknown {
  const word = node.kind === "op" && node.mayOverflow && node.code.length === 1 && node.code[0];
  return word === "plus" || word === "minus" || word === "times" ? word : undefined;
}

/** The value of a block that cannot be left early. */
const resultOf = (node: Node): Node | undefined =>
  node.kind === "block" && !node.label && !node.idle ? node.body.at(-1) : undefined;

/** The code that a constant or a subroutine gives, and where that constant or function is declared. */
function definitionOf(node: Node): { code: Node; at: Span } | undefined {
  if (node.kind === "get") return node.variable.definition;
  const routine = node.kind === "call" && !node.routine.pauses ? node.routine : undefined;
  return routine?.at && { code: routine.body, at: routine.at };
}

/** How many constants and calls are looked through. Without a limit, a chain of them takes exponential time. */
const MOST_SOURCES = 4;

/**
 * The products that may overflow among the terms of a sum, or the sum itself if that is likely to. Looks
 * through constants and calls.
 */
export function riskyProducts(node: Node, sources = MOST_SOURCES): NodeOf<"op">[] {
  const source = sources > 0 ? definitionOf(node) : undefined;
  if (source) return riskyProducts(source.code, sources - 1);
  const result = resultOf(node);
  if (result) return riskyProducts(result, sources);
  if (node.kind !== "op" || !riskyWord(node)) return [];
  return riskyWord(node) === "times" || node.warnedAt
    ? [node]
    : node.args.flatMap((arg) => riskyProducts(arg, sources));
}

/**
 * Evaluates the operands of a value's risky products, by statements that go in `setup`. Returns the
 * remaining arithmetic, which only reads variables that never change.
 */
export function separateOperands(cx: Context, node: Node, setup: Node[]): Node {
  const isRisky = riskyProducts(node).length > 0;
  const result = resultOf(node);
  if (isRisky && result && node.kind === "block") {
    setup.push(...node.body.slice(0, -1));
    return separateOperands(cx, result, setup);
  }
  if (isRisky && node.kind === "op")
    return { ...node, args: node.args.map((arg) => separateOperands(cx, arg, setup)) };
  const source = isRisky && definitionOf(node);
  if (source) cx.plan.makeSubstituted(source.at);
  return codeOf(snapshot(cx, computed(node), setup));
}

function asFraction(cx: Context, node: Node): Fraction {
  if (node.kind !== "op") return wholeFraction(node);
  if (node.warnedAt) cx.report.withdraw("overflow", node.warnedAt);
  const [x, y] = node.args.map((arg) => asFraction(cx, arg)) as [Fraction, Fraction];
  const word = riskyWord(node);
  // Whole numbers have no limits and no divisors, so their sums and products always have a formula.
  return (
    word === "times" ? product(x, y) : sum(x, transform(y, word === "minus" ? -1 : 1))
  ) as Fraction;
}

/** A whole number as a fraction, in which its products cannot overflow. Its statements go in `setup`. */
export const widened = (cx: Context, node: Node, setup: Node[]): Fraction =>
  asFraction(cx, separateOperands(cx, node, setup));

/**
 * Whether to widen a product where 16-bit arithmetic would also compile. Warns if not. See
 * `LoweringChoices.narrowProducts`.
 */
export function mayWiden(cx: Context, at: Span): boolean {
  cx.features.widenedProducts = true;
  if (!cx.choices.narrowProducts) return true;
  const message = `To fit the board, this is computed in 16 bits, so it is wrong if a product in it passes ${SCRIPT_MAX}. Shorten the sketch, or keep the numbers small.`;
  cx.report.warning("overflow", at, message);
  return false;
}
