// A list is an array that starts empty, and grows by `push` up to a proven bound:
//
//   const keys = [];
//   while (keys.length < 4) keys.push(await nextKey());
//
// It becomes an object with a `length`, an array of four items, and the methods that the sketch calls.
// If any use of the name is not understood, nothing is rewritten, and lowering refuses the `push`.

import { parseExpression } from "@babel/parser";
import type * as t from "@babel/types";
import { bare } from "../check/scopes.ts";
import { capacityOf, isClear } from "./list-bounds.ts";
import { blankArray } from "./presize.ts";
import {
  identifier,
  isEmptyArray,
  isFunction,
  isNamed,
  make,
  mapChildren,
  property,
  someNode,
} from "./syntax.ts";

/** As in JavaScript, a method does not visit the items that its callback adds or removes. */
const EACH = "for (let $i = 0, $end = list.length; $i < $end && $i < list.length; $i++)";

/** A list's methods, in the language of sketches. */
const METHODS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    $item: "($i) => ($i >= 0 && $i < list.length ? list.items[$i] : undefined)",
    pop: "() => (list.length > 0 ? list.items[--list.length] : undefined)",
    shift: `() => {
      if (list.length === 0) return undefined;
      const $first = list.items[0];
      list.length--;
      for (let $i = 0; $i < list.length; $i++) list.items[$i] = list.items[$i + 1];
      return $first;
    }`,
    includes: `($item) => { ${EACH} if (list.items[$i] === $item) return true; return false; }`,
    some: `($test) => { ${EACH} if ($test(list.items[$i], $i)) return true; return false; }`,
    every: `($test) => { ${EACH} if (!$test(list.items[$i], $i)) return false; return true; }`,
    forEach: `($visit) => { ${EACH} $visit(list.items[$i], $i); }`,
    reduce: `($step, $total) => { ${EACH} $total = $step($total, list.items[$i], $i); return $total; }`,
  }),
);

/** How many arguments each method gives to its callback. */
const CALLBACK_ARGUMENTS: Readonly<Record<string, number>> = {
  some: 2,
  every: 2,
  forEach: 2,
  reduce: 3,
};

/** For each use of a name, the nodes from that identifier out to `block`. */
function usesOf(name: string, block: t.Node): t.Node[][] {
  const uses: t.Node[][] = [];
  const path: t.Node[] = [];
  const visit = (node: t.Node): t.Node => {
    const parent = path[0] as Partial<t.MemberExpression & { key: t.Node }> | undefined;
    const isKey = !parent?.computed && (parent?.property === node || parent?.key === node);
    path.unshift(node);
    if (isNamed(node, name) && !isKey) uses.push([...path]);
    mapChildren(node, visit);
    path.shift();
    return node;
  };
  visit(block);
  return uses;
}

function isWritten(target: t.Node, outer: readonly t.Node[]): boolean {
  const parent = outer.find((node) => bare(node) === node);
  if (parent?.type === "UpdateExpression") return true;
  return parent && "left" in parent && /^(Assignment|ForOf)/.test(parent.type)
    ? bare(parent.left) === target
    : false;
}

/** Whether a call passes what the list's method takes. */
function suits({ arguments: args }: t.CallExpression, method: string): boolean {
  const count = method === "reduce" ? 2 : method === "pop" || method === "shift" ? 0 : 1;
  if (args.length !== count || args.some(({ type }) => type === "SpreadElement")) return false;
  const [first] = args;
  const given = CALLBACK_ARGUMENTS[method];
  if (!given) return true;
  return (
    first?.type === "ArrowFunctionExpression" &&
    !first.async &&
    first.params.length <= given &&
    first.params.every(({ type }) => type === "Identifier")
  );
}

/** What one use does: "length", "index", "iterate", "replace" or a method's name. Undefined for the rest. */
function kindOf([id, parent, ...outer]: readonly t.Node[], name: string): string | undefined {
  const [call, statement] = outer;
  if (parent?.type === "ForOfStatement") {
    const isPlain = parent.right === id && parent.left.type === "VariableDeclaration";
    return isPlain && !parent.await ? "iterate" : undefined;
  }
  if (parent && isClear(parent, name))
    return call?.type === "ExpressionStatement" ? "replace" : undefined;
  if (parent?.type !== "MemberExpression" || parent.object !== id || !call) return undefined;
  if (parent.computed) return isWritten(parent, outer) ? undefined : "index";
  const member = (parent.property as t.Identifier).name;
  if (member === "length")
    return !isWritten(parent, outer) || isClear(call, name) ? member : undefined;
  const isCall = call.type === "CallExpression" && call.callee === parent;
  const isKnown =
    member === "push" ? statement?.type === "ExpressionStatement" : METHODS.has(member);
  return isCall && isKnown && suits(call, member) ? member : undefined;
}

/** Whether the capacity means at the list's declaration what it means at the push. */
function isMovable(capacity: t.Node, [, ...inner]: readonly t.Node[]): boolean {
  const declares = (node: t.Node, name: string): boolean =>
    ("id" in node && !!node.id && isNamed(node.id, name)) ||
    (isFunction(node) && node.params.some((each) => someNode(each, (id) => isNamed(id, name))));
  const statement = inner.at(-2) as t.Node;
  return !someNode(capacity, (node) =>
    node.type === "Identifier"
      ? someNode(statement, (other) => declares(other, node.name))
      : !/^(NumericLiteral|MemberExpression|BinaryExpression)$/.test(node.type),
  );
}

