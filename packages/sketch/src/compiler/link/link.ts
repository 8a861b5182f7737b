// The link stage: replaces each placeholder with code. Lowering leaves a placeholder where the code
// depends on the whole sketch, such as on every call of a library routine or on every limit that is set.

import * as b from "../build.ts";
import { nextSeed } from "../helpers.ts";
import type { Lowered } from "../lower/lower.ts";
import type { Target } from "../target.ts";
import type { Node, NodeOf, Routine, Sketch } from "../tree.ts";
import { mapChildren, rootsOf, walkCalls } from "../walk.ts";
import { Limits } from "./limits.ts";
import { Templates } from "./templates.ts";

/** How many inputs `random` stirs into its seed. Each costs four bytes, and one noisy pin is enough. */
const STIRRED_INPUTS = 2;

function placeholdersIn(sketch: Sketch): NodeOf<"placeholder">[] {
  const found: NodeOf<"placeholder">[] = [];
  walkCalls(rootsOf(sketch), (node) => {
    if (node.kind === "placeholder") found.push(node);
  });
  return found;
}

/** Returns a copy of the sketch that has no placeholders. */
export function link({ sketch, timedServos }: Lowered, target: Target): Sketch {
  const placeholders = placeholdersIn(sketch);
  if (placeholders.length === 0) return sketch;
  const templates = new Templates(placeholders, target);
  const limits = new Limits(placeholders, timedServos, sketch.entries.length > 0, target);
  const inputs = [...sketch.modes].flatMap(([channel, mode]) => (mode === "input" ? channel : []));
  const seedHelper = nextSeed(inputs.slice(0, STIRRED_INPUTS));

  function codeFor({ request, args }: NodeOf<"placeholder">): Node {
    switch (request.kind) {
      case "call-template":
        return templates.call(request, args);
      case "next-seed":
        return b.impureOp([seedHelper], [...args]);
      case "set-limit":
        return limits.set(request.limit, args[0] as Node, args[1] as Node);
      case "limits-before-sequence":
        return limits.beforeSequence();
      case "limits-after-show":
        return limits.afterShow(request.servos);
    }
  }

  const routines = new Map<Routine, Routine>();
  function linkRoutine(routine: Routine): Routine {
    const linked = routines.get(routine) ?? { ...routine, body: linkNode(routine.body) };
    routines.set(routine, linked);
    return linked;
  }
  function linkNode(original: Node): Node {
    const node = mapChildren(original, linkNode, linkRoutine);
    return node.kind === "placeholder" ? { ...codeFor(node), at: node.at } : node;
  }

  const main = sketch.main.map(linkNode);
  const entries = sketch.entries.map((entry) => ({ ...entry, body: linkNode(entry.body) }));
  const globals = new Map(
    Array.from(sketch.globals, ([variable, value]) => [variable, value && linkNode(value)]),
  );
  for (const { variable, initial } of limits.variables.values())
    globals.set(variable, b.number(initial));
  return { main, entries, globals, modes: sketch.modes };
}
