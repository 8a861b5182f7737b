// The limits that make a move take a given time, from wherever the servo is. Times are counted in the
// board's updates and distances in quarter-µs. Every step rounds towards arriving early.

import { ACCELERATION_UPDATES, MAX_ACCELERATION, SCRIPT_MAX } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import type { Node } from "../tree.ts";
import { position } from "./channel-methods.ts";

/**
 * The updates that an eased move keeps spare: one for rounding here, and one for the board's unknown
 * rounding.
 */
const SPARE = 2;
/** An eased move's time is cut into this many shares. It cruises for 8, which leaves 3 for a ramp. */
const SHARES = 11;

/** A move of fewer updates has no time for ramps. */
export const LEAST_EASED = SPARE + ACCELERATION_UPDATES + 1;

/** At the lowest limits, any move takes fewer updates than this. */
export const MOST_UPDATES = 20_000;

export type Move = { target: Node; channel: Node; updates: Node };

/**
 * Sets the lowest speed and no acceleration limit, so that at its next update the servo is heading for
 * its target. The speed is set first, as a servo with neither limit would jump.
 */
export const brake = (channel: Node): Node =>
  b.command(["speed", "acceleration"], 0, channel, 1, channel);

/** Sets a braked servo's target, runs `meanwhile`, and gives the distance from where the servo started. */
function send({ target, channel }: Move, meanwhile: Node): Node {
  return b.withTemp(position(channel), (from) =>
    b.blockValue([b.command(["servo"], target, channel), meanwhile], b.abs(b.minus(target, from))),
  );
}

/**
 * Sets the speed limit. A move of at most one update gets no limit, and its target is sent again so
 * that the servo jumps.
 */
function limitSpeed(speed: Node, { target, channel, updates }: Move): Node {
  if (b.rangeOf(updates)[0] > 1) return b.command(["speed"], speed, channel);
  const limit = b.times(speed, b.compare(">", updates, 1));
  return b.block([b.command(["speed"], limit, channel), b.command(["servo"], target, channel)]);
}

export function startSteady(move: Move): Node {
  const { target, channel, updates } = move;
  if (b.rangeOf(updates)[1] <= 1)
    return b.command(["acceleration", "speed", "servo"], target, channel, 0, channel, 0, channel);
  return b.block([
    brake(channel),
    limitSpeed(b.divideUp(send(move, b.NOTHING), b.max(updates, 1)), move),
  ]);
}

const shareOf = (updates: Node): Node => b.max(b.divide(b.plus(updates, SHARES >> 1), SHARES), 1);

/** The updates that are left for a ramp, after the shares that are spent cruising. */
const besideCruise = (updates: Node, share: Node): Node =>
  b.minus(updates, b.times(share, ACCELERATION_UPDATES));

/** The longest that a ramp may be. It is not monotonic in `updates`, so its range is found by trying each. */
function longestRamp(updates: Node, share: Node): Node {
  const [least, most] = b.rangeOf(updates);
  const first = Array.from({ length: SHARES }, (_, step) => b.number(Math.min(least + step, most)));
  const ramps = first.map((time) => b.rangeOf(besideCruise(time, shareOf(time)))[0]);
  return b.withRange(besideCruise(updates, share), [Math.min(...ramps), most]);
}

/**
 * Sets the lowest acceleration that fits, and gives the length of a ramp. `work` is the ramp's length at
 * an acceleration of 1. If the board cannot speed up fast enough, the move is not eased.
 */
function setAcceleration(work: Node, longest: Node, channel: Node): Node {
  const set = (needed: Node, ramp: Node, eases: Node): Node =>
    b.withTemp(b.plus(b.divide(needed, b.max(ramp, 1)), eases), (acceleration) =>
      b.blockValue(
        [b.command(["acceleration"], acceleration, channel)],
        b.divide(needed, b.max(acceleration, 1)),
      ),
    );
  const shortest = b.divide(work, MAX_ACCELERATION);
  if (b.rangeOf(shortest)[1] < b.rangeOf(longest)[0]) return set(work, longest, b.number(1));
  return b.withTemp(b.compare("<", shortest, longest), (eases) =>
    b.withTemp(b.times(work, eases), (needed) => set(needed, longest, eases)),
  );
}

function rampOf(distance: Node, updates: Node, channel: Node): Node {
  return b.withTemp(shareOf(updates), (share) =>
    b.withTemp(b.divide(distance, share), (work) =>
      b.withTemp(longestRamp(updates, share), (longest) => setAcceleration(work, longest, channel)),
    ),
  );
}

/**
 * Starts an eased move, which takes distance / speed updates plus one ramp of 8 × speed / acceleration.
 * `settle` must wait for one update, so that the brake takes effect, unless the servo is at rest.
 */
export function startEased(move: Move, settle: Node): Node {
  const { channel, updates } = move;
  const limits = b.withTemp(send(move, settle), (distance) =>
    b.withTemp(b.max(b.minus(updates, SPARE), 1), (time) =>
      b.withTemp(rampOf(distance, time, channel), (ramp) => {
        const cruise = b.withRange(b.minus(time, ramp), [1, SCRIPT_MAX]);
        const speed = b.withTemp(cruise, (each) => b.plus(b.divide(distance, each), 1));
        return limitSpeed(speed, { ...move, updates: time });
      }),
    ),
  );
  return b.block([brake(channel), limits]);
}
