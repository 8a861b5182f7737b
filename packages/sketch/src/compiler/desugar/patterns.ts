// Destructuring becomes one plain declaration or assignment for each name:
//
//   const { hip, ms = 400 } = step;
//   const #1 = step, hip = #1.hip, ms = #1.ms === undefined ? 400 : #1.ms;
//
// A temporary's name starts with "#", so that it cannot clash with one of the user's.

import type * as t from "@babel/types";
import type { FunctionNode } from "../check/scopes.ts";
import { refuse, type Span } from "../report.ts";
import { identifier, make, property } from "./syntax.ts";

/** A name or other target, and the expression that gives its value. */
type Step = [target: t.Node, value: t.Expression];

export const isPattern = (node: t.Node): node is t.ArrayPattern | t.ObjectPattern =>
  node.type === "ArrayPattern" || node.type === "ObjectPattern";

const temporaryFor = (pattern: t.Node, prefix = "#"): t.Identifier =>
  identifier(`${prefix}${pattern.start}`, pattern);

const literal = (value: number, at: Span): t.Expression => make("NumericLiteral", at, { value });

/** `isAbsent` tests for an array that is too short, as reading past its end would stop the script. */
function withDefault(target: t.Node, value: t.Expression, isAbsent?: t.Expression): Step[] {
  if (target.type !== "AssignmentPattern") return steps(target, value);
  const right = identifier("undefined", target);
  const isUndefined = make("BinaryExpression", target, { operator: "===", left: value, right });
  const test = isAbsent
    ? make("LogicalExpression", target, { operator: "||", left: isAbsent, right: isUndefined })
    : isUndefined;
  const branches = { test, consequent: target.right, alternate: value };
  return steps(target.left, make("ConditionalExpression", target, branches));
}

function itemSteps(array: t.Identifier, item: t.Node, index: number): Step[] {
  const position = literal(index, item);
  if (item.type === "RestElement") {
    const callee = property(array, "slice", item);
    return steps(item.argument, make("CallExpression", item, { callee, arguments: [position] }));
  }
  const length = property(array, "length", item);
  return withDefault(
    item,
    make("MemberExpression", item, { object: array, property: position, computed: true }),
    make("BinaryExpression", item, { operator: "<=", left: length, right: position }),
  );
}

/** The properties of `object` that the pattern does not name. */
function restOf(object: t.Identifier, { properties }: t.ObjectPattern, at: Span): t.Expression {
  const elements = properties.flatMap((field) => {
    if (field.type === "RestElement") return [];
    if (field.computed || field.key.type !== "Identifier")
      refuse("unsupported", field.key, 'Beside "...", give each property a plain name.');
    return make("StringLiteral", field.key, { value: field.key.name });
  });
  const callee = property(identifier("Object", at), "#without", at);
  return make("CallExpression", at, {
    callee,
    arguments: [object, make("ArrayExpression", object, { elements })],
  });
}

function fieldSteps(object: t.Identifier, field: t.ObjectProperty): Step[] {
  const { key } = field;
  const isName = !field.computed && key.type === "Identifier";
  const hasDefault = field.value.type === "AssignmentPattern";
  // `object.name` is an error if nothing declares that name, but a name with a default may well be absent.
  const computed = !isName || hasDefault;
  const name = isName && computed ? make("StringLiteral", key, { value: key.name }) : key;
  // A default reads the property twice. So a computed key is evaluated first, and lowering refuses a getter.
  const held = hasDefault && field.computed ? temporaryFor(key, "#key") : undefined;
  const extra = { isReadTwice: hasDefault };
  const value = make("MemberExpression", field, {
    object,
    property: held ?? name,
    computed,
    extra,
  });
  const rest = withDefault(field.value, value);
  return held ? [[held, key as t.Expression], ...rest] : rest;
}

function steps(target: t.Node, value: t.Expression): Step[] {
  if (!isPattern(target)) return [[target, value]];
  const whole = temporaryFor(target);
  const parts =
    target.type === "ArrayPattern"
      ? target.elements.flatMap((item, index) => (item ? itemSteps(whole, item, index) : []))
      : target.properties.flatMap((field) =>
          field.type === "RestElement"
            ? steps(field.argument, restOf(whole, target, field))
            : fieldSteps(whole, field),
        );
  return [[whole, value], ...parts];
}

const declarator = ([id, init]: Step): t.VariableDeclarator =>
  make("VariableDeclarator", id, { id: id as t.Identifier, init });

const declaration = (kind: "const" | "let", all: Step[], at: Span): t.VariableDeclaration =>
  make("VariableDeclaration", at, { kind, declarations: all.map(declarator) });

/** `const [a, b] = pair` */
export function expandDeclarator(node: t.VariableDeclarator): t.VariableDeclarator[] {
  return isPattern(node.id) && node.init ? steps(node.id, node.init).map(declarator) : [node];
}

/** `[a, b] = [b, a];` */
export function expandAssignment({ left, right }: t.AssignmentExpression, at: Span): t.Statement {
  const body = steps(left, right).map(([target, value]): t.Statement => {
    if (target.type === "Identifier" && target.name.startsWith("#"))
      return declaration("const", [[target, value]], at);
    const parts = { operator: "=", left: target as t.Identifier, right: value };
    return make("ExpressionStatement", at, { expression: make("AssignmentExpression", at, parts) });
  });
  return make("BlockStatement", at, { body });
}

/** `for (const { hip, ms } of steps) …` */
export function expandLoopVariable(node: t.ForOfStatement): void {
  const { left, body } = node;
  const pattern = left.type === "VariableDeclaration" ? left.declarations[0]?.id : undefined;
  if (left.type !== "VariableDeclaration" || !pattern || !isPattern(pattern)) return;
  const item = temporaryFor(pattern, "#item");
  const names = declaration(left.kind as "const" | "let", steps(pattern, item), left);
  left.declarations = [make("VariableDeclarator", pattern, { id: item })];
  node.body = make("BlockStatement", body, { body: [names, body] });
}

/** `function move({ us, ms }) { … }` */
export function expandParameters(node: FunctionNode): void {
  const target = (parameter: t.Node): t.Node =>
    parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  const first = node.params.findIndex((parameter) => isPattern(target(parameter)));
  if (first < 0) return;
  const moved: Step[] = [];
  // A later default may use the pattern's names, so it moves into the body too.
  node.params = node.params.map((parameter, index) => {
    const hasDefault = parameter.type === "AssignmentPattern";
    if (index < first || !(hasDefault || isPattern(parameter))) return parameter;
    const given = temporaryFor(parameter, "#given");
    moved.push(...withDefault(parameter, given));
    return Object.assign(given, { optional: hasDefault });
  });
  const { body } = node;
  const rest =
    body.type === "BlockStatement" ? body : make("ReturnStatement", body, { argument: body });
  const names = declaration("let", moved, body);
  names.extra = { isParameter: true };
  node.body = make("BlockStatement", body, { body: [names, rest] });
}
