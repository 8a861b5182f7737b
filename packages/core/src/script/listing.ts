import { TABLE_SUBROUTINES } from "../generated/constants.ts";
import { hex } from "../support/format.ts";
import { Diagnostics } from "./diagnostics.ts";
import { splitLines } from "./tokens.ts";
import type { Program, SourceMapEntry } from "./types.ts";

/** The listing that Pololu's compiler writes: each source line with its address and bytes. */
export function formatListing({ source, bytecode, sourceMap, subroutines }: Program): string {
  let next = 0;
  const address = (): number => sourceMap[next]?.address ?? bytecode.length;
  const lines = splitLines(source).map((text, index) => {
    const start = address();
    while (sourceMap[next]?.line === index + 1) next++;
    const bytes = Array.from(bytecode.subarray(start, address()), (byte) => hex(byte, 2)).join("");
    return `${hex(start, 4)}: ${bytes.padEnd(20)} -- ${text}`;
  });
  const table = subroutines.map(({ name, address }, number) => {
    const numbers =
      number < TABLE_SUBROUTINES
        ? `${hex(number, 2)}  ${String(number).padStart(3, "0")}`
        : "--  ---";
    return `${numbers}     ${hex(address, 4)}    ${name}`;
  });
  return [...lines, "", "Subroutines:", "Hex Decimal Address Name", ...table, ""].join("\n");
}

/** One error for text that is a listing, in place of one for each of its words. */
export function pastedListing(source: string): Diagnostics | undefined {
  const match = /^([ \t]*)[\dA-F]{4}:[ \t\xa0]+(?:[\dA-F]+[ \t\xa0]*)?--(?!\S)/im.exec(source);
  if (!match) return undefined;
  const report = new Diagnostics(source);
  const { 0: text, 1: indent = "", index } = match;
  report.error(
    "nothing-to-run",
    {
      line: splitLines(source.slice(0, index)).length,
      column: indent.length + 1,
      start: index + indent.length,
      end: index + text.length,
    },
    'This is a compiled listing, not a script. The script is what follows "--" on each line: keep only that, and leave out the table of subroutines.',
  );
  return report;
}

/** The source of the instruction that covers an address, such as the program counter. */
export function sourceAt(
  { sourceMap, bytecode }: Program,
  address: number,
): SourceMapEntry | undefined {
  if (!(address < bytecode.length)) return undefined;
  let [low, high] = [0, sourceMap.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sourceMap[middle] as SourceMapEntry).address <= address) low = middle + 1;
    else high = middle;
  }
  return sourceMap[low - 1];
}
