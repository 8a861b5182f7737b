import { OP } from "@maestro-servo/core/protocol";
import {
  type CheckResult,
  checkScript,
  compileScript,
  formatListing,
  type SourceRange,
  sourceAt,
} from "@maestro-servo/web/script";
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button, Check } from "../../parts/controls.tsx";
import { uploadScript } from "../../state/actions.ts";
import { applied, draft, edit, fitted } from "../../state/draft.ts";
import { board, link, USB_ONLY, usbBoard, whyNoBoard, whyNoUsb } from "../../state/link.ts";
import { activeErrors, clearErrors, script } from "../../state/live.ts";
import { Editor } from "./editor.tsx";
import { Machine } from "./machine.tsx";

const TYPING_PAUSE_MS = 200;

const showListing = signal(false);
/** The program on the board, if its source is known. */
const onBoard = computed(() =>
  applied.value.script === undefined
    ? undefined
    : compileScript(applied.value.script, applied.value).program,
);
const isEdited = computed(() => draft.value.script !== applied.value.script);
const hasFailed = (): boolean => activeErrors.value.some((flag) => flag.startsWith("script"));

const analyze = (): CheckResult =>
  checkScript(draft.value.script ?? "", { settings: fitted.value.settings });

async function restart(): Promise<void> {
  await usbBoard().resetScript();
  if (hasFailed()) await clearErrors();
}

/** Goes on from a pause, or starts again after the end or an error. */
async function run(): Promise<void> {
  const next = onBoard.value?.bytecode[script.value.programCounter ?? 0] ?? OP.QUIT;
  if (hasFailed() || next === OP.QUIT) await restart();
  await usbBoard().resumeScript();
}

function Toolbar({ analysis }: { analysis: CheckResult }): JSX.Element {
  const isRunning = script.value.state === "running";
  const whyNotRun =
    whyNoUsb.value || (isEdited.value && "The board has another script. Upload this one first.");
  const whyNotUpload =
    whyNoUsb.value ||
    (draft.value.script === undefined && "Write a script first.") ||
    (!analysis.program && "The script has errors.");
  return (
    <div class="row">
      <Button
        kind="primary"
        whyNot={whyNotUpload}
        title="Load it, which restarts the board"
        onClick={uploadScript}
      >
        Upload
      </Button>
      <Button whyNot={whyNotRun || (isRunning && "It is running.")} onClick={run}>
        Run
      </Button>
      <Button
        whyNot={whyNoBoard.value || (!isRunning && "It is stopped.")}
        onClick={() => board().stopScript()}
      >
        Stop
      </Button>
      <Button
        whyNot={whyNotRun}
        title="Run one instruction"
        onClick={() => usbBoard().stepScript()}
      >
        Step
      </Button>
      <Button whyNot={whyNotRun} title="Go back to the top, and stay paused" onClick={restart}>
        Rewind
      </Button>
      {isEdited.value && <span class="muted small">Not uploaded</span>}
      <span class="spacer" />
      <Check
        label="Run at start-up"
        checked={draft.value.runScriptAtStartup}
        disabled={!link.value?.usb}
        onCommit={(runScriptAtStartup) => edit({ runScriptAtStartup })}
      />
      <Check
        label="Listing"
        checked={showListing.value}
        onCommit={(on) => {
          showListing.value = on;
        }}
      />
    </div>
  );
}

export function ScriptTab(): JSX.Element {
  const { model, script: source, channels } = draft.value;
  const [analysis, setAnalysis] = useState(analyze);
  const [goTo, setGoTo] = useState<SourceRange>();
  useEffect(() => {
    const timer = setTimeout(() => setAnalysis(analyze()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [source, channels]);
  const { state, programCounter } = script.value;
  const current =
    onBoard.value && !isEdited.value && programCounter !== undefined
      ? sourceAt(onBoard.value, programCounter)
      : undefined;
  return (
    <div class="with-side narrow fill">
      <div class="card stack">
        <Toolbar analysis={analysis} />
        {!link.value?.usb && (
          <p class="callout">
            You can write and check a script here, but not upload or debug it. {USB_ONLY}
          </p>
        )}
        {source === undefined && (
          <p class="callout">
            The board has a script that was not uploaded from this browser, and a script cannot be
            read back. It stays until you upload another.
          </p>
        )}
        <div class="code">
          <Editor
            model={model}
            source={source ?? ""}
            diagnostics={analysis.diagnostics}
            current={current}
            follow={state !== "running"}
            goTo={goTo}
            onChange={(text) => text !== (draft.value.script ?? "") && edit({ script: text })}
          />
          {showListing.value && (
            <pre class="listing mono">
              {analysis.program
                ? formatListing(analysis.program)
                : "There is no listing while the script has errors."}
            </pre>
          )}
        </div>
        {analysis.diagnostics.length > 0 && (
          <ul class="problems" aria-label="Problems">
            {analysis.diagnostics.map((entry) => (
              <li key={entry.code + entry.start}>
                <button type="button" class="quiet" onClick={() => setGoTo({ ...entry })}>
                  <span class={entry.severity === "error" ? "lamp bad" : "lamp warn"} />{" "}
                  <span class="mono muted">
                    {entry.line}:{entry.column}
                  </span>{" "}
                  {entry.message}
                </button>
              </li>
            ))}
          </ul>
        )}
      </div>
      <Machine analysis={analysis} program={onBoard.value} />
    </div>
  );
}
