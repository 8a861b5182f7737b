// Variables on the board: which never change, which have no value yet, and reading and copying them.

import * as b from "../build.ts";
import { nodesOf } from "../fractions/fraction.ts";
import { quote, refuse, type Span } from "../report.ts";
import type { Node, Range, Type, Variable } from "../tree.ts";
import { walk } from "../walk.ts";
import type { Context } from "./context.ts";
import { mapLeaves, payloadsOf } from "./leaves.ts";
import { computed, prepared, type Value, variableIn } from "./values.ts";

/** The full range of a type. */
export function rangeOfType(cx: Context, type: Type): Range {
  if (type === "number") return b.ANY;
  return type === "boolean" ? b.FLAG : [0, cx.target.model.channels - 1];
}

const fixed = (cx: Context): Set<Variable> => cx.cached(fixed, () => new Set());

/** Whether a variable keeps its first value, so that it can be read at any later time. */
export const isFixed = (cx: Context, variable: Variable): boolean => fixed(cx).has(variable);

export function markFixed(cx: Context, variable: Variable): void {
  fixed(cx).add(variable);
}

/** A variable that is never assigned after `code` has given it a value. */
export function fixedVariable(cx: Context, name: string, type: Type, code: Node): Variable {
  const variable = { name, type, ...b.boundsOf(code) };
  const blocking = cx.blockingBindings(code);
  if (blocking.length > 0) cx.dependsOn.set(variable, blocking);
  markFixed(cx, variable);
  return variable;
}

function snapshotCode(cx: Context, code: Node, type: Type, setup: Node[]): Node {
  if (code.kind === "number" || (code.kind === "get" && isFixed(cx, code.variable))) return code;
  const variable = fixedVariable(cx, "value", type, code);
  setup.push(b.declare(variable, code));
  return b.get(variable);
}

/**
 * Evaluates a value now, for use later or more than once. Adds to `setup` the statements that do so, and
 * returns a value that only reads fixed variables.
 */
export function snapshot(cx: Context, value: Value, setup: Node[]): Value {
  const each = (inner: Value): Value => snapshot(cx, inner, setup);
  const copy = (code: Node, type: Type): Node => snapshotCode(cx, code, type, setup);
  switch (value.kind) {
    case "prepared":
      setup.push(...value.setup);
      return each(value.value);
    case "computed":
      return computed(copy(value.code, value.type), value.type);
    case "union":
      return { ...value, tag: copy(value.tag, "number"), members: value.members.map(each) };
    case "array":
      return value.origin ? value : { ...value, items: value.items.map(each) };
    default:
      return value;
  }
}

export function requireSet(cx: Context, variable: Variable, at: Span): void {
  if (!cx.flow.unset.includes(variable)) return;
  const isTopLevelWork = variable.topLevel && !cx.globals.get(variable);
  const message = isTopLevelWork
    ? `${quote(variable.name)} has no value when a host starts a function, as the top-level code does not run then. Work it out in the function, or give it a value that needs no "await", changes nothing and reads no changed variable.`
    : `${quote(variable.name)} may have no value here. Give it one where it is declared.`;
  refuse("used-too-early", at, message);
}

/** Reads what a name, an item or a property holds, with what is known of its variable at this point. */
export function load(cx: Context, stored: Value, at: Span): Value {
  const variable = variableIn(stored);
  if (!variable) {
    if (/fraction|computed|text|selection/.test(stored.kind))
      for (const each of reachedVariables(cx, [stored])) requireSet(cx, each, at);
    return stored;
  }
  requireSet(cx, variable, at);
  if (stored.kind !== "union") return computed(b.get(variable), variable.type);
  // The rest of lowering takes an array, an object or a fraction to read only fixed variables. But the next
  // assignment overwrites their payloads, so those are copied now.
  const setup: Node[] = [];
  const members = stored.members.map((member) =>
    member.kind !== "computed" && !isFixed(cx, variable) && payloadsOf(member).length > 0
      ? mapLeaves(member, (code, type) => snapshotCode(cx, code, type, setup))
      : load(cx, member, at),
  );
  return prepared(setup, { ...stored, members });
}

/** The variables that values read, themselves or through their items, properties and closures. */
export function reachedVariables(cx: Context, values: readonly Value[]): Set<Variable> {
  const found = new Set<Variable>();
  const add = (node: Node): void => {
    if (node.kind === "get") found.add(node.variable);
  };
  const seen = new Set<Value | undefined>(values);
  for (const value of seen) {
    if (value?.kind === "computed") walk(value.code, add);
    else if (value?.kind === "fraction") for (const node of nodesOf(value)) walk(node, add);
    else if (value?.kind === "text")
      for (const part of value.parts.filter((each) => typeof each !== "string")) add(part);
    else if (value?.kind === "array") for (const item of value.items) seen.add(item);
    else if (value?.kind === "selection")
      for (const part of [...value.items, ...value.flags.map((flag) => computed(flag))])
        seen.add(part);
    else if (value?.kind === "map" || value?.kind === "set")
      for (const item of [...value.keys, ...value.values]) seen.add(item);
    else if (value?.kind === "object")
      for (const field of [...value.fields.values(), value.prototype]) seen.add(field);
    else if (value?.kind === "union") {
      walk(value.tag, add);
      for (const member of value.members) seen.add(member);
    } else if (value?.kind === "function") {
      for (const binding of cx.scopes.captures.get(value.node) ?? [])
        seen.add(value.environment.find(binding));
    }
  }
  return found;
}
