import { MaestroError } from "@maestro-servo/core";
import { isRecord } from "@maestro-servo/core/internal";
import { MAX_PULSE_US, MIN_PULSE_US } from "@maestro-servo/core/protocol";
import { SHOW_LIMITS } from "./limits.ts";
import { quote } from "./text.ts";
import type { Show } from "./types.ts";

type Fields = Record<string, unknown>;

const within = (value: unknown, min: number, max: number): value is number =>
  typeof value === "number" && value >= min && value <= max;

const PULSE = `a number of µs from ${MIN_PULSE_US} to ${MAX_PULSE_US}`;
const MAX_HANDLE = 1e8;
const FIELDS = {
  show: ["name", "lengthMs", "sound", "tracks"],
  servo: ["type", "channel", "name", "minUs", "maxUs", "keys"],
  output: ["type", "channel", "name", "keys"],
  servoKey: ["timeMs", "us", "join"],
  outputKey: ["timeMs", "on"],
};

/** Checks shows from a caller or a file. In a file, an unknown field is a misspelling. */
export function checkShows(
  shows: unknown,
  source: "argument" | "file" = "argument",
): asserts shows is Show[] {
  new Checker(source).shows(shows);
}

class Checker {
  readonly #source: "argument" | "file";
  #keys = 0;

  constructor(source: "argument" | "file") {
    this.#source = source;
  }

  shows(shows: unknown): void {
    if (!Array.isArray(shows)) throw this.#wrong("shows", "a list", shows);
    if (shows.length > SHOW_LIMITS.shows)
      throw this.#error(`There are ${shows.length} shows. The limit is ${SHOW_LIMITS.shows}.`);
    for (const [index, show] of shows.entries()) this.#show(show, `Show ${index}`);
  }

  #show(value: unknown, numbered: string): void {
    const { name, lengthMs, sound, tracks } = this.#fields(value, numbered, FIELDS.show);
    if (typeof name !== "string") throw this.#wrong(`${numbered}: name`, "text", name);
    const place = `Show ${quote(name)}`;
    if (!within(lengthMs, 0, SHOW_LIMITS.lengthMs))
      throw this.#wrong(
        `${place}: lengthMs`,
        `from 0 to ${SHOW_LIMITS.lengthMs} (an hour)`,
        lengthMs,
      );
    this.#optionalText(sound, `${place}: sound`);
    if (!Array.isArray(tracks)) throw this.#wrong(`${place}: tracks`, "a list", tracks);
    const used = new Set<number>();
    for (const [index, track] of tracks.entries()) {
      const channel = this.#track(track, place, index, lengthMs);
      if (used.has(channel)) throw this.#error(`${place} has two tracks for channel ${channel}.`);
      used.add(channel);
    }
  }

  #track(value: unknown, show: string, index: number, lengthMs: number): number {
    const numbered = `${show}, track ${index}`;
    const isOutput = isRecord(value) && value.type === "output";
    const track = this.#fields(value, numbered, isOutput ? FIELDS.output : FIELDS.servo);
    const { type, channel, name, keys, minUs = MIN_PULSE_US, maxUs = MAX_PULSE_US } = track;
    const last = SHOW_LIMITS.channels - 1;
    if (!isOutput && type !== "servo")
      throw this.#wrong(`${numbered}: type`, '"servo" or "output"', type);
    if (!within(channel, 0, last) || !Number.isInteger(channel))
      throw this.#wrong(`${numbered}: channel`, `a whole number from 0 to ${last}`, channel);
    const place = `${show}, channel ${channel}`;
    this.#optionalText(name, `${place}: name`);
    if (!within(minUs, MIN_PULSE_US, MAX_PULSE_US))
      throw this.#wrong(`${place}: minUs`, PULSE, minUs);
    if (!within(maxUs, minUs, MAX_PULSE_US))
      throw this.#wrong(`${place}: maxUs`, `from minUs to ${MAX_PULSE_US}`, maxUs);
    if (!Array.isArray(keys) || keys.length === 0)
      throw this.#wrong(`${place}: keys`, "a list of one or more", keys);
    this.#keys += keys.length;
    if (this.#keys > SHOW_LIMITS.keys)
      throw this.#error(`The shows have more keys than the limit of ${SHOW_LIMITS.keys}.`);
    let earliest = 0;
    for (const [number, each] of keys.entries()) {
      const at = `${place}, key ${number}`;
      const key = this.#fields(each, at, isOutput ? FIELDS.outputKey : FIELDS.servoKey);
      if (!within(key.timeMs, earliest, lengthMs)) {
        const expected = `in order and within the show: from ${earliest} to ${lengthMs}`;
        throw this.#wrong(`${at}: timeMs`, expected, key.timeMs);
      }
      earliest = key.timeMs;
      if (!isOutput) this.#servoKey(key, at);
      else if (typeof key.on !== "boolean") throw this.#wrong(`${at}: on`, "true or false", key.on);
    }
    return channel;
  }

  #servoKey({ us, join = "line" }: Fields, place: string): void {
    if (us !== 0 && !within(us, MIN_PULSE_US, MAX_PULSE_US))
      throw this.#wrong(`${place}: us`, `${PULSE}, or 0 for off`, us);
    const isBezier =
      Array.isArray(join) &&
      join.length === 4 &&
      join.every((handle) => within(handle, -MAX_HANDLE, MAX_HANDLE));
    if (!isBezier && join !== "line" && join !== "step")
      throw this.#wrong(`${place}: join`, '"step", "line" or the four numbers of a Bézier', join);
  }

  #fields(value: unknown, place: string, known: string[]): Fields {
    if (!isRecord(value)) throw this.#wrong(place, "an object", value);
    const stray = this.#source === "file" && Object.keys(value).find((key) => !known.includes(key));
    if (typeof stray === "string")
      throw this.#error(`${place} has a field ${quote(stray)}. It can have ${known.join(", ")}.`);
    return value;
  }

  #optionalText(value: unknown, place: string): void {
    if (value !== undefined && typeof value !== "string") throw this.#wrong(place, "text", value);
  }

  #wrong(place: string, expected: string, value: unknown): MaestroError {
    return this.#error(`${place} must be ${expected}, but is ${quote(value)}.`);
  }

  #error(message: string): MaestroError {
    return new MaestroError(`invalid-${this.#source}`, message);
  }
}
