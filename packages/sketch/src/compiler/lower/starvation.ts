// Finds the loops that may keep other tasks from running. Only a warning rests on this.

import type { Label, Node, Variable } from "../tree.ts";
import { contains, readsChannel, walk } from "../walk.ts";

/** Whether a loop changes a variable that its exit tests, and so does not just poll an input or another task. */
export function endsByItself(loop: Node): boolean {
  const changed = new Set<Variable>();
  const inside = new Set<Label | undefined>();
  const tests = loop.kind === "loop" ? loop.body.filter(({ kind }) => kind === "while") : [];
  const leaves = (node: Node): boolean => node.kind === "exit" && !inside.has(node.label);
  const onInput = new Set<Node>();
  const changes = (node: Node): void => {
    if (node.kind === "if" && contains(node.test, readsChannel))
      walk(node, (inner) => onInput.add(inner));
    if (node.kind === "set" && !onInput.has(node) && !contains(node.value, readsChannel))
      changed.add(node.variable);
  };
  const called = new Set<Node>();
  walk(loop, (node) => {
    changes(node);
    if (node.kind === "call") called.add(node.routine.body);
    if (node.kind === "block") inside.add(node.label);
    if (node.kind === "if" && (contains(node.yes, leaves) || contains(node.no, leaves)))
      tests.push(node.test);
  });
  for (const body of called) walk(body, changes);
  const isChanged = (node: Node): boolean => node.kind === "get" && changed.has(node.variable);
  const moves = (node: Node): boolean =>
    isChanged(node) || (node.kind === "call" && contains(node.routine.body, isChanged));
  return tests.some((test) => contains(test, moves));
}
