// The type of a library entry, and the call that its `lower` is given.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import type { Use } from "../lower/activation.ts";
import type { Context } from "../lower/context.ts";
import { type Argument, isNullish, type Value } from "../lower/values.ts";
import { isFixed, load } from "../lower/variables.ts";
import { didYouMean, quote, refuse } from "../report.ts";
import type { Node } from "../tree.ts";

export type Lister = (cx: Context, nodes: readonly t.Node[]) => Argument[];

export interface CallSite {
  node: t.CallExpression;
  use: Use;
  awaited: boolean;
  /** Lowers arguments in order. */
  list: Lister;
}

/** A call whose arguments are lowered, and are as many as its function takes. */
export interface Call<Parameter extends string = never> {
  at: t.CallExpression;
  use: Use;
  args: Record<Parameter, Argument>;
  /** The arguments of the rest parameter. */
  rest: Argument[];
  options: Map<string, Argument>;
}

export interface Description<Parameter extends string = string> {
  /** A call must be awaited. */
  async?: true;
  parameters: readonly Parameter[];
  /** The name of a rest parameter, which follows the others. */
  rest?: string;
  /** The properties of an object that may follow the parameters. */
  options?: readonly string[];
  /** Shown by an editor's completion. */
  doc: string;
  /** Overrides how the arguments are lowered. The default is `list`. */
  lowerArguments?: (cx: Context, nodes: readonly t.Node[], list: Lister) => Argument[];
}

export interface FunctionEntry<Parameter extends string = string> extends Description<Parameter> {
  lower: (cx: Context, call: Call<NoInfer<Parameter>>) => Value;
}

/**
 * A method of a channel. A method with parameters cannot return a value: `callMethod` keeps only its
 * effect.
 */
export interface MethodEntry<Parameter extends string = string> extends Description<Parameter> {
  lower: (cx: Context, channel: Node, call: Call<NoInfer<Parameter>>) => Value;
}

/** Checks that an entry's `lower` reads only the parameters that the entry lists. */
export function libraryFunction<const Parameter extends string = never>(
  entry: FunctionEntry<Parameter>,
): FunctionEntry {
  return entry as FunctionEntry;
}

/** As `libraryFunction`, for a method. */
export function method<const Parameter extends string = never>(
  entry: MethodEntry<Parameter>,
): MethodEntry {
  return entry as MethodEntry;
}

/**
 * Lowers an options object. If it is written out in the call, its values stay as code and need no
 * variables, so each is an argument of its own. Otherwise the whole object is the one argument.
 */
export function lowerOptions(cx: Context, wrapped: t.Node): { key?: t.Node; argument: Argument }[] {
  const node = bare(wrapped);
  const isWrittenOut = (each: t.Node): each is t.ObjectProperty =>
    each.type === "ObjectProperty" && !each.computed;
  if (node.type !== "ObjectExpression" || !node.properties.every(isWrittenOut))
    return [{ argument: cx.argument(node) }];
  return node.properties.map(({ key, value }) => ({ key, argument: cx.argument(value) }));
}

/** Checks the options that `lowerOptions` gave, once none of them is a union. */
export function readOptions(
  cx: Context,
  given: readonly { key?: t.Node | undefined; argument: Argument }[],
  names: readonly string[],
): Map<string, Argument> {
  const options = new Map<string, Argument>();
  const add = (name: string, at: t.Node, argument: Argument): void => {
    if (options.has(name)) refuse("bad-option", at, `${quote(name)} is given twice. Remove one.`);
    if (!names.includes(name))
      refuse(
        "bad-option",
        at,
        `There is no option ${quote(name)}.${didYouMean(name, names) || ` Use ${names.join(" or ")}.`}`,
      );
    if (!isNullish(argument.value)) options.set(name, argument);
  };
  for (const { key, argument } of given) {
    const { value, at } = argument;
    if (key)
      add(
        key.type === "Identifier" ? key.name : String((key as t.StringLiteral).value),
        key,
        argument,
      );
    else if (value.kind === "object")
      for (const [name, field] of value.fields) add(name, at, { value: load(cx, field, at), at });
    else if (!isNullish(value)) {
      cx.requestConstant(value);
      cx.wrongType(argument, `an object such as { ${names[0]}: 500 }`);
    }
  }
  return options;
}

/** As `b.withTemp`, but a variable that is never assigned needs no copy. */
export function evaluateOnce(cx: Context, value: Node, use: (value: Node) => Node): Node {
  return value.kind === "get" && isFixed(cx, value.variable) ? use(value) : b.withTemp(value, use);
}
