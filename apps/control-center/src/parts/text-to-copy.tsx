import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { writeClipboard } from "./clipboard.ts";
import { useWorkspace } from "./context.ts";
import { Button } from "./controls.tsx";
import "./text-to-copy.css";

interface Props {
  label: string;
  text: string;
  rows: number;
  /** The label of the button that copies. */
  action: string;
  /** More buttons. */
  children?: ComponentChildren;
}

export function TextToCopy({ label, text, rows, action, children }: Props): JSX.Element {
  const { messages } = useWorkspace();
  const box = useRef<HTMLTextAreaElement>(null);
  async function copy(): Promise<void> {
    await writeClipboard(text, "Copy the selected text yourself.").catch((error) => {
      box.current?.select();
      throw error;
    });
    messages.notify("done", "Copied.");
  }
  return (
    <div class="stack text-to-copy">
      <textarea ref={box} aria-label={label} readOnly rows={rows} value={text} />
      <div class="row">
        <Button onClick={copy}>{action}</Button>
        {children}
      </div>
    </div>
  );
}
