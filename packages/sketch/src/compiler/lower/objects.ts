// Objects: prototypes, `this`, getters and setters, and the fields that a constructor adds.

import type * as t from "@babel/types";
import { accessorKey } from "../desugar/classes.ts";
import { refuse } from "../report.ts";
import type { Context } from "./context.ts";
import {
  type Argument,
  type Closure,
  Environment,
  type ObjectValue,
  type Value,
} from "./values.ts";

/** An object and its prototypes, nearest first. */
export const chainOf = (object: ObjectValue): ObjectValue[] => [
  object,
  ...(object.prototype ? chainOf(object.prototype) : []),
];

/** The nearest object in the chain that has a property, as a field or as a getter or setter. */
export const holderOf = (object: ObjectValue, name: string): ObjectValue | undefined =>
  chainOf(object).find(({ fields }) =>
    [name, accessorKey("get", name), accessorKey("set", name)].some((key) => fields.has(key)),
  );

/** The properties that a spread and `Object.keys` see. */
export function ownFields({ fields }: ObjectValue, at: t.Node): [string, Value][] {
  if ([...fields.keys()].some((name) => /^#[gs]et /.test(name)))
    refuse("unsupported", at, "This object has a getter or a setter. Name each property instead.");
  return [...fields].filter(([name]) => !name.startsWith("#"));
}

/** A method with `this` bound. Each object has one such closure, so that its calls can share a subroutine. */
export function withThis(cx: Context, method: Closure, object: Value): Closure {
  const binding = cx.scopes.thisOf.get(method.node);
  if (!binding?.reads || method.isBound) return method;
  const byMethod = cx.cached(object, () => new Map<Closure, Closure>());
  if (!byMethod.has(method)) {
    const environment = new Environment(method.environment);
    environment.values.set(binding, object);
    byMethod.set(method, { ...method, environment, isBound: true, path: undefined });
  }
  return byMethod.get(method) as Closure;
}

/** Calls a property's getter, or its setter if there is a value to set. Undefined if it has no such thing. */
export function callAccessor(
  cx: Context,
  object: ObjectValue,
  name: string,
  at: t.Node,
  toSet?: Argument,
): Value | undefined {
  const accessor = holderOf(object, name)?.fields.get(accessorKey(toSet ? "set" : "get", name));
  if (accessor?.kind !== "function") return undefined;
  const closure = withThis(cx, accessor, object);
  return cx.lower.invoke(cx, closure, toSet ? [toSet] : [], at, toSet ? "effect" : "value", false);
}
