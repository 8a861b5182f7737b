// A call of one of the sketch's functions is inlined, or calls a subroutine (see subroutines.ts).

import type * as t from "@babel/types";
import { type FunctionNode, parameterName } from "../check/scopes.ts";
import { LIMITS, refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Use } from "./activation.ts";
import { bind } from "./bindings.ts";
import { body, type Invocation, mayTakeDefault, nameOf, soleExpression } from "./bodies.ts";
import type { Context } from "./context.ts";
import { newArray } from "./literals.ts";
import { callSubroutine, canPass, instanceKey } from "./subroutines.ts";
import { type Argument, type Closure, isKnown, prepared, type Value } from "./values.ts";
import { reachedVariables, requireSet, snapshot } from "./variables.ts";

/** The arguments, with those for a rest parameter gathered into one array. */
function gatherRest(
  cx: Context,
  { node }: Closure,
  args: readonly Argument[],
): readonly Argument[] {
  const count = node.params.length - 1;
  const rest = node.params[count];
  if (rest?.type !== "RestElement" || args.length < count) return args;
  return [...args.slice(0, count), { value: newArray(cx, rest, args.slice(count)), at: rest }];
}

export function invoke(
  cx: Context,
  closure: Closure,
  given: readonly Argument[],
  at: Span,
  use: Use,
  awaited: boolean,
): Value {
  const call = { closure, args: gatherRest(cx, closure, given), at, use, awaited };
  checkCall(cx, call);
  // A function may be active twice if it is given different functions, as in twice(() => twice(…)).
  const functions = given.flatMap(({ value }) =>
    value.kind === "function" ? value.node.start : [],
  );
  const active = cx.cached(invoke, (): string[] => []);
  const key = [closure.node.start, ...functions].join();
  if (active.includes(key)) {
    const message = `${nameOf(closure)} calls itself, and the board has no room for recursion. Use a loop.`;
    refuse("recursion", at, message);
  }
  if (active.length === LIMITS.calls) {
    const message = `Calls nest deeper than the limit of ${LIMITS.calls} here. Merge some of these functions.`;
    refuse("too-deep", at, message);
  }
  active.push(key);
  try {
    return (canShare(cx, call) && (fold(cx, call) ?? callSubroutine(cx, call))) || inline(cx, call);
  } finally {
    active.pop();
  }
}

/** Whether this call may use a subroutine, rather than being inlined. */
function canShare(cx: Context, call: Invocation): boolean {
  const { closure, args, at, awaited } = call;
  const { node } = closure;
  // A subroutine that is lowered now would not see the fields that the object gains later.
  if (cx.activation.isConstructing || node.extra?.buildsObject) return false;
  if (isCalledOnce(cx, closure) || cx.plan.isSubstituted(node)) return false;
  const known = args.map(({ value }) => value).filter(isKnown);
  const isInTask = cx.concurrent && awaited && node.async;
  if (cx.choices.inlineInTasks && isInTask && known.length === args.length) return false;
  const isPassed = (argument: Argument, index: number): boolean =>
    canPass(argument.value) && !mayTakeDefault(node.params[index] as t.Node, argument);
  if (!args.every(isPassed)) return false;
  const members = args.flatMap(({ value }) => (value.kind === "union" ? value.members : []));
  const variables = [...reachedVariables(cx, [closure, ...known, ...members])];
  // A subroutine can find only the top-level variables, which have a fixed place on the stack.
  if (variables.some(({ topLevel }) => !topLevel)) return false;
  for (const variable of variables) requireSet(cx, variable, at);
  return true;
}

const isRequired = (parameter: t.Node): boolean =>
  parameter.type === "Identifier" && !parameter.optional;

function checkCall(cx: Context, { closure, args, at, awaited }: Invocation): void {
  const { params, async } = closure.node;
  if (async && !awaited) {
    const message = `${nameOf(closure)} is async, so put "await" before it. To run it beside other code, write "await Promise.all([a(), b()])".`;
    refuse("missing-await", at, message);
  }
  const least = params.findLastIndex(isRequired) + 1;
  if (args.length < least || args.length > params.length) {
    const count = least === params.length ? least : `${least} to ${params.length}`;
    const hint =
      args.length < least
        ? ` Pass ${cx.quote(cx.binding(parameterName(params[args.length] as t.Node)).at)}, or give it a default value.`
        : "";
    refuse(
      "argument-count",
      at,
      `${nameOf(closure)} takes ${count} ${count === 1 ? "argument" : "arguments"}, but is given ${args.length}.${hint}`,
    );
  }
  for (const [index, argument] of args.entries()) {
    if (argument.value.kind === "void") cx.wrongType(argument, "a value");
    if (cx.plan.isConstant(cx.binding(parameterName(params[index] as t.Node))))
      cx.requestConstant(argument.value);
  }
}

/**
 * Whether a function has one call, and so is inlined. A single call site counts again each time that
 * the code around it is unrolled or specialized.
 */
function isCalledOnce(cx: Context, closure: Closure): boolean {
  const { binding, node, mayBeShared } = closure;
  if (!binding && !mayBeShared) return true;
  if ((binding?.reads ?? 0) > 1 || cx.plan.isSubroutine(node)) return false;
  const [seen, key] = [cx.cached(isCalledOnce, () => new Set<string>()), instanceKey(cx, closure)];
  if (!seen.has(key)) return Boolean(seen.add(key));
  cx.plan.makeSubroutine(node);
  return false;
}

function inline(cx: Context, call: Invocation): Value {
  const setup: Node[] = [];
  // A default is evaluated after all the arguments, and not in its parameter's turn.
  const { params } = call.closure.node;
  const takesDefault = call.args.some((each, index) =>
    mayTakeDefault(params[index] as t.Node, each),
  );
  const args = takesDefault
    ? call.args.map(({ value, at }) => ({ value: snapshot(cx, value, setup), at }))
    : call.args;
  return prepared(
    setup,
    body(cx, { ...call, args }, (id, index) => bind(cx, id, args[index])),
  );
}

/** Constant folding for a function such as `(s) => s * 1000`. Undefined if the result is no constant. */
function fold(cx: Context, call: Invocation): Value | undefined {
  const { closure, args, use, awaited } = call;
  const failed = cx.cached(fold, () => new Set<FunctionNode>());
  if (use === "effect" || awaited || !soleExpression(closure.node) || failed.has(closure.node))
    return undefined;
  if (!args.every(({ value }) => isKnown(value))) return undefined;
  const value = inline(cx, call);
  if (isKnown(value)) return value;
  failed.add(closure.node);
  return undefined;
}
