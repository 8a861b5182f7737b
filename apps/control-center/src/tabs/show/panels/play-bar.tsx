import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, Check, NumberField } from "../../../parts/controls.tsx";
import { Modal } from "../../../parts/modal.tsx";
import { SHORTCUTS } from "../shortcuts.ts";
import { useShowEditor } from "../state/editor.ts";
import { Labelled } from "./labelled.tsx";

export function Toggle({ label, state }: { label: string; state: Signal<boolean> }): JSX.Element {
  const set = (checked: boolean): void => {
    state.value = checked;
  };
  return <Check label={label} checked={state.value} onCommit={set} />;
}

function TimeField(): JSX.Element {
  const { player, view } = useShowEditor();
  return (
    <Labelled name="At" unit="s">
      <NumberField
        label="Playhead in seconds"
        // Empty during play, since a running value would be hard to type over.
        value={player.isPlaying.value ? undefined : view.playheadMs.value / 1000}
        min={0}
        max={Math.ceil(view.lengthMs.value) / 1000}
        onCommit={(seconds) => player.seek(Math.round(seconds * 1000))}
      />
    </Labelled>
  );
}

function Help({ onClose }: { onClose(): void }): JSX.Element {
  return (
    <Modal title="Making a show" onClose={onClose}>
      <ul class="show-help">
        <li>
          A key says where a servo is at one moment. The servo moves from each key to the next.
        </li>
        <li>
          To add one, click a time in a lane and move the slider below, or double-click the lane.
        </li>
        <li>Drag a key to move it. Hold Alt to keep it from snapping.</li>
        <li>Drag the round handles beside a selected key to shape its curves.</li>
        <li>Keys that are very close together are hidden until you zoom in.</li>
        <li>Drag across lanes to select many keys. Shift and a click adds one.</li>
        <li>Drag along the ruler or the sound, and the servos follow.</li>
        <li>Record plays the other lanes while you perform one with the slider or a gamepad.</li>
        <li>To have the board play a show with no computer, use the Behaviour tab.</li>
      </ul>
      <table class="data">
        <thead>
          <tr>
            <th>Keyboard</th>
            <th>What it does</th>
          </tr>
        </thead>
        <tbody>
          {SHORTCUTS.map(([keys, meaning]) => (
            <tr key={keys}>
              <th scope="row">{keys}</th>
              <td>{meaning}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Modal>
  );
}

function Zoom(): JSX.Element {
  const { view } = useShowEditor();
  const isWhole = view.lastStartMs.value === 0 && "The whole show is in sight.";
  return (
    <span class="show-field">
      <Button
        whyNot={!view.canZoomIn.value && "This is as close as it goes."}
        onClick={() => view.zoom(2)}
      >
        Zoom in
      </Button>
      <Button whyNot={isWhole} onClick={() => view.zoom(1 / 2)}>
        Zoom out
      </Button>
      <Button whyNot={isWhole} onClick={() => view.zoomToFit()}>
        See all
      </Button>
    </span>
  );
}

export function PlayBar(): JSX.Element {
  const { player, recorder } = useShowEditor();
  return (
    <div class="row show-play">
      <Button
        kind="primary"
        whyNot={!player.isPlaying.value && player.whyNoPlaying.value}
        onClick={() => player.playOrPause()}
      >
        {player.isPlaying.value ? "Pause" : "Play"}
      </Button>
      <Button
        whyNot={recorder.isRecording.value && "Stop recording first."}
        onClick={() => player.seek(0)}
      >
        To start
      </Button>
      <TimeField />
      <Toggle label="Loop" state={player.isLooping} />
      <span class="spacer" />

      <Zoom />
    </div>
  );
}

export function Options(): JSX.Element {
  const { player, view } = useShowEditor();
  const [isHelping, setIsHelping] = useState(false);
  return (
    <div class="row show-options">
      <Toggle label="Move the servos" state={player.movesServos} />
      <Toggle label="Snap" state={view.isSnapping} />
      <Toggle label="Tall lanes" state={view.hasTallLanes} />
      <Toggle label="Hide empty lanes" state={view.hidesEmptyLanes} />
      <Button onClick={() => setIsHelping(true)}>Help</Button>
      {isHelping && <Help onClose={() => setIsHelping(false)} />}
    </div>
  );
}
