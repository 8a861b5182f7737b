// What an expression evaluates to at compile time: a value that is known, or code that computes one.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import type { Binding, FunctionNode } from "../check/scopes.ts";
import type { TypedArrayKind } from "../check/typed-arrays.ts";
import type { Fraction } from "../fractions/fraction.ts";
import type { Node, Role, Type, Variable } from "../tree.ts";

export type Constant = number | boolean | string | null | undefined;

export type Value =
  | { kind: "constant"; value: Constant }
  | { kind: "channel"; role: Role; channel: number }
  | ArrayValue
  | ObjectValue
  | Selection
  | Collection
  | Closure
  | Text
  /** A function of the library or of JavaScript, or a namespace such as `Math`. */
  | { kind: "builtin"; name: string }
  | Computed
  | Fraction
  | Union
  | Prepared
  /** Code that is run only for its effect. */
  | { kind: "void"; code: Node }
  /** The value of a name whose declaration has an error. */
  | { kind: "invalid" };

/** A number, a boolean or a channel that the board computes. */
export interface Computed {
  kind: "computed";
  type: Type;
  code: Node;
}

/** What tells one array, object or function from another, from pass to pass. See shapes.ts. */
export interface Identity {
  /** How a top-level name reaches it, as in `zones[2]`. */
  path?: string | undefined;
  /** It stands for every value of its shape that a variable is given, so it has no identity of its own. */
  isCopy?: boolean;
}

/**
 * Arrays and objects exist only at compile time. An item that is computed, or that changes, is a
 * variable on the board.
 */
export interface ArrayValue extends Identity {
  kind: "array";
  items: readonly Value[];
  /** The expression that made the array. A view of other arrays, such as `entries()` gives, has none. */
  origin?: t.Node | undefined;
  /** Made by `Array(n)`, whose empty items most methods skip. */
  hasHoles?: boolean;
  /** Set for a typed array, such as a `Uint8Array`. */
  typed?: TypedArrayKind;
}

export interface ObjectValue extends Identity {
  kind: "object";
  /** Only a constructor adds to these. */
  fields: Map<string, Value>;
  prototype?: ObjectValue | undefined;
  /** The expression that made the object. An enum has none. */
  origin?: t.Node | undefined;
}

/** Those of `items` whose flags are 1. Items and flags read only fixed variables. See selections.ts. */
export interface Selection {
  kind: "selection";
  items: readonly Value[];
  flags: readonly Node[];
}

/** A `Map` or a `Set` with constant keys, which never changes. A set's values are its keys. */
export interface Collection {
  kind: "map" | "set";
  keys: readonly Value[];
  values: readonly Value[];
}

/** A string with computed numbers in it, which can only be sent. Its nodes read fixed variables. */
export interface Text {
  kind: "text";
  parts: readonly (string | Node)[];
}

/**
 * One of several values that do not fit a number on the board, such as strings or the rows of a table.
 * The board computes only the tag, which is the index of the member. See unions.ts.
 */
export interface Union {
  kind: "union";
  tag: Node;
  members: readonly Value[];
}

/**
 * A value that needs statements to run first, as `[knob.read(), 5]` needs a variable for its first item.
 * The value is valid only in the scope that `setup` is put in.
 */
export interface Prepared {
  kind: "prepared";
  setup: readonly Node[];
  value: Value;
}

export interface Closure extends Identity {
  kind: "function";
  name: string;
  node: FunctionNode;
  environment: Environment;
  /** The name that the function is known by. Undefined for a function written where it is used. */
  binding?: Binding | undefined;
  /** The function has no binding but may be called from many places, as an object's method may. */
  mayBeShared?: boolean;
  /** `this` has its value in `environment`. */
  isBound?: boolean;
}

/** A value, and where it was written. */
export interface Argument {
  value: Value;
  at: t.Node;
}

export const constant = (value: Constant): Value => ({ kind: "constant", value });
export const computed = (code: Node, type: Type = "number"): Computed => ({
  kind: "computed",
  type,
  code,
});
export const effect = (code: Node): Value => ({ kind: "void", code });
export const UNDEFINED = constant(undefined);

/**
 * Whether evaluating the value emits no code. That is weaker than being constant: the items of an array
 * or object, and the inputs of a fraction, may still be variables.
 */
export const isKnown = ({ kind }: Value): boolean =>
  kind !== "computed" && kind !== "void" && kind !== "union" && kind !== "prepared";

export const isRecord = (value: Value): value is ArrayValue | ObjectValue =>
  value.kind === "array" || value.kind === "object";

/** The items of an array or the fields of an object, by their keys. Any other value has none. */
export function partsOf(value: Value): [key: string, part: Value][] {
  if (value.kind === "array") return Object.entries(value.items);
  return value.kind === "object" ? [...value.fields] : [];
}

