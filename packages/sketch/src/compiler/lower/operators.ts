// The operators, on any values. An operator on a union is applied to each member.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import type { Span } from "../report.ts";
import type { Node } from "../tree.ts";
import { checkedConstant, comparedType, plainBinary, plainUnary } from "./arithmetic.ts";
import { runCase } from "./cases.ts";
import type { Context } from "./context.ts";
import { fractionArithmetic, fromFraction, needsFraction, toFraction } from "./fractions.ts";
import { chainOf, holderOf, isClass } from "./objects.ts";
import { mayWiden, riskyProducts, widened } from "./products.ts";
import { hasIdentity, isIdentical } from "./shapes.ts";
import {
  enumerated,
  forAllCases,
  forEachCase,
  withOperand,
  withOperands,
  withoutNullish,
} from "./unions.ts";
import {
  type Argument,
  alternatives,
  type Constant,
  codeOf,
  computed,
  constant,
  effectOf,
  isKnown,
  isNullish,
  numberIn,
  type ObjectValue,
  prepared,
  type Text,
  typeOf,
  type Union,
  type Value,
} from "./values.ts";
import { snapshot } from "./variables.ts";

const isChoiceOfConstants = (value: Value): value is Union =>
  value.kind === "union" && value.members.every(({ kind }) => kind === "constant");

/** `===` or `!==` of two unions, such as two strings. Both tags are mapped to the numbering of the first. */
function compareTags(cx: Context, operator: string, left: Union, right: Union): Value {
  const constantsOf = ({ members }: Union): Constant[] =>
    members.map((member) => (member as { value: Constant }).value);
  const renumbered = (union: Union, ifAbsent: number): Node => {
    const tags = constantsOf(union).map((each) => constantsOf(left).indexOf(each));
    const cases = tags.map((tag) => b.number(tag < 0 ? ifAbsent : tag));
    return runCase(cx, union.tag, cases, "tags");
  };
  const relation = operator === "===" ? "==" : "!=";
  return computed(b.compare(relation, renumbered(left, -2), renumbered(right, -1)), "boolean");
}

const channelNumber = (value: Value): Value =>
  value.kind === "channel" ? constant(value.channel) : computed(codeOf(value));

function equality(cx: Context, operator: string, left: Argument, right: Argument, at: Span): Value {
  if (operator.length === 3 && isChoiceOfConstants(left.value) && isChoiceOfConstants(right.value))
    return compareTags(cx, operator, left.value, right.value);
  const testsUnion =
    operator.length === 3 && [left, right].some(({ value }) => alternatives(value).length > 1);
  return forAllCases(cx, [left, right], (args) => {
    const [x, y] = args as [Argument, Argument];
    const [type, otherType] = [x, y].map(({ value }) => comparedType(value));
    if (type && type === otherType && type !== "number" && type !== "boolean") {
      // Two channels are the same if their numbers are.
      const [first, second] = [x, y].map((side) => ({ ...side, value: channelNumber(side.value) }));
      return plainBinary(cx, operator, first as Argument, second as Argument, at);
    }
    if (hasIdentity(x.value) && hasIdentity(y.value))
      return constant(isIdentical(x.value, y.value, at) === operator.startsWith("="));
    const areConstants = x.value.kind === "constant" && y.value.kind === "constant";
    const lacksValue = args.some(({ value }) => value.kind === "void" || value.kind === "invalid");
    // Comparing two types is a mistake, unless it is to find which member a union holds.
    const differ =
      args.some(({ value }) => isNullish(value)) ||
      (testsUnion &&
        type !== otherType &&
        args.every(({ value }) => typeOf(value) || isKnown(value)));
    if (areConstants || lacksValue || !differ) return plainBinary(cx, operator, x, y, at);
    return prepared([effectOf(x.value), effectOf(y.value)], constant(operator.startsWith("!")));
  });
}

/** A square or a cube of a computed number. If `widens` is set, the product is a fraction, which cannot overflow. */
function power(
  cx: Context,
  operand: Argument,
  exponent: 2 | 3,
  widens: boolean,
  whole: Span,
): Value {
  const { value, at } = operand;
  cx.requestConstant(value);
  const setup: Node[] = [];
  const base = { value: widens ? toFraction(cx, operand, setup) : snapshot(cx, value, setup), at };
  const square = binary(cx, "*", base, base, whole);
  return prepared(
    setup,
    exponent === 2 ? square : binary(cx, "*", { value: square, at }, base, whole),
  );
}

/** `name in object` or `object instanceof Class`. */
function testObject(cx: Context, operator: string, args: readonly Argument[]): Value {
  const [left, right] = args as [Argument, Argument];
  const { value } = left;
  if (right.value.kind !== "object")
    return cx.wrongType(right, "an object or a class of the sketch");
  if (operator === "in") {
    cx.requireConstant(left, "This key", 'Write "object[key] !== undefined".');
    if (value.kind !== "constant") cx.wrongType(left, "a string");
    return constant(holderOf(right.value, String(value.value)) !== undefined);
  }
  const prototype = right.value.fields.get("prototype") as ObjectValue;
  const isInstance = value.kind === "object" && chainOf(value).includes(prototype, 1);
  return prepared([effectOf(value)], constant(isInstance));
}

