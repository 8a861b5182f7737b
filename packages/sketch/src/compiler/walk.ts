// Walks and queries the tree of tree.ts.

import type { Node, Routine, Sketch } from "./tree.ts";

/** The code from which everything else in a sketch is reached. */
export const rootsOf = ({ main, entries, globals }: Sketch): Node[] => [
  ...main,
  ...entries.map(({ body }) => body),
  ...[...globals.values()].flatMap((value) => value ?? []),
];

/** Visits a node and all inside it, including tasks but not the functions that it calls. */
export function walk(node: Node | undefined, visit: (node: Node) => void): void {
  if (!node) return;
  visit(node);
  switch (node.kind) {
    case "let":
    case "set":
    case "exit":
      walk(node.value, visit);
      break;
    case "op":
    case "call":
    case "placeholder":
      for (const arg of node.args) walk(arg, visit);
      break;
    case "if":
      walk(node.test, visit);
      walk(node.yes, visit);
      walk(node.no, visit);
      break;
    case "block":
    case "loop":
      for (const child of node.body) walk(child, visit);
      break;
    case "while":
      walk(node.test, visit);
      break;
    case "pause":
      walk(node.deadline, visit);
      break;
    case "fork":
      for (const task of node.tasks) walk(task.body, visit);
      break;
  }
}

/** A copy of a node with `map` applied to its children, and `mapRoutine` to its callee or tasks. */
export function mapChildren(
  node: Node,
  map: (child: Node) => Node,
  mapRoutine: (routine: Routine) => Routine,
): Node {
  switch (node.kind) {
    case "number":
    case "get":
      return node;
    case "let":
    case "set":
      return { ...node, value: map(node.value) };
    case "exit":
      return { ...node, value: node.value && map(node.value) };
    case "op":
    case "placeholder":
      return { ...node, args: node.args.map(map) };
    case "call":
      return { ...node, args: node.args.map(map), routine: mapRoutine(node.routine) };
    case "if":
      return { ...node, test: map(node.test), yes: map(node.yes), no: map(node.no) };
    case "block":
    case "loop":
      return { ...node, body: node.body.map(map) };
    case "while":
      return { ...node, test: map(node.test) };
    case "pause":
      return { ...node, deadline: node.deadline && map(node.deadline) };
    case "fork":
      return { ...node, tasks: node.tasks.map(mapRoutine) };
  }
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= test(node);
  });
  return found;
}

/** Whether the other tasks may run during this node itself, not counting its children. */
export const isPause = (node: Node): boolean =>
  node.kind === "pause" || node.kind === "fork" || (node.kind === "call" && node.routine.pauses);

/** Whether the other tasks are certain to run during this node itself. */
export function alwaysPauses(node: Node): boolean {
  if (node.kind === "call") return node.routine.pauses && !node.routine.mayEndAtOnce;
  if (node.kind !== "fork") return isPause(node);
  return !node.tasks[node.race ? "some" : "every"](({ mayEndAtOnce }) => mayEndAtOnce);
}

/**
 * Visits as `walk` does, and also the functions that are called, each once. `follow` adds other code
 * that a node depends on.
 */
export function walkCalls(
  roots: readonly Node[],
  visit: (node: Node, follow: (other: Node) => void) => void,
): void {
  const pending = new Set(roots);
  const follow = (other: Node): void => {
    pending.add(other);
  };
  for (const root of pending)
    walk(root, (node) => {
      if (node.kind === "call") follow(node.routine.body);
      visit(node, follow);
    });
}

export function isPure(node: Node): boolean {
  if (node.kind === "op") return node.pure && node.args.every(isPure);
  return node.kind === "number" || node.kind === "get";
}

export const readsChannel = (node: Node): boolean =>
  node.kind === "op" && node.code.includes("get_position");
