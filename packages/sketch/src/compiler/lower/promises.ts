// `Promise.all([a(), b()])` and `all(a(), b())`. In JavaScript each call runs up to its first `await` before
// the next starts, which is just how tasks start. So each call that would give a promise becomes a task.

import type * as t from "@babel/types";
import { bare } from "../check/scopes.ts";
import { ownerOf, visitSyntax } from "../desugar/syntax.ts";
import { fork, functionTask, type Task } from "../library/tasks.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Use } from "./activation.ts";
import { sourceItems } from "./builtins.ts";
import { callBack } from "./callbacks.ts";
import type { Context } from "./context.ts";
import { asArray, requireUntyped } from "./iterables.ts";
import { lowerList } from "./literals.ts";
import { visitsOf } from "./selections.ts";
import {
  type Argument,
  alternatives,
  constant,
  effect,
  effectOf,
  prepared,
  unprepared,
  type Value,
} from "./values.ts";
import { snapshot } from "./variables.ts";

const isFunction = ({ kind }: Value): boolean => kind === "function";

function refuseAwait(item: t.Node): void {
  visitSyntax(item, (node) => {
    if (node.type === "AwaitExpression")
      refuse(
        "unsupported",
        node,
        'This "await" holds up the calls after it. Leave it out, or move it to a line of its own.',
      );
    return !node.type.includes("Function");
  });
}

/** Gathers the tasks of one call. */
class TaskList {
  /** Statements that run before any task starts. */
  readonly setup: Node[] = [];
  /** Calls, which JavaScript starts while it evaluates the arguments. */
  readonly calls: Task[] = [];
  /** Functions, which `all` starts after that. */
  readonly functions: Argument[] = [];
  readonly #cx: Context;

  constructor(cx: Context) {
    this.#cx = cx;
  }

  /** Evaluates `lower` now. No call may come before it, if it takes code. */
  #evaluate<T>(at: t.Node, lower: (setup: Node[]) => T): T {
    const setup: Node[] = [];
    const result = lower(setup);
    if (setup.length > 0 && this.calls.length > 0) {
      const message =
        'This is worked out after the calls before it have started. Put it first, or in a "const".';
      refuse("unsupported", at, message);
    }
    this.setup.push(...setup);
    return result;
  }

  /** Whether a call gives a promise or a function is known only once it has been lowered. */
  #addCall(node: t.Node, start: () => Value): void {
    const cx = this.#cx;
    const startOrRevise = (): Value => {
      const value = start();
      if (alternatives(value).some(isFunction)) cx.plan.makeTaskFactory(node);
      return value;
    };
    this.calls.push({ at: node, start: startOrRevise });
  }

  #addFunctions(node: t.Node): void {
    const cx = this.#cx;
    this.#evaluate(node, (setup) => {
      for (const { value, at } of lowerList(cx, [node], setup))
        this.functions.push({ value: snapshot(cx, value, setup), at });
    });
  }

  addItem(item: t.Node): void {
    const cx = this.#cx;
    const node = bare(item);
    refuseAwait(node);
    if (node.type === "SpreadElement") this.addArray(node.argument);
    else if (
      /^(Call|Conditional|Logical)Expression$/.test(node.type) &&
      !cx.plan.isTaskFactory(node)
    )
      this.#addCall(node, () => cx.lower.expression(cx, node, "effect", true));
    else this.#addFunctions(node);
  }

  addArray(array: t.Node): void {
    const node = bare(array);
    refuseAwait(node);
    if (node.type === "ArrayExpression") {
      for (const item of node.elements) if (item) this.addItem(item);
    } else if (this.#cx.plan.isTaskFactory(node) || !this.#addMapped(node))
      this.#addFunctions({ ...node, type: "SpreadElement", argument: node } as t.SpreadElement);
  }

  /** `array.map(callback)` or `Array.from(source, callback)`. Returns false for anything else. */
  #addMapped(node: t.Node): boolean {
    if (node.type !== "CallExpression") return false;
    const cx = this.#cx;
    const [first, second] = node.arguments;
    const mapped = ownerOf(node.callee, "map");
    const from = ownerOf(node.callee, "from");
    const isFrom = from?.type === "Identifier" && from.name === "Array" && !cx.binding(from);
    const [source, callback] = isFrom ? [first, second] : [mapped, first];
    if (!source || !callback) return false;
    const starts = this.#evaluate(node, (setup) => {
      const [before, value] = unprepared(cx.argument(source).value);
      setup.push(...before);
      const each = cx.argument(callback);
      const start = (args: Argument[]): Value => callBack(cx, each, args, "effect", true);
      if (value.kind === "selection") {
        const visits = visitsOf(cx, value, source, (args) => effectOf(start(args)));
        return visits.map((lower) => () => effect(lower()));
      }
      const given = { value, at: source };
      if (!isFrom) requireUntyped(value, source);
      if ("hasHoles" in value && !isFrom) cx.wrongType(given, "an array with items");
      const items = isFrom ? given : { ...given, value: asArray(cx, given, setup) };
      return sourceItems(cx, items, setup).map(
        (item, index) => () =>
          start([item, { value: constant(index), at: source }, ...(isFrom ? [] : [items])]),
      );
    });
    for (const start of starts) this.#addCall(node, start);
    return true;
  }
}

/** The library's `all`, where some of its arguments may be calls. */
export function lowerAll(cx: Context, node: t.CallExpression): Value {
  const list = new TaskList(cx);
  for (const item of node.arguments) list.addItem(item);
  const tasks = [...list.calls, ...list.functions.map((each) => functionTask(cx, each))];
  return prepared(list.setup, fork(cx, false, tasks, node, "effect"));
}

export function lowerPromiseAll(
  cx: Context,
  node: t.CallExpression,
  use: Use,
  awaited: boolean,
): Value {
  if (!awaited) refuse("missing-await", node, 'This takes time, so put "await" before it.');
  const [array, extra] = node.arguments;
  if (!array || extra)
    refuse("argument-count", node, "Promise.all() takes one array, as in Promise.all([a(), b()]).");
  if (use !== "effect") {
    const message =
      'The board does not collect these results. Have each function assign to a "let" that is declared outside it.';
    refuse("unsupported", node, message);
  }
  const list = new TaskList(cx);
  list.addArray(array);
  const [other] = list.functions;
  if (other) {
    const hint = isFunction(other.value) ? "To call a function, add ()." : "Write each call here.";
    refuse(
      "type",
      other.at,
      `Promise.all() waits for calls, as in Promise.all([a(), b()]). ${hint}`,
    );
  }
  return prepared(list.setup, fork(cx, false, list.calls, node, "effect"));
}
