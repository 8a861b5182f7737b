// The user's work that an upload would replace, in sentences.

import { count } from "@maestro-servo/core/internal";
import type { Sequence, Settings } from "@maestro-servo/core/settings";
import { readableSketch } from "@maestro-servo/sketch/internal";
import { ownCode } from "./block.ts";
import { programIn } from "./carried.ts";
import { quoted } from "./words.ts";

const poses = ({ frames }: Sequence): string[] => frames.map(({ targets }) => targets.join());

function sequenceLosses(from: readonly Sequence[], to: readonly Sequence[]): string[] {
  const candidates = to.map((sequence) => ({ sequence, poses: new Set(poses(sequence)) }));
  type Candidate = (typeof candidates)[number];
  const take = (suits: (candidate: Candidate) => boolean): Candidate | undefined => {
    const index = candidates.findIndex(suits);
    return index < 0 ? undefined : candidates.splice(index, 1)[0];
  };
  const namesakes = from.map(({ name }) => take(({ sequence }) => sequence.name === name));
  return from.flatMap((old, index) => {
    const own = poses(old);
    // One that has most of the same poses under another name was renamed.
    const successor =
      namesakes[index] ??
      take(({ poses }) => own.filter((pose) => poses.has(pose)).length > own.length / 2);
    const title = `The sequence ${quoted(old.name)}`;
    if (own.length === 0) return [];
    if (!successor) return `${title} is deleted, with its ${count(own.length, "frame")}.`;
    if (!own.some((pose) => successor.poses.has(pose)))
      return `${title} is replaced: none of its poses stays.`;
    const fewer = own.length - successor.sequence.frames.length;
    return fewer > 0 ? `${title} loses ${fewer} of its ${own.length} frames.` : [];
  });
}

/** The lines that the user wrote, and not those that are made from them or from the sequences. */
const linesOf = (script: string): string[] =>
  (readableSketch(script)?.source ?? ownCode(script))
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

export function scriptLosses(from: string | undefined, to: string | undefined): string[] {
  if (to === undefined || from === to) return [];
  const fate = to.trim() ? "replaced" : "erased";
  if (from === undefined)
    return [`The script on the board is ${fate}. It cannot be read back, so no copy is kept here.`];
  const lines = linesOf(from);
  if (from.trim() && !to.trim()) return ["The script is erased."];
  // One list of rules that takes the place of another is an edit, however much their sketches differ.
  if (programIn(from).kind === "rules" && programIn(to).kind === "rules") return [];
  const kept = new Set(linesOf(to));
  const lost = lines.filter((line) => !kept.has(line)).length;
  return lost > lines.length / 2 ? ["The script is replaced."] : [];
}

/** The user's work that is gone if `to` replaces `from`, in sentences. */
export function lossesBetween(from: Settings, to: Settings): string[] {
  const names = from.channels.flatMap(({ name }, index) =>
    name && !to.channels[index]?.name ? quoted(name) : [],
  );
  return [
    ...sequenceLosses(from.sequences, to.sequences),
    ...scriptLosses(from.script, to.script),
    ...(names.length > 0
      ? [
          `${names.length > 1 ? "These channel names are" : "This channel name is"} removed: ${names.join(", ")}.`,
        ]
      : []),
  ];
}
