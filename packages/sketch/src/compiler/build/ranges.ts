// Ranges: the lowest and the highest number that a node may give.

import { SCRIPT_MAX, SCRIPT_MIN } from "@maestro-servo/core/protocol";
import type { Bounds, Node, Range } from "../tree.ts";

export const ANY: Range = [SCRIPT_MIN, SCRIPT_MAX];
export const FLAG: Range = [0, 1];

export const within = ([low, high]: Range, [min, max]: Range): boolean => low >= min && high <= max;
/** Whether the board can hold a number: it is whole, and within 16 bits. */
export const fits = (value: number): boolean =>
  Number.isInteger(value) && within([value, value], ANY);
/** A number limited to the board's 16 bits. */
export const saturate = (value: number): number =>
  Math.min(Math.max(value, SCRIPT_MIN), SCRIPT_MAX);
export const rangeOf = (node: Node): Range => node.range ?? ANY;
export const boundsOf = (node: Node): Bounds => ({
  range: rangeOf(node),
  likely: node.likely,
  channelMask: node.channelMask,
});

/** The smallest range that contains all the values. */
export const hull = (values: readonly number[]): Range => [
  Math.min(...values),
  Math.max(...values),
];

export const gcd = (x: number, y: number): number => (y === 0 ? x : gcd(y, x % y));

/** The bounds of a value that may come from either `a` or `b`. */
export function joinBounds(a: Bounds | undefined, b: Bounds): Bounds {
  if (!a) return b;
  const likely = a.likely && b.likely ? hull([...a.likely, ...b.likely]) : (a.likely ?? b.likely);
  return {
    range: hull([...a.range, ...b.range]),
    likely,
    channelMask: a.channelMask && b.channelMask && a.channelMask | b.channelMask,
  };
}
