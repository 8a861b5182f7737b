// Builds the nodes for constants, variables, statements and script words.

import { SCRIPT_MAX } from "@maestro-servo/core/protocol";
import { NO_VALUE } from "../helpers.ts";
import type { Code, Label, LinkRequest, Node, Range, Template, Variable } from "../tree.ts";
import { isPure } from "../walk.ts";
import { ANY, boundsOf, rangeOf } from "./ranges.ts";

export const NOTHING: Node = { kind: "block", body: [] };

export const isEmpty = (node: Node): boolean => node.kind === "block" && node.body.length === 0;

export function number(value: number): Node {
  const range: Range = [value | 0, value | 0];
  return { kind: "number", value: value | 0, range, likely: range };
}

export type Operand = Node | number;
export const toNode = (operand: Operand): Node =>
  typeof operand === "number" ? number(operand) : operand;

export const channel = (value: number): Node => ({ ...number(value), channelMask: 1 << value });

/** The channels that a node may evaluate to. */
export function channelsOf(channel: Node): number[] {
  const [low, high] = rangeOf(channel);
  const all = Array.from({ length: high - low + 1 }, (_, index) => low + index);
  return all.filter((each) => (channel.channelMask ?? -1) & (1 << each));
}

/** The `channelMask` of code that gives one of these numbers, if each could be a channel's. */
export function maskOf(values: readonly number[]): number | undefined {
  const areSmall = values.every((value) => value >= 0 && value <= 30);
  return areSmall ? values.reduce((mask, value) => mask | (1 << value), 0) : undefined;
}

export function get(variable: Variable): Node {
  const { range, likely, channelMask } = variable;
  return { kind: "get", variable, range, likely, channelMask };
}

export const set = (variable: Variable, value: Node): Node => ({ kind: "set", variable, value });
export const declare = (variable: Variable, value: Node): Node => ({
  kind: "let",
  variable,
  value,
});
export const exit = (label: Label, value?: Node): Node => ({ kind: "exit", label, value });
export const loop = (...body: Node[]): Node => ({ kind: "loop", body });
export const breakUnless = (test: Node): Node => ({ kind: "while", test });

/** A variable of the compiler's own. */
export const local = (name: string, range = ANY): Variable => ({ name, type: "number", range });

/** A top-level variable of the compiler's own, which holds `initial` or a number of 0 or more. */
export function hiddenGlobal(name: string, initial: number): Variable {
  return { ...local(name, [Math.min(initial, 0), SCRIPT_MAX]), topLevel: true };
}

export function placeholder(request: LinkRequest, args: readonly Node[] = []): Node {
  return { kind: "placeholder", request, args };
}

/** The arguments are evaluated in the order of their keys. */
export function callTemplate<Parameter extends string>(
  template: Template<Parameter>,
  args: Record<Parameter, Node>,
): Node {
  const names = Object.keys(args);
  return placeholder({ kind: "call-template", template, names }, Object.values(args));
}

/** Code that is run for its effect. */
export function command(code: Code, ...args: Operand[]): Node {
  return { kind: "op", code, args: args.map(toNode), pure: false };
}

/** Code that gives a value and has no effect. */
export function pureOp(code: Code, args: Operand[], range = ANY, likely?: Range): Node {
  return { kind: "op", code, args: args.map(toNode), pure: true, range, likely };
}

/** Code that gives a value, and must run exactly when it is reached. */
export function impureOp(code: Code, args: Operand[], range = ANY, likely?: Range): Node {
  return { kind: "op", code, args: args.map(toNode), pure: false, range, likely };
}

/** Stops the script with the red LED on, where a value is needed and there is none. */
export const fault = (): Node => command([NO_VALUE, "quit"]);
export const isFault = (node: Node): boolean => node.kind === "op" && node.code[0] === NO_VALUE;
export const clock = (): Node => pureOp(["get_ms"], []);

/** Statements in a scope. */
export function block(body: readonly Node[], label?: Label): Node {
  return { kind: "block", body: body.filter((node) => !isEmpty(node)), label };
}

/** Statements in a scope, and then a value. */
export function blockValue(body: readonly Node[], value: Node): Node {
  return body.length ? { kind: "block", body: [...body, value], ...boundsOf(value) } : value;
}

/** Runs `first` and then `rest`, and gives the value of `rest` if it has one. */
export function after(first: Node, rest: Node): Node {
  return rest.range ? blockValue([first], rest) : block([first, rest]);
}

export function discard(node: Node): Node {
  if (!node.range) return node;
  return isPure(node) ? NOTHING : command(["drop"], node);
}

/** Evaluates `value` into a temporary variable, which the code from `use` may read any number of times. */
export function withTemp(value: Node, use: (value: Node) => Node): Node {
  if (value.kind === "number") return use(value);
  const variable: Variable = { ...local("value"), ...boundsOf(value) };
  return after(declare(variable, value), use(get(variable)));
}

/** Runs `first` and then `rest`, and gives the value of `first` if it has one. */
export function followedBy(first: Node, rest: readonly Node[]): Node {
  return first.range
    ? withTemp(first, (result) => blockValue(rest, result))
    : block([first, ...rest]);
}

/** Asserts a range that the caller has proven, and that is tighter than range tracking finds. */
export const withRange = (node: Node, range: Range): Node =>
  node.kind === "number" ? node : { ...node, range, likely: range };

export const isWord = (node: Node, word: string): node is Node & { kind: "op" } =>
  node.kind === "op" && node.code.length === 1 && node.code[0] === word;
