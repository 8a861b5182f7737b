// The memory that the rules take, and the one button that makes the board follow them.

import { explainBoard } from "@maestro-servo/project";
import type { MemoryUse } from "@maestro-servo/sketch/source";
import { ERROR_FLAGS } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useWorkspace } from "../../parts/context.ts";
import { Button, Check } from "../../parts/controls.tsx";
import { USB_ONLY } from "../../state/board.ts";
import { applyProject } from "../../state/upload.ts";
import type { Workspace } from "../../state/workspace.ts";
import { useRulesEditor } from "./state.ts";

function Memory({ used, available }: MemoryUse): JSX.Element {
  return (
    <div class={used > available ? "rule-memory bad" : "rule-memory"}>
      <output aria-label="Memory used" aria-live="off">
        {used} of {available} bytes
      </output>
      <span class="muted">{Math.ceil((100 * used) / available)}% of the memory</span>
      <progress aria-label="Share of the memory" max={available} value={used} />
    </div>
  );
}

function boardStatus({ board, build, driving, live, project }: Workspace): {
  text: string;
  state?: "running" | "stopped";
} {
  if (!board.link.value?.usb) return { text: USB_ONLY };
  if (build.script.value !== board.applied.value.script)
    return { text: "The board does not have these rules yet. They start as soon as it does." };
  if (build.changes.value.some(({ label }) => !label.endsWith(" name")))
    return { text: "The board has these rules, but not all of the project's settings." };
  if (driving.isScriptRunning.value) {
    const text = board.link.value.fake
      ? "The board is following these rules. It is simulated: for a real one, click “Put on a board…”."
      : "The board is following these rules, and needs no computer.";
    return { text, state: "running" };
  }
  const { programCounter = 0, callStack } = live.script.value;
  const errors = live.activeErrors.value.reduce(
    (bits, flag) => bits | (1 << ERROR_FLAGS[flag].bit),
    0,
  );
  const explained =
    build.result.value &&
    explainBoard(project.current.value, build.result.value, {
      running: false,
      errors,
      programCounter,
      callStack,
    });
  const why = explained?.failed ? explained.message : "Stopped.";
  return { text: `${why} The rules start again at the next power-up.`, state: "stopped" };
}

function BoardStatus(): JSX.Element {
  const workspace = useWorkspace();
  const { board } = workspace;
  const { text, state } = boardStatus(workspace);
  return (
    <p class="row">
      <span class={state === "running" ? "lamp good" : "lamp warn"} />
      <span class="grow" role="status">
        {text}
      </span>
      {state === "stopped" && (
        <Button whyNot={board.whyNoUsb.value} onClick={() => board.usb().startScript()}>
          Start them
        </Button>
      )}
    </p>
  );
}

export function Upload(): JSX.Element {
  const workspace = useWorkspace();
  const { board, build, project } = workspace;
  const faulty = useRulesEditor().remarks.value.find(({ severity }) => severity === "error")?.rule;
  const { memory, diagnostics = [], steps = [] } = build.result.value ?? {};
  const error =
    faulty === undefined ? build.error.value : `Rule ${faulty + 1} needs your attention.`;
  // Each rule shows its own remarks, and so does the sound panel.
  const warnings = diagnostics.filter(
    ({ severity, rule, code }) =>
      severity === "warning" && rule === undefined && !code.startsWith("sound-"),
  );
  return (
    <section class="card stack">
      <h2>Put it on the board</h2>
      {memory && <Memory {...memory.bytes} />}
      {error && (
        <p class="callout bad" role="alert">
          {error}
        </p>
      )}
      {!error &&
        warnings.map(({ message }) => (
          <p key={message} class="callout warn">
            {message}
          </p>
        ))}
      <Button
        kind="primary"
        whyNot={board.whyNoUsb.value || error}
        onClick={() => applyProject(workspace)}
      >
        Set up and upload
      </Button>
      {steps.length > 0 && build.changes.value.length > 0 && (
        <div class="muted small">
          This also
          <ul class="rule-steps">
            {steps.map((step) => (
              <li key={step}>{step}</li>
            ))}
          </ul>
        </div>
      )}
      <BoardStatus />
      <div>
        <Check
          label="Stay awake on USB power"
          checked={project.settings.value.neverSuspend}
          disabled={!board.link.value?.usb}
          onCommit={(on) => project.editSettings({ neverSuspend: on })}
        />
        <p class="muted small">
          On USB power alone, the board sleeps when the computer does. With no computer, give it 5
          to 16 V on VIN. The servos need their own power either way.
        </p>
      </div>
    </section>
  );
}
