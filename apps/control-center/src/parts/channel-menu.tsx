import { channelName } from "@maestro-servo/project/internal";
import type { JSX } from "preact";
import { useWorkspace } from "./context.ts";
import { Select } from "./controls.tsx";

interface Props {
  label: string;
  channels: readonly number[];
  /** Undefined until the user has chosen. */
  value: number | undefined;
  onCommit(channel: number): void;
}

/** A menu of some of the project's channels, by their names. */
export function ChannelMenu({ label, channels, value, onCommit }: Props): JSX.Element {
  const settings = useWorkspace().project.settings.value;
  const names = Object.fromEntries(
    channels.map((channel) => [channel, channelName(settings, channel)]),
  );
  return (
    <Select<string>
      label={label}
      value={String(value ?? "none")}
      options={value === undefined ? { none: "choose…", ...names } : names}
      onCommit={(key) => onCommit(Number(key))}
    />
  );
}
