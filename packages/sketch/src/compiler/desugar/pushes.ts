// An array that a loop fills straight after its declaration has a known length:
//
//   const servos = [];
//   for (let i = 0; i < 6; i++) servos.push(servo(i));
//
// becomes `const servos = Array.from({ length: 6 }, (_, i) => servo(i))`. A `for…of` becomes a `map`.
// presize.ts takes the loops that cannot be a callback, and lists.ts the arrays whose length varies.

import type * as t from "@babel/types";
import { bare } from "../check/scopes.ts";
import {
  declaration,
  hasAwait,
  identifier,
  isEmptyArray,
  isMember,
  isNamed,
  jumpsOutOf,
  make,
  mentions,
  property,
  someNode,
} from "./syntax.ts";

export const statementsOf = (body: t.Statement): t.Statement[] =>
  body.type === "BlockStatement" ? body.body.flatMap(openBlock) : [body];

/** The item in `name.push(item);`. */
export function pushedBy(
  statement: t.Statement | undefined,
  name: string,
): t.Expression | undefined {
  const call = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  if (call?.type !== "CallExpression") return undefined;
  const [item, extra] = call.arguments;
  const isOne =
    isMember(call.callee, name, "push") && item && !extra && item.type !== "SpreadElement";
  return isOne && !mentions(item, name) ? (item as t.Expression) : undefined;
}

/** A loop's body as that of a function, which returns the item that the loop pushes. */
function asCallback(body: t.Statement, name: string): t.Statement[] | undefined {
  const statements = statementsOf(body);
  const [push, another] = statements.filter((each) => mentions(each, name));
  const item = pushedBy(push, name);
  if (!item || another || hasAwait(body) || jumpsOutOf(body).length > 0) return undefined;
  // A call that is returned as it stands can be one of the promises of `Promise.all`.
  if (push === statements.at(-1))
    return [...statements.slice(0, -1), make("ReturnStatement", item, { argument: item })];
  const id = (): t.Identifier => identifier(`#item${item.start}`, item);
  const kept = declaration("const", id(), item);
  const result = make("ReturnStatement", item, { argument: id() });
  return [...statements.map((each) => (each === push ? kept : each)), result];
}

/** Unwraps a trailing block. Expanding a destructured loop variable leaves the user's body in one. */
const openBlock = (node: t.Statement, index: number, all: t.Statement[]): t.Statement[] =>
  node.type === "BlockStatement" && index === all.length - 1 ? node.body : [node];

/** A loop such as `for (let i = 1; i <= 5; i++)`, whose body leaves the counter alone. */
interface Counted {
  counter: t.Identifier;
  first: number;
  turns: t.Expression;
}

export const plus = (left: t.Expression, value: number): t.Expression =>
  value === 0
    ? left
    : make("BinaryExpression", left, {
        operator: "+",
        left,
        right: make("NumericLiteral", left, { value }),
      });

export function counterOf({ init, test, update, body }: t.ForStatement): Counted | undefined {
  const [only, other] = init?.type === "VariableDeclaration" ? init.declarations : [];
  if (only?.id.type !== "Identifier" || other || only.init?.type !== "NumericLiteral")
    return undefined;
  const { name } = only.id;
  const changes = (node: t.Node): boolean =>
    (node.type === "UpdateExpression" && isNamed(bare(node.argument), name)) ||
    ((node.type === "AssignmentExpression" || node.type === "ForOfStatement") &&
      isNamed(bare(node.left), name));
  const isCounted =
    test?.type === "BinaryExpression" &&
    /^<=?$/.test(test.operator) &&
    isNamed(test.left, name) &&
    update?.type === "UpdateExpression" &&
    update.operator === "++" &&
    isNamed(update.argument, name);
  if (!isCounted || someNode(body, changes)) return undefined;
  const first = only.init.value;
  return {
    counter: only.id,
    first,
    turns: plus(test.right, Number(test.operator === "<=") - first),
  };
}

function filledBy(loop: t.Statement, name: string): t.Expression | undefined {
  if (loop.type !== "ForStatement" && loop.type !== "ForOfStatement") return undefined;
  // All turns share a `var`, so a function that is pushed would see only its last value.
  if (someNode(loop, (node) => node.type === "VariableDeclaration" && node.kind === "var"))
    return undefined;
  const statements = asCallback(loop.body, name);
  if (!statements) return undefined;
  const callback = (params: t.Identifier[]): t.Expression =>
    make("ArrowFunctionExpression", loop.body, {
      params,
      async: false,
      body: make("BlockStatement", loop.body, { body: statements }),
    });
  const call = (callee: t.Expression, ...args: t.Expression[]): t.Expression =>
    make("CallExpression", loop, { callee, arguments: args });
  if (loop.type === "ForOfStatement") {
    if (loop.left.type !== "VariableDeclaration" || loop.await) return undefined;
    const id = loop.left.declarations[0]?.id as t.Identifier;
    return call(property(loop.right, "map", loop.right), callback([id]));
  }
  const counted = counterOf(loop);
  const mayChangeLimit = (node: t.Node): boolean => /^(Update|Assignment)Expr/.test(node.type);
  if (!counted || someNode(loop.body, mayChangeLimit)) return undefined;
  const { counter, first, turns: limit } = counted;
  const index = (): t.Identifier => identifier("#index", counter);
  statements.unshift(declaration("const", counter, plus(index(), first)));
  const length = make("ObjectProperty", limit, { key: identifier("length", limit), value: limit });
  const source = make("ObjectExpression", limit, { properties: [length] });
  const from = property(identifier("Array", loop), "from", loop);
  return call(from, source, callback([identifier("#unused", counter), index()]));
}

/** The declarator in `const name = [];`. */
export function emptyArrayIn(statement: t.Statement): t.VariableDeclarator | undefined {
  const last = statement.type === "VariableDeclaration" ? statement.declarations.at(-1) : undefined;
  return isEmptyArray(last?.init) ? last : undefined;
}

/** The methods that change an array's length. */
export const CHANGE_LENGTH: readonly string[] = ["push", "pop", "shift", "unshift", "splice"];

export function changesLength(code: t.Statement, name: string): boolean {
  return someNode(code, (node) =>
    node.type === "AssignmentExpression"
      ? isNamed(node.left, name) || isMember(node.left, name, "length")
      : CHANGE_LENGTH.some((method) => isMember(node, name, method)),
  );
}

/** Rewrites each empty array that the next statement does nothing but fill. */
export function foldPushes(body: t.Statement[]): void {
  for (const [index, statement] of body.entries()) {
    const [array, loop] = [emptyArrayIn(statement), body[index + 1]];
    const name = (array?.id as t.Identifier | undefined)?.name ?? "";
    const isFixed = array && !body.slice(index + 2).some((each) => changesLength(each, name));
    const filled = isFixed && loop && filledBy(loop, name);
    if (!filled) continue;
    array.init = filled;
    body.splice(index + 1, 1);
  }
}
