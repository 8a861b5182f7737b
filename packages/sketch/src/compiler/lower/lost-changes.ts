// Warns where an exported function changes a top-level variable as if the change would last. It does not:
// each start by a host gives the top-level variables their initial values again.

import { quote, type Report, type Span } from "../report.ts";
import type { Node, Routine, Sketch, Variable } from "../tree.ts";
import { contains, mapChildren } from "../walk.ts";

/** One read or write of a top-level variable, and the code around it. */
interface Access {
  variable: Variable;
  writes: boolean;
  at: Span | undefined;
  loops: readonly Node[];
  task: Routine | undefined;
}

/** The accesses of some code and of the functions that it calls, in the order of a first run. */
function accessesOf(roots: readonly Node[]): Access[] {
  const found: Access[] = [];
  const entered = new Map<Routine | undefined, Set<Routine>>();
  const visit = (node: Node, outer: Omit<Access, "variable" | "writes">): Node => {
    const loops = node.kind === "loop" ? [...outer.loops, node] : outer.loops;
    const place = { at: node.at ?? outer.at, loops, task: outer.task };
    const enter = (routine: Routine): Routine => {
      const task = node.kind === "fork" ? routine : place.task;
      const seen = entered.get(task) ?? new Set();
      entered.set(task, seen);
      if (!seen.has(routine) && seen.add(routine)) visit(routine.body, { ...place, task });
      return routine;
    };
    mapChildren(node, (child) => visit(child, place), enter);
    if ((node.kind === "get" || node.kind === "set") && node.variable.topLevel && node.variable.at)
      found.push({ ...place, variable: node.variable, writes: node.kind === "set" });
    return node;
  };
  for (const root of roots) visit(root, { at: undefined, loops: [], task: undefined });
  return found;
}

/**
 * Whether a write has a purpose within one run: another task reads it, a loop's test reads it, or an
 * endless loop does.
 */
function servesOwnRun(write: Access, reads: readonly Access[]): boolean {
  const isRead = (node: Node): boolean => node.kind === "get" && node.variable === write.variable;
  const isSteered = (loop: Node): boolean =>
    loop.kind === "loop" &&
    loop.body.every((node) => node.kind !== "while" || contains(node, isRead));
  return reads.some(
    ({ task, loops }) =>
      (task && write.task && task !== write.task) ||
      loops.some((loop) => write.loops.includes(loop) && isSteered(loop)),
  );
}

export function warnOfLostChanges(report: Report, { main, entries }: Sketch): void {
  if (entries.length === 0) return;
  const runs = entries.map(({ body }) => accessesOf([body]));
  const readByMain = new Set(
    accessesOf(main).flatMap((each) => (each.writes ? [] : each.variable)),
  );
  const isReadFirst = (variable: Variable): boolean =>
    runs.some((run) => run.find((each) => each.variable === variable)?.writes === false);
  for (const run of runs) {
    const checked = new Set<Variable>();
    for (const write of run.filter(({ writes }) => writes)) {
      const { variable, at } = write;
      if (!at || checked.has(variable)) continue;
      checked.add(variable);
      const own = run.filter((each) => each.variable === variable);
      const reads = own.filter(({ writes }) => !writes);
      const isExpected = isReadFirst(variable) || (reads.length === 0 && readByMain.has(variable));
      if (!isExpected || own.some((each) => each.writes && servesOwnRun(each, reads))) continue;
      const message = `This change does not last: ${quote(variable.name)} goes back to its initial value each time a host starts an exported function. Have the host pass the value, or read it back from a channel, as with a servo's read().`;
      report.warning("change-not-kept", at, message);
    }
  }
}
