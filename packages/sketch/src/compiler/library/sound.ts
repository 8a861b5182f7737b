// `soundModule`: an object whose methods send a sound module's packets on TX.

import {
  checksummed,
  hearsBaudRate,
  isSerialModuleKind,
  type Packet,
  type PacketByte,
  packetBytes,
  SERIAL_MODULES,
  type SerialModule,
  type SerialModuleKind,
  volumeValue,
} from "@maestro-servo/show/internal";
import type { soundModule as declared, SoundPlayer } from "../../index.ts";
import * as b from "../build.ts";
import type { Context } from "../lower/context.ts";
import { type Argument, effect, numberIn, stringIn, typeOf, type Value } from "../lower/values.ts";
import { didYouMean, quote, refuse, type Span } from "../report.ts";
import type { Node, Variable } from "../tree.ts";
import { type Call, evaluateOnce, type FunctionEntry, libraryFunction } from "./call.ts";
import { requireMini } from "./signals.ts";

/** src/index.ts writes the kinds out, so that it imports no types. One that it lacks fails the type check here. */
export const MODULE_KINDS: Parameters<typeof declared>[0][] = Object.keys(
  SERIAL_MODULES,
) as SerialModuleKind[];

/** Pushes the bytes last first, so that the first is on top when sending starts. */
export const sendAll = (bytes: readonly (Node | number)[]): Node =>
  b.command(Array(bytes.length).fill("serial_send_byte"), ...bytes.toReversed());

/** Sends a packet whose value the board computes. `value` is not negative, and is read many times. */
function sendComputed(module: SerialModule, packet: Packet, value: Node): Node {
  const byteOf = (byte: PacketByte): Node => {
    if (typeof byte === "number") return b.number(byte);
    const whole = byte.startsWith("value") ? value : checksum();
    return b.mask(byte.endsWith("high") ? b.shiftRight(whole, 8) : whole, 0xff);
  };
  const checksum = (): Node => {
    const sum = checksummed(module, packet).map(byteOf).reduce(b.plus);
    return module.checksum?.sign === -1 ? b.negate(sum) : sum;
  };
  return sendAll(packet.map(byteOf));
}

/** Says which show's sound was started last, by a number from 1. It is 0 after the sketch's own `.play()`. */
export const lastSound = (cx: Context): Variable =>
  cx.cached(lastSound, () => cx.hiddenGlobal("last sound"));

/** Sends a play command's `packet`. If a race will need to know, also sets `lastSound` to `number`. */
export const startSound = (cx: Context, number: number, packet: Node): Node =>
  cx.plan.hasRacedSound ? b.block([b.set(lastSound(cx), b.number(number)), packet]) : packet;

function play(cx: Context, module: SerialModule, track: Argument): Value {
  const { maxTrack } = module.card;
  if (typeOf(track.value) !== "number") cx.wrongType(track, "a track's number");
  const known = numberIn(track.value);
  if (known !== undefined) {
    const message = `The ${module.title} has no track ${known}. Use a whole number from 1 to ${maxTrack}.`;
    if (!Number.isInteger(known) || known < 1 || known > maxTrack)
      refuse("bad-argument", track.at, message);
    cx.ownTracks.push([known, known]);
    return effect(startSound(cx, 0, sendAll(packetBytes(module, module.play, known))));
  }
  const code = cx.number(track);
  cx.ownTracks.push(b.rangeOf(code));
  // A number out of range sends nothing, since its bytes could name some other track.
  return effect(
    evaluateOnce(cx, code, (number) =>
      b.ifElse(
        b.both(b.compare(">=", number, 1), b.compare("<=", number, maxTrack)),
        startSound(cx, 0, sendComputed(module, module.play, b.withRange(number, [1, maxTrack]))),
      ),
    ),
  );
}

function stop(cx: Context, module: SerialModule, at: Span): Value {
  if (module.stop) return effect(sendAll(packetBytes(module, module.stop)));
  const message = `The ${module.title} has no command to stop, so this does nothing. Put a short silent track on its card, and play that.`;
  cx.report.warning("cannot-stop", at, message);
  return effect(b.NOTHING);
}

function setVolume(cx: Context, module: SerialModule, argument: Argument): Value {
  const level = cx.constantNumber(argument, "The volume", 'Choose between calls with "if".');
  if (level < 0 || level > 1)
    refuse("bad-argument", argument.at, `A volume is from 0 to 1, such as 0.5, and not ${level}.`);
  return effect(sendAll(packetBytes(module, module.volume, volumeValue(module, level))));
}

/** A sketch has one module, which `soundModule` has recorded before any of its methods is called. */
const moduleOf = (cx: Context): SerialModule => SERIAL_MODULES[cx.soundModule as SerialModuleKind];

export const PLAYER_METHODS = {
  play: libraryFunction({
    parameters: ["track"],
    doc: "Starts a track of the sound module's card, from 1.",
    lower: (cx, { args }) => play(cx, moduleOf(cx), args.track),
  }),
  stop: libraryFunction({
    parameters: [],
    doc: "Stops the sound.",
    lower: (cx, { at }) => stop(cx, moduleOf(cx), at),
  }),
  volume: libraryFunction({
    parameters: ["level"],
    doc: "Sets the volume, to a constant from 0 to 1.",
    lower: (cx, { args }) => setVolume(cx, moduleOf(cx), args.level),
  }),
} satisfies Record<keyof SoundPlayer, FunctionEntry>;

/** The name by which `callLibrary` finds a method. No import can have it. */
export const playerMethodName = (method: string): string => `player.${method}`;

const PLAYER: Value = {
  kind: "object",
  fields: new Map(
    Object.keys(PLAYER_METHODS).map((method) => [
      method,
      { kind: "builtin", name: playerMethodName(method) },
    ]),
  ),
};

export function soundModule(cx: Context, { at, args }: Call<"kind">): Value {
  requireMini(cx, "soundModule", at);
  cx.requireConstant(args.kind, "The kind of module", 'Write it out, as in "dfplayer".');
  const kind = stringIn(args.kind.value) ?? cx.wrongType(args.kind, 'a name such as "dfplayer"');
  if (!isSerialModuleKind(kind)) {
    const hint =
      didYouMean(kind, MODULE_KINDS) || ` The kinds are ${MODULE_KINDS.map(quote).join(", ")}.`;
    refuse("bad-argument", args.kind.at, `There is no sound module ${quote(kind)}.${hint}`);
  }
  if (cx.soundModule && cx.soundModule !== kind) {
    const message = `The board has one TX pin, and this sketch already uses ${quote(cx.soundModule)} there.`;
    refuse("bad-argument", args.kind.at, message);
  }
  cx.soundModule = kind;
  const module = SERIAL_MODULES[kind];
  const { settings } = cx.target;
  if (
    settings &&
    (settings.serialMode !== "uart-fixed" || !hearsBaudRate(module, settings.baudRate))
  ) {
    const message = `The ${module.title} will stay silent. In the settings, set the serial mode to UART with a fixed baud rate of ${module.baudRate}.`;
    cx.report.warning("sound-serial-mode", at, message);
  }
  return PLAYER;
}
