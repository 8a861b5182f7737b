// A function that is called from several places is lowered once, as a subroutine. Numbers, booleans,
// channels and the tags of unions are passed on the stack. Any other argument is "built in": the
// function is specialized, with one instance for each combination of such arguments.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { type Binding, type FunctionNode, parameterName } from "../check/scopes.ts";
import { withPause } from "../library/waits.ts";
import type { Bounds, Node, Routine, Type, Variable } from "../tree.ts";
import { contains, isPause } from "../walk.ts";
import type { Use } from "./activation.ts";
import { isDirectlyAwaited } from "./awaits.ts";
import { bind } from "./bindings.ts";
import { body, type Invocation } from "./bodies.ts";
import type { Context } from "./context.ts";
import { START, UNREACHABLE } from "./flow.ts";
import { formColumns } from "./iterables.ts";
import { isConstantData } from "./leaves.ts";
import { asCopy, constantKey, shapeOf } from "./shapes.ts";
import type { TaskEffect } from "./task-effects.ts";
import {
  type Argument,
  canCompute,
  computed,
  effect,
  isKnown,
  isRecord,
  prepared,
  typeOf,
  type Value,
} from "./values.ts";
import { markFixed, rangeOfType } from "./variables.ts";

/** A function as a subroutine, for one choice of its built-in arguments. */
interface Instance {
  routine: Routine;
  /** What the body gives. A call gives the same, with the call in place of the body's code. */
  result: Value;
  alwaysWaits: boolean;
  /**
   * On a path that has not waited, the routine pauses before it returns. This is the pause that the
   * caller's `await` needs.
   */
  pausesForCaller: boolean;
  taskEffects: TaskEffect[];
}

/** An argument that is passed on the stack. */
interface Passed {
  code: Node;
  type: Type;
  bounds: Bounds;
  /** Set if the code gives a union's tag. */
  members?: readonly Value[];
}

/**
 * A cache key for a built-in argument. Two values have the same key exactly if one instance can serve
 * both.
 */
export function instanceKey(cx: Context, value: Value): string {
  const key = constantKey(value);
  if (key) return key;
  if (value.kind === "builtin") return value.name;
  const ids = cx.cached(instanceKey, () => new Map<unknown, number>());
  const parts = value.kind === "function" ? [value.node, value.environment] : [value];
  return parts.map((part) => ids.get(part) ?? ids.set(part, ids.size).size - 1).join(".");
}

/** Whether a subroutine can take a value, on the stack or built in. */
export const canPass = (value: Value): boolean =>
  value.kind === "union" ? value.members.every(isKnown) : isKnown(value) || canCompute(value);

/** Widens the range that a parameter is taken to hold. Code that assumed less is lowered again. */
function widen(cx: Context, binding: Binding, type: Type, code: Node): Bounds {
  const anyValue = rangeOfType(cx, type);
  const bounds = cx.plan.widenParameter(binding, b.boundsOf(code), anyValue);
  // Other calls may pass another type.
  return b.within(bounds.range, anyValue) ? bounds : { range: anyValue };
}

/**
 * A constant row, as in `goTo(HOME)`, as a union of all the rows that the parameter is given. The function
 * then has one instance, which looks its values up.
 */
function asRow(cx: Context, binding: Binding, value: Value): Value {
  const key = isRecord(value) && isConstantData(value) && shapeOf(cx, value);
  if (!key || cx.plan.isConstant(binding)) return value;
  cx.features.copiedRows = true;
  if (!cx.choices.lookUpRows) return value;
  const storage = `rows at ${binding.at.start}`;
  cx.plan.addMember(storage, key, asCopy(value));
  const rows = cx.plan.membersOf(storage);
  const members = [...rows.values()];
  if (members.length < 2 || !formColumns(members)) return value;
  return { kind: "union", tag: b.number([...rows.keys()].indexOf(key)), members };
}

function pass(cx: Context, parameter: t.Node, argument: Argument): Passed | undefined {
  const binding = cx.binding(parameterName(parameter));
  const value = asRow(cx, binding, argument.value);
  if (isKnown(value) && (!canCompute(value) || cx.plan.isConstant(binding))) return undefined;
  if (value.kind === "union") {
    const { tag, members } = value;
    return { code: tag, type: "number", bounds: { range: [0, members.length - 1] }, members };
  }
  const [code, type] = [cx.code(argument), typeOf(value) as Type];
  return { code, type, bounds: widen(cx, binding, type, code) };
}

/** Returns undefined if the function must be inlined, as its result does not fit one slot of the stack. */
export function callSubroutine(cx: Context, call: Invocation): Value | undefined {
  const { closure, args } = call;
  const inlined = cx.cached(callSubroutine, () => new Set<FunctionNode>());
  if (inlined.has(closure.node)) return undefined;
  const passed = args.map((each, index) => pass(cx, closure.node.params[index] as t.Node, each));
  const instance = instanceFor(cx, call, passed);
  if (!instance) {
    inlined.add(closure.node);
    return undefined;
  }
  const { routine, result } = instance;
  cx.taskEffects.push(...instance.taskEffects);
  if (instance.alwaysWaits) cx.markWaited();
  if (!routine.ends) cx.flow = UNREACHABLE;
  const passing = passed.flatMap((each) => each?.code ?? []);
  if (isKnown(result)) return prepared(passing.map(b.discard), result);
  const code: Node = { kind: "call", routine, args: passing };
  if (result.kind === "void") return effect(code);
  const giving = { ...code, ...b.boundsOf(routine.body) };
  return result.kind === "union" ? { ...result, tag: giving } : computed(giving, typeOf(result));
}

