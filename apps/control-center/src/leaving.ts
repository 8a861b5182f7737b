import { commitTyping } from "./parts/controls.tsx";
import { PROJECTS } from "./state/kept-project.ts";
import type { Workspace } from "./state/workspace.ts";
import { canLeaveUnsaved, leaveUnsaved, takeInLocal } from "./storage/local.ts";

/** Saves the work when the page closes. If any would be lost, the browser asks the user first. */
export function guardLeaving({ board, library, store }: Workspace): void {
  const catchUp = (): Promise<void> => takeInLocal(store).then(() => store.syncAll());
  addEventListener("beforeunload", (event) => {
    commitTyping();
    const isAtRisk = store.problem.value
      ? library.entries.value.length > 0
      : store.isWriting(PROJECTS);
    if (board.task.value || isAtRisk || !canLeaveUnsaved(store)) event.preventDefault();
  });
  addEventListener("pagehide", () => {
    commitTyping();
    void board.link.value?.saveSimulator?.();
    leaveUnsaved(store);
  });
  // Another tab has closed, or this one is back from the browser's cache.
  addEventListener("storage", ({ key, newValue }) => {
    if (newValue && !key?.includes("/boards/")) void catchUp();
  });
  addEventListener("pageshow", ({ persisted }) => persisted && catchUp());
  // A phone may close a hidden page with no event, and a frozen tab gets no messages.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) void board.link.value?.saveSimulator?.();
    void store.syncAll();
  });
}
