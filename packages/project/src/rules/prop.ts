// What the rules need to know about the sequences, shows and channels.
import { toUs } from "@maestro-servo/core";
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import {
  type ChannelSettings,
  isServo,
  type Sequence,
  type Settings,
} from "@maestro-servo/core/settings";
import { triggerChannels } from "../sound/modules.ts";
import type { Project } from "../types.ts";
import { listed, quoted } from "../words.ts";
import { inputsOf, ofKind, playedBy, servoOf, sortedSet } from "./rules.ts";
import type { Rule } from "./types.ts";

/** A project, apart from its program. */
export type Prop = Pick<Project, "settings" | "shows"> &
  Partial<Pick<Project, "drives" | "sounds" | "soundModule">>;

export const playablesOf = ({ settings, shows }: Prop): { name: string }[] => [
  ...settings.sequences,
  ...shows,
];

export const namesIn = (prop: Prop): string[] => playablesOf(prop).map(({ name }) => name);

/** Whether an output is high at start-up, which is taken to be its harmless state. */
export const restsHigh = ({ homeMode, home }: ChannelSettings): boolean =>
  homeMode === "goto" && home >= OUTPUT_HIGH;

/** The channels that a sequence is limited to, if it is. */
export const drivesOf = (name: string, { drives = {} }: Prop): readonly number[] | undefined =>
  Object.hasOwn(drives, name) ? drives[name] : undefined;

/** The settings with `drives` on their sequences, as the players and the compilers take it. */
export function withDrives(prop: Prop): Settings {
  const sequences = prop.settings.sequences.map((sequence) => {
    const drives = drivesOf(sequence.name, prop);
    return drives ? { ...sequence, drives } : sequence;
  });
  return { ...prop.settings, sequences };
}

/** The prop in which no sequence or show touches some channels. */
export function leavingAlone<P extends Prop>(prop: P, reserved: readonly number[]): P {
  if (reserved.length === 0) return prop;
  const isFree = (channel: number): boolean => !reserved.includes(channel);
  const all = [...prop.settings.channels.keys()];
  const drives = prop.settings.sequences.map(({ name }) => [
    name,
    (drivesOf(name, prop) ?? all).filter(isFree),
  ]);
  const shows = prop.shows.map((show) => ({
    ...show,
    tracks: show.tracks.filter(({ channel }) => isFree(channel)),
  }));
  return { ...prop, shows, drives: Object.fromEntries(drives) };
}

/** The prop as rules play it: whatever plays, a switch keeps its servo and a sound its trigger pin. */
export function asPlayed<P extends Prop>(rules: readonly Rule[], prop: P): P {
  return leavingAlone(prop, [
    ...ofKind(rules, "switch").map(({ servo }) => servo),
    ...triggerChannels(prop.soundModule),
  ]);
}

export const sequenceNamed = (name: string, { settings }: Prop): Sequence | undefined =>
  settings.sequences.find((each) => each.name === name);

/** A frame has a target for every channel, so a sequence moves only those that it ever turns on. */
function movedBySequence({ name, frames }: Sequence, prop: Prop): number[] {
  const drives = drivesOf(name, prop);
  return prop.settings.channels.flatMap((settings, channel) => {
    if (settings.mode === "input" || drives?.includes(channel) === false) return [];
    const isOn = (target: number): boolean =>
      settings.mode === "output" ? target >= OUTPUT_HIGH !== restsHigh(settings) : target > 0;
    return frames.some(({ targets }) => isOn(targets[channel] ?? 0)) ? channel : [];
  });
}

/** The channels that the sequence or show of this name moves. */
export function movedBy(name: string, prop: Prop): number[] {
  const sequence = sequenceNamed(name, prop);
  if (sequence) return movedBySequence(sequence, prop);
  const tracks = prop.shows.find((each) => each.name === name)?.tracks ?? [];
  return tracks.map(({ channel }) => channel);
}

/** The channels that any rule moves, in order. */
export function movedByRules(rules: readonly Rule[], prop: Prop): number[] {
  return sortedSet(
    rules.flatMap((rule) => servoOf(rule) ?? playedBy(rule).flatMap((name) => movedBy(name, prop))),
  );
}

/** The channels that a sequence, a show, a rule or the sound module uses. */
export function channelsInUse(rules: readonly Rule[], prop: Prop): number[] {
  return sortedSet([
    ...namesIn(prop).flatMap((name) => movedBy(name, prop)),
    ...inputsOf(rules),
    ...rules.flatMap((rule) => servoOf(rule) ?? []),
    ...triggerChannels(prop.soundModule),
  ]);
}

/** Whether the user has given a channel a name, a mode other than servo, or a home position. */
export const isSetUp = (channel: ChannelSettings): boolean =>
  Boolean(channel.name) || !isServo(channel) || channel.homeMode === "goto";

/** The last target, in µs, that a sequence or show gives a channel that it moves. */
export function endOf(name: string, channel: number, prop: Prop): number {
  const sequence = sequenceNamed(name, prop);
  if (sequence) return toUs(sequence.frames.at(-1)?.targets[channel] ?? 0);
  const { tracks = [] } = prop.shows.find((each) => each.name === name) ?? {};
  const key = tracks.find((track) => track.channel === channel)?.keys.at(-1);
  if (!key) return 0;
  return "us" in key ? key.us : Number(key.on) * toUs(OUTPUT_HIGH);
}

/** The names of what the rules play that moves a channel. It is empty if nothing does. */
export function moversInWords(channel: number, rules: readonly Rule[], prop: Prop): string {
  const names = [...new Set(rules.flatMap(playedBy))];
  return listed(names.filter((name) => movedBy(name, prop).includes(channel)).map(quoted));
}
