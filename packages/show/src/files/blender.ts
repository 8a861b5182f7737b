import { MaestroError } from "@maestro-servo/core";
import { isRecord } from "@maestro-servo/core/internal";
import { MAX_CHANNELS, MAX_PULSE_US, MIN_PULSE_US } from "@maestro-servo/core/protocol";
import { SHOW_LIMITS } from "../model/limits.ts";
import { simplify } from "../model/simplify.ts";
import { quote, roundOff } from "../model/text.ts";
import type { ServoKey, ShowWarning } from "../model/types.ts";
import { badFile, type Imported } from "./import.ts";

/** Two of a file's values, and the pulse widths that they stand for. Either pair may run backwards. */
export interface ValueRange {
  from: readonly [number, number];
  toUs: readonly [number, number];
}

/** The frames at which a servo's value is given. */
type Changes = Map<string, { frame: number; value: number }[]>;

const USUAL_US = { min: 500, max: 2500 };
/** The add-on's default, in a PCA9685's counts. */
const USUAL_COUNTS = { min: 150, max: 600 };
const USUAL_DEGREES = { min: 0, max: 180 };

/** If `error` says that a Blender export needs a range, a range that suits the export's values. */
export const suggestedRange = (error: unknown): ValueRange | undefined =>
  (error as { suggestedRange?: ValueRange } | undefined)?.suggestedRange;

export const isBlender = (json: Record<string, unknown>): boolean =>
  "positions" in json || ("fps" in json && ("pulses" in json || "servos" in json));

/** The `.bin` export is frames that end in a line feed. A position is `<`, an id, two bytes and `>`. */
const BINARY_START = /^\n*<[\s\S]{3}>(?:\n*<[\s\S]{3}>|\n*$)/;

