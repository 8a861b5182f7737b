// An array that a loop fills straight after its declaration has a known length:
//
//   const servos = [];
//   for (let i = 0; i < 6; i++) servos.push(servo(i));
//
// becomes `const servos = Array.from({ length: 6 }, (_, i) => servo(i))`. A `for…of` becomes a `map`.
// If the loop does more than that, such as waiting, the array is made at its full length, and the `push`
// becomes an assignment.

import type * as t from "@babel/types";
import { bare, unexported } from "../check/scopes.ts";
import { identifier, isNamed, jumpsOutOf, make, ownerOf, property, someNode } from "./syntax.ts";

const statementsOf = (body: t.Statement): t.Statement[] =>
  body.type === "BlockStatement" ? body.body.flatMap(openBlock) : [body];

const mentions = (code: t.Node, name: string): boolean =>
  someNode(code, (node) => isNamed(node, name));

/** The item in `name.push(item);`. */
function pushedBy(statement: t.Statement | undefined, name: string): t.Expression | undefined {
  const call = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  if (call?.type !== "CallExpression") return undefined;
  const array = ownerOf(call.callee, "push");
  const [item, extra] = call.arguments;
  const isOne = array && isNamed(array, name) && item && !extra && item.type !== "SpreadElement";
  return isOne && !mentions(item, name) ? (item as t.Expression) : undefined;
}

/** The declarations that start a loop's body, and the item that its last statement pushes. */
function pushIn(body: t.Statement, name: string): [t.Statement[], t.Expression] | undefined {
  const statements = statementsOf(body);
  const item = pushedBy(statements.pop(), name);
  const isPlain = statements.every(
    (each) => each.type === "VariableDeclaration" && !mentions(each, name),
  );
  const waits = someNode(body, ({ type }) => type === "AwaitExpression");
  return item && isPlain && !waits ? [statements, item] : undefined;
}

/** Unwraps a trailing block. Expanding a destructured loop variable leaves the user's body in one. */
const openBlock = (node: t.Statement, index: number, all: t.Statement[]): t.Statement[] =>
  node.type === "BlockStatement" && index === all.length - 1 ? node.body : [node];

/** The counter and the limit of `for (let i = 0; i < limit; i++)`, if the body leaves the counter alone. */
export function counterOf({
  init,
  test,
  update,
  body,
}: t.ForStatement): [t.Identifier, t.Expression] | undefined {
  const [only, other] = init?.type === "VariableDeclaration" ? init.declarations : [];
  if (only?.id.type !== "Identifier" || other || only.init?.type !== "NumericLiteral")
    return undefined;
  const { name } = only.id;
  const changes = (node: t.Node): boolean =>
    (node.type === "UpdateExpression" && isNamed(bare(node.argument), name)) ||
    ((node.type === "AssignmentExpression" || node.type === "ForOfStatement") &&
      isNamed(bare(node.left), name));
  const isCounted =
    only.init.value === 0 &&
    test?.type === "BinaryExpression" &&
    test.operator === "<" &&
    isNamed(test.left, name) &&
    update?.type === "UpdateExpression" &&
    update.operator === "++" &&
    isNamed(update.argument, name);
  return isCounted && !someNode(body, changes) ? [only.id, test.right] : undefined;
}

function filledBy(loop: t.Statement, name: string): t.Expression | undefined {
  if (loop.type !== "ForStatement" && loop.type !== "ForOfStatement") return undefined;
  const pushed = pushIn(loop.body, name);
  if (!pushed) return undefined;
  const [before, item] = pushed;
  const statements = [...before, make("ReturnStatement", item, { argument: item })];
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
  // With `var`, all turns share the counter, and a function that is pushed would see its last value.
  if ((loop.init as t.VariableDeclaration | null)?.kind === "var") return undefined;
  if (!counted || someNode(loop.body, mayChangeLimit)) return undefined;
  const [counter, limit] = counted;
  const length = make("ObjectProperty", limit, { key: identifier("length", limit), value: limit });
  const source = make("ObjectExpression", limit, { properties: [length] });
  const from = property(identifier("Array", loop), "from", loop);
  return call(from, source, callback([identifier("#unused", counter), counter]));
}

/** The declarator in `const name = [];`. */
function emptyArrayIn(statement: t.Statement): t.VariableDeclarator | undefined {
  const last = statement.type === "VariableDeclaration" ? statement.declarations.at(-1) : undefined;
  return last?.init?.type === "ArrayExpression" && last.init.elements.length === 0
    ? last
    : undefined;
}

