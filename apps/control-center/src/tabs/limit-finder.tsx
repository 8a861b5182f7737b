import { type ChannelSettings, isServo } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useWorkspace } from "../parts/context.ts";
import { Button } from "../parts/controls.tsx";
import { ChannelList } from "./status/channel-list.tsx";

/** A servo's own slider, with buttons that make a limit of where it is. */
export function LimitFinder({ index }: { index: number }): JSX.Element {
  const { board, live, project } = useWorkspace();
  if (!isServo(board.applied.value.channels[index] as ChannelSettings))
    return <p class="callout">Apply first: on the board, this channel is not a servo yet.</p>;
  const { min, max } = project.settings.value.channels[index] as ChannelSettings;
  const position = live.channels.value[index]?.position ?? 0;
  const isOff = !position && "Move the servo first.";
  return (
    <div class="finder stack">
      <ChannelList from={index} to={index + 1} layout="slider" />
      <div class="row">
        <Button
          whyNot={isOff || (position >= max && "The min must be below the max.")}
          onClick={() => project.editChannel(index, { min: position })}
        >
          Use this position for min
        </Button>
        <Button
          whyNot={isOff || (position <= min && "The max must be above the min.")}
          onClick={() => project.editChannel(index, { max: position })}
        >
          Use this position for max
        </Button>
      </div>
      <span class="muted small">
        Move it as far as it may safely go. To go past the board's present limits, type wider ones
        and Apply.
      </span>
    </div>
  );
}
