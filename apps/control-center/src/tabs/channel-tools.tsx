import { mirrorChannel, moveChannel, reverseChannel } from "@maestro-servo/project";
import { isServo } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ChannelMenu } from "../parts/channel-menu.tsx";
import { useWorkspace } from "../parts/context.ts";
import { Button } from "../parts/controls.tsx";

/** Edits of one channel that reach every frame, show and rule. */
export function ChannelTools({ index, onDone }: { index: number; onDone(): void }): JSX.Element {
  const { project, messages } = useWorkspace();
  const [to, setTo] = useState<number>();
  const [onto, setOnto] = useState<number>();
  const { channels } = project.settings.value;
  const others = [...channels.keys()].filter((channel) => channel !== index);
  const servos = [...channels.keys()].filter((channel) =>
    isServo(channels[channel] ?? { mode: "input" }),
  );
  const run = (
    label: string,
    done: string,
    change: Parameters<typeof project.transform>[1],
  ): void => {
    project.transform(label, change);
    messages.notify("done", `${done} Nothing on the board has changed yet.`);
    onDone();
  };
  const move = (target: number): void =>
    run(`move channel ${index}`, `Channel ${index} is now channel ${target}.`, (old, options) =>
      moveChannel(old, index, target, options),
    );
  const reverse = (): void =>
    run(`reverse channel ${index}`, `Channel ${index} is reversed.`, (old, options) =>
      reverseChannel(old, index, options),
    );
  const mirror = (target: number): void =>
    run(
      `mirror channel ${index}`,
      `Channel ${target} now has the opposite of channel ${index}'s moves.`,
      (old, options) => mirrorChannel(old, index, target, options),
    );
  return (
    <div class="finder stack">
      <div class="row">
        <ChannelMenu
          label={`Move channel ${index} to`}
          channels={others}
          value={to}
          onCommit={setTo}
        />
        <Button
          whyNot={to === undefined && "Choose a channel first."}
          onClick={() => move(to as number)}
        >
          Move to channel
        </Button>
        <span class="muted small">
          Its name, limits, frames, shows and rules follow. A channel in use swaps with it.
        </span>
      </div>
      {servos.includes(index) && (
        <>
          <div class="row">
            <ChannelMenu
              label={`Mirror channel ${index} onto`}
              channels={servos.filter((channel) => channel !== index)}
              value={onto}
              onCommit={setOnto}
            />
            <Button
              whyNot={onto === undefined && "Choose a servo first."}
              onClick={() => mirror(onto as number)}
            >
              Mirror onto
            </Button>
            <span class="muted small">
              That servo gets the opposite moves, in place of its own. They are copied once, so
              mirror again after you change this servo's moves.
            </span>
          </div>
          <div class="row">
            <Button onClick={reverse}>Reverse</Button>
            <span class="muted small">
              For a servo that turns the other way. Every position is mirrored within its limits.
            </span>
          </div>
        </>
      )}
    </div>
  );
}
