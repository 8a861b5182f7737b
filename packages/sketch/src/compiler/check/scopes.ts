// What the check stage finds out about names, and helpers for reading the syntax tree.

import type * as t from "@babel/types";
import type { Span } from "../report.ts";

export type FunctionNode = t.FunctionDeclaration | t.FunctionExpression | t.ArrowFunctionExpression;

/** One declared name. */
export interface Binding {
  name: string;
  /** The name in its declaration, without a type. */
  at: Span;
  kind: "const" | "let" | "parameter" | "function" | "enum" | "import";
  /** For an import: the library's name for it, or `*`. */
  imported?: string;
  /** The function that declares it. Undefined outside all functions. */
  owner: FunctionNode | undefined;
  topLevel: boolean;
  reads: number;
  /** The assignments in the text, not counting the declaration. */
  assignments: number;
}

/** The result of the check stage. */
export interface Scopes {
  /** The binding of each identifier, declared or used. JavaScript's globals, such as `Math`, have none. */
  bindings: Map<t.Identifier, Binding>;
  /** The names that a function uses from outside itself. */
  captures: Map<FunctionNode, Set<Binding>>;
  /** The binding of `this` in each function that is not an arrow function. */
  thisOf: Map<FunctionNode, Binding>;
  /** The property names in all object literals and types. */
  propertyNames: Set<string>;
  /** Whether the sketch has a `try` anywhere. */
  hasTry: boolean;
}

/** An expression without `as`, `satisfies` or `!`, which do nothing at run time. */
export function bare(node: t.Node): t.Node {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return bare(node.expression);
    default:
      return node;
  }
}

/** The declaration in a statement, whether or not it is exported. */
export function unexported(node: t.Statement): t.Statement {
  return node.type === "ExportNamedDeclaration" ? (node.declaration ?? node) : node;
}

export function isTypeOnly(node: t.Node): boolean {
  return (
    node.type === "TSTypeAliasDeclaration" ||
    node.type === "TSInterfaceDeclaration" ||
    node.type === "TSDeclareFunction"
  );
}

export function parameterName(node: t.Node): t.Identifier {
  if (node.type === "RestElement") return node.argument as t.Identifier;
  return (node.type === "AssignmentPattern" ? node.left : node) as t.Identifier;
}
