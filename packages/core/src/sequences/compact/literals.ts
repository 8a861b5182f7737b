import { type Code, literalBytes, type Operation } from "./routine.ts";

/** Words that one run of numbers may serve. It bounds the search. */
const MAX_WORDS = 200;

/**
 * Writes operations with their arguments gathered into the runs that cost least. A run pushes the
 * arguments of the words that follow it, the last word's first, and holds at most `maxRun`.
 */
export function gatherLiterals(operations: readonly Operation[], maxRun: number): Code[] {
  const best = [{ bytes: 0, start: 0 }];
  for (let end = 1; end <= operations.length; end++) {
    let choice = { bytes: Infinity, start: 0 };
    let count = 0;
    let wide = false;
    for (let start = end - 1; start >= Math.max(0, end - MAX_WORDS); start--) {
      const { args } = operations[start] as Operation;
      count += args.length;
      wide ||= args.some((value) => value > 0xff);
      if (count > maxRun) break;
      const bytes = (best[start]?.bytes ?? 0) + literalBytes(count, wide);
      if (bytes < choice.bytes) choice = { bytes, start };
    }
    best.push(choice);
  }
  const runs: Code[][] = [];
  for (let end = operations.length; end > 0; ) {
    const start = best[end]?.start ?? 0;
    const served = operations.slice(start, end);
    const numbers = served.toReversed().flatMap(({ args }) => args);
    runs.push([...(numbers.length ? [numbers.join(" ")] : []), ...served.map(({ word }) => word)]);
    end = start;
  }
  return runs.reverse().flat();
}
