import { checkScript, compileScript } from "@maestro-servo/web/script";
import {
  type Settings,
  sequencesToScript,
  type ToScriptOptions,
} from "@maestro-servo/web/settings";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Button, Check } from "../../parts/controls.tsx";
import { draft } from "../../state/draft.ts";
import { confirm, notify } from "../../state/messages.ts";
import { sequence, shown, undoable } from "../../state/sequencer.ts";

const compact = signal(false);
const startable = signal(false);

function generate(
  settings: Settings,
  options: ToScriptOptions,
): { script: string; size: string; problem?: string } {
  try {
    const script = sequencesToScript(settings, options);
    const { bytesUsed, bytesAvailable } = checkScript(script, { model: settings.model });
    return { script, size: `${bytesUsed} of ${bytesAvailable} bytes` };
  } catch (error) {
    return { script: "", size: "", problem: (error as Error).message };
  }
}

/** Plain subroutines are for the user's script to call. The other forms are whole scripts. */
async function copy(script: string, mayAppend: boolean): Promise<void> {
  const old = (draft.value.script ?? "").trimEnd();
  const joined = `${old}\n\n${script}`;
  const clashes =
    mayAppend &&
    compileScript(joined).diagnostics.some(({ code }) => code === "duplicate-subroutine");
  const appends = mayAppend && !clashes;
  const text = `${clashes ? "It already has subroutines of these names. " : ""}The whole script in the editor is replaced. Undo brings it back.`;
  if (
    old &&
    !appends &&
    !(await confirm({ title: "Replace the script?", text, action: "Replace the script" }))
  )
    return;
  undoable({ script: old && appends ? joined : script });
  notify("done", "It is in the Script tab, ready to upload.");
}

function Offer({ options, children }: { options: ToScriptOptions; children: string }): JSX.Element {
  const settings = draft.value;
  const { script, size, problem } = useMemo(
    () => generate(settings, options),
    [settings.sequences, settings.channels, JSON.stringify(options)],
  );
  const whyNot = sequence.value ? problem : "There is no sequence.";
  return (
    <span class="row">
      <Button whyNot={whyNot} onClick={() => copy(script, !options.loop && !options.startable)}>
        {children}
      </Button>
      {!whyNot && <span class="muted small">{size}</span>}
    </span>
  );
}

export function ToScript(): JSX.Element {
  const form = { compact: compact.value, startable: startable.value };
  return (
    <div class="card row to-script">
      <h2>Copy to script</h2>
      <Check
        label="Compact"
        checked={form.compact}
        onCommit={(on) => {
          compact.value = on;
        }}
      />
      <Check
        label="Host can start"
        checked={form.startable}
        onCommit={(on) => {
          startable.value = on;
        }}
      />
      <Offer options={{ ...form, sequence: shown.value, loop: true }}>This one, looped</Offer>
      <Offer options={form}>All, as subroutines</Offer>
    </div>
  );
}
