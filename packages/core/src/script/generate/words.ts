// Generated script before it becomes text. Sequences, fitted shows and sketches all build lists of
// these words, and this file is the only place that knows what a list costs in bytes.

/**
 * A number, a built-in word, a `label:`, a `goto label`, or a call. A call is the subroutine's name,
 * or any object that stands for the subroutine.
 */
export type Word<Callee extends object = never> = number | string | Callee;

/** A word with its arguments, which leaves the stack as it found it. */
export interface WordWithArgs<Callee extends object = never> {
  word: string | Callee;
  args: readonly number[];
}

/** An opcode and a 16-bit address. */
const JUMP_BYTES = 3;
const BLOCK_BYTES = new Map([
  ["begin", 0],
  ["endif", 0],
  ["if", JUMP_BYTES],
  ["else", JUMP_BYTES],
  ["while", JUMP_BYTES],
  ["repeat", JUMP_BYTES],
]);

export const isByte = (value: number): boolean => value >> 8 === 0;

/** The bytes of adjacent numbers, which compile to one instruction. `wide` if any is not a byte. */
export const literalBytes = (count: number, wide: boolean): number =>
  count === 0 ? 0 : (count === 1 ? 1 : 2) + count * (wide ? 2 : 1);

function wordBytes(word: string): number {
  if (word.endsWith(":")) return 0;
  return BLOCK_BYTES.get(word) ?? (word.startsWith("goto ") ? JUMP_BYTES : 1);
}

/** Whether the next word always runs after this one, and no jump lands on it. */
export const isStraightLine = (word: string): boolean =>
  wordBytes(word) === 1 && word !== "return" && word !== "quit";

/**
 * The bytes that words compile to. The compiler gives no size for a script that is too large, which
 * is when the size is most wanted. `farCalls` are the subroutines past the board's table.
 */
export function sizeOfWords<Callee extends object>(
  words: Iterable<Word<Callee>>,
  farCalls?: ReadonlySet<string | Callee>,
): number {
  let bytes = 0;
  let numbers = 0;
  let wide = false;
  for (const word of words) {
    if (typeof word === "number") {
      numbers++;
      wide ||= !isByte(word);
      continue;
    }
    bytes += literalBytes(numbers, wide);
    bytes += farCalls?.has(word) ? JUMP_BYTES : typeof word === "string" ? wordBytes(word) : 1;
    numbers = 0;
    wide = false;
  }
  return bytes + literalBytes(numbers, wide);
}

/** The words in order, with all their arguments pushed first by one instruction. */
export function gatherArguments<Callee extends object = never>(
  operations: readonly WordWithArgs<Callee>[],
): Word<Callee>[] {
  const words: Word<Callee>[] = [];
  for (const { args } of operations.toReversed()) words.push(...args);
  for (const { word } of operations) words.push(word);
  return words;
}

/** Words as indented lines of text, each no longer than `width` unless one word is. */
export function formatWords(words: readonly Word[], width: number): string {
  const rows: string[] = [];
  for (const word of words.map(String)) {
    const last = rows.at(-1);
    if (last !== undefined && last.length + word.length < width)
      rows[rows.length - 1] = `${last} ${word}`;
    else rows.push(word);
  }
  return rows.map((row) => `  ${row}\n`).join("");
}

/** The words that give each channel a target from the stack. The last channel's target is on top. */
export const setTargetsFromStack = (channels: readonly number[]): Word[] =>
  channels.toReversed().flatMap((channel) => [channel, "servo"]);