function instanceFor(
  cx: Context,
  call: Invocation,
  passed: readonly (Passed | undefined)[],
): Instance | undefined {
  const { closure, args, awaited, at } = call;
  const signature = args.map(({ value }, index) => {
    const { type, members } = passed[index] ?? {};
    return (
      members?.map((member) => instanceKey(cx, member)).join("|") ?? type ?? instanceKey(cx, value)
    );
  });
  const instances = cx.cached(instanceFor, () => new Map<string, Instance[]>());
  const withUse = (use: Use): Instance[] => {
    const key = [
      instanceKey(cx, closure),
      use,
      awaited,
      awaited && cx.concurrent,
      ...signature,
    ].join();
    return instances.get(key) ?? (instances.set(key, []).get(key) as Instance[]);
  };
  // Only an awaited call may pause. A task that ends without waiting must end at once, or another would
  // win its race.
  const mayPause = isDirectlyAwaited(cx, at);
  const suits = (instance: Instance): boolean => mayPause || !instance.pausesForCaller;
  // An instance that returns a number also serves a caller that only tests or ignores the result,
  // unless the instance faults where it has no value to return.
  const general = withUse("value").filter(
    ({ result, routine }) => canCompute(result) && !contains(routine.body, b.isFault),
  );
  const found = general.find(suits) ?? withUse(call.use).find(suits);
  const made = found ?? instantiate(cx, call, passed, mayPause);
  if (made && !found) withUse(call.use).push(made);
  return made;
}

/** Binds a parameter to a value that is on the stack when the subroutine starts. */
function bindPassed(cx: Context, id: t.Node, passed: Passed, parameters: Variable[]): Node[] {
  const { type, bounds, members } = passed;
  const binding = cx.binding(id);
  const variable: Variable = { name: binding.name, type, at: binding.at, ...bounds };
  const value: Value = members
    ? { kind: "union", tag: b.get(variable), members }
    : computed(b.get(variable), type);
  if (binding.assignments === 0) {
    markFixed(cx, variable);
    if (!cx.plan.isConstant(binding)) cx.dependsOn.set(variable, [binding]);
  }
  const setup = bind(cx, id, { value, at: id });
  // A parameter that is assigned is storage of its own, which can take the argument's slot.
  const [only] = setup;
  const isCopy = setup.length === 1 && only?.kind === "let" && only.value.kind === "get";
  parameters.push(isCopy ? only.variable : variable);
  return isCopy ? [] : setup;
}

function instantiate(
  cx: Context,
  call: Invocation,
  passed: readonly (Passed | undefined)[],
  mayPause: boolean,
): Instance | undefined {
  const { flow } = cx;
  const earlierEffects = cx.taskEffects.length;
  const parameters: Variable[] = [];
  cx.flow = START;
  try {
    return cx.trackWaits((hasWaited) => {
      const result = body(cx, call, (id, index) => {
        const argument = passed[index];
        return argument ? bindPassed(cx, id, argument, parameters) : bind(cx, id, call.args[index]);
      });
      const taskEffects = [...new Set(cx.taskEffects.splice(earlierEffects))];
      const code = codeOfResult(cx, result, call.closure.node);
      if (!code) return undefined;
      const pauses = call.awaited && cx.concurrent && contains(code, isPause);
      const mayEndAtOnce = pauses && !hasWaited();
      // Pausing here saves each caller a flag that tells whether the routine has paused.
      const pausesForCaller = mayEndAtOnce && mayPause;
      const routine: Routine = {
        name: call.closure.name,
        at: call.closure.node,
        parameters,
        body: pausesForCaller ? withPause(code) : code,
        pauses,
        ends: cx.flow.reachable,
        mayEndAtOnce: mayEndAtOnce && !mayPause,
      };
      const alwaysWaits = pausesForCaller || hasWaited();
      return { routine, result, alwaysWaits, pausesForCaller, taskEffects };
    });
  } finally {
    cx.flow = flow;
  }
}

/** A subroutine's body. Undefined for a result that may refer to the subroutine's own variables. */
function codeOfResult(cx: Context, result: Value, at: t.Node): Node | undefined {
  if (result.kind === "invalid") cx.wrongType({ value: result, at }, "a value");
  if (result.kind === "void" || result.kind === "computed") return result.code;
  const isScalar = ({ kind }: Value): boolean => kind === "constant" || kind === "channel";
  if (result.kind === "union") return result.members.every(isScalar) ? result.tag : undefined;
  return isScalar(result) ? b.NOTHING : undefined;
}
