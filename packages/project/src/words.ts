// Small pieces of the sentences that users read.
import type { Settings } from "@maestro-servo/core/settings";

export const quoted = (name: string): string => `“${name}”`;

export const seconds = (ms: number): string => `${Number((ms / 1000).toFixed(3))} s`;

export const listed = (
  items: readonly string[],
  type: Intl.ListFormatType = "conjunction",
): string => new Intl.ListFormat("en-GB", { type }).format(items);

export function channelName({ channels }: Settings, channel: number): string {
  const name = channels[channel]?.name;
  return name ? `${name} (${channel})` : `channel ${channel}`;
}
