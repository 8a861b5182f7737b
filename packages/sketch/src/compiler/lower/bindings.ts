// Gives names their values, and reads them. A name that is never assigned and has a constant value
// takes no room on the board.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { type Binding, unexported } from "../check/scopes.ts";
import { quote, refuse } from "../report.ts";
import type { Node, NodeOf, Variable } from "../tree.ts";
import type { Context } from "./context.ts";
import { riskyProducts, separateOperands } from "./products.ts";
import { recordPaths } from "./shapes.ts";
import { declareStorage } from "./storage.ts";
import {
  type Argument,
  type Closure,
  canCompute,
  computed,
  isKnown,
  stringIn,
  typeOf,
  unprepared,
  type Value,
  variableIn,
} from "./values.ts";
import { fixedVariable, isFixed, load, snapshot } from "./variables.ts";

function nameFunction(value: Closure, binding: Binding): Value {
  const name = value.binding ? value.name : binding.name;
  // Keep the binding that is read more than once, if any: `isCalledOnce` decides by its count of reads.
  return { ...value, name, binding: (value.binding?.reads ?? 0) > 1 ? value.binding : binding };
}

/** The value of a name that is never assigned. */
function fixedValue(cx: Context, binding: Binding, argument: Argument, setup: Node[]): Value {
  const [before, value] = unprepared(argument.value);
  setup.push(...before);
  // A "let" is computed on the board even if it never changes, as its author would expect.
  if (isKnown(value) && (binding.kind !== "let" || !canCompute(value)))
    return value.kind === "function" ? nameFunction(value, binding) : snapshot(cx, value, setup);
  if (value.kind === "union") return snapshot(cx, value, setup);
  const copied = variableIn(value);
  if (copied && binding.kind === "parameter" && isFixed(cx, copied)) return value;
  const code = cx.code({ ...argument, value });
  const isProduct = riskyProducts(code).length > 0;
  if (isProduct && cx.plan.isSubstituted(binding.at))
    return computed(separateOperands(cx, code, setup));
  const variable = fixedVariable(cx, binding.name, typeOf(value) ?? "number", code);
  if (isProduct) variable.definition = { code, at: binding.at };
  if (binding.kind === "let") cx.dependsOn.delete(variable);
  setup.push(b.declare(variable, code));
  return computed(b.get(variable), variable.type);
}

/** Names the variables that `value` holds by their paths, such as `zone[2]`, for a debugger and messages. */
function nameVariables(unnamed: Set<Variable>, value: Value, path: string): void {
  if (unnamed.size === 0) return;
  const variable = variableIn(value);
  if (variable && unnamed.delete(variable)) variable.name = path;
  if (variable?.name === path && value.kind === "union") {
    if (value.members.some(stringIn)) variable.strings = value.members.map(stringIn);
    for (const member of value.members)
      nameVariables(unnamed, member, variableIn(member) ? `${path} as ${typeOf(member)}` : path);
  }
  if (value.kind === "array")
    for (const [index, item] of value.items.entries())
      nameVariables(unnamed, item, `${path}[${index}]`);
  if (value.kind === "object")
    for (const [name, field] of value.fields) nameVariables(unnamed, field, `${path}.${name}`);
}

/**
 * Gives a name its first value, or none for `let x;`. Returns statements for the current scope, which
 * declare the variables that the value needs.
 */
export function bind(cx: Context, id: t.Node, argument: Argument | undefined): Node[] {
  const binding = cx.binding(id);
  const setup: Node[] = [];
  const value =
    argument && binding.assignments === 0
      ? fixedValue(cx, binding, argument, setup)
      : declareStorage(cx, binding, binding.name, argument, setup);
  cx.environment.values.set(binding, value);
  if (binding.topLevel) recordPaths(cx, value, binding.name);
  if (setup.length === 0) return setup;

  const declared = setup.filter((node): node is NodeOf<"let" | "set"> => node.kind === "let");
  if (!binding.name.startsWith("#"))
    nameVariables(new Set(declared.map(({ variable }) => variable)), value, binding.name);
  for (const { variable, value: initial } of declared) {
    variable.at ??= binding.at;
    variable.topLevel = binding.topLevel;
    if (binding.topLevel) cx.globals.set(variable, initial);
  }
  if (!argument) {
    const variable = variableIn(value) as Variable;
    if (binding.topLevel) cx.unsetGlobals.push(variable);
    cx.flow = { ...cx.flow, unset: [...cx.flow.unset, variable] };
  }
  return setup;
}

/** What a name stands for, whether or not its variable has a value yet. */
export function lookUpName(cx: Context, id: t.Identifier): Value {
  const value = cx.environment.find(cx.binding(id));
  if (!value) {
    const message =
      id.name === "this"
        ? 'This method is called without its object. Write "() => object.method()". A function inside a method must be an arrow function to share its "this".'
        : `${quote(id.name)} is used before its declaration has run. Move the declaration up.`;
    refuse("used-too-early", id, message);
  }
  if (value.kind === "invalid") refuse("type", id);
  return value;
}

export const read = (cx: Context, id: t.Identifier): Value => load(cx, lookUpName(cx, id), id);

/** Binds the functions and imports among `nodes`, which can be used above their declarations. */
export function hoist(cx: Context, nodes: readonly t.Statement[]): void {
  const { environment } = cx;
  for (const node of nodes.map(unexported)) {
    if (node.type === "FunctionDeclaration") {
      const binding = cx.binding(node.id as t.Node);
      const { name } = binding;
      const closure: Closure = { kind: "function", name, node, environment, binding };
      environment.values.set(binding, closure);
      if (binding.topLevel) recordPaths(cx, closure, name);
    } else if (node.type === "ImportDeclaration") {
      for (const { local } of node.specifiers) {
        const binding = cx.scopes.bindings.get(local);
        if (binding)
          environment.values.set(binding, { kind: "builtin", name: binding.imported as string });
      }
    }
  }
}
