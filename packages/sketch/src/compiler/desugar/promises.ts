// A promise cannot be kept on the board. These rules move an async call to where it is awaited, in the
// cases where nothing can happen in between.

import type * as t from "@babel/types";
import { bare, unexported } from "../check/scopes.ts";
import { identifier, isAll, isNamed, make, ownerOf, property, visitSyntax } from "./syntax.ts";

/** The call in `main()` or `void main()`, or in `main().catch(…)` if the sketch never throws. */
function startedCall(wrapped: t.Node, throws: boolean): t.CallExpression | undefined {
  const node = bare(wrapped);
  if (node.type === "UnaryExpression" && node.operator === "void")
    return startedCall(node.argument, throws);
  if (node.type !== "CallExpression") return undefined;
  const promise = ownerOf(node.callee, "catch");
  return promise && !throws ? startedCall(promise, throws) : node;
}

const runsNothing = ({ type }: t.Node): boolean =>
  /^(Function|Import|TSTypeAlias|TSInterface)Declaration$|^EmptyStatement$/.test(type);

/** The async function that a call names, if it is written there or declared at the top level. */
function asyncCallee({ callee }: t.CallExpression, body: t.Statement[]): t.Function | undefined {
  const declared = body.map(unexported).flatMap((node): [t.Node, t.Node | null | undefined][] => {
    if (node.type === "FunctionDeclaration") return [[node.id as t.Node, node]];
    return node.type === "VariableDeclaration"
      ? node.declarations.map(({ id, init }) => [id, init])
      : [];
  });
  const found =
    declared.find(([id]) => id.type === "Identifier" && isNamed(callee, id.name))?.[1] ?? callee;
  return "async" in found && found.async ? (found as t.Function) : undefined;
}

function loopsForEver({ body }: t.Function): boolean {
  const last = body.type === "BlockStatement" ? body.body.at(-1) : undefined;
  if (last?.type === "ForStatement") return !last.test;
  return last?.type === "WhileStatement" && last.test.type === "BooleanLiteral" && last.test.value;
}

/** `(async () => { …body })()` */
export function asyncBlock(body: t.Statement[], at: t.Node): t.CallExpression {
  const callee = make("ArrowFunctionExpression", at, {
    params: [],
    async: true,
    body: make("BlockStatement", at, { body }),
  });
  return make("CallExpression", at, { callee, arguments: [] });
}

/**
 * A last line `main();` becomes `await main();`. Calls of endless loops just above the last call or loop are
 * meant to run beside it, so `blink(); sway();` becomes `await Promise.all([blink(), sway()]);`.
 */
export function awaitLastCall({ body }: t.Program, throws: boolean): void {
  const running = body.filter((statement) => !runsNothing(unexported(statement)));
  const callIn = (node?: t.Statement): t.CallExpression | undefined =>
    node?.type === "ExpressionStatement" ? startedCall(node.expression, throws) : undefined;
  const last = running.pop();
  if (!last) return;
  const call = callIn(last);
  const started = call && (asyncCallee(call, body) || isAll(call.callee)) ? call : undefined;
  const waits =
    last.type === "ExpressionStatement"
      ? last.expression.type === "AwaitExpression"
      : /^(While|For)Statement$/.test(last.type);
  if (!started && !waits) return;
  const elements = [started ?? asyncBlock([last], last)];
  for (const statement of running.reverse()) {
    const earlier = callIn(statement);
    const callee = earlier && asyncCallee(earlier, body);
    if (!earlier || !callee || !loopsForEver(callee)) break;
    elements.unshift(earlier);
    body.splice(body.indexOf(statement), 1);
  }
  const together = make("CallExpression", last, {
    callee: property(identifier("Promise", last), "all", last),
    arguments: [make("ArrayExpression", last, { elements })],
  });
  const argument = elements.length > 1 ? together : started;
  if (!argument) return;
  const expression = make("AwaitExpression", last, { argument });
  body[body.indexOf(last)] = make("ExpressionStatement", last, { expression });
}

/** The list that holds the promises of `await Promise.all(…)` or `await all(…)`. */
function awaitedList(statement: t.Statement): (t.Node | null)[] | undefined {
  if (statement.type !== "ExpressionStatement") return undefined;
  const call =
    statement.expression.type === "AwaitExpression" ? statement.expression.argument : null;
  if (call?.type !== "CallExpression" || !isAll(call.callee)) return undefined;
  const [first] = call.arguments;
  return first?.type === "ArrayExpression" ? first.elements : call.arguments;
}

function countUses(statements: readonly t.Statement[], name: string): number {
  let count = 0;
  for (const statement of statements)
    visitSyntax(statement, (node) => {
      if (isNamed(node, name)) count++;
      return true;
    });
  return count;
}

/** The call in `const name = call();`, if `use` is that name and the only use of it. */
function soleSource(
  body: readonly t.Statement[],
  index: number,
  use: t.Node,
): t.Expression | false {
  const statement = body[index];
  if (statement?.type !== "VariableDeclaration" || statement.declarations.length > 1) return false;
  const { id, init } = statement.declarations[0] as t.VariableDeclarator;
  if (use.type !== "Identifier" || !isNamed(id, use.name) || !init) return false;
  const mayBePromises = init.type === "CallExpression" || init.type === "ArrayExpression";
  return mayBePromises && countUses(body, use.name) === 2 && init;
}

/** `const moves = heads.map(…); await Promise.all(moves);` becomes one statement. */
export function inlinePromises(body: t.Statement[]): void {
  for (let index = body.length - 1; index > 0; index--) {
    const list = awaitedList(body[index] as t.Statement) ?? [];
    const uses = list.map((item) => (item?.type === "SpreadElement" ? item.argument : item));
    // Only the leading items can move, as anything before them would otherwise start first.
    const other = uses.findIndex((use) => use?.type !== "Identifier");
    const count = other < 0 ? uses.length : other;
    const sources = uses
      .slice(0, count)
      .map((use, at) => soleSource(body, index - count + at, use as t.Node));
    if (count === 0 || sources.includes(false)) continue;
    for (const [at, source] of (sources as t.Expression[]).entries()) {
      const item = list[at];
      if (item?.type === "SpreadElement") item.argument = source;
      else list[at] = source;
    }
    index -= count;
    body.splice(index, count);
  }
}
