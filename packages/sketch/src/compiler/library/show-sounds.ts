// Starts and stops the sounds of shows, for a sketch that is compiled with `SketchOptions.sound`.

import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import type { Show } from "@maestro-servo/show";
import {
  packetBytes,
  SERIAL_MODULES,
  type SerialModule,
  volumeValue,
} from "@maestro-servo/show/internal";
import * as b from "../build.ts";
import type { Context } from "../lower/context.ts";
import type { Node, Sketch } from "../tree.ts";
import { walkCalls } from "../walk.ts";
import { lastSound, sendAll, startSound } from "./sound.ts";
import type { Beat } from "./timeline.ts";
import { wait } from "./waits.ts";

/** A pulse that ends within a show is rounded up to this, so that the show's waits stay compact. */
const PULSE_STEP_MS = 20;

/** The sound of one show. */
export interface ShowSound {
  /** Sends the play command, or pulls the trigger pin low. */
  trigger: Node;
  /** The code that comes before the show's motion. */
  before(): Node;
  /** The show's beats, with the end of a trigger pulse that overlaps the motion. */
  during(beats: Beat[]): Beat[];
  /** The code for a show that is cut off. */
  cutOff(): Node;
  /** As `cutOff`, but leaves alone a track that another task has started since. */
  afterRace(): Node;
  /** Set once code from `afterRace` reads `lastSound`. */
  isRaced?: true;
}

/** A wait that does not count as the sketch's own, since it may be skipped. */
function extraWait(cx: Context, ms: number): Node {
  const { flow } = cx;
  const code = ms > 0 ? wait(cx, ms) : b.NOTHING;
  cx.flow = flow;
  return code;
}

/** Adds a beat that runs `code` at a time. If the beats end sooner, the last one is made longer. */
function withBeatAt(beats: readonly Beat[], timeMs: number, code: Beat["code"]): Beat[] {
  let [index, left] = [0, timeMs];
  while (index < beats.length - 1 && left > (beats[index] as Beat).ms)
    left -= (beats[index++] as Beat).ms;
  const split = beats[index] ?? { code: [], ms: 0 };
  const added = { code, ms: Math.max(0, split.ms - left) };
  return beats.toSpliced(index, 1, { ...split, ms: left }, added);
}

function onPin(cx: Context, pin: number, pulseMs: number, delayMs: number): ShowSound {
  const trigger = b.command(["servo"], 0, pin);
  const releaseCode = [OUTPUT_HIGH, pin, "servo"];
  const release = b.command(releaseCode);
  const overlapMs = Math.ceil((pulseMs - delayMs) / PULSE_STEP_MS) * PULSE_STEP_MS;
  return {
    trigger,
    before: () =>
      overlapMs > 0
        ? b.block([trigger, extraWait(cx, delayMs)])
        : b.block([trigger, extraWait(cx, pulseMs), release, extraWait(cx, delayMs - pulseMs)]),
    during: (beats) => (overlapMs > 0 ? withBeatAt(beats, overlapMs, releaseCode) : beats),
    cutOff: () => release,
    afterRace: () => release,
  };
}

/** Sends a command, and leaves the time that the module needs before the next. */
const sendSpaced = (cx: Context, module: SerialModule, bytes: readonly number[]): Node =>
  b.block([sendAll(bytes), extraWait(cx, module.gapMs)]);

function onSerial(cx: Context, module: SerialModule, track: number, delayMs: number): ShowSound {
  const trigger = sendAll(packetBytes(module, module.play, track));
  const number = startedSounds(cx).size + 1;
  const cutOff = (): Node =>
    module.stop ? sendSpaced(cx, module, packetBytes(module, module.stop)) : b.NOTHING;
  return {
    trigger,
    before: () => b.block([startSound(cx, number, trigger), extraWait(cx, delayMs)]),
    during: (beats) => beats,
    cutOff,
    afterRace() {
      if (!module.stop) return b.NOTHING;
      this.isRaced = true;
      return b.ifElse(b.compare("==", b.get(lastSound(cx)), number), cutOff());
    },
  };
}

/** The sounds that `play` has started so far, by the name of the show. */
const startedSounds = (cx: Context): Map<string, ShowSound> =>
  cx.cached(startedSounds, () => new Map());

/** The sound that `play` is to start with a show, if any. */
export function soundOfShow(cx: Context, { name }: Show): ShowSound | undefined {
  const { sound } = cx.target;
  const starter = sound?.starters.get(name);
  if (!sound || starter === undefined || cx.plan.hasOwnSound(name)) return undefined;
  const started = startedSounds(cx);
  const made =
    started.get(name) ??
    (sound.kind === "pins"
      ? onPin(cx, starter, sound.pulseMs, sound.delayMs)
      : onSerial(cx, SERIAL_MODULES[sound.kind], starter, sound.delayMs));
  started.set(name, made);
  return made;
}

/** Whether `code`, or a function that it calls, has one of the `wanted` nodes. */
function reaches(code: Node, wanted: readonly Node[]): boolean {
  let found = false;
  walkCalls([code], (node) => {
    found ||= wanted.includes(node);
  });
  return found;
}

/**
 * Adds the module's power-up code, and the code for a host's call, which cuts off whatever is playing.
 * Also revises the plan for each show whose sound the sketch turns out to start itself, and if a
 * race turns out to stop a sound.
 */
export function withSoundSetup(cx: Context, sketch: Sketch): Sketch {
  const { sound } = cx.target;
  const started = startedSounds(cx);
  if (!sound || started.size === 0) return sketch;
  const module = sound.kind === "pins" ? undefined : SERIAL_MODULES[sound.kind];
  for (const [name, { isRaced }] of started) {
    const starter = sound.starters.get(name) as number;
    const isOwn = module
      ? cx.ownTracks.some((tracks) => b.within([starter, starter], tracks))
      : cx.modes.has(starter);
    if (isOwn) cx.plan.makeOwnSound(name);
    else if (isRaced) cx.plan.makeRacedSound();
  }

  const sounds = [...started.values()];
  const triggers = sounds.map(({ trigger }) => trigger);
  const level = module && sound.volume !== undefined && volumeValue(module, sound.volume);
  const volume =
    module && typeof level === "number"
      ? sendSpaced(cx, module, packetBytes(module, module.volume, level))
      : b.NOTHING;
  const beforeCall = (body: Node): Node => {
    if (!module) return b.block(sounds.map((each) => each.cutOff()));
    // A sketch with a `soundModule()` of its own may want its volume and its track to stay.
    if (cx.soundModule) return b.NOTHING;
    // A new track replaces the old. The call may have cut the power-up code short.
    return reaches(body, triggers) ? volume : (sounds[0] as ShowSound).cutOff();
  };
  return {
    ...sketch,
    main: [extraWait(cx, sound.readyMs), volume, ...sketch.main],
    entries: sketch.entries.map((entry) => ({
      ...entry,
      body: b.block([beforeCall(entry.body), entry.body]),
    })),
  };
}
