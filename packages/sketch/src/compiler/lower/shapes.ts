// How an array, an object, a function or a fraction gets into a variable, on a board that has no pointers.
//
// The variable is a tagged union (see unions.ts), and a value becomes a member in one of two ways:
//
// - By its path, such as `zones[2]`, if a top-level name reaches it. Only one value ever has that path, so the
//   tag works as a reference, and changes made through the variable are seen everywhere.
// - By its shape, if it never changes. A shape is a value with its computed numbers, or leaves, left open (see
//   leaves.ts). The tag stands for the shape, and the leaves are copied to variables beside it: the payloads.

import * as b from "../build.ts";
import { nodesOf } from "../fractions/fraction.ts";
import { quote, refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Context } from "./context.ts";
import { isConstantData, isLeafIn, mapLeaves, sourceOf } from "./leaves.ts";
import { partKey } from "./plan.ts";
import {
  type ArrayValue,
  type Closure,
  canCompute,
  codeOf,
  computed,
  isRecord,
  type ObjectValue,
  partsOf,
  typeOf,
  type Value,
  variableIn,
} from "./values.ts";
import { isFixed, rangeOfType } from "./variables.ts";

type Reference = ArrayValue | ObjectValue | Closure;

export const hasIdentity = (value: Value): value is Reference =>
  isRecord(value) || value.kind === "function";

const byPath = (cx: Context): Map<string, Value> => cx.cached(byPath, () => new Map());

/** Gives a path to the value of a top-level name, and to every array, object and function inside it. */
export function recordPaths(cx: Context, value: Value, path: string): void {
  if (!hasIdentity(value) || value.path || value.isCopy) return;
  value.path = path;
  byPath(cx).set(path, value);
  recordPathsOfParts(cx, value, path);
}

export function recordPathsOfParts(cx: Context, value: Value, path: string): void {
  for (const [key, part] of partsOf(value))
    recordPaths(cx, part, `${path}[${JSON.stringify(key)}]`);
}

function isAssignedTo(cx: Context, value: Value): boolean {
  const origin = isRecord(value) && value.origin;
  const keyFor = (name: string): string | undefined => (value.kind === "object" ? name : undefined);
  return partsOf(value).some(
    ([name, part]) =>
      (origin && cx.plan.isAssigned(partKey(origin, keyFor(name)))) || isAssignedTo(cx, part),
  );
}

/**
 * The value that has the path of one from an earlier pass. Constant data is the same in every pass, so it
 * need not have been declared yet. `at` is the variable that needs the value.
 */
export function inThisPass(cx: Context, earlier: Value, at: Span): Value {
  const path = (earlier as Reference).path as string;
  const value = byPath(cx).get(path);
  if (value || (isConstantData(earlier) && !isAssignedTo(cx, earlier))) return value ?? earlier;
  const name = quote(path.split("[")[0] as string);
  const message = `This variable is later given something from ${name}. Declare it below ${name}.`;
  return refuse("used-too-early", at, message);
}

/** Text that tells one constant or channel from another. Undefined for any other value. */
export function constantKey(value: Value): string | undefined {
  if (value.kind === "constant") return `${typeof value.value} ${JSON.stringify(`${value.value}`)}`;
  return value.kind === "channel" ? `${value.role} ${value.channel}` : undefined;
}

function shapeOfPart(cx: Context, whole: Value, part: Value): string | undefined {
  const variable = variableIn(part);
  if (variable && !isFixed(cx, variable)) return undefined;
  if (isRecord(whole) && isLeafIn(whole, part)) return "number";
  return constantKey(part) ?? shapeOf(cx, part);
}

/**
 * Text that is the same, in every pass, for the values that one member of a union can hold. Undefined for a
 * value that has neither a path nor a shape.
 */
export function shapeOf(cx: Context, value: Value): string | undefined {
  if (canCompute(value)) return typeOf(value);
  if (value.kind === "constant") return constantKey(value);
  if (hasIdentity(value) && value.path) return `@${value.path}`;
  if (value.kind === "text")
    return JSON.stringify(value.parts.map((part) => (typeof part === "string" ? part : 0)));
  if (value.kind === "fraction") {
    const nodes = nodesOf(value);
    const sources = nodes.map(sourceOf);
    const inputs = nodes.map((node) => [sources.indexOf(sourceOf(node)), node.range]);
    const terms = value.terms.map((term) => [term.factor, term.inputs.length, !term.divisor]);
    return `formula ${[terms, value.offset, value.limits, inputs].join(";")}`;
  }
  const canCopy =
    isRecord(value) && !("prototype" in value) && (value.origin || isConstantData(value));
  if (!canCopy && value.kind !== "union") return undefined;
  const entries = value.kind === "union" ? Object.entries(value.members) : partsOf(value);
  const parts = entries.map(([key, part]) => [key, shapeOfPart(cx, value, part)]);
  const origin = isRecord(value) && `${value.origin?.start}-${value.origin?.end}`;
  return parts.every(([, shape]) => shape) ? `${origin}(${parts.join(";")})` : undefined;
}

/** A value as the plan keeps it, for later passes. */
export const asCopy = (value: Value): Value => mapLeaves(value, (code) => code);

/** A member for the values of this shape. Its payloads are declared in `setup`. */
export function withPayloads(
  cx: Context,
  value: Value,
  setup: Node[],
  mapNamed?: (named: Value) => Value,
): Value {
  const leafy = canCompute(value) ? computed(codeOf(value), typeOf(value)) : value;
  return mapLeaves(
    leafy,
    (_, type, bounds = { range: rangeOfType(cx, type) }) => {
      const payload = { name: "value", type, ...bounds };
      setup.push(b.declare(payload, b.clamp(b.number(0), bounds.range)));
      return b.get(payload);
    },
    mapNamed,
  );
}

/** `===` of two arrays, objects or functions. */
export function isIdentical(x: Reference, y: Reference, at: Span): boolean {
  if (x.path && y.path) return x.path === y.path;
  const [first, second] = [x, y].map((each) =>
    each.kind === "function" ? each.node : each.origin,
  );
  if (first !== second) return false;
  if (first && isRecord(x) && !x.isCopy && !y.isCopy) return x === y;
  const message =
    'The board cannot tell whether these are one and the same. Compare a property or an index, or make them in a top-level "const".';
  return refuse("type", at, message);
}
