import { ERROR_FLAGS, MODELS } from "@maestro-servo/web";
import { type CheckResult, type Program, sourceAt } from "@maestro-servo/web/script";
import type { JSX } from "preact";
import { draft } from "../../state/draft.ts";
import { activeErrors, script } from "../../state/live.ts";

const hex = (address: number): string => address.toString(16).toUpperCase().padStart(4, "0");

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

/** The script machine's live state, and the memory that the edited script needs. */
export function Machine({
  analysis,
  program,
}: {
  analysis: CheckResult;
  program: Program | undefined;
}): JSX.Element {
  const { state, programCounter, stack, callStack } = script.value;
  const { stackSize, callStackSize } = MODELS[draft.value.model];
  const { bytesUsed, bytesAvailable } = analysis;
  const errors = activeErrors.value.filter((flag) => flag.startsWith("script"));
  const lineAt = (address: number): string => {
    const place = program && sourceAt(program, address);
    return place ? `line ${place.line}` : hex(address);
  };
  return (
    <aside class="card stack scroll">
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
          <span class={state === "running" ? "lamp good" : errors.length ? "lamp bad" : "lamp"} />{" "}
          {state === "running" ? "Running" : "Stopped"}
          {programCounter !== undefined && state !== "running" && ` at ${lineAt(programCounter)}`}
        </output>
      </section>
      {errors.map((flag) => (
        <p key={flag} class="callout bad" role="alert">
          <b>{ERROR_FLAGS[flag].title}.</b> {ERROR_FLAGS[flag].doc}
        </p>
      ))}
      <Stack title="Stack" size={stackSize} items={stack?.map(String)} />
      <Stack
        title="Call stack"
        size={callStackSize}
        items={callStack?.map((address) => `from ${lineAt(address - 1)}`)}
      />
    </aside>
  );
}
