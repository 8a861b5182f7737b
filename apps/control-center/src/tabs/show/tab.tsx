import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button, FileButton } from "../../parts/controls.tsx";
import { openFile } from "../../state/files.ts";
import { ImportDialog } from "./panels/import-dialog.tsx";
import { KeyPanel } from "./panels/key-panel.tsx";
import { LanePanel, RecordingHint } from "./panels/lane-panel.tsx";
import { Memory, PlaybackProblems } from "./panels/on-board.tsx";
import { Options, PlayBar } from "./panels/play-bar.tsx";
import { FromSequence, OpenButton, ShowBar } from "./panels/show-bar.tsx";
import { listenToKeyboard } from "./shortcuts.ts";
import { type ShowEditor, useShowEditor } from "./state/editor.ts";
import { newShow, newShowWithSound } from "./state/library.ts";
import { Timeline } from "./timeline/timeline.tsx";
import "./show.css";

function FirstShow(): JSX.Element {
  const editor = useShowEditor();
  return (
    <div class="card stack show-first">
      <h2>Make your first show</h2>
      <p>
        A show is smooth motion over time, with a sound if you like. You draw a curve for each
        servo, or record it by hand, and a jaw can follow the sound by itself. The board can then
        play the motion with no computer.
      </p>
      <div class="row">
        <Button kind="primary" onClick={() => newShow(editor)}>
          New show
        </Button>
        <FileButton
          label="Sound file"
          accept="audio/*"
          onPick={(file) => newShowWithSound(editor, file)}
        >
          Start from a sound…
        </FileButton>
        <FromSequence />
        <OpenButton />
      </div>
      <p class="muted">You can also drop a sound here, or an export from Bottango or Blender.</p>
    </div>
  );
}

function Editor(): JSX.Element {
  const editor = useShowEditor();
  const lane = editor.document.activeLane.value;
  return (
    <>
      <ShowBar />
      <PlayBar />
      <Timeline />
      {lane && (
        <div class="card show-panels">
          <LanePanel lane={lane} />
          {editor.recorder.isRecording.value ? <RecordingHint /> : <KeyPanel />}
        </div>
      )}
      <PlaybackProblems />
      <div class="row">
        <Memory />
        <Options />
      </div>
    </>
  );
}

function openDropped({ workspace, opening }: ShowEditor, files: readonly File[]): Promise<void> {
  const project = files.find(({ name }) => /\.maestro$/i.test(name));
  return project
    ? workspace.messages.attempt(() => openFile(workspace, project))
    : opening.openFiles(files);
}

/** Takes files that are dropped anywhere on the page, where the browser would leave the page for them. */
function useDrops(): boolean {
  const editor = useShowEditor();
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const over = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setIsOver(event.type === "dragover" || (event.type === "dragleave" && !!event.relatedTarget));
      if (event.type === "drop") void openDropped(editor, [...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, onDrag, { signal: over.signal });
    return () => over.abort();
  }, []);
  return isOver;
}

/** A show plays on under another tab, but nothing that needs the user's hand does. */
function leave(editor: ShowEditor): void {
  editor.document.preview.value = undefined;
  if (editor.recorder.isRecording.value) void editor.workspace.driving.stop();
}

export function ShowTab(): JSX.Element {
  const editor = useShowEditor();
  const isOver = useDrops();
  useEffect(() => editor.fitting.keepFitting(), []);
  useEffect(() => listenToKeyboard(editor), []);
  useEffect(() => () => leave(editor), []);
  const [file] = editor.opening.waiting.value;
  return (
    <div class="stack show-tab">
      {editor.document.show.value ? <Editor /> : <FirstShow />}
      {file && <ImportDialog key={file} file={file} />}
      {isOver && (
        <div class="show-drop">Drop a sound, a shows file, or a Bottango or Blender export</div>
      )}
    </div>
  );
}
