// The stage after parsing. It rewrites convenient syntax as plainer syntax that means the same, so that
// the later stages have fewer forms to handle. It knows nothing of scopes or values.

import type * as t from "@babel/types";
import { BUILT_IN_CLASSES } from "../check/globals.ts";
import type { FunctionNode } from "../check/scopes.ts";
import { classAsObjects, construction, methodAsProperty } from "./classes.ts";
import { isErrorClass, withoutError } from "./errors.ts";
import { rewriteLists } from "./lists.ts";
import {
  expandAssignment,
  expandDeclarator,
  expandLoopVariable,
  expandParameters,
  isPattern,
} from "./patterns.ts";
import { presizeArrays } from "./presize.ts";
import { asyncBlock, awaitLastCall, inlinePromises } from "./promises.ts";
import { foldPushes } from "./pushes.ts";
import {
  identifier,
  isFunction,
  isMember,
  isNamed,
  make,
  mapChildren,
  ownerOf,
  property,
  visitSyntax,
} from "./syntax.ts";

/**
 * `let last: number | undefined;` gets `= undefined`, so that reading it before an assignment is no
 * error.
 */
function initialise(node: t.VariableDeclarator): void {
  const { typeAnnotation } = node.id as t.Identifier;
  const type = (typeAnnotation as t.TSTypeAnnotation | undefined)?.typeAnnotation;
  const members = type?.type === "TSUnionType" ? type.types : [];
  if (members.some((member) => member.type === "TSUndefinedKeyword"))
    node.init ??= identifier("undefined", node);
}

/** `a.filter(test).length` needs no variable for each item, so it becomes `a["#count"](test)`. */
function countOfFilter(node: t.MemberExpression): t.Node | undefined {
  const call = ownerOf(node, "length");
  if (call?.type !== "CallExpression" || !ownerOf(call.callee, "filter")) return undefined;
  const callee = call.callee as t.MemberExpression;
  return { ...call, callee: { ...callee, property: identifier("#count", callee.property) } };
}

/** `for (const key in object)` becomes `for (const key of Object.keys(object))`. */
function forOfKeys({ left, right, body, ...at }: t.ForInStatement): t.Node {
  const callee = property(identifier("Object", right), "keys", right);
  const keys = make("CallExpression", right, { callee, arguments: [right] });
  return make("ForOfStatement", at, { left, right: keys, body });
}

/** `Promise.resolve()`, which is an async function that does nothing. */
const isResolved = ({ callee, arguments: args }: t.CallExpression): boolean =>
  isMember(callee, "Promise", "resolve") && args.length === 0;

/** `until(button.isHigh)` becomes `until(() => button.isHigh())`. */
function wrapCondition({ callee, arguments: args }: t.CallExpression): void {
  const [method] = args as t.Expression[];
  const owner = method && (ownerOf(method, "isHigh") ?? ownerOf(method, "isLow"));
  if (!isNamed(callee, "until") || !method || owner?.type !== "Identifier") return;
  const body = make("CallExpression", method, { callee: method, arguments: [] });
  args[0] = make("ArrowFunctionExpression", method, { params: [], async: false, body });
}

/** `const wave = async () => …` becomes `async function wave() …`, which is the form that a host can start. */
function asDeclaredFunction(node: t.Declaration): t.Declaration {
  const isConstant = node.type === "VariableDeclaration" && node.kind === "const";
  const [only, other] = isConstant ? node.declarations : [];
  if (!only?.init || other || !isFunction(only.init)) return node;
  const { params, async, body } = only.init;
  const result = make("ReturnStatement", body, { argument: body as t.Expression });
  return make("FunctionDeclaration", node, {
    id: only.id as t.Identifier,
    params,
    async,
    body: body.type === "BlockStatement" ? body : make("BlockStatement", body, { body: [result] }),
  });
}

/** The names of the sketch's classes: those that extend `Error`, and the others. */
interface ClassNames {
  errors: Set<string>;
  classes: Set<string>;
}

/** Rewrites one node, whose children have been rewritten. */
function rewrite(node: t.Node, { errors, classes }: ClassNames): t.Node {
  switch (node.type) {
    case "VariableDeclaration":
      if (node.kind !== "var") node.declarations.forEach(initialise);
      node.declarations = node.declarations.flatMap(expandDeclarator);
      return node;
    case "ExpressionStatement":
      return node.expression.type === "AssignmentExpression" && isPattern(node.expression.left)
        ? expandAssignment(node.expression, node)
        : node;
    case "ForInStatement":
      return forOfKeys(node);
    case "ForOfStatement":
      expandLoopVariable(node);
      return node;
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      expandParameters(node as FunctionNode);
      return node;
    case "ObjectMethod":
      return methodAsProperty(node);
    case "MemberExpression":
      return countOfFilter(node) ?? node;
    case "UnaryExpression":
      return node.operator === "void"
        ? make("SequenceExpression", node, {
            expressions: [node.argument, identifier("undefined", node)],
          })
        : node;
    case "ExportNamedDeclaration":
      return node.declaration
        ? { ...node, declaration: asDeclaredFunction(node.declaration) }
        : node;
    case "ThisExpression":
      return identifier("this", node);
    case "ClassDeclaration":
      return errors.has(node.id?.name ?? "")
        ? make("EmptyStatement", node, {})
        : classAsObjects(node);
    case "NewExpression": {
      const { name } = node.callee as t.Identifier;
      if (classes.has(name)) return construction(node);
      return BUILT_IN_CLASSES.includes(name)
        ? ({ ...node, type: "CallExpression" } as t.Node)
        : node;
    }
    case "ThrowStatement":
      return withoutError(node, errors);
    case "CallExpression":
      wrapCondition(node);
      return isResolved(node) ? asyncBlock([], node) : node;
    // `optional` is set along the whole chain, so that `a?.b.c` skips both steps.
    case "OptionalMemberExpression":
      return { ...node, type: "MemberExpression", optional: true } as t.Node;
    case "OptionalCallExpression":
      return { ...node, type: "CallExpression", optional: true } as t.Node;
    case "BlockStatement":
    case "Program":
      foldPushes(node.body);
      presizeArrays(node.body);
      inlinePromises(node.body);
      rewriteLists(node);
      return node;
    default:
      return node;
  }
}

/** Changes the tree in place, and returns it. */
export function desugar(program: t.Program): t.Program {
  const names: ClassNames = { errors: new Set(), classes: new Set() };
  let throws = false;
  visitSyntax(program, (node) => {
    throws ||= node.type === "ThrowStatement";
    if (node.type === "ClassDeclaration" && node.id)
      names[isErrorClass(node, names.errors) ? "errors" : "classes"].add(node.id.name);
    return true;
  });
  const rewriteAll = (node: t.Node): t.Node => {
    mapChildren(node, rewriteAll);
    return rewrite(node, names);
  };
  awaitLastCall(program, throws);
  return rewriteAll(program) as t.Program;
}
