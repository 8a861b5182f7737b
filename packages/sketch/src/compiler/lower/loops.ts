// `while`, `do` and `for`.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { type Binding, bare } from "../check/scopes.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import { contains, isPause } from "../walk.ts";
import type { Breakable } from "./activation.ts";
import type { Context } from "./context.ts";
import { narrowCounter } from "./counters.ts";
import { join, UNREACHABLE } from "./flow.ts";
import { forOf } from "./for-of.ts";
import { breakable, jumpTarget } from "./jumps.ts";
import { binary } from "./operators.ts";
import { endsByItself } from "./starvation.ts";
import { constant, isKnown, type Value, variableIn } from "./values.ts";
import { isFixed, reachedVariables } from "./variables.ts";

/** One iteration of a loop's body. `continue` jumps to its end. */
function iteration(cx: Context, target: Breakable, body: t.Statement): Node {
  const next = jumpTarget("continue");
  target.next = next;
  const code = cx.lower.statements(cx, [body]);
  cx.flow = join(cx.flow, next.flow);
  return b.block(code, next);
}

/** Code that leaves the loop if `test` is false. */
function condition(cx: Context, target: Breakable, test: Node, at: t.Node): Node[] {
  if (test.kind === "number" && test.value) return [];
  target.end.flow = join(target.end.flow, cx.flow);
  if (test.kind === "number") cx.flow = UNREACHABLE;
  return [{ ...b.breakUnless(b.truth(test)), at }];
}

/**
 * Builds a loop around the body that `lower` gives. A loop that may iterate without waiting is
 * recorded, for the warning about starved tasks.
 */
function repeat(cx: Context, at: t.Node, lower: () => Node[]): Node {
  return cx.trackWaits((hasWaited) => {
    const switches = cx.exhaustiveSwitches.length;
    const loop = b.loop(...lower());
    // A state machine waits in its cases. The path on which no case matches is not taken in practice.
    const isMachine = cx.exhaustiveSwitches.length > switches && contains(loop, isPause);
    if (!hasWaited() && !isMachine && !endsByItself(loop))
      cx.taskEffects.push({
        spins: {
          start: at.start,
          end: at.type === "DoWhileStatement" ? at.end : (at as t.Loop).body.start,
        },
      });
    cx.flow = UNREACHABLE;
    return loop;
  });
}

/** JavaScript copies a `for` loop's variables for each turn, and a closure in its first part keeps the originals. */
function checkClosures(cx: Context, { declarations }: t.VariableDeclaration): void {
  const values = declarations.map(({ id }) => cx.environment.find(cx.binding(id)));
  const changing = values
    .flatMap((value) => variableIn(value) ?? [])
    .filter((each) => !isFixed(cx, each));
  for (const [index, value] of values.entries()) {
    const holders =
      value?.kind === "union"
        ? value.members.filter(isKnown)
        : value && isKnown(value)
          ? [value]
          : [];
    const reached = reachedVariables(cx, holders);
    if (!changing.some((variable) => reached.has(variable))) continue;
    const message =
      "A function here would see only the first value of the loop's variables. Declare it in the body.";
    refuse("unsupported", declarations[index] as t.Node, message);
  }
}

/** An unrolled loop with more turns than this would not fit any board. */
const MOST_UNROLLED = 1000;

/** The counter's next value, while its name stands for a constant. Undefined if `update` is no plain step. */
function nextValue(cx: Context, update: t.Node, counter: Binding): Value | undefined {
  const isStep = update.type === "UpdateExpression";
  if (!isStep && update.type !== "AssignmentExpression") return undefined;
  const target = isStep ? update.argument : update.left;
  if (cx.binding(target) !== counter) return undefined;
  const right = isStep ? { value: constant(1), at: update } : cx.argument(update.right);
  const operator = update.operator.slice(0, -1);
  return operator ? binary(cx, operator, cx.argument(target), right, update) : right.value;
}

/** Copies the body for each value of the counter. Undefined if those values are not constants. */
function unroll(cx: Context, node: t.ForStatement, target: Breakable): Node[] | undefined {
  const { init, test, update } = node;
  const [declared, other] = init?.type === "VariableDeclaration" ? init.declarations : [];
  if (!declared?.init || other || !test || !update) return undefined;
  const counter = cx.binding(declared.id);
  if (counter.assignments !== 1 || !cx.plan.isUnrolled(counter)) return undefined;
  const withCounter = <T>(value: Value, lower: () => T): T =>
    cx.scoped(() => {
      cx.environment.values.set(counter, value);
      return lower();
    });
  const values: Value[] = [];
  let value: Value | undefined = cx.argument(declared.init).value;
  while (value?.kind === "constant" && values.length <= MOST_UNROLLED) {
    const goesOn = withCounter(value, () => cx.test(test));
    if (goesOn.kind !== "number") return undefined;
    if (!goesOn.value)
      return values.map((each) => withCounter(each, () => iteration(cx, target, node.body)));
    values.push(value);
    value = withCounter(value, () => nextValue(cx, bare(update), counter));
  }
  return undefined;
}

function forLoop(cx: Context, node: t.ForStatement, target: Breakable): Node[] {
  const { init, update } = node;
  let start: Node[] = [];
  if (init?.type === "VariableDeclaration") {
    start = cx.lower.statements(cx, [init]);
    checkClosures(cx, init);
  } else if (init) start = [cx.effect(init)];
  const loop = repeat(cx, node, () => {
    const test = node.test ? cx.test(node.test) : b.number(1);
    const isEntered = narrowCounter(cx, node, start, test);
    const { flow } = target.end;
    const code = condition(cx, target, test, node.test ?? node);
    if (isEntered) target.end.flow = flow;
    code.push(iteration(cx, target, node.body));
    if (isEntered) target.end.flow = join(target.end.flow, cx.flow);
    return update ? [...code, { ...cx.effect(update), at: update }] : code;
  });
  return [...start, loop];
}

export function lowerLoop(cx: Context, node: t.Loop, labels: readonly string[]): Node {
  const target: Breakable = { labels, plain: true, end: jumpTarget(labels[0] ?? "break") };
  return breakable(cx, target, () => {
    if (node.type === "ForStatement") return unroll(cx, node, target) ?? forLoop(cx, node, target);
    if (node.type === "ForOfStatement")
      return forOf(cx, node, () => iteration(cx, target, node.body));
    const { test, body } = node as t.WhileStatement;
    const check = (): Node[] => condition(cx, target, cx.test(test), test);
    const first = node.type === "WhileStatement";
    return [
      repeat(cx, node, () =>
        first
          ? [...check(), iteration(cx, target, body)]
          : [iteration(cx, target, body), ...check()],
      ),
    ];
  });
}
