import type { JSX } from "preact";
import { writeClipboard } from "./clipboard.ts";
import { useWorkspace } from "./context.ts";
import { Button } from "./controls.tsx";

/** A line of code for the user's own program, with a button that copies it. */
export function CopyLine({ label, line }: { label: string; line: string }): JSX.Element {
  const { messages } = useWorkspace();
  const copy = async (): Promise<void> => {
    await writeClipboard(line, "Select the line, and copy it yourself.");
    messages.notify("done", "The line is copied.");
  };
  return (
    <span class="row copy-line">
      <output class="mono" aria-live="off" aria-label={label}>
        {line}
      </output>
      <Button onClick={copy}>Copy the line</Button>
    </span>
  );
}
