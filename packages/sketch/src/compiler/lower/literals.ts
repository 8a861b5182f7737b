// Makes arrays and objects. Each is taken to be constant until lowering meets an assignment to it. The plan
// then records the expression that made it, and in the next pass its items are storage on the board.

import type * as t from "@babel/types";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Context } from "./context.ts";
import { asArray } from "./iterables.ts";
import { ownFields } from "./objects.ts";
import { partKey } from "./plan.ts";
import { declareStorage } from "./storage.ts";
import { chooseByIndex } from "./unions.ts";
import {
  type Argument,
  type ArrayValue,
  alternatives,
  isNullish,
  type ObjectValue,
  prepared,
  type Value,
} from "./values.ts";
import { load, snapshot } from "./variables.ts";

/** What an array or object keeps for one of its items or properties. */
function keep(cx: Context, key: string, name: string, part: Argument, setup: Node[]): Value {
  if (part.value.kind === "void" || part.value.kind === "invalid") cx.wrongType(part, "a value");
  if (cx.plan.isAssigned(key)) return declareStorage(cx, key, name, part, setup);
  // Specializing on the parameters may make this part a constant, which takes no slot on the stack.
  if (part.value.kind === "computed") cx.requestConstant(part.value);
  return snapshot(cx, part.value, setup);
}

/** A new array of `items`, which are evaluated in order. */
export function newArray(cx: Context, origin: t.Node, items: readonly Argument[]): Value {
  cx.spend(items.length, origin);
  const setup: Node[] = [];
  const key = partKey(origin);
  const array: ArrayValue = {
    kind: "array",
    origin,
    items: items.map((item) => keep(cx, key, "item", item, setup)),
  };
  return prepared(setup, array);
}

/** The items of an array or a string, as they are now. */
function spread(cx: Context, node: t.SpreadElement, setup: Node[]): Argument[] {
  const { items } = asArray(cx, cx.argument(node.argument), setup);
  cx.spend(items.length, node);
  return items.map((item) => ({ value: load(cx, item, node), at: node }));
}

/** Lowers arguments or items in order. If a spread needs statements to run first, they go in `setup`. */
export function lowerList(cx: Context, nodes: readonly t.Node[], setup: Node[]): Argument[] {
  const list: Argument[] = [];
  for (const node of nodes) {
    if (node.type !== "SpreadElement") {
      list.push(cx.argument(node));
      continue;
    }
    const own: Node[] = [];
    const items = spread(cx, node, own);
    // What stands before the spread must be evaluated before its statements.
    if (own.length > 0) for (const each of list) each.value = snapshot(cx, each.value, setup);
    setup.push(...own);
    for (const item of items) list.push(item);
  }
  return list;
}

export function arrayLiteral(cx: Context, node: t.ArrayExpression): Value {
  if (node.elements.includes(null))
    refuse("unsupported", node, "This array has a hole. Remove the extra comma.");
  const setup: Node[] = [];
  const items = lowerList(cx, node.elements as t.Node[], setup);
  return prepared(setup, newArray(cx, node, items));
}

export function propertyKey(cx: Context, { key, computed }: t.ObjectProperty): string {
  if (!computed && key.type === "Identifier") return key.name;
  const name = cx.argument(key);
  cx.requireConstant(name, "A property's name", "Use an array, and index that.");
  return name.value.kind === "constant" ? String(name.value.value) : cx.wrongType(name, "a name");
}

/** Gives an object that is being made a property. The variables that it needs are declared in `setup`. */
export function addField(
  cx: Context,
  object: ObjectValue,
  name: string,
  { value, at }: Argument,
  setup: Node[],
): void {
  const isMethod = value.kind === "function" && !value.binding;
  const part = { value: isMethod ? { ...value, name, mayBeShared: true } : value, at };
  object.fields.set(name, keep(cx, partKey(object.origin as t.Node, name), name, part, setup));
}

/** The properties that `...object` gives. For a union, such as `rows[i]`, each is looked up by the tag. */
function spreadFields(cx: Context, at: t.SpreadElement, setup: Node[]): [string, Value][] {
  const source = cx.argument(at.argument);
  const held = snapshot(cx, source.value, setup);
  if (held.kind === "union") cx.requestConstant(source.value);
  const rows = alternatives(held).map((row) => {
    if (isNullish(row)) return new Map<string, Value>();
    return row.kind === "object" ? new Map(ownFields(row, at)) : cx.wrongType(source, "an object");
  });
  const [names = [], ...others] = rows.map((row) => [...row.keys()]);
  if (others.some((other) => String(other) !== String(names))) {
    const message = `${cx.quote(source.at)} may be missing, or may not always have the same properties in the same order. Instead of "...", name each property, as in "{ us: pose.us }".`;
    refuse("type", source.at, message);
  }
  return names.map((name) => {
    const column = rows.map((row) => ({ value: load(cx, row.get(name) as Value, at), at }));
    if (held.kind === "union") return [name, chooseByIndex(cx, held.tag, column)];
    return [name, (column[0] as Argument).value];
  });
}

export function objectLiteral(cx: Context, node: t.ObjectExpression): Value {
  const setup: Node[] = [];
  const object: ObjectValue = { kind: "object", origin: node, fields: new Map() };
  for (const property of node.properties as (t.ObjectProperty | t.SpreadElement)[]) {
    if (property.type === "ObjectProperty") {
      const [name, given] = [propertyKey(cx, property), cx.argument(property.value)];
      if (name !== "__proto__") addField(cx, object, name, given, setup);
      else if (given.value.kind === "object") object.prototype = given.value;
      else cx.wrongType(given, "a class of the sketch");
      continue;
    }
    for (const [name, value] of spreadFields(cx, property, setup))
      addField(cx, object, name, { value, at: property }, setup);
  }
  return prepared(setup, object);
}
