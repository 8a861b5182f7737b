// Says why a board dropped bytes, where no recogniser has found the mistake behind them.

import { ERROR_FLAGS, MODELS } from "@maestro-servo/core";
import { encodeCommand, hexBytes } from "@maestro-servo/core/internal";
import {
  COMMAND_BIT,
  COMMAND_DECODERS,
  type Command,
  EIGHT_BIT_NEUTRAL,
  FOREIGN_START,
  MINI_SSC_START,
  POLOLU_START,
} from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { DropReason } from "../board/parser.ts";
import type { Explanation } from "./events.ts";
import { commandByte, firstPacket, frameLike, headerLength, targetsOf } from "./packets.ts";

type Found = Omit<Explanation, "length">;
type Explain = (bytes: number[], settings: Settings) => Found;

/** Pololu's older servo controllers take `80 01 04 servo high low`, with a position in half-µs. */
const OLD_SET_POSITION = [FOREIGN_START, 0x01, 0x04];
const DIGIT_ZERO = 0x30;

const commandOf = (bytes: number[]): Command | undefined =>
  COMMAND_DECODERS.get(commandByte(bytes))?.decode(bytes.slice(headerLength(bytes)));

/** A guess at what was meant, if the board would carry it out. */
function checked(sent: number[], compact: number[], settings: Settings): number[] | undefined {
  return firstPacket(frameLike(sent, compact, settings), settings)?.bytes;
}

const toCompact = (bytes: number[], { crc }: Settings): number[] => [
  commandByte(bytes),
  ...bytes.slice(headerLength(bytes), crc ? -1 : undefined),
];

const olderProtocol: Explain = (bytes, settings) => {
  const [channel = 0, high = 0, low] = bytes.slice(OLD_SET_POSITION.length);
  const isPosition = low !== undefined && OLD_SET_POSITION.every((byte, n) => bytes[n] === byte);
  const target = 2 * ((high << 7) | (low ?? 0));
  const isUsable = isPosition && settings.channels[channel] && target < 1 << 14;
  return {
    code: "other-protocol",
    message:
      "The board ignored this packet. One that starts with 80 is in the protocol of Pololu's older serial servo and motor controllers, which a Maestro does not speak. Use Set Target, with a target in quarter-µs.",
    meant: isUsable
      ? checked(bytes, encodeCommand({ name: "setTarget", channel, target }), settings)
      : undefined,
  };
};

const otherDevice: Explain = (bytes, settings) => {
  const { deviceNumber, miniSscOffset, channels } = settings;
  const [start, address = 0] = bytes;
  if (start === FOREIGN_START) return olderProtocol(bytes, settings);
  if (start === MINI_SSC_START) {
    const message = `The board ignored this Mini SSC packet, which is for address ${address}. With its Mini SSC offset of ${miniSscOffset}, this board has addresses ${miniSscOffset} to ${miniSscOffset + channels.length - 1}.`;
    const meant = firstPacket(bytes.with(1, address + miniSscOffset), settings)?.bytes;
    return { code: "other-device", message, meant };
  }
  const isHexMixUp = address.toString(16) === `${deviceNumber}`;
  const hint = isHexMixUp ? ` In hex, ${deviceNumber} is 0x${hexBytes([deviceNumber])}.` : "";
  return {
    code: "other-device",
    message: `The board ignored this packet, which is for device ${address}. This board is device ${deviceNumber}.${hint}`,
    meant: readdress(bytes, settings),
  };
};

/** The same packet with this board's device number, and its CRC if that is on. */
function readdress(bytes: number[], settings: Settings): number[] | undefined {
  const packet = firstPacket(bytes.with(1, settings.deviceNumber), { ...settings, crc: false });
  return packet && frameLike(bytes, toCompact(packet.bytes, { ...settings, crc: false }), settings);
}

const unknownCommand: Explain = (bytes, settings) => {
  const code = commandByte(bytes);
  const command = commandOf(bytes);
  if (code === MINI_SSC_START)
    return { code: "bad-header", message: "A Mini SSC packet takes no AA and no device number." };
  if (!command) {
    const message = `A Maestro has no command ${hexBytes([code])}. It may be for another Pololu controller, such as a Jrk or a Simple Motor Controller, or a data byte above 7F, or a sign of a wrong baud rate.`;
    return { code: "unknown-command", message };
  }
  const packet = firstPacket(bytes, { ...settings, model: "mini24" });
  const singles = (packet ? targetsOf(packet.command) : []).flatMap((each) =>
    frameLike(bytes, encodeCommand({ name: "setTarget", ...each }), settings),
  );
  const advice =
    command.name === "setMultipleTargets" ? " Send one Set Target for each channel." : "";
  const title = command.name.replace(/[A-Z]/g, " $&").replace("set", "Set").replace("Pwm", "PWM");
  return {
    code: "mini-only",
    message: `Only the Mini Maestros have ${title}, and this is a ${MODELS[settings.model].name}.${advice}`,
    meant: singles.length > 0 ? singles : undefined,
  };
};

