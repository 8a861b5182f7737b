// Runs the stages that decide how much memory a sketch takes. If the sketch does not fit, runs them
// again with the next choices (see choices.ts).

import type { SketchMemory } from "../types.ts";
import { type Choices, firstChoices, fitsBoard, nextChoices } from "./choices.ts";
import { measure, type Needs } from "./finish/measure.ts";
import { optimize } from "./finish/optimize.ts";
import { layOut } from "./layout/layout.ts";
import { link } from "./link/link.ts";
import { type Checked, type Lowered, lowerSketch } from "./lower/lower.ts";
import type { Source } from "./report.ts";
import type { Target } from "./target.ts";
import type { Sketch } from "./tree.ts";
import { type Script, type Subroutine, sizesOf } from "./words.ts";

/** What each stage gave for one set of choices. */
export interface Attempt {
  choices: Choices;
  lowered: Lowered;
  linked: Sketch;
  laidOut: Script;
  optimized: Script;
  needs: Needs;
  sizes: Map<Subroutine, number>;
  memory: SketchMemory;
}

export interface Search {
  /** The lowering whose diagnostics are reported. */
  lowered: Lowered;
  /** In the order tried. Empty if lowering found an error. */
  attempts: Attempt[];
  /** The attempt that fits. If none does, the attempt whose figures the error message quotes. */
  chosen: Attempt | undefined;
}

export function attempt(
  lowered: Lowered,
  choices: Choices,
  source: Source,
  target: Target,
): Attempt {
  const { model } = target;
  const linked = link(lowered, target);
  const laidOut = layOut(linked, model, source, choices, lowered.features);
  const optimized = optimize(laidOut, source, choices);
  const [needs, sizes] = [measure(optimized), sizesOf(optimized)];
  const memory = {
    bytes: { used: [...sizes.values()].reduce((a, b) => a + b), available: model.scriptBytes },
    values: { used: needs.values.height, available: model.stackSize },
    calls: { used: needs.calls.height, available: model.callStackSize },
  };
  return { choices, lowered, linked, laidOut, optimized, needs, sizes, memory };
}

export function search(checked: Checked, target: Target): Search {
  const attempts: Attempt[] = [];
  let choices: Choices | undefined = firstChoices(target);
  let lowered = lowerSketch(checked, target, choices.lowering);
  while (choices && !lowered.report.failed) {
    const last = attempt(lowered, choices, checked.source, target);
    attempts.push(last);
    if (fitsBoard(last.memory)) return { lowered, attempts, chosen: last };
    choices = nextChoices(choices, last.memory, lowered.features, target);
    if (choices && choices.lowering !== last.choices.lowering)
      lowered = lowerSketch(checked, target, choices.lowering);
  }
  // These last resorts distort the figures, so the last attempt without them says most about what to change.
  const chosen = attempts.findLast(
    ({ choices }) =>
      !choices.lowering.inlineInTasks && !choices.lowering.narrowProducts && !choices.padCalls,
  );
  return { lowered: chosen?.lowered ?? lowered, attempts, chosen };
}
