// The sound modules that a Mini can command on its TX pin, one row each. The sketch compiler and the
// project package both read this table. docs/sound.md lists the sources. No row has been tried on
// hardware.
import { isSameBaudRate } from "@maestro-servo/core/internal";

/** A constant byte, or the high or low byte of the command's value or of the packet's checksum. */
export type PacketByte = number | `${"value" | "checksum"}-${"high" | "low"}`;
export type Packet = readonly PacketByte[];

/** A sound module that a Mini can command on its TX pin. */
export type SerialModuleKind = "dfplayer" | "mp3-trigger" | "dy" | "wav-trigger";

export type SoundFormat = "mp3" | "wav" | "ogg";

/** What a module expects of the files on its card. */
export interface CardLayout {
  /** The path of a track's file, without its extension. */
  stem(track: number): string;
  maxTrack: number;
  formats: readonly SoundFormat[];
  /** The only kind of WAV file that plays. */
  wav?: { sampleRate: number; bits: number; channels: number };
  /** Tracks are numbered in the order that they were copied, whatever their names. */
  byCopyOrder?: boolean;
}

export interface SerialModule {
  title: string;
  baudRate: number;
  play: Packet;
  /** Undefined if the module has no safe way to stop. */
  stop: Packet | undefined;
  volume: Packet;
  /** The values of the volume command at the quietest and at the loudest. */
  volumeRange: readonly [number, number];
  /** The checksum is `sign` times the sum of the bytes from index `from` up to the checksum. */
  checksum?: { from: number; sign: 1 | -1 };
  /** The time after power-up before the module takes commands. */
  readyMs: number;
  /** The time to leave between two commands. */
  gapMs: number;
  card: CardLayout;
  /** The resistor between the Maestro's TX and the module's RX, if there is one. */
  seriesOhms?: number;
  supply: string;
  /** What must be set on the module itself. */
  preparation?: string;
}

const VALUE = ["value-high", "value-low"] as const;
const digits = (track: number, count: number): string => String(track).padStart(count, "0");

const dfplayerPacket = (command: number): Packet => [
  ...[0x7e, 0xff, 0x06, command, 0x00],
  ...VALUE,
  "checksum-high",
  "checksum-low",
  0xef,
];

/** For a module whose vendor gives no start-up time. It allows for reading a card. */
const ASSUMED_READY_MS = 2000;

export const SERIAL_MODULES: Readonly<Record<SerialModuleKind, SerialModule>> = {
  dfplayer: {
    title: "DFPlayer Mini",
    baudRate: 9600,
    play: dfplayerPacket(0x12),
    stop: dfplayerPacket(0x16),
    volume: dfplayerPacket(0x06),
    volumeRange: [0, 30],
    checksum: { from: 1, sign: -1 },
    readyMs: 3000,
    gapMs: 100,
    card: { stem: (track) => `MP3/${digits(track, 4)}`, maxTrack: 9999, formats: ["mp3", "wav"] },
    seriesOhms: 1000,
    supply: "its own 5 V supply",
  },
  "mp3-trigger": {
    title: "MP3 Trigger",
    baudRate: 38_400,
    play: [0x74, "value-low"],
    // Its start/stop command restarts a track that has already ended.
    stop: undefined,
    volume: [0x76, "value-low"],
    volumeRange: [64, 0],
    readyMs: ASSUMED_READY_MS,
    gapMs: 0,
    card: { stem: (track) => digits(track, 3), maxTrack: 255, formats: ["mp3"] },
    supply: "its own supply",
  },
  dy: {
    title: "DY-SV5W",
    baudRate: 9600,
    play: [0xaa, 0x07, 0x02, ...VALUE, "checksum-low"],
    stop: [0xaa, 0x04, 0x00, "checksum-low"],
    volume: [0xaa, 0x13, 0x01, "value-low", "checksum-low"],
    volumeRange: [0, 30],
    checksum: { from: 0, sign: 1 },
    readyMs: ASSUMED_READY_MS,
    gapMs: 0,
    card: {
      stem: (track) => digits(track, 5),
      maxTrack: 9999,
      formats: ["mp3", "wav"],
      byCopyOrder: true,
    },
    seriesOhms: 1000,
    supply: "its own 5 V supply",
    preparation: "Set CON3 on, and CON1 and CON2 off.",
  },
  "wav-trigger": {
    title: "WAV Trigger",
    baudRate: 57_600,
    play: [0xf0, 0xaa, 0x08, 0x03, 0x00, "value-low", "value-high", 0x55],
    stop: [0xf0, 0xaa, 0x05, 0x04, 0x55],
    volume: [0xf0, 0xaa, 0x07, 0x05, "value-low", "value-high", 0x55],
    volumeRange: [-70, 4],
    readyMs: 1000,
    gapMs: 0,
    card: {
      stem: (track) => digits(track, 3),
      maxTrack: 2048,
      formats: ["wav"],
      wav: { sampleRate: 44_100, bits: 16, channels: 2 },
    },
    supply: "its own 6 to 12 V supply",
  },
};

export const isSerialModuleKind = (kind: unknown): kind is SerialModuleKind =>
  typeof kind === "string" && Object.hasOwn(SERIAL_MODULES, kind);

/** The value of the volume command for a level from 0 to 1. */
export function volumeValue({ volumeRange: [quiet, loud] }: SerialModule, level: number): number {
  return Math.round(quiet + level * (loud - quiet));
}

/** The bytes that a packet's checksum adds up. */
export function checksummed({ checksum }: SerialModule, packet: Packet): Packet {
  const end = packet.findIndex((byte) => String(byte).startsWith("checksum"));
  return checksum ? packet.slice(checksum.from, end) : [];
}

export function packetBytes(module: SerialModule, packet: Packet, value = 0): number[] {
  const byteOf = (byte: PacketByte, checksum = 0): number => {
    if (typeof byte === "number") return byte;
    const whole = byte.startsWith("value") ? value : checksum;
    return (byte.endsWith("high") ? whole >> 8 : whole) & 0xff;
  };
  const sum = checksummed(module, packet).reduce((all: number, byte) => all + byteOf(byte), 0);
  return packet.map((byte) => byteOf(byte, sum * (module.checksum?.sign ?? 1)));
}

export const hearsBaudRate = ({ baudRate }: SerialModule, sent: number): boolean =>
  isSameBaudRate(sent, baudRate);
