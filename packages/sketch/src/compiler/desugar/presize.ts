// An array that a loop pushes one item to in every turn is made at its full length:
//
//   const samples = [];
//   for (let i = 0; i < 5; i++) { samples.push(knob.read()); await sleep(20); }
//
//   const samples = Array(5).fill(0); let #turn = 0;
//   for (let i = 0; i < 5; i++) { samples[#turn++] = knob.read(); await sleep(20); }
//
// That is the same only if nothing sees the array before the loop has ended.

import type * as t from "@babel/types";
import { unexported } from "../check/scopes.ts";
import { changesLength, counterOf, emptyArrayIn, pushedBy, statementsOf } from "./pushes.ts";
import {
  declaration,
  identifier,
  isMember,
  jumpsOutOf,
  make,
  mentions,
  property,
} from "./syntax.ts";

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

/** The number of a loop's turns, if it is `for (let i = 0; i < n; i++)`, `for…of` or `while (name.length < n)`. */
function turnsOf(loop: t.Statement, name: string): t.Expression | undefined {
  if (loop.type === "ForStatement") return counterOf(loop)?.turns;
  if (loop.type === "ForOfStatement")
    return loop.right.type === "Identifier"
      ? property(loop.right, "length", loop.right)
      : undefined;
  const test = loop.type === "WhileStatement" ? loop.test : undefined;
  if (test?.type !== "BinaryExpression" || test.operator !== "<") return undefined;
  return isMember(test.left, name, "length") ? test.right : undefined;
}

function functionIn(statement: t.Statement): t.Identifier | undefined {
  const node = unexported(statement);
  return node.type === "FunctionDeclaration" ? (node.id as t.Identifier) : undefined;
}

/** Whether a function that uses the array may be called before `loop` has ended, or by a host. */
function mayBeReadEarly(body: readonly t.Statement[], loop: t.Statement, name: string): boolean {
  const users = new Set([name]);
  for (const user of users)
    for (const statement of body.filter((each) => mentions(each, user))) {
      const id = functionIn(statement);
      if (id) users.add(id.name);
      const runsEarly = user !== name && body.indexOf(statement) <= body.indexOf(loop);
      if (id ? statement.type === "ExportNamedDeclaration" : runsEarly) return true;
    }
  return false;
}

/** Rewrites each empty array that a later loop pushes one item to in every turn. */
export function presizeArrays(body: t.Statement[]): void {
  for (const statement of [...body]) {
    const array = emptyArrayIn(statement);
    if (!array || (statement as t.VariableDeclaration).declarations.length > 1) continue;
    const { name, typeAnnotation } = array.id as t.Identifier;
    const uses = body.filter((each) => each !== statement && mentions(each, name));
    const loop = uses.find((each) => !functionIn(each));
    const later = uses.filter((each) => each !== loop);
    const counter = identifier(`#turn${array.start}`, array);
    const turns = loop && body.indexOf(loop) > body.indexOf(statement) && turnsOf(loop, name);
    if (!turns || later.some((each) => changesLength(each, name))) continue;
    if (mayBeReadEarly(body, loop, name)) continue;
    const inside = (loop as t.For).body;
    const [push, another] = statementsOf(inside).filter((each) => mentions(each, name));
    const right = pushedBy(push, name);
    if (!right || another || jumpsOutOf(inside).some(({ type }) => type !== "ReturnStatement"))
      continue;

    if (loop.type === "WhileStatement") (loop.test as t.BinaryExpression).left = { ...counter };
    const left = make("MemberExpression", right, {
      object: identifier(name, right),
      property: make("UpdateExpression", counter, { operator: "++", argument: { ...counter } }),
      computed: true,
    });
    const extra = { isUntypedPush: !typeAnnotation };
    (push as t.ExpressionStatement).expression = make("AssignmentExpression", right, {
      operator: "=",
      left,
      right,
      extra,
    });
    array.init = blankArray(array, turns);
    const counting = declaration("let", counter, make("NumericLiteral", counter, { value: 0 }));
    // The declaration moves down to the loop, as the length may use a name that is declared between them.
    body.splice(body.indexOf(statement), 1);
    body.splice(body.indexOf(loop), 0, statement, counting);
  }
}