/** Refuses the add-on's `.h` and `.bin` exports, and says which export to use. */
export function refuseOtherBlenderExport(input: string | Uint8Array, text: string): void {
  const head =
    typeof input === "string"
      ? input.slice(0, 4096)
      : String.fromCharCode(...input.subarray(0, 4096));
  const isHeader =
    !/^\s*[[{<]/.test(text) &&
    /Blender Servo Animation|\bANIMATION_DATA\s*\[/.test(text.slice(0, 4096));
  if (!isHeader && !BINARY_START.test(head)) return;
  throw badFile(
    `This is Blender Servo Animation's ${isHeader ? "Arduino header (.h)" : "binary (.bin)"} export, which is not read. In Blender, export the animation as JSON (.json) instead.`,
  );
}

export function readBlender(
  json: Record<string, unknown>,
  range: ValueRange | undefined,
): Imported {
  const { fps, frames: stated, scene, file } = json;
  if (typeof fps !== "number" || !(fps >= 0.01 && fps <= 1000))
    throw badFile(`The Blender export's fps must be a number up to 1000, but is ${quote(fps)}.`);
  const { changes, frames } = readPositions(json.positions ?? json.pulses ?? json.servos);
  if (changes.size > SHOW_LIMITS.channels)
    throw badFile(`The file has more servos than the limit of ${SHOW_LIMITS.channels}.`);
  const warnings: ShowWarning[] = [];
  if (typeof stated === "number" && stated !== frames)
    warnings.push({
      code: "frame-count",
      message: `The file says that it has ${stated} frames, but has ${frames}.`,
    });
  const toUs = converter(changes, range);
  const timeOf = (frame: number): number => roundOff((frame * 1000) / fps);
  const idsAreChannels = [...changes.keys()].every(
    (id) => /^(0|[1-9]\d?)$/.test(id) && Number(id) < MAX_CHANNELS,
  );
  const sources = [...changes.keys()].map((id, index) => ({
    id,
    name: /^\d+$/.test(id) ? `Servo ${id}` : id,
    type: "servo" as const,
    channel: idsAreChannels ? Number(id) : index,
  }));
  sources.sort((a, b) => a.channel - b.channel);
  const tracks = sources.map(({ id, name, type, channel }) => {
    const keys: ServoKey[] = [];
    let last = -1;
    for (const { frame, value } of changes.get(id) ?? []) {
      const held = keys.at(-1);
      if (held && frame > last + 1) keys.push({ timeMs: timeOf(frame - 1), us: held.us });
      keys.push({ timeMs: timeOf(frame), us: toUs(value) });
      last = frame;
    }
    return { type, channel, name, keys: simplify(keys, 0) };
  });
  const name = [scene, file, "Scene"].find((each) => typeof each === "string" && each) as string;
  return { shows: [{ name, lengthMs: timeOf(frames), tracks }], sources, warnings };
}

/** The add-on writes an object for each frame. Its early releases wrote a list for each bone. */
function readPositions(positions: unknown): { changes: Changes; frames: number } {
  const changes: Changes = new Map();
  let frames = 0;
  const add = (id: string, frame: number, given: unknown): void => {
    const value = typeof given === "string" && given.trim() ? Number(given) : given;
    if (typeof value !== "number" || !Number.isFinite(value))
      throw badFile(
        `In frame ${frame}, servo ${quote(id)} must be a number, but is ${quote(given)}.`,
      );
    if (!changes.has(id)) changes.set(id, []);
    changes.get(id)?.push({ frame, value });
  };
  if (Array.isArray(positions)) {
    frames = positions.length;
    for (const [frame, values] of positions.entries()) {
      if (!isRecord(values))
        throw badFile(`Frame ${frame} must be an object, but is ${quote(values)}.`);
      for (const [id, value] of Object.entries(values)) add(id, frame, value);
    }
  } else if (isRecord(positions)) {
    for (const [id, servo] of Object.entries(positions)) {
      const values = isRecord(servo) ? servo.positions : servo;
      if (!Array.isArray(values)) throw badFile(`Servo ${quote(id)} has no list of positions.`);
      frames = Math.max(frames, values.length);
      for (const [frame, value] of values.entries()) add(id, frame, value);
    }
  }
  if (changes.size === 0) throw badFile("The Blender export has no servo positions.");
  return { changes, frames };
}

function converter(changes: Changes, range: ValueRange | undefined): (value: number) => number {
  const values = [...changes.values()].flat();
  const min = values.reduce((least, { value }) => Math.min(least, value), Infinity);
  const max = values.reduce((most, { value }) => Math.max(most, value), -Infinity);
  if (range === undefined) {
    if (min >= USUAL_US.min && max <= USUAL_US.max && max > USUAL_COUNTS.max)
      return (value) => value;
    const isDegrees = min >= USUAL_DEGREES.min && max <= USUAL_DEGREES.max;
    const usual = isDegrees ? USUAL_DEGREES : USUAL_COUNTS;
    const note = isDegrees ? "degrees" : "(the add-on's default)";
    const error = new MaestroError(
      "invalid-argument",
      `The file has no unit, and its values, ${min} to ${max}, ${isDegrees ? "look like degrees" : "may not be µs"}. Give a range that says what they stand for, such as ${usual.min} to ${usual.max} ${note} for 1000 to 2000 µs.`,
    );
    const suggested: ValueRange = { from: [usual.min, usual.max], toUs: [1000, 2000] };
    throw Object.assign(error, { suggestedRange: suggested });
  }
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite);
  if (!isPair(range?.from) || !isPair(range.toUs) || range.from[0] === range.from[1]) {
    throw new MaestroError(
      "invalid-argument",
      "range must have two different values of the file and their µs, such as { from: [150, 600], toUs: [1000, 2000] }.",
    );
  }
  const { from, toUs } = range;
  const convert = (value: number): number =>
    roundOff(toUs[0] + ((value - from[0]) * (toUs[1] - toUs[0])) / (from[1] - from[0]));
  const wild = [min, max].find(
    (value) => !(convert(value) >= MIN_PULSE_US && convert(value) <= MAX_PULSE_US),
  );
  if (wild === undefined) return convert;
  throw new MaestroError(
    "invalid-argument",
    `With that range, the file's value ${wild} is ${convert(wild)} µs. A pulse must be from ${MIN_PULSE_US} to ${MAX_PULSE_US} µs.`,
  );
}
