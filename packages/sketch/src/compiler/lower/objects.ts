// Objects: prototypes, `this`, getters and setters.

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

/** Whether a value is a class, which desugar/classes.ts makes into an object. */
export const isClass = (value: Value): boolean =>
  value.kind === "object" && value.origin?.extra?.isClass === true;

/** The properties that a spread and `Object.keys` see. */
export function ownFields(object: ObjectValue, at: t.Node): [string, Value][] {
  const fields = [...object.fields];
  if (isClass(object) || fields.some(([name]) => /^#[gs]et /.test(name))) {
    const what = isClass(object) ? "is a class" : "object has a getter or a setter";
    refuse("unsupported", at, `This ${what}. Name each property instead.`);
  }
  // In an instance, "#" starts a private name. In a literal it is an ordinary key, as on a keypad.
  return object.prototype ? fields.filter(([name]) => !name.startsWith("#")) : fields;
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
