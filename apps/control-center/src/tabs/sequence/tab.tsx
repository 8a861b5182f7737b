import { count } from "@maestro-servo/core/internal";
import { MAX_FRAME_VALUE } from "@maestro-servo/core/protocol";
import type { JSX } from "preact";
import { readClipboard, writeClipboard } from "../../parts/clipboard.ts";
import { useWorkspace } from "../../parts/context.ts";
import { Button, Check, NumberField, Select, TextField } from "../../parts/controls.tsx";
import { ChannelList } from "../status/channel-list.tsx";
import { copyFrames, pasteFrames } from "./clipboard.ts";
import { Drives } from "./drives.tsx";
import { lacksLimits } from "./frame-limits.ts";
import { FrameTable } from "./frame-table.tsx";
import { FrameValues } from "./frame-values.tsx";
import { lengthOf } from "./playback.ts";
import { useSequencer } from "./sequencer.ts";
import { ToScript } from "./to-script.tsx";

const SIDES = { servos: "The servos now", frame: "The selected frame" };

function SequenceBar(): JSX.Element {
  const { board, driving, project } = useWorkspace();
  const sequencer = useSequencer();
  const sequence = sequencer.sequence.value;
  const names = Object.fromEntries(
    project.settings.value.sequences.map(({ name }, index) => [index, `${index}: ${name}`]),
  );
  const isEmpty = !sequence?.frames.length && "There are no frames to play.";
  return (
    <div class="row">
      {sequence && (
        <Select
          label="Sequence shown"
          value={String(sequencer.shown.value)}
          options={names}
          onCommit={(index) => sequencer.showSequence(Number(index))}
        />
      )}
      {sequence && (
        <TextField
          label="Sequence name"
          value={sequence.name}
          onCommit={(name) => sequencer.renameSequence(name)}
        />
      )}
      <Button onClick={() => sequencer.addSequence()}>New sequence</Button>
      <Button
        whyNot={!sequence && "There is no sequence."}
        onClick={() => sequencer.deleteSequence()}
      >
        Delete sequence
      </Button>
      <span class="spacer" />
      <Check
        label="Loop"
        checked={sequencer.playback.loop.value}
        onCommit={(on) => {
          sequencer.playback.loop.value = on;
        }}
      />
      {driving.driver.value?.kind === "sequence" ? (
        <Button kind="primary" onClick={() => sequencer.stopPlaying()}>
          Stop playing
        </Button>
      ) : (
        <Button
          kind="primary"
          whyNot={board.whyNoBoard.value || isEmpty}
          onClick={() => sequencer.playback.play()}
        >
          Play
        </Button>
      )}
    </div>
  );
}

function FrameBar(): JSX.Element {
  const { board } = useWorkspace();
  const sequencer = useSequencer();
  const [first] = sequencer.selection.value;
  const noSelection = first === undefined && "Select a frame first.";
  return (
    <div class="row">
      <Button
        kind="primary"
        title="Add the servos' targets as a new frame"
        onClick={() => sequencer.saveFrame()}
      >
        Save frame
      </Button>
      <Button
        whyNot={noSelection}
        title="Put the servos' targets in the selected frames"
        onClick={() => sequencer.overwriteFrames()}
      >
        Overwrite
      </Button>
      <Button
        whyNot={board.whyNoBoard.value || noSelection}
        title="Send the servos to this frame (Enter)"
        onClick={() => sequencer.playback.loadFrame(first ?? 0)}
      >
        Load
      </Button>
      <Button whyNot={noSelection} title="Ctrl+Up" onClick={() => sequencer.moveFrames(-1)}>
        Move up
      </Button>
      <Button whyNot={noSelection} title="Ctrl+Down" onClick={() => sequencer.moveFrames(1)}>
        Move down
      </Button>
      <Button whyNot={noSelection} title="Del" onClick={() => sequencer.deleteFrames()}>
        Delete
      </Button>
      <Button
        whyNot={noSelection}
        title="As rows for a spreadsheet (Ctrl+C)"
        onClick={() => writeClipboard(copyFrames(sequencer), "Press Ctrl+C instead.")}
      >
        Copy
      </Button>
      <Button
        title="Rows from a spreadsheet (Ctrl+V)"
        onClick={async () => pasteFrames(sequencer, await readClipboard("Press Ctrl+V instead."))}
      >
        Paste
      </Button>
    </div>
  );
}

function SequenceFoot(): JSX.Element | null {
  const sequencer = useSequencer();
  const sequence = sequencer.sequence.value;
  if (!sequence) return null;
  const { frames, useSpeedAndAcceleration = false } = sequence;
  const durations = new Set(sequencer.selectedFrames().map(({ durationMs }) => durationMs));
  const lacking = useSpeedAndAcceleration ? frames.filter(lacksLimits).length : 0;
  return (
    <>
      <div class="row">
        <Button
          whyNot={frames.length === 0 && "There are no frames."}
          title="Ctrl+A"
          onClick={() => sequencer.selectAll()}
        >
          Select all
        </Button>
        <span class="row">
          Selected frames last
          <NumberField
            label="Duration of the selected frames"
            value={durations.size === 1 ? [...durations][0] : undefined}
            placeholder={durations.size > 1 ? "mixed" : ""}
            disabled={durations.size === 0}
            min={0}
            max={MAX_FRAME_VALUE}
            step={1}
            onCommit={(durationMs) =>
              sequencer.editFrames(sequencer.selection.value, () => ({ durationMs }))
            }
          />
          <span class="muted">ms each</span>
        </span>
        <span class="spacer" />
        <span class="muted small">
          {count(frames.length, "frame")}, {(lengthOf(frames) / 1000).toFixed(2)} s
        </span>
      </div>
      <div class="row">
        <Check
          label="Frames also save and set speed and acceleration"
          checked={useSpeedAndAcceleration}
          onCommit={(on) => sequencer.setUsesLimits(on)}
        />
        <Drives />
      </div>
      {lacking > 0 && (
        <div class="callout warn row">
          With no speeds of their own, and so moving at those set before: {count(lacking, "frame")}.
          <Button onClick={() => sequencer.setUsesLimits(true)}>
            Give them the servos' speeds
          </Button>
        </div>
      )}
    </>
  );
}

function Side(): JSX.Element {
  const sequencer = useSequencer();
  return (
    <aside class="card stack" aria-label="Pose">
      <div class="segments">
        {(Object.keys(SIDES) as (keyof typeof SIDES)[]).map((key) => (
          <button
            key={key}
            type="button"
            aria-pressed={sequencer.side.value === key}
            onClick={() => {
              sequencer.side.value = key;
            }}
          >
            {SIDES[key]}
          </button>
        ))}
      </div>
      <div class="scroll">
        {sequencer.side.value === "servos" ? <ChannelList layout="side" /> : <FrameValues />}
      </div>
    </aside>
  );
}

export function SequenceTab(): JSX.Element {
  return (
    <div class="with-side fill">
      <div class="stack">
        <div class="card stack grow sequence">
          <SequenceBar />
          <FrameBar />
          <FrameTable />
          <SequenceFoot />
        </div>
        <ToScript />
      </div>
      <Side />
    </div>
  );
}
