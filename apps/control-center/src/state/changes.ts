import { changesBetween } from "@maestro-servo/project/internal";
import type { Sequence, Settings, SettingsChange } from "@maestro-servo/web/settings";
import { isSame } from "../storage/merge.ts";

/** `changesBetween`, fast enough for every edit: it skips the frames that both sides share. */
export function quickChanges(from: Settings, to: Settings): SettingsChange[] {
  const same = from.sequences.map(({ frames }, at) => isSame(frames, to.sequences[at]?.frames));
  // Stand-ins for the frames: as many as the real ones, and different only if those differ.
  const standIns = ({ sequences }: Settings, side: string): Sequence[] =>
    sequences.map((sequence, at) => ({
      ...sequence,
      frames: Array(sequence.frames.length).fill({ name: same[at] ? "" : side }),
    }));
  return changesBetween(
    { ...from, sequences: standIns(from, "from") },
    { ...to, sequences: standIns(to, "to") },
  );
}
