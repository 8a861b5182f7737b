// Recognises a right packet that was changed on its way out, or framed wrongly.

import { encodeCommand, hexBytes } from "@maestro-servo/core/internal";
import { COMMAND_BIT, crc7, MINI_SSC_START, POLOLU_START } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { Explanation, ProblemCode } from "./events.ts";
import { asBytes, asText, firstPacket, headerLength, isPlausible, startsWith } from "./packets.ts";

/**
 * A mistake as a pair of opposite functions. It is recognised when `undo` turns the bytes into a
 * plausible packet, from which `make` gives the same bytes again.
 */
interface Mistake {
  code: ProblemCode;
  message: string;
  undo(bytes: number[], settings: Settings): number[];
  make(packet: number[]): number[];
}

const replacing =
  (pattern: RegExp, replacement: (found: string) => string) =>
  (bytes: number[]): number[] =>
    asBytes(asText(bytes).replace(pattern, replacement));

const withCommandBit = (bytes: number[], at: number): number[] =>
  bytes.map((byte, index) => (index === at ? byte | COMMAND_BIT : byte));
const withoutCommandBit = (bytes: number[], at: number): number[] =>
  bytes.map((byte, index) => (index === at ? byte & ~COMMAND_BIT : byte));

const wideIntegers = (size: number): Mistake => ({
  code: "wide-integers",
  message: `Each byte was sent as an integer of ${size} bytes. Make the array one of bytes, such as uint8_t.`,
  undo: (bytes) => bytes.filter((_, index) => index % size === 0),
  // A packet that ends in zeros may just have been sent with a length that is too large.
  make: (packet) =>
    packet.at(-1) === 0 ? [] : packet.flatMap((byte) => [byte, ...Array(size - 1).fill(0)]),
});

const MISTAKES: readonly Mistake[] = [
  {
    code: "text-encoding",
    message:
      "The packet was sent as UTF-8 text, which turns each byte from 0x80 up into two. Send bytes, not a string: bytes([0x84, …]) in Python, with no encode(), or Buffer.from([0x84, …]) in Node.",
    undo: replacing(/[\xc2\xc3][\x80-\xbf]/g, (pair) =>
      new TextDecoder().decode(Uint8Array.from(asBytes(pair))),
    ),
    make: (packet) => [...new TextEncoder().encode(asText(packet))],
  },
  {
    code: "line-ending",
    message:
      "The port turned the data byte 0A into 0D 0A, as if it ended a line. Open the port in raw mode: stty raw -echo.",
    undo: replacing(/\r\n/g, () => "\n"),
    make: replacing(/\n/g, () => "\r\n"),
  },
  ...[2, 4, 8].map(wideIntegers),
  {
    code: "bad-header",
    message:
      "In the Pololu protocol, the command byte after the device number has its top bit cleared. With the bit set, it cuts the packet short and starts a compact packet.",
    undo: (bytes) => (bytes[0] === POLOLU_START ? withoutCommandBit(bytes, 2) : []),
    make: (packet) => withCommandBit(packet, 2),
  },
  {
    code: "bad-header",
    message: "This Pololu protocol packet lacks its first byte, AA.",
    undo: (bytes) => [POLOLU_START, ...bytes],
    make: (packet) => packet.slice(1),
  },
  {
    code: "bad-header",
    message:
      "The command byte has its top bit cleared, which is right only after AA and a device number. On its own, the packet is data outside any packet.",
    // Letters and punctuation would pass for the commands that have no arguments.
    undo: (bytes) =>
      (bytes[0] as number) < 0x20 && bytes[1] !== undefined ? withCommandBit(bytes, 0) : [],
    make: (packet) => withoutCommandBit(packet, 0),
  },
  {
    code: "text-encoding",
    message:
      'The packet was sent as ASCII text, which turns each byte from 0x80 up into "?". Write an array of bytes, not a string.',
    // The command byte is lost, so only the commonest command is tried.
    undo: (bytes) =>
      bytes.with(0, encodeCommand({ name: "setTarget", channel: 0, target: 0 })[0] as number),
    make: replacing(/[\x80-\xff]/g, () => "?"),
  },
];

/** A packet that lacks a zero byte, `index` bytes into its data. */
const zeroLost = (index: number, part: string): Mistake => ({
  code: "zero-byte-lost",
  message: `The packet is one byte short, and makes sense with a zero as ${part}. A value always takes two bytes. A C string ends at a zero byte and a shell variable drops it, so write an array with its length.`,
  undo: (bytes) => bytes.toSpliced(headerLength(bytes) + index, 0, 0),
  make: (packet) => (packet.length > 3 ? packet.toSpliced(headerLength(packet) + index, 1) : []),
});

/** These leave a packet too short, so they are tried only on the bytes of one packet. */
const OMISSIONS: readonly Mistake[] = [
  zeroLost(2, "the value's high half"),
  zeroLost(0, "the channel"),
  zeroLost(1, "the value's low half"),
  {
    code: "bad-header",
    message:
      "The device number is missing after AA, so the board took the command for a device number and ignored the packet.",
    undo: (bytes, { deviceNumber }) =>
      bytes[0] === POLOLU_START ? bytes.toSpliced(1, 0, deviceNumber) : [],
    make: (packet) => packet.toSpliced(1, 1),
  },
];

function recognise(
  mistakes: readonly Mistake[],
  bytes: number[],
  settings: Settings,
): Explanation | undefined {
  for (const { code, message, undo, make } of mistakes) {
    const packet = firstPacket(undo(bytes, settings), settings);
    if (!packet || !isPlausible(packet, settings)) continue;
    const wrong = make(packet.bytes);
    if (wrong.length > 0 && startsWith(bytes, wrong) && `${wrong}` !== `${packet.bytes}`)
      return { code, message, length: wrong.length, meant: packet.bytes };
  }
  return undefined;
}

export const mangledPacket = (bytes: number[], settings: Settings): Explanation | undefined =>
  recognise(MISTAKES, bytes, settings);

export function shortenedPacket(packet: number[], settings: Settings): Explanation | undefined {
  const found = recognise(OMISSIONS, packet, settings);
  return found?.length === packet.length ? found : undefined;
}

/** A packet that is right but for its CRC: with one where none is wanted, or the reverse. */
export function crcMistake(bytes: number[], settings: Settings): Explanation | undefined {
  const packet = firstPacket(bytes, { ...settings, crc: false })?.bytes;
  if (!packet) return undefined;
  const { length } = packet;
  const right = crc7(packet);
  const sent = bytes[length];
  if (!settings.crc || packet[0] === MINI_SSC_START) {
    if (sent !== right) return undefined;
    const advice = settings.crc
      ? "a Mini SSC packet never has one"
      : "CRC is off on this board. Turn the crc setting on, or leave the byte out";
    const message = `The last byte is the packet's CRC, but ${advice}.`;
    return { code: "unexpected-crc", message, length: length + 1, meant: packet };
  }
  if (sent === right) return undefined;
  const meant = [...packet, right];
  if (sent === undefined || sent >= COMMAND_BIT) {
    const message = `CRC is on, and this packet has no CRC byte, so the board did not carry it out. Add ${hexBytes([right])}, or turn the crc setting off.`;
    return { code: "missing-crc", message, length, meant };
  }
  const covered = packet[0] === POLOLU_START ? ", with AA and the device number" : "";
  const message = `The CRC byte is wrong, so the packet was dropped: it is ${hexBytes([sent])} and should be ${hexBytes([right])}. The CRC-7 covers every byte of the packet as it is sent${covered}.`;
  return { code: "wrong-crc", message, length: length + 1, meant };
}
