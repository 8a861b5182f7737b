// `all` and `race`: each argument is lowered as a task, and the tasks become one `fork` node.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import type { Use } from "../lower/activation.ts";
import type { Context } from "../lower/context.ts";
import { UNREACHABLE } from "../lower/flow.ts";
import { checkTask } from "../lower/slips.ts";
import { withOperand } from "../lower/unions.ts";
import {
  type Argument,
  type Closure,
  computed,
  effect,
  effectOf,
  type Value,
} from "../lower/values.ts";
import { Refusal, refuse } from "../report.ts";
import type { Node, Routine } from "../tree.ts";
import { alwaysPauses } from "../walk.ts";
import type { Call, Lister } from "./call.ts";
import { movesTogether } from "./moves-together.ts";
import { afterRace } from "./shows.ts";

/** Lowers one argument of `race`. A call that has started cannot be stopped, so `race(a(), b())` is refused. */
function taskArgument(cx: Context, node: t.Node, list: Lister): Argument[] {
  try {
    return list(cx, [node]);
  } catch (error) {
    if (!(error instanceof Refusal && error.code === "missing-await" && error.at === bare(node)))
      throw error;
    const message = `Pass a function, which is started for you: () => ${cx.quote(node).slice(1, -1)}.`;
    return refuse(error.code, error.at, message);
  }
}

export function taskArguments(cx: Context, nodes: readonly t.Node[], list: Lister): Argument[] {
  return nodes.flatMap((node) => taskArgument(cx, node, list));
}

function closureOf(cx: Context, argument: Argument): Closure {
  const { value, at } = argument;
  if (value.kind === "function") return value;
  if (value.kind === "invalid") refuse("type", at);
  const hint =
    value.kind === "array"
      ? 'Pass each by itself, or put "..." before the array.'
      : `Write () => ${cx.quote(at).slice(1, -1)}.`;
  return refuse("type", at, `A task is a function, which is started for you. ${hint}`);
}

export interface Task {
  at: t.Node;
  /** The function, if the task was given as one. */
  closure?: Closure;
  /** Lowers the task's code. */
  start(): Value;
}

export function functionTask(cx: Context, argument: Argument): Task {
  const { value, at } = argument;
  const call = (each: Argument): Value =>
    cx.lower.invoke(cx, closureOf(cx, each), [], at, "effect", true);
  return {
    at,
    ...(value.kind === "function" && { closure: value }),
    start: () => withOperand(cx, argument, call),
  };
}

export function raceFunctions(cx: Context, { at, use, rest }: Call): Value {
  const tasks = rest.map((each) => functionTask(cx, each));
  return fork(cx, true, tasks, at, use);
}

export function fork(
  cx: Context,
  race: boolean,
  given: readonly Task[],
  at: t.Node,
  use: Use,
): Value {
  const finish = (code: Node): Value =>
    race && use !== "effect"
      ? computed(code.range ? code : b.blockValue([code], b.number(0)))
      : effect(code);
  if (race && given.length === 0)
    refuse("argument-count", at, "A race of no tasks would never end. Pass it functions.");
  if (given.length <= 1) return finish(b.block(given.map((task) => effectOf(task.start()))));

  const { flow, concurrent, handler } = cx;
  const earlier = cx.taskEffects.length;
  let { unset } = flow;
  cx.concurrent = true;
  cx.handler = handler && { ...handler, isOutsideTask: true };
  const tasks = given.map((task): Routine => {
    cx.flow = flow;
    return cx.trackWaits((hasWaited) => {
      const code = cx.attempt(() => effectOf(task.start()));
      if (code && task.closure) checkTask(cx, task.closure, task.at, code);
      if (!race) unset = unset.filter((variable) => cx.flow.unset.includes(variable));
      const name = task.closure?.name || `task_${cx.report.source.lineOf(task.at)}`;
      const ends = cx.flow.reachable || !flow.reachable;
      return {
        name,
        at: task.at,
        parameters: [],
        body: b.block([code ?? b.NOTHING]),
        mayEndAtOnce: !hasWaited(),
        pauses: true,
        ends,
      };
    });
  });
  [cx.concurrent, cx.handler] = [concurrent, handler];
  const notes = [...new Set(cx.taskEffects.slice(earlier))];
  for (const note of notes) {
    if (race && "finalizer" in note) {
      const message =
        'A race that stops this task skips this "finally". To be sure of its statements, put them after the "race".';
      cx.report.warning("finally-skipped", note.finalizer, message);
    }
    if (!("spins" in note)) continue;
    const message =
      'This loop can go round without an "await", and no other task runs meanwhile. Wait with "await until(…)", or add "await sleep(10)".';
    cx.report.warning("starves-tasks", note.spins, message);
  }
  const ends = race ? tasks.some((task) => task.ends) : tasks.every((task) => task.ends);
  cx.flow = ends ? { ...flow, unset } : UNREACHABLE;

  const together = race
    ? undefined
    : movesTogether(
        cx,
        tasks.map(({ body }) => body),
      );
  if (together) return effect(together);
  cx.features.tasks = true;

  const range = race && use !== "effect" ? ([0, tasks.length - 1] as const) : undefined;
  const code: Node = { kind: "fork", race, tasks, range, likely: range };
  if (alwaysPauses(code)) cx.markWaited();
  const driven = new Set(notes.flatMap((note) => ("drives" in note ? note.drives : [])));
  const cleanUp = notes.flatMap((note) =>
    race && "plays" in note ? afterRace(note.plays, driven) : [],
  );
  return finish(cleanUp.length === 0 ? code : b.followedBy(code, cleanUp));
}
