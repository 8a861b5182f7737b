const MAX_CANDIDATES = 2000;
const MAX_LENGTH = 40;

/** Insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (previous[j] as number) + 1,
        (row[j - 1] as number) + 1,
        (previous[j - 1] as number) + Number(a[i - 1] !== b[j - 1]),
        swapped ? (older[j - 2] as number) + 1 : Infinity,
      );
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length] as number;
}

/** The candidate that `word` is most likely a slip for. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_LENGTH) return undefined;
  let best: string | undefined;
  let limit = word.length > 4 ? 2 : 1;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MAX_CANDIDATES) break;
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word, candidate);
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best;
}

/** Words from Forth, C and the guide's own slips, and what the Maestro calls them. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  "+": "PLUS",
  ADD: "PLUS",
  "-": "MINUS",
  SUBTRACT: "MINUS",
  "*": "TIMES",
  MULTIPLY: "TIMES",
  "/": "DIVIDE",
  "%": "MOD",
  "=": "EQUALS",
  "==": "EQUALS",
  "!=": "NOT_EQUALS",
  "<": "LESS_THAN",
  ">": "GREATER_THAN",
  AND: "LOGICAL_AND",
  OR: "LOGICAL_OR",
  NOT: "LOGICAL_NOT",
  THEN: "ENDIF",
  AGAIN: "REPEAT",
  SLEEP: "DELAY",
  WAIT: "DELAY",
  ACCEL: "ACCELERATION",
  "//": "#",
};
