import {
  arduinoLines,
  type BlockForm,
  findBlock,
  hasPlainCopy,
  withDrives,
} from "@maestro-servo/project/internal";
import type { JSX } from "preact";
import { useWorkspace } from "../../parts/context.ts";
import { Button, Check } from "../../parts/controls.tsx";
import { CopyLine } from "../../parts/copy-line.tsx";
import type { Workspace } from "../../state/workspace.ts";
import { useSettled } from "../../work/settled.ts";
import { useSequencer } from "./sequencer.ts";

async function copy({ project, board, host, messages }: Workspace, form: BlockForm): Promise<void> {
  const program = project.program.value;
  const own = program.kind === "script" ? program.source : "";
  const sources = [withDrives(project.current.value), form, board.applied.value] as const;
  const { script, losses } = await host.inBackground("withBlock", own ?? "", ...sources);
  if (program.kind !== "script")
    losses.push(
      "The script is a sketch, which plays sequences by itself. The sketch is replaced, with any rules in it.",
    );
  if (own === undefined)
    losses.push("When you upload, the script on the board is replaced. It cannot be read back.");
  const question = {
    title: "Copy to the script?",
    text: "Undo takes the copy back.",
    losses,
    action: "Copy it",
  };
  if (losses.length > 0 && !(await messages.confirm(question))) return;
  if (project.program.value !== program && !findBlock(own ?? ""))
    throw new Error("The script changed meanwhile, so nothing was copied. Try again.");
  project.edit("copy to the script", { program: { kind: "script", source: script } });
  messages.notify("done", "It is in the Script tab, ready to upload.");
}

function CopyButton({ form, children }: { form: BlockForm; children: string }): JSX.Element {
  const workspace = useWorkspace();
  const sequencer = useSequencer();
  const { model, channels, sequences } = workspace.project.settings.value;
  const { drives } = workspace.project.current.value;
  const isOne = form.looped !== undefined;
  const chosen = isOne
    ? sequences.slice(sequencer.shown.value, sequencer.shown.value + 1)
    : sequences;
  const { value, problem, isCurrent } = useSettled(
    () =>
      workspace.host.inBackground(
        "blockSize",
        {
          model,
          channels,
          sequences: chosen.map((each) => ({ ...each, drives: sequencer.drivesOf(each) })),
        },
        form,
      ),
    [isOne ? sequencer.sequence.value : sequences, channels, drives, form.compact, form.startable],
  );
  const isAmbiguous =
    isOne && sequences.findIndex(({ name }) => name === form.looped) < sequencer.shown.value;
  const whyNot =
    (!sequencer.sequence.value && "There is no sequence.") ||
    (isAmbiguous && "An earlier sequence has the same name. Rename this one.") ||
    (isCurrent && problem);
  const isTooBig = value && value.bytesUsed > value.bytesAvailable;
  return (
    <span class="row">
      <Button whyNot={whyNot} onClick={() => copy(workspace, form)}>
        {children}
      </Button>
      {!whyNot && value && (
        <span class={isTooBig ? "outside small" : "muted small"}>
          {value.bytesUsed} of {value.bytesAvailable} bytes{isTooBig && ": too big"}
        </span>
      )}
    </span>
  );
}

function CopyStatus(): JSX.Element | null {
  const { build, project } = useWorkspace();
  const script = build.script.value ?? "";
  if (build.whyStale.value) return <p class="callout warn">{build.whyStale.value}</p>;
  if (project.program.value.kind !== "script") return null;
  const text = findBlock(script)
    ? "The script's copy follows your edits. Upload or Apply sends it to the board."
    : hasPlainCopy(script, project.settings.value) &&
      "The script has a copy that does not follow your edits. Copy again for one that does.";
  return text ? <p class="muted small">{text}</p> : null;
}

/** What an Arduino sends to start the shown sequence. */
function ArduinoLine(): JSX.Element | null {
  const { project } = useWorkspace();
  const { copied, sequence, shown } = useSequencer();
  const { startable, looped } = copied.value ?? {};
  const play = sequence.value?.name;
  if (!startable || play === undefined || (looped ?? play) !== play) return null;
  const rule = { kind: "host", number: looped === undefined ? shown.value : 0, play } as const;
  return <CopyLine label="Arduino line" line={arduinoLines(rule, project.settings.value)} />;
}

export function ToScript(): JSX.Element {
  const workspace = useWorkspace();
  const sequencer = useSequencer();
  const copied = sequencer.copied.value;
  const { compact, startable } = copied ?? {
    compact: sequencer.compact.value,
    startable: sequencer.startable.value,
  };
  const form = { compact, startable };
  // Once there is a copy, an option changes that copy.
  const choose = (option: "compact" | "startable") => async (on: boolean) => {
    sequencer[option].value = on;
    if (copied) await copy(workspace, { ...copied, [option]: on });
  };
  return (
    <div class="card row to-script">
      <h2>Copy to script</h2>
      <Check label="Compact" checked={compact} onCommit={choose("compact")} />
      <Check label="Host can start" checked={startable} onCommit={choose("startable")} />
      <CopyButton form={{ ...form, looped: sequencer.sequence.value?.name ?? "" }}>
        This one, looped
      </CopyButton>
      <CopyButton form={form}>All, as subroutines</CopyButton>
      <CopyStatus />
      <ArduinoLine />
    </div>
  );
}
