// Builds and walks Babel's syntax nodes.

import type * as t from "@babel/types";
import type { FunctionNode } from "../check/scopes.ts";
import type { Span } from "../report.ts";

/** A new node with the place of `at`, so that diagnostics point at what the user wrote. */
export function make<Type extends t.Node["type"]>(
  type: Type,
  at: Span,
  fields: Partial<Extract<t.Node, { type: Type }>>,
): Extract<t.Node, { type: Type }> {
  return { type, start: at.start, end: at.end, ...fields } as Extract<t.Node, { type: Type }>;
}

export const identifier = (name: string, at: Span): t.Identifier =>
  make("Identifier", at, { name });

export const property = (object: t.Expression, name: string, at: Span): t.Expression =>
  make("MemberExpression", at, { object, property: identifier(name, at), computed: false });

export function declaration(
  kind: "const" | "let",
  id: t.Identifier,
  init: t.Expression,
): t.VariableDeclaration {
  const declarations = [make("VariableDeclarator", init, { id, init })];
  return make("VariableDeclaration", init, { kind, declarations });
}

export const isNamed = (node: t.Node, name: string): boolean =>
  node.type === "Identifier" && node.name === name;

/** The object of `object.name`, or undefined if the node is anything else. */
export function ownerOf(node: t.Node, name: string): t.Node | undefined {
  return node.type === "MemberExpression" && !node.computed && isNamed(node.property, name)
    ? node.object
    : undefined;
}

/** Whether the node is `name.member`. */
export function isMember(node: t.Node, name: string, member: string): boolean {
  const owner = ownerOf(node, member);
  return !!owner && isNamed(owner, name);
}

/** Whether the node is `Promise.all` or `all`. */
export const isAll = (node: t.Node): boolean =>
  isMember(node, "Promise", "all") || isNamed(node, "all");

export const isEmptyArray = (node: t.Node | null | undefined): boolean =>
  node?.type === "ArrayExpression" && node.elements.length === 0;

export const isFunction = (node: t.Node): node is FunctionNode =>
  /^(ArrowFunctionExpression|Function(Declaration|Expression))$/.test(node.type);

export const isLoop = ({ type }: t.Node): boolean => /^(For|While|DoWhile)/.test(type);

const isNode = (value: unknown): value is t.Node =>
  typeof (value as t.Node | null | undefined)?.type === "string";

/** Replaces each child of a node, in place, with what `replace` gives for it. */
export function mapChildren(node: t.Node, replace: (child: t.Node) => t.Node): void {
  const fields = node as unknown as Record<string, unknown>;
  for (const key of Object.keys(fields)) {
    const child = fields[key];
    if (typeof child !== "object") continue;
    if (isNode(child)) fields[key] = replace(child);
    else if (Array.isArray(child))
      for (const [index, each] of child.entries()) if (isNode(each)) child[index] = replace(each);
  }
}

/** Visits a node and its descendants. `visit` returns false to skip a node's children. */
export function visitSyntax(node: t.Node, visit: (node: t.Node) => boolean): t.Node {
  if (visit(node)) mapChildren(node, (child) => visitSyntax(child, visit));
  return node;
}

export function someNode(root: t.Node, test: (node: t.Node) => boolean): boolean {
  let found = false;
  visitSyntax(root, (node) => {
    found ||= test(node);
    return !found;
  });
  return found;
}

export const mentions = (code: t.Node, name: string): boolean =>
  someNode(code, (node) => isNamed(node, name));

export const hasAwait = (code: t.Node): boolean =>
  someNode(code, ({ type }) => type === "AwaitExpression");

/** The `return`, `break` and `continue` statements that leave a piece of code. */
export function jumpsOutOf(root: t.Node | undefined): t.Node[] {
  if (!root || isFunction(root)) return [];
  if (/^(Return|Break|Continue)Statement$/.test(root.type)) return [root];
  const inner: t.Node[] = [];
  mapChildren(root, (child) => {
    inner.push(...jumpsOutOf(child));
    return child;
  });
  const endsHere = (jump: t.Node): boolean => {
    if (jump.type !== "BreakStatement" && jump.type !== "ContinueStatement") return false;
    if (jump.label) return root.type === "LabeledStatement" && root.label.name === jump.label.name;
    return isLoop(root) || (root.type === "SwitchStatement" && jump.type === "BreakStatement");
  };
  return inner.filter((jump) => !endsHere(jump));
}
