import { quoted } from "@maestro-servo/project/internal";
import type { JSX } from "preact";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, FileButton } from "../../../parts/controls.tsx";
import { Modal } from "../../../parts/modal.tsx";
import { useShowEditor } from "../state/editor.ts";

/** The project's sounds. None goes unless the user deletes it here. */
export function SoundsDialog({ onClose }: { onClose(): void }): JSX.Element {
  const workspace = useWorkspace();
  const editor = useShowEditor();
  const { audio } = editor;
  const { project } = workspace;
  const current = editor.document.show.value?.sound;
  // The page's notices are behind a dialog, so it closes before anything that may fail.
  const pick = async (file: File): Promise<void> => {
    onClose();
    await audio.chooseSound(file);
  };
  const remove = async (name: string): Promise<void> => {
    const text =
      "This removes the project's copy, and Undo brings it back. Your own file is not touched.";
    if (
      await workspace.messages.confirm({
        title: `Delete ${quoted(name)}?`,
        text,
        action: "Delete the sound",
      })
    )
      project.edit("delete the sound", {
        sounds: project.sounds.value.filter((sound) => sound.name !== name),
      });
  };
  const row = (name: string): JSX.Element => {
    const user = workspace.project.shows.value.find(({ sound }) => sound === name);
    return (
      <fieldset key={name} class="row" aria-label={name}>
        <span class="show-name grow">{name === current ? <b>{name}</b> : name}</span>
        <Button
          whyNot={name === current && "This show has it."}
          onClick={() => pick(audio.soundFile(name))}
        >
          Use
        </Button>
        <Button onClick={() => workspace.host.download(name, audio.soundFile(name))}>
          Save a copy
        </Button>
        <Button whyNot={user && `${quoted(user.name)} uses it.`} onClick={() => remove(name)}>
          Delete
        </Button>
      </fieldset>
    );
  };
  return (
    <Modal title="Sounds" onClose={onClose}>
      <p>
        A sound plays from this page. The board has no speaker: to have sound with no computer,
        choose a sound module on the Behaviour tab.
      </p>
      {project.sounds.value.map(({ name }) => row(name))}
      <div class="row">
        <FileButton label="Another sound file" accept="audio/*" onPick={pick}>
          Load a sound…
        </FileButton>
        <Button
          whyNot={current === undefined && "This show has none."}
          onClick={() => [
            onClose(),
            editor.document.editShow("remove the sound", { sound: undefined }),
          ]}
        >
          No sound for this show
        </Button>
      </div>
    </Modal>
  );
}
