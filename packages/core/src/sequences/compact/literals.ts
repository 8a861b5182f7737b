import {
  gatherArguments,
  isByte,
  literalBytes,
  type Word,
  type WordWithArgs,
} from "../../script/generate/words.ts";

/** Words that one run of numbers may serve. It bounds the search. */
const MAX_WORDS = 200;

/**
 * Writes operations with their arguments gathered into the runs that cost least. A run pushes the
 * arguments of the words that follow it, the last word's first, and holds at most `maxRun`.
 */
export function gatherLiterals(operations: readonly WordWithArgs[], maxRun: number): Word[] {
  const counts = operations.map(({ args }) => args.length);
  const wides = operations.map(({ args }) => !args.every(isByte));
  // For the operations before each place: the fewest bytes, and where the last run then starts.
  const least = new Int32Array(operations.length + 1);
  const starts = least.slice();
  for (let end = 1; end <= operations.length; end++) {
    let best = Infinity;
    let count = 0;
    let wide = false;
    for (let start = end - 1; start >= 0 && start >= end - MAX_WORDS; start--) {
      count += counts[start] as number;
      wide ||= wides[start] as boolean;
      if (count > maxRun) break;
      const bytes = (least[start] as number) + literalBytes(count, wide);
      if (bytes >= best) continue;
      best = bytes;
      starts[end] = start;
    }
    least[end] = best;
  }
  const runs: Word[][] = [];
  for (let end = operations.length; end > 0; end = starts[end] as number)
    runs.push(gatherArguments(operations.slice(starts[end], end)));
  const words: Word[] = [];
  for (const run of runs.reverse()) words.push(...run);
  return words;
}
