// The speeds and accelerations of frames, which are taken from the servos as they are now.
import { count } from "@maestro-servo/core/internal";
import type { Frame } from "@maestro-servo/web/settings";
import type { Workspace } from "../../state/workspace.ts";

export const lacksLimits = ({ speeds, accelerations }: Frame): boolean => !speeds || !accelerations;

/** The servos' limits now. Over serial they may be unknown, and then the start-up ones stand in. */
export function limitsNow({
  board,
  live,
}: Workspace): Required<Pick<Frame, "speeds" | "accelerations">> {
  const read = (kind: "speed" | "acceleration"): number[] =>
    board.inForce.value.channels.map(
      (stored, index) => live.channels.value[index]?.[kind] ?? stored[kind],
    );
  return { speeds: read("speed"), accelerations: read("acceleration") };
}

export const withLimits = (workspace: Workspace, frame: Frame): Frame =>
  lacksLimits(frame) ? { ...limitsNow(workspace), ...frame } : frame;

/** Tells the user how many of these frames `withLimits` will change. */
export function reportFilled({ messages }: Workspace, frames: readonly Frame[]): void {
  const { length } = frames.filter(lacksLimits);
  if (length > 0)
    messages.notify(
      "done",
      `${count(length, "frame")} had no speeds or accelerations, and got the ones that the servos have now.`,
    );
}