/** What `typeof` gives. */
function typeNameOf(value: Value): string {
  if (value.kind === "constant") return typeof value.value;
  if (isClass(value)) return "function";
  if (value.kind === "computed" && /number|boolean/.test(value.type)) return value.type;
  const names = {
    fraction: "number",
    text: "string",
    function: "function",
    builtin: "function",
    void: "undefined",
  };
  return names[value.kind as keyof typeof names] ?? "object";
}

const mayNeedFraction = ({ value, at }: Argument): boolean =>
  alternatives(value).some((each) => needsFraction({ value: each, at }));

/**
 * Widens the products in `operand` if `other` is a union or a prepared value that may be a fraction. Taking
 * `other` apart first stores `operand` in a variable, where its products would wrap round.
 */
function widenedBeside(cx: Context, operand: Argument, other: Argument): Argument {
  const { value, at } = operand;
  if (isKnown(other.value) || !mayNeedFraction(other) || value.kind !== "computed") return operand;
  if (riskyProducts(value.code).length === 0 || !mayWiden(cx, at)) return operand;
  const setup: Node[] = [];
  const wide = fromFraction(cx, widened(cx, value.code, setup), at);
  return { value: prepared(setup, wide), at };
}

const TAKES_FRACTIONS = /^([-+*/]|[<>]=?|[=!]==?)$/;

export function binary(
  cx: Context,
  operator: string,
  first: Argument,
  second: Argument,
  at: Span,
): Value {
  const [left, right] = TAKES_FRACTIONS.test(operator)
    ? [widenedBeside(cx, first, second), widenedBeside(cx, second, first)]
    : [first, second];
  if (/^[=!]=/.test(operator)) return equality(cx, operator, left, right, at);
  if (operator === "in" || operator === "instanceof") {
    const operands = [left, withoutNullish(cx, right)];
    return forAllCases(cx, operands, (args) => testObject(cx, operator, args));
  }
  // A union's members are joined in 16 bits, before a later division could widen a product (see products.ts).
  // So if some member needs a fraction anyway, every member's product is widened here.
  const widens = operator.startsWith("*") && [left, right].some(mayNeedFraction);
  return withOperands(cx, [left, right], (args) => {
    const [x, y] = args as [Argument, Argument];
    const exponent = operator === "**" && x.value.kind !== "constant" && numberIn(y.value);
    if (exponent === 2 || exponent === 3) return power(cx, x, exponent, widens, at);
    if (widens && operator === "*" && args.some(({ value }) => value.kind === "computed"))
      return fractionArithmetic(cx, operator, x, y, at);
    const isText = operator === "+" && args.some(({ value }) => typeNameOf(value) === "string");
    return isText ? joinText(cx, args, at) : plainBinary(cx, operator, x, y, at);
  });
}

/** A string with at most this many values is a union of them, so that it can be a name or a key. */
const MOST_STRINGS = 64;

function partsOfText(cx: Context, part: Argument, setup: Node[]): Text["parts"] {
  const { value } = part;
  if (value.kind === "text") return value.parts;
  if (value.kind === "constant") return [String(value.value)];
  if (typeOf(value) !== "number") cx.wrongType(part, "a string or a whole number");
  return [codeOf(snapshot(cx, value, setup))];
}

/** Joins parts into a string, as in `Scare ${random(1, 3)}` or `level ${knob.read()}`. */
function joinText(cx: Context, parts: readonly Argument[], at: Span): Value {
  cx.requestConstant(...parts.map(({ value }) => value));
  const listed = parts.map((part) => ({ ...part, value: enumerated(part.value) }));
  const count = listed.reduce((all, { value }) => all * alternatives(value).length, 1);
  const choices = parts.map((part, index) =>
    count > MOST_STRINGS && typeOf(part.value) === "number" ? part : (listed[index] as Argument),
  );
  return forAllCases(cx, choices, (args) => {
    const setup: Node[] = [];
    const joined = args.flatMap((part) => partsOfText(cx, part, setup));
    cx.spend(joined.length, at);
    return joined.every((part) => typeof part === "string")
      ? checkedConstant(joined.join(""), at)
      : prepared(setup, { kind: "text", parts: joined });
  });
}

export function template(cx: Context, node: t.TemplateLiteral): Value {
  const parts = node.quasis.flatMap((quasi, index) => {
    const after = node.expressions[index];
    return [
      { value: constant(quasi.value.cooked), at: quasi },
      ...(after ? [cx.argument(after)] : []),
    ];
  });
  return joinText(cx, parts, node);
}

export function unary(cx: Context, { operator, argument }: t.UnaryExpression): Value {
  const operand = cx.argument(argument, operator === "!" ? "test" : "value");
  if (operator === "typeof")
    return forEachCase(cx, operand, ({ value }) =>
      prepared([effectOf(value)], constant(typeNameOf(value))),
    );
  return withOperand(cx, operand, (each) => plainUnary(cx, operator, each));
}
