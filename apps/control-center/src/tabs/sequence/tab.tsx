import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { Button, Check, Select, TextField } from "../../parts/controls.tsx";
import { draft } from "../../state/draft.ts";
import { whyNoBoard } from "../../state/link.ts";
import * as sequencer from "../../state/sequencer.ts";
import { ChannelList } from "../status/channel-list.tsx";
import { FrameTable } from "./frame-table.tsx";
import { ToScript } from "./to-script.tsx";

const loop = signal(false);

function SequenceBar(): JSX.Element {
  const sequence = sequencer.sequence.value;
  const names = Object.fromEntries(
    draft.value.sequences.map(({ name }, index) => [index, `${index}: ${name}`]),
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
          onCommit={(name) => sequencer.editSequence({ name })}
        />
      )}
      <Button onClick={sequencer.addSequence}>New sequence</Button>
      <Button whyNot={!sequence && "There is no sequence."} onClick={sequencer.deleteSequence}>
        Delete sequence
      </Button>
      <span class="spacer" />
      <Check
        label="Loop"
        checked={loop.value}
        onCommit={(on) => {
          loop.value = on;
        }}
      />
      {sequencer.playback.value ? (
        <Button kind="primary" onClick={sequencer.stopPlaying}>
          Stop playing
        </Button>
      ) : (
        <Button
          kind="primary"
          whyNot={whyNoBoard.value || isEmpty}
          onClick={() => sequencer.play(loop.value)}
        >
          Play
        </Button>
      )}
    </div>
  );
}

function FrameBar(): JSX.Element {
  const [first] = sequencer.selection.value;
  const noSelection = first === undefined && "Select a frame first.";
  return (
    <div class="row">
      <Button
        kind="primary"
        title="Add the servos' targets as a new frame"
        onClick={sequencer.saveFrame}
      >
        Save frame
      </Button>
      <Button
        whyNot={noSelection}
        title="Put the servos' targets in the selected frames"
        onClick={sequencer.overwriteFrames}
      >
        Overwrite
      </Button>
      <Button
        whyNot={whyNoBoard.value || noSelection}
        title="Send the servos to this frame (Enter)"
        onClick={() => sequencer.loadFrame(first ?? 0)}
      >
        Load
      </Button>
      <Button whyNot={noSelection} title="Ctrl+Up" onClick={() => sequencer.moveFrames(-1)}>
        Move up
      </Button>
      <Button whyNot={noSelection} title="Ctrl+Down" onClick={() => sequencer.moveFrames(1)}>
        Move down
      </Button>
      <Button whyNot={noSelection} title="Del" onClick={sequencer.deleteFrames}>
        Delete
      </Button>
      <Button
        whyNot={noSelection}
        title="As rows for a spreadsheet (Ctrl+C)"
        onClick={() => navigator.clipboard.writeText(sequencer.copyFrames())}
      >
        Copy
      </Button>
      <Button
        title="Rows from a spreadsheet (Ctrl+V)"
        onClick={async () => sequencer.pasteFrames(await navigator.clipboard.readText())}
      >
        Paste
      </Button>
      <Button
        whyNot={sequencer.undoSteps.value.length === 0 && "There is nothing to undo."}
        title="Ctrl+Z"
        onClick={sequencer.undo}
      >
        Undo
      </Button>
    </div>
  );
}

export function SequenceTab(): JSX.Element {
  const sequence = sequencer.sequence.value;
  const useLimits = sequence?.useSpeedAndAcceleration;
  return (
    <div class="with-side fill">
      <div class="stack">
        <div class="card stack grow">
          <SequenceBar />
          <FrameBar />
          <FrameTable />
          {sequence && (
            <Check
              label="Frames also save and set speed and acceleration"
              checked={useLimits ?? false}
              onCommit={(useSpeedAndAcceleration) =>
                sequencer.editSequence({ useSpeedAndAcceleration })
              }
            />
          )}
        </div>
        <ToScript />
      </div>
      <aside class="card scroll">
        <h2>Pose</h2>
        <ChannelList brief />
      </aside>
    </div>
  );
}
