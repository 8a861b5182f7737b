// A function's body, with its parameters and its result.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare, type FunctionNode, parameterName } from "../check/scopes.ts";
import { quote, refuse, type Span } from "../report.ts";
import type { Node, NodeOf } from "../tree.ts";
import type { Activation, Use } from "./activation.ts";
import { awaiting } from "./awaits.ts";
import { bind } from "./bindings.ts";
import { logical } from "./branches.ts";
import type { Context } from "./context.ts";
import { join, START, UNREACHABLE } from "./flow.ts";
import { leave } from "./jumps.ts";
import { merge } from "./unions.ts";
import {
  type Argument,
  alternatives,
  type Closure,
  computed,
  describe,
  effect,
  effectOf,
  isKnown,
  prepared,
  typeOf,
  UNDEFINED,
  type Value,
} from "./values.ts";

export interface Invocation {
  closure: Closure;
  args: readonly Argument[];
  at: Span;
  use: Use;
  awaited: boolean;
}

export const nameOf = ({ name }: Closure): string => (name ? quote(name) : "This function");

/** The expression that is all of a function's body. */
export function soleExpression({ body }: FunctionNode): t.Expression | undefined {
  if (body.type !== "BlockStatement") return body;
  const [only] = body.body;
  return body.body.length === 1 && only?.type === "ReturnStatement"
    ? (only.argument ?? undefined)
    : undefined;
}

/** Whether a function declares a result type that excludes undefined. TypeScript checks that it gives one. */
function promisesValue({ returnType }: FunctionNode): boolean {
  const type = (returnType as t.TSTypeAnnotation | undefined)?.typeAnnotation;
  const choices = type?.type === "TSUnionType" ? type.types : [type];
  return choices.every(
    (each) => each && !/^TS(Undefined|Void|Any|Unknown)Keyword$/.test(each.type),
  );
}

/** Lowers what a function returns. An async function that returns another's promise awaits it. */
function returned(cx: Context, at: t.Node): Argument {
  const { use, awaited, node } = cx.activation;
  const call = bare(at);
  const callee =
    call.type === "CallExpression" && cx.scopes.bindings.get(call.callee as t.Identifier);
  const called = callee ? cx.environment.find(callee) : undefined;
  const isPromise = node?.async && called?.kind === "function" && called.node.async;
  return {
    value: isPromise ? awaiting(cx, at, use, false) : cx.lower.expression(cx, at, use, awaited),
    at,
  };
}

/** Whether a result matters to the caller. A task's result does if it is a function: see promises.ts. */
function isWanted({ use, awaited }: Activation, value: Value): boolean {
  if (use !== "effect") return value.kind !== "void";
  return awaited && alternatives(value).some(({ kind }) => kind === "function");
}

/** The value of a function that runs `setup` and then returns `result`. */
function resultAfter(cx: Context, setup: Node[], result: Argument, at: Span): Value {
  const { activation } = cx;
  if (!isWanted(activation, result.value))
    return effect(b.block([...setup, { ...b.block([effectOf(result.value)]), at }]));
  const isTested = activation.use === "test" && !(setup.length === 0 && isKnown(result.value));
  const value = isTested ? computed(cx.truth(result)) : result.value;
  return prepared(
    setup,
    value.kind === "computed" ? { ...value, code: { ...value.code, at } } : value,
  );
}

/** `isCertain` is set if every call gets here, and not from inside a loop or a switch. */
export function returnStatement(cx: Context, node: t.ReturnStatement, isCertain: boolean): Node {
  const { activation } = cx;
  const { end, returns } = activation;
  const result = node.argument ? returned(cx, node.argument) : undefined;
  if (result && isCertain && returns.length === 0 && !activation.returnsNothing) {
    activation.onlyReturn = { result, at: node };
    return b.NOTHING;
  }
  const gives = result && isWanted(activation, result.value);
  if (gives ? activation.returnsNothing : returns.length > 0)
    refuse(
      "missing-return",
      node,
      "This function returns a value in one place and none in another. Return one in both.",
    );
  if (!gives) {
    activation.returnsNothing = true;
    return b.block([result ? effectOf(result.value) : b.NOTHING, leave(cx, end)]);
  }
  const value = activation.use === "test" ? computed(cx.truth(result)) : result.value;
  const earlier = returns.find((each) => typeOf(each.result.value))?.result.value;
  if (earlier && typeOf(value) && typeOf(value) !== typeOf(earlier)) {
    const message = `This returns ${describe(value)}, but an earlier return gives ${describe(earlier)}. Make them the same.`;
    refuse("type", result.at, message);
  }
  // The exit's real value depends on the other returns, and `joinReturns` fills it in.
  const exit = leave(cx, end, value.kind === "computed" ? value.code : effectOf(value));
  returns.push({ result: { value, at: result.at }, exit: exit as NodeOf<"exit"> });
  return b.block([exit]);
}