/** Rewrites each empty array that the next statement does nothing but fill. */
export function foldPushes(body: t.Statement[]): void {
  for (const [index, statement] of body.entries()) {
    const [array, loop] = [emptyArrayIn(statement), body[index + 1]];
    const filled = array && loop && filledBy(loop, (array.id as t.Identifier).name);
    if (!filled) continue;
    array.init = filled;
    body.splice(index + 1, 1);
  }
}

/** `Array(length).fill(…)`, with the cheapest value that the array's declared type can take the place of. */
export function blankArray(array: t.VariableDeclarator, length: t.Expression): t.Expression {
  const type = ((array.id as t.Identifier).typeAnnotation as t.TSTypeAnnotation | undefined)
    ?.typeAnnotation;
  const item = type?.type === "TSArrayType" ? type.elementType.type : type?.type;
  const blank =
    !item || item === "TSNumberKeyword"
      ? make("NumericLiteral", array, { value: 0 })
      : item === "TSBooleanKeyword"
        ? make("BooleanLiteral", array, { value: false })
        : identifier("undefined", array);
  const callee = identifier("Array", array.id);
  const empty = make("CallExpression", array.id, {
    callee,
    arguments: [JSON.parse(JSON.stringify(length))],
  });
  // Lowering tells arrays apart by their places in the source, so this one needs a place of its own.
  return make("CallExpression", array, {
    callee: property(empty, "fill", array),
    arguments: [blank],
  });
}

/** The index of a loop's turn, and the number of turns. A `for…of` needs `counter` to count them. */
function turnsOf(
  loop: t.Statement,
  counter: t.Identifier,
): [t.Expression, t.Expression] | undefined {
  if (loop.type === "ForStatement") return counterOf(loop);
  if (loop.type !== "ForOfStatement" || loop.right.type !== "Identifier") return undefined;
  const index = make("UpdateExpression", counter, { operator: "++", argument: counter });
  return [index, property(loop.right, "length", loop.right)];
}

/** Whether later code keeps the array's length, and cannot run before the loop has ended. */
function leavesAlone(statement: t.Statement, name: string): boolean {
  if (unexported(statement).type === "FunctionDeclaration") return !mentions(statement, name);
  const isOf = (node: t.Node, members: string[]): boolean =>
    members.some((member) => isNamed(ownerOf(node, member) ?? node, name) && !isNamed(node, name));
  return !someNode(statement, (node) =>
    node.type === "AssignmentExpression"
      ? isNamed(node.left, name) || isOf(node.left, ["length"])
      : isOf(node, ["push", "pop", "shift", "unshift", "splice"]),
  );
}

/** Rewrites each empty array that a later loop pushes one item to in every turn. */
export function presizeArrays(body: t.Statement[]): void {
  for (const statement of [...body]) {
    const array = emptyArrayIn(statement);
    if (!array || (statement as t.VariableDeclaration).declarations.length > 1) continue;
    const { name, typeAnnotation } = array.id as t.Identifier;
    const [loop, ...later] = body.filter((each) => each !== statement && mentions(each, name));
    const counter = identifier(`#turn${array.start}`, array);
    const turns = loop && body.indexOf(loop) > body.indexOf(statement) && turnsOf(loop, counter);
    if (!turns || !later.every((each) => leavesAlone(each, name))) continue;
    const inside = (loop as t.For).body;
    const [push, another] = statementsOf(inside).filter((each) => mentions(each, name));
    const right = pushedBy(push, name);
    if (!right || another || jumpsOutOf(inside).some(({ type }) => type !== "ReturnStatement"))
      continue;

    const [index, length] = turns;
    const left = make("MemberExpression", right, {
      object: identifier(name, right),
      property: { ...index },
      computed: true,
    });
    const extra = { isUntypedPush: !typeAnnotation };
    (push as t.ExpressionStatement).expression = make("AssignmentExpression", right, {
      operator: "=",
      left,
      right,
      extra,
    });
    array.init = blankArray(array, length);
    const init = make("NumericLiteral", counter, { value: 0 });
    const declarations = [make("VariableDeclarator", counter, { id: { ...counter }, init })];
    const counting =
      loop.type === "ForStatement"
        ? []
        : [make("VariableDeclaration", counter, { kind: "let", declarations })];
    // The declaration moves down to the loop, as the length may use a name that is declared between them.
    body.splice(body.indexOf(statement), 1);
    body.splice(body.indexOf(loop), 0, statement, ...counting);
  }
}
