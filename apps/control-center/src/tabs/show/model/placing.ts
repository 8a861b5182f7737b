// Which channel each track of an imported file goes to.
import type { Show, ShowSource } from "@maestro-servo/show";
import type { ChannelSettings } from "@maestro-servo/web/settings";
import { typeOf } from "./lanes.ts";

/** A channel for each source, in their order. Null leaves one out. */
export type Placing = readonly (number | null)[];

/**
 * A track goes to the channel of its name, or else stays where the file has it, or else takes the first
 * free one. An output takes a servo's channel only as a last resort, and nothing takes an input's.
 */
export function firstPlacing(
  sources: readonly ShowSource[],
  channels: readonly ChannelSettings[],
): Placing {
  const placing: (number | null)[] = sources.map(() => null);
  const suits = ({ type }: ShowSource, at: number): boolean => typeOf(channels[at]) === type;
  const preferences: ((source: ShowSource, at: number) => boolean)[] = [
    (source, at) =>
      suits(source, at) && channels[at]?.name.toLowerCase() === source.name.toLowerCase(),
    (source, at) => suits(source, at) && at === source.channel,
    suits,
    (source, at) => typeOf(channels[at]) !== undefined && at === source.channel,
    (_, at) => typeOf(channels[at]) !== undefined,
  ];
  for (const prefers of preferences) {
    for (const [index, source] of sources.entries()) {
      const found = channels.findIndex((_, at) => !placing.includes(at) && prefers(source, at));
      if (found >= 0) placing[index] ??= found;
    }
  }
  return placing;
}

/** Moves one source. If another has that channel, the two change places. */
export function withPlace(placing: Placing, index: number, channel: number | null): Placing {
  return placing.map((old, at) => {
    if (at === index) return channel;
    return old !== null && old === channel ? (placing[index] ?? null) : old;
  });
}

export function placed(show: Show, sources: readonly ShowSource[], placing: Placing): Show {
  const tracks = show.tracks.flatMap((track) => {
    const channel =
      placing[sources.findIndex((source) => source.channel === track.channel)] ?? null;
    return channel === null ? [] : { ...track, channel };
  });
  return { ...show, tracks: tracks.sort((a, b) => a.channel - b.channel) };
}