function joinReturns(cx: Context, code: Node[]): Value {
  const { returns, end } = cx.activation;
  const { codes, decode } = merge(
    cx,
    returns.map(({ result }) => result),
  );
  for (const [index, { exit }] of returns.entries()) exit.value = codes[index];
  return decode({ ...b.block(code, end), ...codes.map(b.boundsOf).reduce(b.joinBounds) });
}

/**
 * Handles a path that falls off the end of a function which returns a value elsewhere. That is an
 * error, unless the function ends in a `switch` that is taken to be exhaustive.
 */
function endWithoutValue(cx: Context, { node, ...closure }: Closure): Node {
  const { body, end } = node.body as t.BlockStatement;
  const lastOf = (list: t.Statement[]): t.Statement | undefined => {
    const last = list.at(-1);
    return last?.type === "BlockStatement" ? lastOf(last.body) : last;
  };
  const last = lastOf(body);
  const isUnmatched = last !== undefined && cx.switchesThatReturn.has(last);
  if (!isUnmatched || !(promisesValue(node) || cx.exhaustiveSwitches.includes(last))) {
    const message = `${nameOf({ node, ...closure })} can reach its end without returning a value. Add a "return"${isUnmatched ? ', or make the last case "default"' : ""}.`;
    refuse("missing-return", { start: (end ?? 1) - 1, end }, message);
  }
  // JavaScript returns undefined here. A test takes that as false. Any other use faults, as no number
  // stands for it.
  if (cx.activation.use === "test") {
    const exit = leave(cx, cx.activation.end, b.number(0)) as NodeOf<"exit">;
    cx.activation.returns.push({ result: { value: computed(b.number(0)), at: node }, exit });
    return exit;
  }
  cx.flow = UNREACHABLE;
  return b.fault();
}

function blockBody(cx: Context, start: Node[], closure: Closure): Value {
  const { activation } = cx;
  const { body: statements } = closure.node.body as t.BlockStatement;
  const code = [...start, ...cx.lower.statements(cx, statements, true)];
  const { onlyReturn, returns } = activation;
  if (onlyReturn) return resultAfter(cx, code, onlyReturn.result, onlyReturn.at);
  if (activation.hasFailed && returns.length === 0 && activation.use !== "effect") {
    cx.flow = START;
    return { kind: "invalid" };
  }
  if (returns.length > 0 && cx.flow.reachable) code.push(endWithoutValue(cx, closure));
  cx.flow = join(cx.flow, activation.end.flow);
  if (returns.length > 0) return joinReturns(cx, code);
  const whole = b.block(code, activation.end);
  // A function that always throws never gives its caller a value, so any will do.
  const needsValue = !cx.flow.reachable && activation.use !== "effect";
  return needsValue ? computed(b.blockValue([whole], b.number(0))) : effect(whole);
}

const isUndefined = (value: Value): boolean =>
  value.kind === "constant" && value.value === undefined;

/** Whether a parameter's default may stand in for this argument. */
export const mayTakeDefault = (parameter: t.Node, { value }: Argument): boolean =>
  parameter.type === "AssignmentPattern" && alternatives(value).some(isUndefined);

function orDefault(cx: Context, parameter: t.AssignmentPattern, given: Argument): Argument {
  if (alternatives(given.value).some((each) => each.kind === "constant" && each.value === null))
    cx.wrongType(given, "a value without null");
  const fallback = (): Argument => cx.argument(parameter.right);
  const value = logical(cx, "??", given, fallback, "value", parameter);
  return { value, at: given.value === UNDEFINED ? parameter.right : given.at };
}

/** Lowers a function's body. `bindArgument` gives a parameter its argument. */
export function body(
  cx: Context,
  { closure, args, use, awaited }: Invocation,
  bindArgument: (id: t.Node, index: number) => Node[],
): Value {
  const { node, name } = closure;
  const outer = cx.activation;
  const end = { name: `${name || "function"}_end`, flow: UNREACHABLE };
  const isConstructing = outer.isConstructing || node.extra?.buildsObject === true;
  cx.activation = {
    node,
    caller: outer,
    end,
    use,
    awaited,
    isConstructing,
    returns: [],
    breakables: [],
  };
  const bindParameter = (parameter: t.Node, index: number): Node[] => {
    const id = parameterName(parameter);
    const given = args[index] ?? { value: UNDEFINED, at: parameter };
    if (mayTakeDefault(parameter, given))
      return bind(cx, id, orDefault(cx, parameter as t.AssignmentPattern, given));
    return args[index] ? bindArgument(id, index) : bind(cx, id, given);
  };
  try {
    return cx.scoped(() => {
      const start = node.params.flatMap(bindParameter);
      const sole = soleExpression(node);
      return sole
        ? resultAfter(cx, start, returned(cx, sole), sole)
        : blockBody(cx, start, closure);
    }, closure.environment);
  } finally {
    cx.activation = outer;
  }
}