export const isNullish = (value: Value): boolean =>
  value.kind === "constant" && (value.value === undefined || value.value === null);

export const stringIn = (value: Value): string | undefined =>
  value.kind === "constant" && typeof value.value === "string" ? value.value : undefined;

/** The type that a value has, or would have, on the board. */
export function typeOf(value: Value): Type | undefined {
  if (value.kind === "computed") return value.type;
  if (value.kind === "channel") return value.role;
  const type = value.kind === "constant" ? typeof value.value : undefined;
  return type === "number" || type === "boolean" ? type : undefined;
}

export function numberIn(value: Value): number | undefined {
  return value.kind === "constant" && typeOf(value) ? Number(value.value) : undefined;
}

/** Whether a value fits one slot of the board's stack. */
export const canCompute = (value: Value): boolean =>
  typeOf(value) !== undefined && b.fits(numberIn(value) ?? 0);

/** The code of a value for which `canCompute` holds. */
export function codeOf(value: Value): Node {
  if (value.kind === "computed") return value.code;
  return value.kind === "channel" ? b.channel(value.channel) : b.number(numberIn(value) as number);
}

/** The type of some values, if they have the same one and each fits a slot of the stack. */
export function commonType(values: readonly Value[]): Type | undefined {
  const type = values[0] && typeOf(values[0]);
  return values.every((value) => canCompute(value) && typeOf(value) === type) ? type : undefined;
}

/** Whether values are constants of one type, so that the board can look them up in a table. */
export const isTable = (items: readonly Value[]): boolean =>
  items.every(isKnown) && commonType(items) !== undefined;

/** The variable that a value only reads. For a union, the variable that holds its tag. */
export function variableIn(value: Value | undefined): Variable | undefined {
  const code = value?.kind === "union" ? value.tag : value?.kind === "computed" && value.code;
  return code && code.kind === "get" ? code.variable : undefined;
}

/** What a value may turn out to be: the members of a union, or else the value itself. */
export function alternatives(value: Value): readonly Value[] {
  if (value.kind === "prepared") return alternatives(value.value);
  return value.kind === "union" ? value.members : [value];
}

/** `value`, after the statements `before`. */
export function prepared(before: readonly Node[], value: Value): Value {
  const setup = before.filter((node) => !b.isEmpty(node));
  if (setup.length === 0 || value.kind === "invalid") return value;
  if (value.kind === "void") return effect(b.block([...setup, value.code]));
  if (value.kind === "prepared") return { ...value, setup: [...setup, ...value.setup] };
  if (canCompute(value)) return computed(b.blockValue(setup, codeOf(value)), typeOf(value));
  if (value.kind === "union" && value.members.every(({ kind }) => kind === "constant"))
    return { ...value, tag: b.blockValue(setup, value.tag) };
  return { kind: "prepared", setup, value };
}

/** The inverse of `prepared`. */
export const unprepared = (value: Value): [setup: readonly Node[], value: Value] =>
  value.kind === "prepared" ? [value.setup, value.value] : [[], value];

/** The code of a value whose result is not wanted. */
export function effectOf(value: Value): Node {
  if (value.kind === "prepared") return b.block([...value.setup, effectOf(value.value)]);
  if (value.kind === "union") return b.discard(value.tag);
  return value.kind === "computed" || value.kind === "void" ? b.discard(value.code) : b.NOTHING;
}

export const withArticle = (noun: string): string =>
  `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;

/** Describes a value's type for a message, as in "a number". */
export function describe(value: Value): string {
  if (value.kind === "void") return "nothing";
  if (value.kind === "fraction") return "a number";
  if (value.kind === "text") return "a string";
  if (value.kind === "selection") return "an array of computed length";
  if (value.kind === "builtin") return "part of the library";
  if (value.kind === "union" || value.kind === "prepared")
    return [...new Set(alternatives(value).map(describe))].join(" or ");
  if (value.kind === "constant" && isNullish(value)) return String(value.value);
  return withArticle(typeOf(value) ?? (value.kind === "constant" ? "string" : value.kind));
}

/** The values of the names in one run of one scope. */
export class Environment {
  readonly values = new Map<Binding, Value>();
  readonly #outer: Environment | undefined;

  constructor(outer?: Environment) {
    this.#outer = outer;
  }

  /** Undefined until the declaration has run. */
  find(binding: Binding): Value | undefined {
    return this.values.get(binding) ?? this.#outer?.find(binding);
  }

  /** Marks a name as having an error, so that its later uses report none. */
  invalidate(binding: Binding): void {
    if (this.values.has(binding)) this.values.set(binding, { kind: "invalid" });
    else this.#outer?.invalidate(binding);
  }
}