/**
 * Parses code for the list `id`, and gives it the place of `id` in the source. `$given` becomes `given`,
 * and any other `$name` becomes `#name`, which no sketch can write.
 */
function instantiate(source: string, id: t.Identifier, given?: t.Node): t.Node {
  const adapt = (node: t.Node): t.Node => {
    if (given && isNamed(node, "$given")) return given;
    Object.assign(node, { start: id.start, end: id.end });
    if (node.type === "Identifier")
      node.name = node.name === "list" ? id.name : node.name.replace("$", "#");
    mapChildren(node, adapt);
    return node;
  };
  return adapt(parseExpression(source));
}

function statementsFor(source: string, id: t.Identifier, given?: t.Node): t.Statement[] {
  const { body } = instantiate(`() => { ${source} }`, id, given) as t.ArrowFunctionExpression;
  return (body as t.BlockStatement).body;
}

/** `for (const item of list)` becomes a loop that counts up to the list's length. */
function countingLoop(loop: t.ForOfStatement, id: t.Identifier): t.Node {
  const source = "for (let $i = 0; $i < list.length; $i++) list.items[$i];";
  const [counting] = statementsFor(source, id) as [t.ForStatement];
  const { expression: item } = counting.body as t.ExpressionStatement;
  const left = loop.left as t.VariableDeclaration;
  (left.declarations[0] as t.VariableDeclarator).init = item;
  const body = make("BlockStatement", loop.body, { body: [left, loop.body] });
  return { ...counting, start: loop.start ?? null, end: loop.end ?? null, body };
}

/** The item is evaluated first, as that may read or change the list. Diagnostics point at the item. */
function pushStatement(id: t.Identifier, item: t.Node, isUntypedPush: boolean): t.Node {
  const source = "const $item = $given; list.items[list.length++] = $item;";
  const body = statementsFor(source, identifier(id.name, item), item);
  (body[1] as t.ExpressionStatement).expression.extra = { isUntypedPush };
  return make("BlockStatement", item, { body });
}

/** Changes a node in place, so that the paths of the other uses stay valid. */
function become(node: t.Node, replacement: t.Node): void {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}

function rewriteUse(
  [use, parent, call, statement]: readonly t.Node[],
  kind: string,
  isUntyped: boolean,
): void {
  const id = use as t.Identifier;
  if (parent?.type === "ForOfStatement") become(parent, countingLoop(parent, id));
  else if (parent?.type === "AssignmentExpression") {
    parent.left = property(id, "length", id) as t.MemberExpression;
    parent.right = make("NumericLiteral", parent.right, { value: 0 });
  } else if (parent?.type === "MemberExpression" && parent.computed) {
    const index = parent.property as t.Expression;
    const callee = property(id, "#item", id);
    become(parent, make("CallExpression", parent, { callee, arguments: [index] }));
  } else if (kind === "push") {
    const [item] = (call as t.CallExpression).arguments as [t.Expression];
    become(statement as t.Node, pushStatement(id, item, isUntyped));
  } else if (CALLBACK_ARGUMENTS[kind]) {
    const [callback] = (call as t.CallExpression).arguments as [t.ArrowFunctionExpression];
    while (callback.params.length < CALLBACK_ARGUMENTS[kind])
      callback.params.push(identifier(`#unused${callback.params.length}`, callback));
  }
}

function rewriteList(declarator: t.VariableDeclarator, block: t.Node): void {
  const id = declarator.id as t.Identifier;
  const uses = usesOf(id.name, block).filter(([use]) => use !== id);
  const kinds = uses.map((path) => kindOf(path, id.name));
  const [push, another] = uses.filter((_, index) => kinds[index] === "push");
  if (!push || another || kinds.includes(undefined)) return;
  // `list = []` is `list.length = 0` only if no loop or other task can still hold the old array.
  const isHeld = (node: t.Node): boolean =>
    isFunction(node) || (node.type === "ForOfStatement" && isNamed(node.right, id.name));
  const replacements = uses.filter((_, index) => kinds[index] === "replace");
  if (replacements.some((path) => path.some(isHeld))) return;
  if (replacements.length > 0 && uses.some((path) => path.some(isFunction))) return;
  const capacity = capacityOf(push.slice(3), id.name);
  if (!capacity || !isMovable(capacity, push)) return;

  const methods = [...METHODS]
    .filter(([name]) => kinds.includes(name === "$item" ? "index" : name))
    .map(([name, source]) => `${name}: ${source}`);
  const source = `{ length: 0, items: $given, ${methods.join(", ")} }`;
  declarator.init = instantiate(source, id, blankArray(declarator, capacity)) as t.Expression;
  for (const [index, path] of uses.entries())
    rewriteUse(path, kinds[index] as string, !id.typeAnnotation);
}

/** Rewrites each list that the block declares. */
export function rewriteLists(block: t.BlockStatement | t.Program): void {
  for (const statement of block.body) {
    if (statement.type !== "VariableDeclaration") continue;
    for (const declarator of statement.declarations)
      if (isEmptyArray(declarator.init)) rewriteList(declarator, block);
  }
}
