import { INPUT_MAX, OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { toUs, us } from "@maestro-servo/web";
import type { ChannelSettings } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { NumberField, Switch } from "../../parts/controls.tsx";
import { LimitField } from "../../parts/limit-field.tsx";
import { board, link } from "../../state/link.ts";
import { change, type LiveChannel, setTarget } from "../../state/live.ts";
import { colorOf } from "./colors.ts";
import { Horn } from "./horn.tsx";

interface RowProps {
  channel: number;
  name: string;
  settings: ChannelSettings;
  live: LiveChannel;
  /** Only the switch and the slider, for posing a frame. */
  brief: boolean;
}

interface TrackProps {
  label: string;
  min: number;
  max: number;
  value: number;
  /** The live value, shown as a mark. */
  position: number | undefined;
  onInput: ((value: number) => unknown) | undefined;
}

function Track({ label, min, max, value, position, onInput }: TrackProps): JSX.Element {
  const share = Math.min(1, Math.max(0, ((position ?? min) - min) / (max - min || 1)));
  return (
    <div class={position === undefined ? "track off" : "track"} style={{ "--share": share }}>
      <input
        type="range"
        aria-label={label}
        min={min}
        max={max}
        value={value}
        disabled={!onInput}
        onInput={({ currentTarget }) => onInput?.(currentTarget.valueAsNumber)}
      />
    </div>
  );
}

function ServoCells({ channel, settings, live, brief }: RowProps): JSX.Element {
  const { target, position, speed, acceleration } = live;
  const [min, max] = [toUs(settings.min), toUs(settings.max)];
  // A servo that is turned on again goes back to where it was, so that it does not jump.
  const last = useRef(settings.homeMode === "goto" ? settings.home : settings.neutral);
  if (position) last.current = position;
  const resting = Math.min(Math.max(last.current, settings.min), settings.max);
  const aim = (width: number): Promise<void> => setTarget(channel, us(width));
  return (
    <>
      <Switch
        label={`Channel ${channel} on`}
        checked={target !== 0}
        onCommit={(on) => setTarget(channel, on ? resting : 0)}
      />
      <Horn position={position} />
      <Track
        label={`Channel ${channel} target`}
        min={min}
        max={max}
        value={toUs(target || resting)}
        position={position ? toUs(position) : undefined}
        onInput={aim}
      />
      {!brief && (
        <NumberField
          label={`Channel ${channel} target in µs`}
          value={target ? toUs(target) : undefined}
          min={min}
          max={max}
          onCommit={aim}
        />
      )}
      <output
        aria-live="off"
        aria-label={`Channel ${channel} position`}
        class={position ? "" : "muted"}
      >
        {position ? Math.round(toUs(position)) : "off"}
      </output>
      {!brief && (
        <>
          <LimitField
            kind="speed"
            channel={channel}
            timing={board()}
            value={speed}
            onCommit={(speed) => change(channel, { speed }, () => board().setSpeed(channel, speed))}
          />
          <LimitField
            kind="acceleration"
            channel={channel}
            timing={board()}
            value={acceleration}
            onCommit={(acceleration) =>
              change(channel, { acceleration }, () =>
                board().setAcceleration(channel, acceleration),
              )
            }
          />
        </>
      )}
    </>
  );
}

function OutputCells({ channel, live: { target, position } }: RowProps): JSX.Element {
  const isHigh = position >= OUTPUT_HIGH;
  return (
    <>
      <Switch
        label={`Channel ${channel} high`}
        checked={target >= OUTPUT_HIGH}
        onCommit={(high) => setTarget(channel, high ? OUTPUT_HIGH : 0)}
      />
      <span class={isHigh ? "lamp big good" : "lamp big"} />
      <span class="muted small">Output</span>
      <output aria-live="off" aria-label={`Channel ${channel} position`} class="reading">
        {isHigh ? "high" : "low"}
      </output>
    </>
  );
}

function InputCells({ channel, live: { position } }: RowProps): JSX.Element {
  const fake = link.value?.fake;
  const drive = fake && ((level: number): void => fake.setInput(channel, level));
  return (
    <>
      <span class="muted small">Input</span>
      <span class={position > INPUT_MAX / 2 ? "lamp big good" : "lamp big"} />
      <Track
        label={`Channel ${channel} input`}
        min={0}
        max={INPUT_MAX}
        value={position}
        position={position}
        onInput={drive}
      />
      <output aria-live="off" aria-label={`Channel ${channel} position`} class="reading">
        {position}
      </output>
    </>
  );
}

export function ChannelRow(props: RowProps): JSX.Element {
  const { channel, name, settings } = props;
  const Cells =
    settings.mode === "input" ? InputCells : settings.mode === "output" ? OutputCells : ServoCells;
  return (
    <div class="channel" style={{ "--channel": colorOf(channel) }}>
      <span class="channel-name" title={name}>
        <b>{channel}</b>
        {name}
      </span>
      <Cells {...props} />
    </div>
  );
}
