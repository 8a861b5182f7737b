import { MINI_SSC_START } from "../generated/commands.ts";
import { COMMAND_BIT, POLOLU_START } from "../generated/constants.ts";
import { crc7 } from "../protocol/crc7.ts";

/** Turns a compact packet into what one board is set up to receive. */
export function frame(packet: number[], deviceNumber: number | undefined, crc: boolean): number[] {
  const code = packet[0] as number;
  if (code === MINI_SSC_START) return packet;
  const framed =
    deviceNumber === undefined
      ? packet
      : [POLOLU_START, deviceNumber, code & ~COMMAND_BIT, ...packet.slice(1)];
  return crc ? [...framed, crc7(framed)] : framed;
}
