import { TABLE_SUBROUTINES } from "../../generated/constants.ts";
import { sizeOfWords, type Word, type WordWithArgs } from "../../script/generate/words.ts";
import { INSTRUCTIONS } from "../../script/words.ts";

export interface FrameOperation extends WordWithArgs {
  /** It waits, so it must come last in its frame. */
  waits?: boolean;
  /** The channel of a `servo`, which a helper for that channel can supply. */
  channel?: number;
}

/** Each routine's words, without the `return` or `quit` that ends it, by name. */
export type Routines = Map<string, Word[]>;

export function totalBytes(routines: Routines): number {
  const farCalls = new Set([...routines.keys()].slice(TABLE_SUBROUTINES));
  let bytes = routines.size;
  for (const body of routines.values()) bytes += sizeOfWords(body, farCalls);
  return bytes;
}

/** What it costs to run a routine. Stack depths are relative to that at its start. */
export interface Cost {
  instructions: number;
  calls: number;
  peak: number;
  change: number;
}

export function costs(routines: Routines): (name: string) => Cost {
  const known = new Map<string, Cost>();
  const costOf = (name: string): Cost => {
    const cost = known.get(name) ?? { instructions: 1, calls: 0, peak: 0, change: 0 };
    if (known.has(name)) return cost;
    let previous: Word | undefined;
    for (const word of routines.get(name) ?? []) {
      if (typeof word === "number") {
        // Adjacent numbers are one instruction.
        if (typeof previous !== "number") cost.instructions++;
        cost.peak = Math.max(cost.peak, ++cost.change);
      } else if (routines.has(word)) {
        const called = costOf(word);
        cost.instructions += 1 + called.instructions;
        cost.calls = Math.max(cost.calls, called.calls + 1);
        cost.peak = Math.max(cost.peak, cost.change + called.peak);
        cost.change += called.change;
      } else {
        cost.instructions++;
        cost.change -= INSTRUCTIONS.get(word.toUpperCase())?.pops.length ?? 0;
      }
      previous = word;
    }
    known.set(name, cost);
    return cost;
  };
  return costOf;
}
