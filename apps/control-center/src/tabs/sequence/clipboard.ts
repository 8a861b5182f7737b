import { count } from "@maestro-servo/core/internal";
import { toUs, us } from "@maestro-servo/web";
import {
  type ChannelSettings,
  exportFrames,
  type Frame,
  importFrames,
  isServo,
} from "@maestro-servo/web/settings";
import type { Workspace } from "../../state/workspace.ts";
import type { Sequencer } from "./sequencer.ts";

/** Pololu's rows have no speeds or accelerations, so a paste of the same text uses these frames. */
let copied: { text: string; frames: Frame[] } | undefined;

/** The selected frames, as text for the clipboard. */
export function copyFrames(sequencer: Sequencer): string {
  copied = { text: exportFrames(sequencer.selectedFrames()), frames: sequencer.selectedFrames() };
  return copied.text;
}

/** A servo's target that is out of its reach, and would be nearer as µs. */
function looksLikeUs(target: number, channel: ChannelSettings | undefined): boolean {
  if (!channel || !isServo(channel) || target === 0) return false;
  return channel.min - target > Math.max(0, us(target) - channel.max, channel.min - us(target));
}

/** Undefined if the user would rather not paste them. */
async function inQuarters(
  { messages, project }: Workspace,
  frames: Frame[],
): Promise<Frame[] | undefined> {
  const { channels } = project.settings.value;
  const targets = frames.flatMap(({ targets }) =>
    targets.flatMap((target, index) => {
      const channel = channels[index];
      return target && channel && isServo(channel) ? { target, channel } : [];
    }),
  );
  const sample = targets.find(({ target, channel }) => looksLikeUs(target, channel))?.target;
  const highest = targets.reduce((most, { target }) => Math.max(most, target), 0);
  if (!sample) return frames;
  // Some are plainly quarter-µs, so the table as a whole is not in µs.
  if (targets.some(({ target, channel }) => us(target) > 2 * channel.max)) {
    messages.notify(
      "error",
      `Pasted rows are in quarter-µs, so ${sample} means ${toUs(sample)} µs. For ${sample} µs, paste ${us(sample)}.`,
    );
    return frames;
  }
  const answer = await messages.choose({
    title: "Are these positions in µs?",
    text: `Pasted rows are normally in quarter-µs, where ${sample} means ${toUs(sample)} µs. That is outside the servo's limits, so you probably mean ${sample} µs.`,
    action: "Yes, they are µs",
    otherAction: "No, quarter-µs",
  });
  if (answer !== "action") return answer && frames;
  // An output's 6000 is high already.
  const convert = (target: number): number => (target <= highest ? us(target) : target);
  return frames.map((frame) => ({ ...frame, targets: frame.targets.map(convert) }));
}

export async function pasteFrames(sequencer: Sequencer, text: string): Promise<void> {
  const { messages, project } = sequencer.workspace;
  if (
    copied?.text === text.replaceAll("\r\n", "\n") &&
    copied.frames[0]?.targets.length === project.settings.value.channels.length
  ) {
    sequencer.insertFrames(copied.frames);
    return;
  }
  const { frames, warnings } = importFrames(text, project.settings.value);
  const converted = await inQuarters(sequencer.workspace, frames);
  if (!converted) return;
  sequencer.insertFrames(converted);
  const [first, ...more] = warnings.filter(({ code }) => code !== "units" || converted === frames);
  if (first)
    messages.notify(
      "error",
      first.message + (more.length ? ` (And ${count(more.length, "more warning")}.)` : ""),
    );
}
