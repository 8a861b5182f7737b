import { CRC7_POLYNOMIAL } from "../generated/constants.ts";

/** The CRC byte for a whole packet as sent, with its start byte and device number. */
export function crc7(packet: Iterable<number>): number {
  let crc = 0;
  for (const byte of packet) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 1 ? crc ^ CRC7_POLYNOMIAL : crc) >> 1;
  }
  return crc;
}
