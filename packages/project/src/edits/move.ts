// Edits that put things on other channels.
import { MODELS, type Model } from "@maestro-servo/core";
import { modelInfo } from "@maestro-servo/core/protocol";
import { fitSettings } from "@maestro-servo/core/settings";
import { channelsInUse, isSetUp } from "../rules/prop.ts";
import { inputsOf, needsAnalog, rulesOf, sortedSet } from "../rules/rules.ts";
import type { Condition } from "../rules/types.ts";
import type { Project } from "../types.ts";
import { channelName } from "../words.ts";
import {
  channelOf,
  type EditOptions,
  mapFields,
  mapFrames,
  mapLists,
  mapRules,
  warnOfCode,
  withoutOldScript,
} from "./edit.ts";

/** The inputs that a rule reads as a level, and not only as high or low. */
const analogInputs = ({ program }: Project): number[] =>
  inputsOf(rulesOf(program).filter(needsAnalog));

const activeChannels = (project: Project): number[] =>
  channelsInUse(rulesOf(project.program), project);

/** The channels that are in use, or that the user has set up. */
export function usedChannels(project: Project): number[] {
  const setUp = project.settings.channels.flatMap((each, channel) =>
    isSetUp(each) ? channel : [],
  );
  return sortedSet([...setUp, ...activeChannels(project)]);
}

function swapped(project: Project, a: number, b: number): Project {
  const other = (channel: number): number => (channel === a ? b : channel === b ? a : channel);
  const swap = <T>(list: readonly T[], fallback?: T): T[] =>
    Array.from(
      { length: Math.max(list.length, a + 1, b + 1) },
      (_, channel) => (list[other(channel)] ?? fallback) as T,
    );
  const mapValues = <T>(record: Readonly<Record<string, T>>, change: (value: T) => T) =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
  const { settings, soundModule } = project;
  return {
    ...project,
    settings: {
      ...mapFrames(settings, (frame) => mapLists(frame, (values) => swap(values, 0))),
      channels: swap(settings.channels),
    },
    shows: project.shows.map((show) => {
      if (show.tracks.every(({ channel }) => other(channel) === channel)) return show;
      const tracks = show.tracks.map((track) => ({ ...track, channel: other(track.channel) }));
      return { ...show, tracks };
    }),
    program: mapRules(project.program, (rule) =>
      mapFields(rule, ({ type }, value) => {
        const when = value as Condition;
        if (type === "condition") return { ...when, channel: other(when.channel) };
        return type === "input" || type === "servo" ? other(value as number) : value;
      }),
    ),
    drives: mapValues(project.drives, (list) => list.map(other)),
    ...(soundModule?.kind === "pins" && {
      soundModule: { ...soundModule, channels: mapValues(soundModule.channels, other) },
    }),
  };
}

/**
 * Moves all that is on one channel to another: its name, limits, frames, tracks and rules. Whatever
 * was on the other channel takes its place, so nothing is lost.
 */
export function moveChannel(
  project: Project,
  from: number,
  to: number,
  options: EditOptions = {},
): Project {
  for (const channel of [from, to]) channelOf(project, channel);
  if (from === to) return project;
  if (usedChannels(project).includes(to))
    options.onWarning?.({
      code: "swapped",
      message: `What was on ${channelName(project.settings, to)} is now on channel ${from}. Swap their wires.`,
    });
  warnOfCode(project, `Where it has the channel number ${from}, change that to ${to}.`, options);
  const { analogChannels } = MODELS[project.settings.model];
  const [lower, higher] = [Math.min(from, to), Math.max(from, to)];
  if (higher >= analogChannels && analogInputs(project).includes(lower))
    options.onWarning?.({
      code: "not-followed",
      message: `The board reads channel ${higher} only as high or low, so a rule with a knob or a level there cannot be built. Use a channel from 0 to ${analogChannels - 1}.`,
    });
  return swapped(withoutOldScript(project, options), from, to);
}

/** Moves each channel in use that a smaller board lacks onto a free one, while there are any. */
function withinChannelsOf(project: Project, model: Model, options: EditOptions): Project {
  const { name, channels, analogChannels } = MODELS[model];
  const used = usedChannels(project);
  const free = [...Array(channels).keys()].filter((channel) => !used.includes(channel));
  const analog = analogInputs(project);
  let result = project;
  for (const from of activeChannels(project).filter((channel) => channel >= channels)) {
    const old = channelName(project.settings, from);
    const to = from < project.settings.channels.length ? free[0] : undefined;
    if (to === undefined || (analog.includes(from) && to >= analogChannels)) {
      const message = `The ${name} has no room for ${old}. Its frames are dropped, and shows and rules that use it cannot be built.`;
      options.onWarning?.({ code: "not-followed", message });
      continue;
    }
    free.shift();
    const message = `The ${name} has no channel ${from}, so what was on ${old} is now on channel ${to}. Wire it there.`;
    options.onWarning?.({ code: "moved", message });
    result = swapped(result, from, to);
  }
  return result;
}

/** The project for another model. What a smaller board has no channel for moves to a free one. */
export function changeModel(project: Project, model: Model, options: EditOptions = {}): Project {
  const { channels } = modelInfo(model);
  if (model === project.settings.model) return project;
  const result = withinChannelsOf(withoutOldScript(project, options), model, options);
  const active = activeChannels(result);
  for (const channel of usedChannels(result)) {
    if (channel < channels || active.includes(channel)) continue;
    const message = `The settings of ${channelName(result.settings, channel)} are dropped, since the ${MODELS[model].name} has no such channel.`;
    options.onWarning?.({ code: "not-followed", message });
  }
  const { settings, warnings } = fitSettings(result.settings, { model });
  for (const { code, message } of warnings)
    if (code !== "channel-count") options.onWarning?.({ code, message });
  if (channels < project.settings.channels.length)
    warnOfCode(project, `Check that it uses only channels 0 to ${channels - 1}.`, options);
  const drives = Object.entries(result.drives).map(([name, list]) => [
    name,
    list.filter((channel) => channel < channels),
  ]);
  return { ...result, settings, drives: Object.fromEntries(drives) };
}
