// Reads `owner.name` and `owner[key]`.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { INDEX } from "../helpers.ts";
import { METHODS } from "../library/library.ts";
import { mathMember } from "../library/math.ts";
import { didYouMean, quote, refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Context } from "./context.ts";
import { callAccessor, chainOf, holderOf, isClass } from "./objects.ts";
import { countOf } from "./selections.ts";
import { chooseByIndex, forEachCase, withOperands } from "./unions.ts";
import {
  type Argument,
  computed,
  constant,
  describe,
  isNullish,
  isTable,
  numberIn,
  type ObjectValue,
  stringIn,
  typeOf,
  UNDEFINED,
  type Value,
} from "./values.ts";
import { load } from "./variables.ts";

/** The key of `owner.name` or `owner[key]`. */
export function keyOf(cx: Context, { computed, property }: t.MemberExpression): Argument {
  return computed
    ? cx.argument(property)
    : { value: constant((property as t.Identifier).name), at: property };
}

/** An index that the board computes, checked so that the script stops outside the array. */
export function checkedIndex(cx: Context, index: Argument, length: number, array: t.Node): Node {
  if (typeOf(index.value) !== "number") cx.wrongType(index, "a number");
  const missing = (position: number): string =>
    `${cx.quote(array)} has ${length} items, counted from 0, so there is no item ${position}.`;
  const position = numberIn(index.value);
  const code = cx.number(index);
  if (position !== undefined) {
    const message = `${missing(position)} The script stops here, with the red LED on.`;
    cx.report.warning("bad-index", index.at, message);
  } else if (code.kind === "get" && code.likely?.[1] === length && b.rangeOf(code)[1] === length) {
    const message = `${missing(length)} Count only while the index is under the length.`;
    cx.report.warning("bad-index", index.at, message);
  }
  const valid = [0, length - 1] as const;
  return b.within(b.rangeOf(code), valid) ? code : b.impureOp([INDEX], [code, length], valid);
}

export function itemAt(
  cx: Context,
  items: readonly Value[],
  array: t.Node,
  index: Argument,
): Value {
  const item = typeOf(index.value) === "number" && items[numberIn(index.value) ?? -1];
  if (item) return load(cx, item, array);
  // A function that indexes by its parameter is simpler when copied for each constant argument.
  if (!isTable(items)) cx.requestConstant(index.value);
  const checked = checkedIndex(cx, index, items.length, array);
  if (items.length === 0) return computed(b.blockValue([b.fault()], b.number(0)));
  const branches = items.map((each) => ({ value: load(cx, each, array), at: array }));
  return chooseByIndex(cx, checked, branches, array.type === "Identifier" ? array.name : undefined);
}

/** `object[key]`, where the board computes the key: a number, such as a member of an enum, or a boolean. */
function fieldAt(cx: Context, { fields }: ObjectValue, key: Argument): Value {
  cx.requestConstant(key.value);
  const code = cx.number(key);
  const [low, high] = b.rangeOf(code);
  const isFlag = typeOf(key.value) === "boolean";
  const keys = [...fields.keys()].flatMap((name) => {
    const number = isFlag ? ["false", "true"].indexOf(name) : Number(name);
    const isNumber = isFlag || (Number.isInteger(number) && String(number) === name);
    return isNumber && number >= low && number <= high ? { name, number } : [];
  });
  const values = keys.map(({ name }) => load(cx, fields.get(name) as Value, key.at));
  if (keys.length <= high - low) values.push(UNDEFINED);
  const tag = b.withTemp(code, (held) =>
    keys
      .slice(0, values.length - 1)
      .reduceRight(
        (otherwise, { number }, index) =>
          b.ifElse(b.compare("==", held, number), b.number(index), otherwise),
        b.number(values.length - 1),
      ),
  );
  return chooseByIndex(
    cx,
    tag,
    values.map((value) => ({ value, at: key.at })),
  );
}

export function refuseMissing(cx: Context, owner: Argument, key: Argument, hint: string): never {
  const name = key.value.kind === "constant" ? quote(String(key.value.value)) : cx.quote(key.at);
  const message = `${cx.quote(owner.at)} is ${describe(owner.value)}, and has no ${name}.${hint}`;
  return refuse("unknown-name", key.at, message);
}

