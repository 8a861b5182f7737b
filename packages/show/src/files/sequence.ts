import { toUs } from "@maestro-servo/core";
import { FINE, ramp, type Step, stepsOf } from "@maestro-servo/core/internal";
import {
  DEFAULT_PERIOD_MS,
  MAX_CHANNELS,
  MAX_PULSE_US,
  MIN_PULSE_US,
  OUTPUT_HIGH,
  QUARTERS_PER_US,
  updateMs,
} from "@maestro-servo/core/protocol";
import {
  type ChannelSettings,
  periodMs,
  type Sequence,
  type Settings,
} from "@maestro-servo/core/settings";
import { checkShows } from "../model/check.ts";
import { SHOW_LIMITS } from "../model/limits.ts";
import { simplify } from "../model/simplify.ts";
import { quote, roundOff } from "../model/text.ts";
import type { OutputKey, ServoKey, Show, Track } from "../model/types.ts";
import { badFile } from "./import.ts";

type Channel = Pick<ChannelSettings, "name" | "mode" | "min" | "max" | "speed" | "acceleration">;

/** What one frame changes on one channel. */
interface Change {
  timeMs: number;
  target: number | undefined;
  speed: number | undefined;
  acceleration: number | undefined;
}

const FREE_SERVO: Channel = {
  name: "",
  mode: "servo",
  min: MIN_PULSE_US * QUARTERS_PER_US,
  max: MAX_PULSE_US * QUARTERS_PER_US,
  speed: 0,
  acceleration: 0,
};
/** How far a show may be from the board's own steps, which saves most of their keys. */
const DETAIL_US = 0.5;

/**
 * A show that moves as a board would play a sequence from power-up: with the limits, speeds and
 * accelerations of the settings and the frames. It lasts until the last servo has arrived. A channel
 * that is off throughout has no track.
 */
export function showFromSequence(sequence: Sequence, settings?: Settings): Show {
  const channels: readonly Channel[] = settings?.channels ?? Array(MAX_CHANNELS).fill(FREE_SERVO);
  const tickMs = updateMs({
    model: settings?.model,
    periodMs: settings ? periodMs(settings) : DEFAULT_PERIOD_MS,
  });
  const steps = stepsOf(sequence, channels);
  const framesMs = steps.reduce((sum, { frame }) => sum + frame.durationMs, 0);
  if (framesMs > SHOW_LIMITS.lengthMs)
    throw badFile(`Sequence ${quote(sequence.name)} is longer than the limit of an hour.`);
  const tracks = channels.flatMap((stored, channel): Track[] => {
    const changes = changesOf(steps, channel);
    if (!changes.some(({ target }) => target)) return [];
    const named = { channel, ...(stored.name ? { name: stored.name } : {}) };
    return stored.mode === "output"
      ? [{ type: "output", ...named, keys: changes.map(levelOf) }]
      : [{ type: "servo", ...named, keys: servoKeys(changes, stored, tickMs) }];
  });
  const lengthMs = Math.max(framesMs, ...tracks.map(({ keys }) => keys.at(-1)?.timeMs ?? 0));
  const show = { name: sequence.name, lengthMs, tracks };
  checkShows([show]);
  return show;
}

function changesOf(steps: readonly Step[], channel: number): Change[] {
  let endMs = 0;
  return steps.flatMap((step) => {
    const [target, speed, acceleration] = [step.targets, step.speeds, step.accelerations].map(
      (list) => list.find((each) => each.channel === channel)?.value,
    );
    const timeMs = endMs;
    endMs += step.frame.durationMs;
    return (target ?? speed ?? acceleration) === undefined
      ? []
      : [{ timeMs, target, speed, acceleration }];
  });
}

const levelOf = ({ timeMs, target = 0 }: Change): OutputKey => ({
  timeMs,
  on: target >= OUTPUT_HIGH,
});

/** Runs the board's ramp, with a key at each update in which the servo moves. */
function servoKeys(changes: readonly Change[], stored: Channel, tickMs: number): ServoKey[] {
  const { min, max, speed, acceleration } = stored;
  const motion = { position: 0, velocity: 0, target: 0, speed, acceleration };
  const keys: ServoKey[] = [];
  const mark = (timeMs: number, join?: "step"): void => {
    const last = keys.at(-1);
    const us = toUs(Math.round(motion.position / FINE));
    if (last && join) last.join = join;
    if (last?.timeMs !== roundOff(timeMs) || last.us !== us)
      keys.push({ timeMs: roundOff(timeMs), us });
  };
  for (const [index, change] of changes.entries()) {
    const untilMs = changes[index + 1]?.timeMs ?? SHOW_LIMITS.lengthMs;
    motion.speed = change.speed ?? motion.speed;
    motion.acceleration = change.acceleration ?? motion.acceleration;
    if (change.target !== undefined)
      motion.target = change.target && Math.min(Math.max(change.target, min), max);
    const goal = motion.target * FINE;
    if (!goal || !motion.position || !(motion.speed || motion.acceleration)) {
      Object.assign(motion, { position: goal, velocity: 0 });
      mark(change.timeMs, "step");
    } else if (motion.position !== goal) {
      mark(change.timeMs);
    }
    for (
      let tick = Math.floor(change.timeMs / tickMs) + 1;
      motion.position !== goal && tick * tickMs <= untilMs;
      tick++
    ) {
      ramp(motion, goal, min * FINE, max * FINE, 1);
      mark(tick * tickMs);
    }
  }
  return simplify(keys, DETAIL_US);
}
