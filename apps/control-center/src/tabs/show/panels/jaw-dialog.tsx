import { count } from "@maestro-servo/core/internal";
import { monoSound, trackFromSound } from "@maestro-servo/show";
import { JAW_DEFAULTS } from "@maestro-servo/show/internal";
import { toUs, us } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, NumberField, Select } from "../../../parts/controls.tsx";
import { Modal } from "../../../parts/modal.tsx";
import { PositionField } from "../../../parts/unit-fields.tsx";
import { NO_PICKS } from "../model/keys.ts";
import { clamp, type Lane } from "../model/lanes.ts";
import { useShowEditor } from "../state/editor.ts";
import { SAMPLE_RATE, type Sound } from "../state/sound.ts";
import { Labelled } from "./labelled.tsx";

const OPENS_FOR = { 0.03: "Even a whisper", 0.1: "Ordinary speech", 0.3: "Only loud sounds" };
const SIDES = { both: "Both sides", left: "The left side", right: "The right side" };

interface Jaw {
  closedUs: number;
  openUs: number;
  threshold: number;
  maxUsPerSecond: number;
}

/** By channel, for the next sound or another try. */
const lastUsed = new Map<number, Jaw>();

interface JawProps {
  lane: Lane;
  sound: Sound;
  onClose(): void;
}

export function JawDialog({ lane, sound, onClose }: JawProps): JSX.Element {
  const { units } = useWorkspace();
  const { edits, player } = useShowEditor();
  const { channel, limits, keys } = lane;
  // A jaw has little room, so it starts with a small travel from the middle.
  const middle = Math.round((limits.min + limits.max) / 2);
  const usual = {
    closedUs: middle,
    openUs: Math.round((middle + limits.max) / 2),
    ...JAW_DEFAULTS,
  };
  const [chosen, setJaw] = useState<Jaw>(lastUsed.get(channel) ?? usual);
  const [side, setSide] = useState<keyof typeof SIDES>("both");
  // With no side named, the library mixes both and warns if that would make a poor jaw.
  const { samples, warnings = [] } = useMemo(
    () => monoSound(sound.channels, SAMPLE_RATE, { side: side === "both" ? undefined : side }),
    [sound, side],
  );
  const jaw = {
    ...chosen,
    closedUs: clamp(chosen.closedUs, limits),
    openUs: clamp(chosen.openUs, limits),
  };
  const end = (name: string, field: "closedUs" | "openUs"): JSX.Element => {
    const set = (value: number): void => {
      setJaw({ ...jaw, [field]: value });
      player.moveChannel(lane, value);
    };
    return (
      <div class="row show-jaw">
        <Labelled name={name} unit={units.positionSymbol()}>
          <PositionField
            label={`Jaw ${name.toLowerCase()}`}
            value={us(jaw[field])}
            min={us(limits.min)}
            max={us(limits.max)}
            onCommit={(quarters) => set(toUs(quarters))}
          />
        </Labelled>
        <input
          type="range"
          class="grow"
          aria-label={`Find where the jaw is ${name.toLowerCase()}`}
          {...limits}
          value={jaw[field]}
          onInput={({ currentTarget }) => set(currentTarget.valueAsNumber)}
        />
      </div>
    );
  };
  const make = (): void => {
    const track = trackFromSound(samples, SAMPLE_RATE, { channel, ...jaw });
    if (track.keys.every((key) => key.us === jaw.closedUs))
      throw new Error("The sound is silent, so the jaw would never open.");
    lastUsed.set(channel, jaw);
    const fresh = { ...lane, track: { ...track, name: "Jaw" } };
    edits.finish(
      "make the jaw",
      edits.outcomeOf([[fresh, { keys: track.keys, picked: NO_PICKS }]]),
    );
  };
  return (
    <Modal
      title={`Make a jaw on channel ${channel}`}
      action="Make the jaw"
      whyNot={jaw.closedUs === jaw.openUs && "Closed and open are the same position."}
      onAction={make}
      onClose={onClose}
    >
      <p>
        The louder the sound, the wider the jaw opens. The servo follows each slider, so you can
        find the two positions by eye.
      </p>
      {end("Closed", "closedUs")}
      {end("Open", "openUs")}
      <div class="row">
        <Labelled name="It opens for">
          <Select<string>
            label="The jaw opens for"
            value={String(jaw.threshold)}
            options={OPENS_FOR}
            onCommit={(threshold) => setJaw({ ...jaw, threshold: Number(threshold) })}
          />
        </Labelled>
        <Button onClick={() => setJaw({ ...jaw, closedUs: jaw.openUs, openUs: jaw.closedUs })}>
          Swap open and closed
        </Button>
      </div>
      <div class="row">
        <Labelled name="Top speed" unit="µs/s">
          <NumberField
            label="The jaw's top speed"
            value={jaw.maxUsPerSecond}
            min={100}
            max={100_000}
            onCommit={(maxUsPerSecond) => setJaw({ ...jaw, maxUsPerSecond })}
          />
        </Labelled>
        {sound.channels.length > 1 && (
          <Labelled name="It listens to">
            <Select<keyof typeof SIDES>
              label="The jaw listens to"
              value={side}
              options={SIDES}
              onCommit={setSide}
            />
          </Labelled>
        )}
      </div>
      {warnings.map(({ message }) => (
        <p key={message} class="callout warn" role="alert">
          {message}
        </p>
      ))}
      {keys.length > 0 && (
        <p class="callout warn">
          This replaces the {count(keys.length, "key")} in the lane. Undo brings the lane back.
        </p>
      )}
    </Modal>
  );
}
