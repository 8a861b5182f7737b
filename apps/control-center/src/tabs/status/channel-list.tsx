import type { JSX } from "preact";
import { draft, inForce } from "../../state/draft.ts";
import { whyNoBoard } from "../../state/link.ts";
import { channels } from "../../state/live.ts";
import { ChannelRow } from "./channel-row.tsx";

/** The live controls of the channels from `from` up to `to`. */
export function ChannelList({
  from = 0,
  to,
  brief = false,
}: {
  from?: number;
  to?: number;
  brief?: boolean;
}): JSX.Element {
  const rows = inForce.value.channels.map((settings, channel) => {
    const live = channels.value[channel];
    return (
      live && (
        <ChannelRow
          key={channel}
          channel={channel}
          name={draft.value.channels[channel]?.name ?? ""}
          settings={settings}
          live={live}
          brief={brief}
        />
      )
    );
  });
  return (
    <fieldset
      class={brief ? "channels brief" : "channels card"}
      disabled={Boolean(whyNoBoard.value)}
    >
      {!brief && (
        <div class="channel heading" aria-hidden="true">
          {["Channel", "On", "", "", "Target µs", "Now", "Speed µs/s", "Accel µs/s²"].map(
            (title, column) => (
              <span key={column}>{title}</span>
            ),
          )}
        </div>
      )}
      {rows.slice(from, to)}
    </fieldset>
  );
}