const badArgument: Explain = (bytes, settings) => {
  const command = commandOf(bytes) as Command;
  const { name, channels } = MODELS[settings.model];
  if (command.name === "miniSscSetTarget") {
    const max = 2 * EIGHT_BIT_NEUTRAL;
    const message = `A Mini SSC value is from 0 to ${max}, not ${command.value}.`;
    return { code: "bad-value", message, meant: bytes.with(2, max) };
  }
  const range = `The ${name} has channels 0 to ${channels - 1}`;
  if (command.name === "setMultipleTargets") {
    const message = `${range}, and ${command.targets.length} targets from channel ${command.firstChannel} go past the last. The count comes first, and then the first channel.`;
    return { code: "bad-channel", message };
  }
  const { channel } = command as { channel: number };
  const digit = channel - DIGIT_ZERO;
  if (digit >= 0 && digit <= 9) {
    const message = `The channel was sent as the text "${digit}", which is the byte ${channel}. ${range}.`;
    const meant = checked(bytes, toCompact(bytes, settings).with(1, digit), settings);
    return { code: "text", message, meant };
  }
  const hint = channel === channels ? " Channels count from 0." : "";
  return { code: "bad-channel", message: `${range}, and no channel ${channel}.${hint}` };
};

function incomplete(bytes: number[], { crc }: Settings, outcome: string): Found {
  const command = bytes.length >= headerLength(bytes) ? commandOf(bytes) : undefined;
  if (bytes.length === 1 && bytes[0] === POLOLU_START) {
    const message = `AA starts a Pololu protocol packet, ${outcome}. On its own it is right only once, as the first byte, for a board that detects the baud rate.`;
    return { code: "incomplete", message };
  }
  if (!command) return { code: "incomplete", message: `This packet has no command, ${outcome}.` };
  const start = headerLength(bytes);
  const data = COMMAND_DECODERS.get(commandByte(bytes))?.length(bytes.slice(start)) ?? 0;
  const needed = start + data + Number(crc && bytes[0] !== MINI_SSC_START);
  const message = `This ${command.name} packet has only ${bytes.length} of its ${needed} bytes, ${outcome}. Check the length that is written, which a zero byte cuts short in a C string, and that no data byte is above ${hexBytes([COMMAND_BIT - 1])}.`;
  return { code: "incomplete", message };
}

const stray: Explain = (bytes) =>
  bytes.length > 4 && bytes.slice(0, 5).every((byte) => byte === 0)
    ? {
        code: "zero-bytes",
        message:
          "These zero bytes are outside any packet. In Python, write(0x84) and bytes(0x84) give 132 zeros: use bytes([0x84]). Otherwise, check the length that is written.",
      }
    : {
        code: "stray-bytes",
        message:
          "These bytes are outside any packet. A packet starts with a command byte, from 80 up, and has a fixed length. Check the length of the one before.",
      };

/** The reasons that need an explanation. `unfinished` is a packet whose end has not come. */
export type Trouble = Exclude<DropReason, "baud-byte"> | "unfinished";

export const EXPLAIN_DROPPED: Record<Trouble, Explain> = {
  stray,
  skipped: stray,
  "other-device": otherDevice,
  "unknown-command": unknownCommand,
  "bad-argument": badArgument,
  "cut-short": (bytes, settings) =>
    incomplete(bytes, settings, "and the next command byte cut it short"),
  unfinished: (bytes, settings) =>
    incomplete(bytes, settings, "and the board is still waiting for the rest"),
  "bad-crc": () => ({ code: "wrong-crc", message: ERROR_FLAGS["serial-crc"].doc }),
  "wrong-baud": () => ({
    code: "serial-signal",
    message: `The bytes came at another baud rate than the board's. ${ERROR_FLAGS["serial-signal"].cure}`,
  }),
  "awaiting-baud": (bytes) => ({
    code: "awaiting-baud",
    message:
      "The board ignored these bytes. In serial mode uart-detect, it waits for the byte AA, from which it detects the baud rate.",
    meant: (bytes[0] as number) >= COMMAND_BIT ? [POLOLU_START, ...bytes] : undefined,
  }),
  "wrong-port": (_, { serialMode }) => ({
    code: "wrong-port",
    message: `The board ignored these bytes. In serial mode ${serialMode}, it takes no commands from this port. For the USB Command Port, set the serial mode to dual-port.`,
  }),
};
