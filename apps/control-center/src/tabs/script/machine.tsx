import { hex, isScriptError } from "@maestro-servo/core/internal";
import { readVariables } from "@maestro-servo/sketch/source";
import { ERROR_FLAGS, MODELS } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useWorkspace } from "../../parts/context.ts";
import { useDebugger } from "./debugger.ts";
import { SketchFaults } from "./faults.tsx";

function Stack({
  title,
  size,
  items,
}: {
  title: string;
  size: number;
  items: readonly string[] | undefined;
}): JSX.Element {
  return (
    <section>
      <h2>
        {title}{" "}
        <span class="unit">{items ? `${items.length} of ${size}, top first` : "needs USB"}</span>
      </h2>
      <ol class="values mono" aria-label={title}>
        {items?.toReversed().map((item, index) => (
          <li key={index}>{item}</li>
        ))}
      </ol>
    </section>
  );
}

function Variables(): JSX.Element {
  const { live } = useWorkspace();
  const debug = useDebugger();
  const { programCounter, stack, callStack } = live.script.value;
  const compiled = debug.sketchOnBoard.value;
  const variables =
    compiled && programCounter !== undefined
      ? readVariables(compiled, { programCounter, stack, callStack })
      : [];
  return (
    <section>
      <h2>Variables</h2>
      <ul class="values mono" aria-label="Variables">
        {variables.map(({ name, line, value }) => (
          <li key={`${name} ${line}`} title={`Line ${line}`}>
            {name} = {String(value)}
          </li>
        ))}
      </ul>
      {variables.length === 0 && (
        <p class="muted small">
          {compiled ? "None has a value here." : "Upload the sketch to see them."}
        </p>
      )}
    </section>
  );
}

/** The script machine's live state, and the memory that the edited script needs. */
export function Machine({
  bytesUsed,
  bytesAvailable,
}: {
  bytesUsed: number;
  bytesAvailable: number;
}): JSX.Element {
  const { live, project } = useWorkspace();
  const debug = useDebugger();
  const { state, programCounter, stack, callStack } = live.script.value;
  const { stackSize, callStackSize } = MODELS[project.settings.value.model];
  const fault = debug.fault.value;
  // A sketch stops on purpose with one of the board's errors, whose own meaning would mislead.
  const errors = fault ? [] : live.activeErrors.value.filter(isScriptError);
  const lineAt = (address: number, calls?: readonly number[]): string => {
    const place = debug.placeOf(address, calls);
    return place ? `line ${place.line}` : hex(address, 4);
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <aside class="card stack scroll" aria-label="The running script" tabIndex={0}>
      <section>
        <h2>
          Memory{" "}
          <span class="unit">
            {bytesUsed} of {bytesAvailable} bytes
          </span>
        </h2>
        <meter
          aria-label="Script memory"
          value={bytesUsed}
          max={bytesAvailable}
          high={bytesAvailable * 0.9}
        />
      </section>
      <section>
        <h2>State</h2>
        <output aria-live="off" aria-label="Script state">
          <span
            class={state === "running" ? "lamp good" : fault || errors.length ? "lamp bad" : "lamp"}
          />{" "}
          {state === "running" ? "Running" : live.isAtBreakpoint.value ? "Paused" : "Stopped"}
          {programCounter !== undefined &&
            state !== "running" &&
            ` at ${lineAt(programCounter, callStack)}`}
        </output>
      </section>
      <SketchFaults />
      {errors.map((flag) => (
        <p key={flag} class="callout bad" role="alert">
          <b>{ERROR_FLAGS[flag].title}.</b> {ERROR_FLAGS[flag].doc}
        </p>
      ))}
      {debug.isSketch.value && <Variables />}
      <Stack title="Stack" size={stackSize} items={stack?.map(String)} />
      <Stack
        title="Call stack"
        size={callStackSize}
        items={callStack?.map((address) => `from ${lineAt(address - 1)}`)}
      />
    </aside>
  );
}
