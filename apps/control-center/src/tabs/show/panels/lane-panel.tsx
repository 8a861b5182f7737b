import { roundOff } from "@maestro-servo/show/internal";
import { us } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, Check, Select } from "../../../parts/controls.tsx";
import { USB_ONLY } from "../../../state/board.ts";
import { colorOf } from "../../status/colors.ts";
import { ON } from "../model/keys.ts";
import { type Lane, valueAt } from "../model/lanes.ts";
import { useShowEditor } from "../state/editor.ts";
import { JawDialog } from "./jaw-dialog.tsx";
import { Toggle } from "./play-bar.tsx";

/** The lane's value at the playhead. Moving it sets a key there, or performs while recording. */
function Control({ lane }: { lane: Lane }): JSX.Element {
  const { messages, units } = useWorkspace();
  const editor = useShowEditor();
  const { edits, player, recorder, view } = editor;
  // A hand that is still on the slider when a recording ends must not go on to set a key.
  const isPerforming = useRef(false);
  const track = editor.document.preview.value?.show.tracks.find(
    ({ channel }) => channel === lane.channel,
  );
  const held = recorder.isRecording.value ? recorder.hand.value : undefined;
  const value = held ?? valueAt({ ...lane, track: track ?? lane.track }, view.playheadMs.value);
  const disabled = player.isPlaying.value && !recorder.isRecording.value;
  const move = (to: number): void => {
    isPerforming.current ||= recorder.isRecording.value;
    if (isPerforming.current) recorder.hand.value = to;
    else editor.document.preview.value = edits.withKeyAt(lane, roundOff(view.playheadMs.value), to);
    player.pose();
  };
  const letGo = (): void => {
    isPerforming.current = false;
    const outcome = editor.document.preview.value;
    if (outcome) void messages.attempt(() => edits.finish("set a key", outcome));
  };
  if (lane.type === "output") {
    const flip = (on: boolean): void => {
      move(on ? ON : 0);
      letGo();
    };
    return (
      <span class="show-control">
        <Check
          label="On at the playhead"
          checked={value === ON}
          disabled={disabled}
          onCommit={flip}
        />
      </span>
    );
  }
  const text = value
    ? `${units.showPosition(us(Math.round(value)))} ${units.positionSymbol()}`
    : "Off";
  return (
    <span class="show-control">
      <input
        type="range"
        aria-label="Position at the playhead"
        aria-valuetext={text}
        title="Sets a key at the playhead"
        {...lane.limits}
        value={value}
        disabled={disabled}
        onInput={({ currentTarget }) => messages.attempt(() => move(currentTarget.valueAsNumber))}
        // A drag that ends where it began gives no change event.
        onChange={letGo}
        onPointerUp={letGo}
        onBlur={letGo}
      />
      <span class="muted">{text}</span>
    </span>
  );
}

export function LanePanel({ lane }: { lane: Lane }): JSX.Element {
  const { board, driving, project } = useWorkspace();
  const { audio, edits, player, recorder } = useShowEditor();
  const [isMakingJaw, setIsMakingJaw] = useState(false);
  const { channel, name, type, track } = lane;
  const busy = recorder.isRecording.value && "Stop recording first.";
  const startRecording = (): Promise<void> => {
    // The arrow keys can then perform, and Space stops.
    document.querySelector<HTMLElement>(".show-control input")?.focus();
    return recorder.record(lane);
  };
  return (
    <section class="row show-panel" aria-label="Lane" style={{ "--channel": colorOf(channel) }}>
      <h2 class="show-name">
        {channel} {name}
      </h2>
      <Control lane={lane} />
      <Button whyNot={busy} title="Adds a key at the playhead" onClick={() => edits.addKey(lane)}>
        Add key
      </Button>
      {recorder.isRecording.value ? (
        <Button kind="danger" onClick={() => driving.stop()}>
          Stop recording
        </Button>
      ) : (
        <Button
          whyNot={player.isPlaying.value ? "Pause first." : player.whyNoPlaying.value}
          title="Plays the other lanes from the playhead, while you move the slider or a gamepad's stick"
          onClick={startRecording}
        >
          Record
        </Button>
      )}
      {type === "servo" && (
        <Button
          whyNot={busy || (!audio.sound.value && "Load a sound first.")}
          onClick={() => driving.stop().then(() => setIsMakingJaw(true))}
        >
          Jaw from the sound…
        </Button>
      )}
      {track ? (
        <Button whyNot={busy} onClick={() => edits.clearLane(lane)}>
          Clear lane
        </Button>
      ) : (
        <span title={board.link.value?.usb ? undefined : USB_ONLY}>
          <Select
            label="What is on this channel"
            value={type}
            options={{ servo: "A servo", output: "An output (on or off)" }}
            disabled={Boolean(busy) || !board.link.value?.usb}
            onCommit={(mode) => project.setChannelMode(channel, mode)}
          />
        </span>
      )}
      {isMakingJaw && audio.sound.value && (
        <JawDialog lane={lane} sound={audio.sound.value} onClose={() => setIsMakingJaw(false)} />
      )}
    </section>
  );
}

/** Takes the place of the selected key's fields while a lane is recorded. */
export function RecordingHint(): JSX.Element {
  const { recorder } = useShowEditor();
  return (
    <div class="row show-panel">
      <h2>Recording</h2>
      <span class="muted">
        Move the slider, or any stick or trigger of a gamepad. The lane is replaced from your first
        move until you stop.
      </span>
      <Toggle label="Reverse the gamepad" state={recorder.reversesGamepad} />
    </div>
  );
}
