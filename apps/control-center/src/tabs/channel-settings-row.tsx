import { timingOf } from "@maestro-servo/core/internal";
import { EIGHT_BIT_NEUTRAL, OUTPUT_HIGH, PARAMETERS } from "@maestro-servo/core/protocol";
import { renameChannel } from "@maestro-servo/project";
import { MODELS, us } from "@maestro-servo/web";
import { type ChannelMode, type ChannelSettings, isServo } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useWorkspace } from "../parts/context.ts";
import { Select, TextField } from "../parts/controls.tsx";
import { LimitField, PositionField } from "../parts/unit-fields.tsx";
import { ChannelTools } from "./channel-tools.tsx";
import { LimitFinder } from "./limit-finder.tsx";

const MODES = { servo: "Servo", output: "Output", input: "Input" };
const HOMES = { off: "Off", ignore: "Ignore", goto: "Go to" };

const modeName = (mode: ChannelMode): string => MODES[mode === "servo-multiplied" ? "servo" : mode];

export const hertz = (ms: number): string => `${Number((1000 / ms).toFixed(1))} Hz`;

/** The value that the board will really hold, where that is not the one typed. */
function Stored({ typed, stored }: { typed: number; stored: number }): JSX.Element | null {
  return typed === stored ? null : (
    <span class="stored" title="The board stores it as this">
      → {Number(stored.toFixed(2))}
    </span>
  );
}

export function ChannelSettingsRow({ index }: { index: number }): JSX.Element {
  const { build, project, units } = useWorkspace();
  const [isFinding, setIsFinding] = useState(false);
  const [isMoving, setIsMoving] = useState(false);
  const settings = project.settings.value;
  const channel = settings.channels[index] as ChannelSettings;
  const stored = project.fitted.value.settings.channels[index] as ChannelSettings;
  const { family, minPulseUs, maxPulseUs } = MODELS[settings.model];
  const timing = timingOf(settings);
  const servo = isServo(channel);
  // A rule or a sound module can give the channel another mode at the upload.
  const uploadedMode = build.wanted.value.settings.channels[index]?.mode ?? channel.mode;
  const set = (patch: Partial<ChannelSettings>): void => project.editChannel(index, patch);
  const label = (name: string): string => `Channel ${index} ${name}`;

  const pulses = [us(minPulseUs), us(maxPulseUs)] as const;
  const width = (
    key: "min" | "max" | "neutral" | "range",
    [min, max]: readonly [number, number],
  ): JSX.Element => (
    <td>
      {servo && (
        <>
          <PositionField
            label={label(key)}
            value={channel[key]}
            min={min}
            max={max}
            onCommit={(value) => set({ [key]: value })}
          />
          <Stored
            typed={units.showPosition(channel[key])}
            stored={units.showPosition(stored[key])}
          />
        </>
      )}
    </td>
  );
  const limit = (kind: "speed" | "acceleration"): JSX.Element => (
    <td>
      {servo && (
        <>
          <LimitField
            kind={kind}
            label={label(kind)}
            timing={timing}
            value={channel[kind]}
            onCommit={(value) => set({ [kind]: value })}
          />
          <Stored
            typed={channel[kind] * units.limitScale(kind, timing)}
            stored={stored[kind] * units.limitScale(kind, timing)}
          />
        </>
      )}
    </td>
  );
  const rates = {
    servo: hertz(timing.periodMs),
    ...(family === "mini" && {
      "servo-multiplied": `${hertz(timing.periodMs * settings.periodMultiplier)} (×${settings.periodMultiplier})`,
    }),
  };
  return (
    <>
      <tr>
        <th scope="row">{index}</th>
        <td>
          <button
            type="button"
            aria-label={`Rewire channel ${index}`}
            aria-expanded={isMoving}
            title="Move, reverse or mirror, in every sequence, show and rule"
            onClick={() => setIsMoving(!isMoving)}
          >
            Rewire…
          </button>
        </td>
        <td>
          <TextField
            label={label("name")}
            value={channel.name}
            onCommit={(name) =>
              project.transform(`rename channel ${index}`, (old, options) =>
                renameChannel(old, index, name, options),
              )
            }
          />
        </td>
        <td>
          <Select<ChannelMode>
            label={label("mode")}
            value={servo ? "servo" : channel.mode}
            options={MODES}
            onCommit={(mode) => project.setChannelMode(index, mode)}
          />
          {modeName(uploadedMode) !== modeName(channel.mode) && (
            <div class="stored" title="An upload sets this mode, because the project needs it">
              → {modeName(uploadedMode)}
            </div>
          )}
        </td>
        <td>
          {servo && (
            <Select<ChannelMode>
              label={label("rate")}
              value={channel.mode}
              options={rates}
              disabled={family === "micro"}
              onCommit={(mode) => set({ mode })}
            />
          )}
        </td>
        {width("min", pulses)}
        {width("max", pulses)}
        <td>
          {servo && (
            <button
              type="button"
              aria-label={`Find channel ${index}'s limits`}
              aria-expanded={isFinding}
              title="Move the servo, and use its position for min or max"
              onClick={() => setIsFinding(!isFinding)}
            >
              {isFinding ? "Done" : "Find"}
            </button>
          )}
        </td>
        <td>
          {channel.mode !== "input" && (
            <>
              <Select
                label={label("home mode")}
                value={channel.homeMode}
                options={HOMES}
                onCommit={(homeMode) =>
                  set({ homeMode, home: channel.home || (servo ? channel.neutral : OUTPUT_HIGH) })
                }
              />
              {channel.homeMode === "goto" && (
                <PositionField
                  label={label("home")}
                  value={channel.home}
                  min={pulses[0]}
                  max={pulses[1]}
                  onCommit={(home) => set({ home })}
                />
              )}
            </>
          )}
        </td>
        {limit("speed")}
        {limit("acceleration")}
        {width("neutral", pulses)}
        {width("range", [
          PARAMETERS.range.min * EIGHT_BIT_NEUTRAL,
          PARAMETERS.range.max * EIGHT_BIT_NEUTRAL,
        ])}
      </tr>
      {isMoving && (
        <tr>
          <td colSpan={13}>
            <ChannelTools index={index} onDone={() => setIsMoving(false)} />
          </td>
        </tr>
      )}
      {isFinding && servo && (
        <tr>
          <td colSpan={13}>
            <LimitFinder index={index} />
          </td>
        </tr>
      )}
    </>
  );
}