/** The advice for a Map or a Set that is used as an array. */
export const AS_ARRAY = ' To use it as an array, copy it first: "const items = [...collection]".';

/** Refuses a member of a channel, a number or a function. A channel has methods, but they can only be called. */
function refuseMember(cx: Context, owner: Argument, key: Argument, node: t.Node): never {
  const { value } = owner;
  const name = stringIn(key.value) ?? "";
  const methods = METHODS.get(typeOf(value) ?? "");
  if (!methods) {
    if (value.kind === "builtin" && METHODS.has(value.name))
      refuseMissing(cx, owner, key, ` Give it a channel first, as in ${value.name}(0).`);
    const asText =
      ' To send a number as text, write "String(n)". For decimals, send tenths: "String(Math.round(n * 10))".';
    refuseMissing(cx, owner, key, /^to(Fixed|String)$/.test(name) ? asText : "");
  }
  if (!methods.includes(name))
    refuseMissing(cx, owner, key, didYouMean(name, methods) || ` It has ${methods.join(", ")}.`);
  const method = cx.quote(node).slice(1, -1);
  const message = `Call this, as in "${method}()". As a task or a condition, write "() => ${method}()".`;
  return refuse("type", node, message);
}

/** Reads one member. Neither `owner` nor `key` may be a union. */
export function plainMember(
  cx: Context,
  owner: Argument,
  key: Argument,
  node: t.MemberExpression,
): Value {
  const { value } = owner;
  const name = key.value.kind === "constant" ? String(key.value.value) : undefined;
  if (value.kind === "selection" && name === "length") return countOf(value.flags);
  if (/invalid|void|text|selection/.test(value.kind)) return cx.wrongType(owner, "an object");
  // The statement that would have given it a value may be the one that failed.
  if (isNullish(value) && cx.activation.hasFailed) refuse("type", node);
  if (value.kind === "object") {
    if (name === undefined) return fieldAt(cx, value, key);
    const holder = holderOf(value, name);
    const field = holder?.fields.get(name);
    if (field) return load(cx, field, node);
    if (holder && node.extra?.isReadTwice)
      refuse(
        "unsupported",
        node,
        'A getter cannot have a default here. Write "object.name ?? value".',
      );
    if (holder) return callAccessor(cx, value, name, node) ?? UNDEFINED;
    if (name === "constructor" || (isClass(value) && name === "name"))
      refuseMissing(
        cx,
        owner,
        key,
        ' Test with "instanceof", or give each class a field that names it.',
      );
    // A name that some literal or type in the sketch has is taken as an optional property. Any other is
    // a typo.
    if (node.computed || cx.scopes.propertyNames.has(name)) return UNDEFINED;
    const names = chainOf(value).flatMap(({ fields }) => [...fields.keys()]);
    return refuseMissing(cx, owner, key, didYouMean(name, names));
  }
  if (value.kind === "map" || value.kind === "set")
    return name === "size" ? constant(value.keys.length) : refuseMissing(cx, owner, key, AS_ARRAY);
  const text = stringIn(value);
  const items = value.kind === "array" ? value.items : text?.split("").map(constant);
  if (items) {
    if (name === "length") return constant(items.length);
    if (node.computed) return itemAt(cx, items, owner.at, key);
    return refuseMissing(cx, owner, key, " To use a method, call it.");
  }
  if (value.kind === "builtin" && name !== undefined) {
    if (value.name === "Math") return mathMember(name, node);
    if (value.name === "*") return { kind: "builtin", name };
    if (/^[A-Z]\w*$/.test(value.name)) return { kind: "builtin", name: `${value.name}.${name}` };
  }
  return refuseMember(cx, owner, key, node);
}

export function member(cx: Context, node: t.MemberExpression): Value {
  const from = (owner: Argument): Value => {
    const key = keyOf(cx, node);
    return withOperands(cx, [owner, key], ([object, name]) =>
      plainMember(cx, object as Argument, name as Argument, node),
    );
  };
  const owner = cx.argument(node.object);
  if (!node.optional) return from(owner);
  return forEachCase(cx, owner, (each) => (isNullish(each.value) ? UNDEFINED : from(each)));
}
