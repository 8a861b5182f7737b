import { OP } from "../generated/opcodes.ts";
import type { SourceMapEntry, SourceRange } from "./types.ts";

/** Writes instructions. Bytes past the capacity are counted but not kept. */
export class Emitter {
  readonly sourceMap: SourceMapEntry[] = [];
  readonly #bytes: Uint8Array;
  address = 0;
  /** The source of the first instruction that did not fit. */
  overflow: SourceRange | undefined;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  get bytecode(): Uint8Array {
    return this.#bytes.slice(0, this.address);
  }

  instruction(opcode: number, range: SourceRange, operandBytes = 0, end = range.end): void {
    const { address } = this;
    this.#bytes[address] = opcode;
    this.address += 1 + operandBytes;
    if (this.address > this.#bytes.length) this.overflow ??= range;
    else
      this.sourceMap.push({
        address,
        line: range.line,
        column: range.column,
        start: range.start,
        end,
      });
  }

  /** Writes an instruction that takes an address, and gives the place for `patch`. */
  jump(opcode: number, range: SourceRange): number {
    this.instruction(opcode, range, 2);
    return this.address - 2;
  }

  patch(at: number, value: number): void {
    this.#bytes[at] = value;
    this.#bytes[at + 1] = value >> 8;
  }

  /** Writes the first `count` values as one instruction, in the shortest form that holds them. */
  literals(values: readonly number[], count: number, first: SourceRange, end: number): void {
    let width = 1;
    for (let index = 0; index < count; index++) if ((values[index] as number) >> 8 !== 0) width = 2;
    let at = this.address + 1;
    if (count === 1) {
      this.instruction(width === 1 ? OP.LITERAL8 : OP.LITERAL, first, width, end);
    } else {
      this.instruction(width === 1 ? OP.LITERAL8_N : OP.LITERAL_N, first, 1 + count * width, end);
      this.#bytes[at++] = count * width;
    }
    for (let index = 0; index < count; index++, at += width) {
      if (width === 1) this.#bytes[at] = values[index] as number;
      else this.patch(at, values[index] as number);
    }
  }
}
