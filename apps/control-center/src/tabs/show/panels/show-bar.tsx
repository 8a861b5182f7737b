import { SHOW_LIMITS } from "@maestro-servo/show";
import type { Sequence } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, FileButton, NumberField, Select, TextField } from "../../../parts/controls.tsx";
import { Modal } from "../../../parts/modal.tsx";
import { useShowEditor } from "../state/editor.ts";
import {
  deleteShow,
  duplicateShow,
  newShow,
  newShowFromSequence,
  renameShow,
  saveShows,
  setLength,
} from "../state/library.ts";
import { Labelled } from "./labelled.tsx";

const byPlace = (list: readonly { name: string }[]): Record<string, string> =>
  Object.fromEntries(list.map(({ name }) => name).entries());

export function FromSequence(): JSX.Element | null {
  const { project } = useWorkspace();
  const editor = useShowEditor();
  const [place, setPlace] = useState<string>();
  const { sequences } = project.settings.value;
  if (sequences.length === 0) return null;
  return (
    <>
      <Button onClick={() => setPlace("0")}>From a sequence…</Button>
      {place !== undefined && (
        <Modal
          title="Make a show from a sequence"
          action="Make the show"
          onAction={() => newShowFromSequence(editor, sequences[Number(place)] as Sequence)}
          onClose={() => setPlace(undefined)}
        >
          <p>The show moves as the board would play the sequence. The sequence stays as it is.</p>
          <Select
            label="Sequence to copy"
            value={place}
            options={byPlace(sequences)}
            onCommit={setPlace}
          />
        </Modal>
      )}
    </>
  );
}

export function OpenButton(): JSX.Element {
  const { opening } = useShowEditor();
  return (
    <FileButton
      label="Shows file"
      title="A shows file, or an export from Bottango or Blender. You can drop one on this page, too."
      onPick={(file) => opening.openFiles([file])}
    >
      Open or import…
    </FileButton>
  );
}

export function ShowBar(): JSX.Element {
  const workspace = useWorkspace();
  const editor = useShowEditor();
  const { project } = workspace;
  const show = editor.document.openShow();
  const [isOpen, setIsOpen] = useState(false);
  return (
    <fieldset
      class={`row show-bar ${isOpen ? "open" : ""}`}
      disabled={editor.recorder.isRecording.value}
    >
      <Select
        label="Open show"
        value={String(project.shows.value.indexOf(show))}
        options={byPlace(project.shows.value)}
        onCommit={(place) => {
          editor.document.openName.value = project.shows.value[Number(place)]?.name;
        }}
      />
      <button
        type="button"
        class="show-more"
        aria-expanded={isOpen}
        onClick={() => setIsOpen(!isOpen)}
      >
        Shows and files
      </button>
      <div class="row grow show-rest">
        <Labelled name="Name">
          <TextField
            label="Show name"
            value={show.name}
            onCommit={(typed) => renameShow(editor, typed)}
          />
        </Labelled>
        <Labelled name="Length" unit="s">
          <NumberField
            label="Show length in seconds"
            value={show.lengthMs / 1000}
            min={0.1}
            max={SHOW_LIMITS.lengthMs / 1000}
            onCommit={(seconds) => setLength(editor, Math.round(seconds * 1000))}
          />
        </Labelled>
        <span class="spacer" />
        <Button onClick={() => newShow(editor)}>New show</Button>
        <FromSequence />
        <Button onClick={() => duplicateShow(editor)}>Duplicate</Button>
        <Button onClick={() => deleteShow(editor)}>Delete show</Button>
        <OpenButton />
        <Button
          title="Saves all of the project's shows as one file"
          onClick={() => saveShows(workspace)}
        >
          Save shows
        </Button>
      </div>
    </fieldset>
  );
}
