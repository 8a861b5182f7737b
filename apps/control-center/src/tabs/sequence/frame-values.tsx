import { timingOf } from "@maestro-servo/core/internal";
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { quoted } from "@maestro-servo/project/internal";
import { type Frame, isServo } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useWorkspace } from "../../parts/context.ts";
import { Switch } from "../../parts/controls.tsx";
import { LimitField, PositionField } from "../../parts/unit-fields.tsx";
import { withLimits } from "./frame-limits.ts";
import { type Sequencer, useSequencer } from "./sequencer.ts";

type List = "targets" | "speeds" | "accelerations";

function setValue(sequencer: Sequencer, list: List, channel: number, value: number): void {
  sequencer.editFrames(sequencer.selection.value, (frame) => {
    const whole = list === "targets" ? frame : withLimits(sequencer.workspace, frame);
    return { ...whole, [list]: whole[list]?.with(channel, value) };
  });
}

/** The value that all the frames have, if they agree. */
function shared(frames: readonly Frame[], list: List, channel: number): number | undefined {
  const first = frames[0]?.[list]?.[channel];
  return frames.every((frame) => frame[list]?.[channel] === first) ? first : undefined;
}

/** Every value of the selected frames, to type over. It moves nothing. */
export function FrameValues(): JSX.Element {
  const { project, units } = useWorkspace();
  const sequencer = useSequencer();
  const frames = sequencer.selectedFrames();
  const [first] = frames;
  if (!first) return <p class="empty">Select a frame to see and type its values.</p>;
  const { channels } = project.settings.value;
  const timing = timingOf(project.settings.value);
  const limits = sequencer.sequence.value?.useSpeedAndAcceleration
    ? (["speed", "acceleration"] as const)
    : [];
  return (
    <table class="data form">
      <caption class="muted">
        {frames.length > 1
          ? `What you type goes in all ${frames.length} frames.`
          : quoted(first.name)}
      </caption>
      <thead>
        <tr>
          <th>Channel</th>
          <th>
            Target <span class="unit">{units.positionSymbol()}</span>
          </th>
          {limits.map((kind) => (
            <th key={kind}>
              {kind === "speed" ? "Speed" : "Accel"}{" "}
              <span class="unit">{units.limitSymbol(kind)}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {channels.map((settings, channel) => {
          if (settings.mode === "input") return null;
          const target = shared(frames, "targets", channel);
          const label = (name: string): string => `Frame's channel ${channel} ${name}`;
          return (
            <tr key={channel}>
              <th scope="row">
                {channel} {settings.name}
              </th>
              <td>
                {isServo(settings) ? (
                  <PositionField
                    label={label("target")}
                    value={target}
                    placeholder={target === undefined ? "mixed" : "off"}
                    min={settings.min}
                    max={settings.max}
                    mayBeOff
                    onCommit={(value) => setValue(sequencer, "targets", channel, value)}
                  />
                ) : (
                  <Switch
                    label={label("high")}
                    checked={(target ?? 0) >= OUTPUT_HIGH}
                    onCommit={(high) =>
                      setValue(sequencer, "targets", channel, high ? OUTPUT_HIGH : 0)
                    }
                  />
                )}
              </td>
              {limits.map((kind) => (
                <td key={kind}>
                  {isServo(settings) && (
                    <LimitField
                      label={label(kind)}
                      kind={kind}
                      timing={timing}
                      value={shared(frames, `${kind}s`, channel)}
                      onCommit={(value) => setValue(sequencer, `${kind}s`, channel, value)}
                    />
                  )}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
