import "./script.css";
import { openSearchPanel } from "@codemirror/search";
import type { EditorView } from "@codemirror/view";
import { programIn } from "@maestro-servo/project/internal";
import { draftScript, readableSketch } from "@maestro-servo/sketch/internal";
import { MODELS } from "@maestro-servo/web";
import {
  type Diagnostic,
  formatListing,
  type Program,
  type SourceRange,
} from "@maestro-servo/web/script";
import type { Settings } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { useWorkspace } from "../../parts/context.ts";
import { Button } from "../../parts/controls.tsx";
import { USB_ONLY } from "../../state/board.ts";
import { plainWords } from "../../state/checkup.ts";
import { useSettled } from "../../work/settled.ts";
import { useDebugger } from "./debugger.ts";
import { Editor, goTo } from "./editor.tsx";
import { scriptLanguage } from "./language.ts";
import { looksLikeSketch } from "./looks-like-sketch.ts";
import { Machine } from "./machine.tsx";
import { toggleBreakpoint } from "./marks.ts";
import { sketchLanguage } from "./sketch-language.ts";
import { EditBar, RunBar } from "./toolbar.tsx";

const SETUP_FIXES: Record<string, string> = {
  "script-not-started": "Run it at start-up",
  "no-pulses-until-baud": "Use Dual Port",
};

function Notes(): JSX.Element {
  const { board, build, project } = useWorkspace();
  const program = project.program.value;
  const source = program.kind === "script" ? program.source : "";
  // A script that carries a sketch has had its code changed by hand.
  const carried = readableSketch(source ?? "");
  const whyStale = carried
    ? "The script is not being kept up to date. You have changed the code below its sketch."
    : (program.kind === "script" || !build.error.value) && build.whyStale.value;
  const sketchFrom = (text: string) => ({ program: programIn(draftScript(text)) });
  return (
    <>
      {!board.link.value?.usb && (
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
      {whyStale && (
        <div class="callout warn row">
          {whyStale}
          {carried && (
            <Button onClick={() => project.replace("Undo new sketch", sketchFrom(carried.source))}>
              Go back to the sketch
            </Button>
          )}
        </div>
      )}
      {!carried && source && looksLikeSketch(source) && (
        <div class="callout row">
          This looks like a sketch.
          <Button onClick={() => project.edit("make it a sketch", sketchFrom(source))}>
            Treat it as one
          </Button>
        </div>
      )}
    </>
  );
}

function Problem({
  entry,
  onPick,
}: {
  entry: Diagnostic;
  onPick(place: SourceRange): void;
}): JSX.Element {
  return (
    <li>
      <button type="button" class="quiet" onClick={() => onPick(entry)}>
        <span class={entry.severity === "error" ? "lamp bad" : "lamp warn"} />{" "}
        <span class="mono muted">
          {entry.line}:{entry.column}
        </span>{" "}
        {entry.message}
      </button>
    </li>
  );
}

export function ScriptTab(): JSX.Element {
  const workspace = useWorkspace();
  const debug = useDebugger();
  const { board, build, host, live, project } = workspace;
  const view = useRef<EditorView | undefined>(undefined);
  const withView = (work: (editor: EditorView) => unknown) => () =>
    view.current && work(view.current);
  const { model } = project.settings.value;
  const text = build.script.value ?? "";
  const settings: Settings = { ...build.wanted.value.settings, sequences: [] };
  const check = useSettled(
    () => host.inBackground("checkScript", text, { settings }),
    [build.wanted.value],
  );
  const source = debug.source.value ?? "";
  // A sketch has the findings of its own compiler, and those of the checker about the settings.
  const result = debug.isSketch.value ? debug.compiledSketch.value : check.value;
  const isCurrent = debug.isSketch.value
    ? debug.compiledSketch.value?.source === source
    : check.isCurrent;
  const { diagnostics = [], program } = result ?? {};
  const { setup = [], incomplete } = check.value ?? {};
  const note = check.problem ?? (!debug.isSketch.value && incomplete);
  const bytes = debug.isSketch.value
    ? debug.compiledSketch.value?.memory?.bytes.used
    : check.value?.bytesUsed;
  const { state, programCounter, callStack } = live.script.value;
  const id = [project.id.value, debug.isSketch.value].join();
  return (
    <div class="with-side narrow fill">
      <div class="card stack">
        <RunBar hasErrors={isCurrent && diagnostics.some(({ severity }) => severity === "error")} />
        <EditBar onFind={withView(openSearchPanel)} onBreakpoint={withView(toggleBreakpoint)} />
        <Notes />
        <div class="code">
          <Editor
            key={id}
            id={id}
            view={view}
            language={() =>
              debug.isSketch.value ? sketchLanguage(workspace) : scriptLanguage(model)
            }
            source={source}
            diagnostics={isCurrent ? result?.diagnostics : undefined}
            current={
              debug.isEdited.value || programCounter === undefined
                ? undefined
                : debug.placeOf(programCounter, callStack)
            }
            follow={state !== "running"}
            breakpoints={board.link.value?.fake && debug.breakpointLines.value}
            onChange={(text) => debug.type(text)}
            onBreakpoints={(lines) => {
              debug.breakpointLines.value = lines;
            }}
          />
          {debug.showListing.value && <Listing program={program} />}
        </div>
        {(diagnostics.length > 0 || setup.length > 0 || note) && (
          <ul class="problems" aria-label="Problems">
            {diagnostics.map((entry, index) => (
              <Problem
                key={index}
                entry={entry}
                onPick={(place) => view.current && goTo(view.current, place)}
              />
            ))}
            {setup.map(({ code, message, patch }) => (
              <li key={code} class="setup">
                <span>
                  <span class="lamp warn" /> {plainWords({ code, message })}
                </span>
                <Button
                  whyNot={!board.link.value?.usb && USB_ONLY}
                  onClick={() => project.editSettings(patch as Partial<Settings>)}
                >
                  {SETUP_FIXES[code] ?? "Fix it"}
                </Button>
              </li>
            ))}
            {note && <li class="setup muted">{note}</li>}
          </ul>
        )}
      </div>
      <Machine
        bytesUsed={bytes ?? 0}
        bytesAvailable={check.value?.bytesAvailable ?? MODELS[model].scriptBytes}
      />
    </div>
  );
}

function Listing({ program }: { program: Program | undefined }): JSX.Element {
  const text = useMemo(() => program && formatListing(program), [program]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <pre class="listing mono" tabIndex={0}>
      {text ?? "There is no listing while the script has errors."}
    </pre>
  );
}
