import { SCRIPT_SPEED } from "@maestro-servo/core/internal";
import { quote, seconds } from "../model/text.ts";
import type { ShowWarning } from "../model/types.ts";
import type { Miss, Rehearsal } from "./rehearse.ts";

type Played = Rehearsal & { name: string };

const MISSES_NAMED = 3;

function listMisses(misses: readonly Miss[]): string {
  const named = misses
    .slice(0, MISSES_NAMED)
    .map(
      ({ channel, fromMs, errorUs }) =>
        `channel ${channel} at ${seconds(fromMs)} (${errorUs} µs off)`,
    );
  const more = misses.length > named.length ? `, and ${misses.length - named.length} more` : "";
  return named.join(", ") + more;
}

export function missWarning({ name, misses }: Played): ShowWarning[] {
  if (misses.length === 0) return [];
  const message = `In show ${quote(name)}, the board cannot keep up with ${listMisses(misses)}.`;
  return [{ code: "cannot-keep-up", message }];
}

/** The warning for a show that was rehearsed at the slow script speed. */
export function slowBoardWarning(
  { name, misses, worstErrorUs }: Played,
  toleranceUs: number,
): ShowWarning[] {
  if (misses.length === 0) return [];
  const worstFirst = misses.toSorted((a, b) => b.errorUs - a.errorUs);
  const message = `If the board runs only ${SCRIPT_SPEED.slow} instructions a second, show ${quote(name)} can be ${worstErrorUs} µs off, not within ${toleranceUs}: ${listMisses(worstFirst)}. Measure the board's script speed with "maestroctl probe", and give that speed to plan for.`;
  return [{ code: "slow-board", message, errorUs: worstErrorUs }];
}
