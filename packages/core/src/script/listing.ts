import { TABLE_SUBROUTINES } from "../generated/constants.ts";
import { splitLines } from "./tokens.ts";
import type { Program, SourceMapEntry } from "./types.ts";

const hex = (value: number, digits: number): string =>
  value.toString(16).toUpperCase().padStart(digits, "0");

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

/** The source of the instruction that covers an address, such as the program counter. */
export function sourceAt(
  { sourceMap, bytecode }: Program,
  address: number,
): SourceMapEntry | undefined {
  return address < bytecode.length
    ? sourceMap.findLast((entry) => entry.address <= address)
    : undefined;
}
