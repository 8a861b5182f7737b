// What a project's sound module is, and which of its sounds the board starts. The serial modules'
// specifications are in the show package, where the sketch compiler also reads them.
import { type CardLayout, SERIAL_MODULES, type SerialModule } from "@maestro-servo/show/internal";
import type { SketchSound } from "@maestro-servo/sketch/source";
import type { Project, ProjectBuild, SoundModule, TriggerBoard } from "../types.ts";

/** A module that is started by pulling one of its pins low. */
export interface PinModule {
  title: string;
  /** Its `maxTrack` is the number of trigger pins. */
  card: CardLayout;
  /** The label on the module of the pin that starts a track. */
  pinLabel(track: number): string;
  /** A shorter low pulse starts nothing. */
  leastLowMs: number;
  /** The inputs are known to take the Maestro's 5 V. */
  takes5V: boolean;
  supply: string;
}

/** Long enough for every module here. On some, a pin that stays low repeats its sound. */
export const PULSE_MS = 150;
/** No vendor gives a start-up time for trigger pins. */
const PINS_READY_MS = 1000;

function byPins({ title, card, supply }: SerialModule, pins: number): PinModule {
  const pinLabel = (track: number): string => `trigger ${track}`;
  return {
    title,
    card: { ...card, maxTrack: pins },
    pinLabel,
    leastLowMs: 0,
    takes5V: true,
    supply,
  };
}

export const PIN_MODULES: Readonly<Record<TriggerBoard, PinModule>> = {
  "audio-fx": {
    title: "Audio FX",
    card: {
      stem: (track) => `T${String(track - 1).padStart(2, "0")}`,
      maxTrack: 11,
      formats: ["wav", "ogg"],
    },
    pinLabel: (track) => `pin ${track - 1}`,
    leastLowMs: 125,
    takes5V: false,
    supply: "its own 5 V supply",
  },
  "mp3-trigger": byPins(SERIAL_MODULES["mp3-trigger"], 18),
  "wav-trigger": byPins(SERIAL_MODULES["wav-trigger"], 16),
};

const UNKNOWN_PIN_MODULE: PinModule = {
  title: "sound module",
  card: {
    ...SERIAL_MODULES["mp3-trigger"].card,
    maxTrack: Infinity,
    formats: ["mp3", "wav", "ogg"],
  },
  pinLabel: () => "trigger",
  leastLowMs: PIN_MODULES["audio-fx"].leastLowMs,
  takes5V: false,
  supply: "its own supply",
};

export const pinSpec = (board: TriggerBoard | undefined): PinModule =>
  board ? PIN_MODULES[board] : UNKNOWN_PIN_MODULE;

export const serialSpec = (module: SoundModule | undefined): SerialModule | undefined =>
  module && module.kind !== "pins" ? SERIAL_MODULES[module.kind] : undefined;

export const specOf = (module: SoundModule): SerialModule | PinModule =>
  module.kind === "pins" ? pinSpec(module.board) : SERIAL_MODULES[module.kind];

export const readyMs = (module: SoundModule): number =>
  serialSpec(module)?.readyMs ?? PINS_READY_MS;

/** The part of a build that tells what is wired to the board. */
export type BuiltParts = Partial<Pick<ProjectBuild, "settings">> & {
  sketch?: Pick<NonNullable<ProjectBuild["sketch"]>, "channels" | "soundModule"> | undefined;
};

/** The project's sound module, or else the one that its sketch names. */
export function moduleOf({ soundModule }: Project, build?: BuiltParts): SoundModule | undefined {
  const kind = build?.sketch?.soundModule;
  return soundModule ?? (kind && { kind });
}

/** Each trigger pin, with the name of the sound that it starts. */
export const triggerPins = (module: SoundModule | undefined): [sound: string, channel: number][] =>
  module?.kind === "pins" ? Object.entries(module.channels) : [];

export const triggerChannels = (module: SoundModule | undefined): number[] =>
  triggerPins(module).map(([, channel]) => channel);

/** The name of the sound that goes with the sequence or show of this name, if any. */
export const soundOf = (played: string, { shows }: Pick<Project, "shows">): string | undefined =>
  shows.find(({ name }) => name === played)?.sound || undefined;

/** The track number or the trigger pin that starts a sound. Undefined if nothing can start it. */
export function starterOf(
  sound: string,
  prop: Partial<Pick<Project, "sounds" | "soundModule">>,
): number | undefined {
  const { soundModule, sounds = [] } = prop;
  if (!serialSpec(soundModule))
    return triggerPins(soundModule).find(([name]) => name === sound)?.[1];
  return sounds.find(({ name }) => name === sound)?.track;
}

/** What the sketch compiler needs in order to start each show's sound. */
export function sketchSound(project: Project): SketchSound | undefined {
  const module = project.soundModule;
  if (!module) return undefined;
  const lastTrack = serialSpec(module)?.card.maxTrack ?? Infinity;
  const starters = new Map<string, number>();
  for (const { name, sound } of project.shows) {
    const starter = sound ? starterOf(sound, project) : undefined;
    if (starter !== undefined && starter <= lastTrack) starters.set(name, starter);
  }
  return {
    kind: module.kind,
    starters,
    readyMs: readyMs(module),
    delayMs: module.delayMs ?? 0,
    pulseMs: PULSE_MS,
    volume: module.kind === "pins" ? undefined : module.volume,
  };
}
