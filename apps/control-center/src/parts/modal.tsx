import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./controls.tsx";
import { StopButton } from "./stop-button.tsx";

interface ModalProps {
  title: string;
  /** The label of the button that agrees. With none, there is only Close. */
  action?: string;
  whyNot?: string | false | undefined;
  onAction?(): void;
  onClose(): void;
  children: ComponentChildren;
}

function open(dialog: HTMLDialogElement | null): void {
  if (dialog && !dialog.open) dialog.showModal();
}

/** A dialog with a form in it. It shows its own error, since the page's notices are behind it. */
export function Modal({
  title,
  action,
  whyNot,
  onAction,
  onClose,
  children,
}: ModalProps): JSX.Element {
  const [problem, setProblem] = useState<string>();
  const agree = (): void => {
    try {
      onAction?.();
      onClose();
    } catch (error) {
      setProblem((error as Error).message);
    }
  };
  return (
    <dialog ref={open} class="modal" aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div class="dialog-body" tabIndex={0}>
        {children}
      </div>
      {problem && (
        <p class="callout bad" role="alert">
          {problem}
        </p>
      )}
      <div class="row">
        <StopButton />
        <span class="spacer" />
        <Button onClick={onClose}>{action ? "Cancel" : "Close"}</Button>
        {action && (
          <Button kind="primary" whyNot={whyNot} onClick={agree}>
            {action}
          </Button>
        )}
      </div>
    </dialog>
  );
}
