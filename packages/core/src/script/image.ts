import {
  BLOCK_BYTES,
  CRC16_POLYNOMIAL,
  ERASED_BYTE,
  TABLE_SUBROUTINES,
} from "../generated/constants.ts";
import { MODELS } from "../generated/models.ts";
import { OP } from "../generated/opcodes.ts";
import type { Program, Subroutine } from "./types.ts";

const CRC_TABLE = /* @__PURE__ */ Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ CRC16_POLYNOMIAL : crc >> 1;
  return crc;
});

function subroutineTable(subroutines: readonly Subroutine[], unused: number): Uint8Array {
  const table = new Uint8Array(TABLE_SUBROUTINES * 2).fill(unused);
  const view = new DataView(table.buffer);
  for (const [index, { address }] of subroutines.slice(0, TABLE_SUBROUTINES).entries())
    view.setUint16(index * 2, address, true);
  return table;
}

function crc16(bytes: Uint8Array, initial: number): number {
  let crc = initial;
  for (let at = 0; at < bytes.length; at++)
    crc = (crc >> 8) ^ (CRC_TABLE[(crc ^ (bytes[at] as number)) & 0xff] as number);
  return crc;
}

/** Pololu's CRC takes the table with zeros for its unused entries, unlike the one in flash. */
export function scriptCrc(bytecode: Uint8Array, subroutines: readonly Subroutine[]): number {
  return crc16(bytecode, crc16(subroutineTable(subroutines, 0), 0));
}

/** The code as it is uploaded: with a QUIT after it, unless memory is exactly full. */
export function uploadedCode({ bytecode, model }: Program): Uint8Array {
  return bytecode.length < MODELS[model].scriptBytes
    ? Uint8Array.of(...bytecode, OP.QUIT)
    : bytecode;
}

/** The flash blocks of a program, in the order in which Pololu's software writes them. */
export function flashBlocks(program: Program): { block: number; data: Uint8Array }[] {
  const split = (bytes: Uint8Array, first: number): { block: number; data: Uint8Array }[] =>
    Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, index) => {
      const data = new Uint8Array(BLOCK_BYTES).fill(ERASED_BYTE);
      data.set(bytes.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES));
      return { block: first + index, data };
    });
  const table = subroutineTable(program.subroutines, ERASED_BYTE);
  return [
    ...split(table, MODELS[program.model].subroutineTableBlock),
    ...split(uploadedCode(program), 0),
  ];
}
