// `moveTo` with a time: starts the move under limits that make it take that time, and then waits.

import type { Timing } from "@maestro-servo/core";
import { MAX_TARGET, SCRIPT_MAX, updateMs } from "@maestro-servo/core/protocol";
import * as b from "../build.ts";
import type { Context } from "../lower/context.ts";
import type { Node, Routine, Template } from "../tree.ts";
import { evaluateOnce } from "./call.ts";
import { line } from "./line.ts";
import {
  brake,
  LEAST_EASED,
  MOST_UPDATES,
  type Move,
  startEased,
  startSteady,
} from "./move-limits.ts";
import { type Duration, delay, evaluateDurationOnce, wait } from "./waits.ts";

export interface TimedMove {
  target: Node;
  channel: Node;
  ms: Duration;
  ease: boolean;
}

/**
 * An eased move first brakes for one update, as a servo that is going the other way would arrive late.
 * A task's deadline can come up to 1 ms early, since the clock counts whole ms.
 */
function brakingMs(timing: Timing, amongTasks: boolean): number {
  return Math.ceil(updateMs(timing)) + (amongTasks ? 1 : 0);
}

/** The number of the board's servo updates in a time, rounded down. */
function updatesIn(ms: Duration, timing: Timing): Node {
  const update = updateMs(timing);
  if (typeof ms === "number") return b.number(Math.min(Math.floor(ms / update), MOST_UPDATES));
  if (ms.kind === "number") return updatesIn(ms.value, timing);
  if (Number.isInteger(update)) return b.divide(ms, update);
  return b.minus(line(ms, [0, SCRIPT_MAX], 0, SCRIPT_MAX / update), 1);
}

/** `ms` minus `spent`. A computed result is at least 1 ms, as `delay` needs. */
function remaining(ms: Duration, spent: number): Duration {
  if (typeof ms === "number") return Math.max(0, ms - spent);
  return spent === 0 ? ms : b.minus(b.max(ms, spent + 1), spent);
}

const isOneWait = (ms: Duration): boolean => typeof ms !== "number" || ms <= SCRIPT_MAX;
const asNode = (ms: Duration): Node => (typeof ms === "number" ? b.number(ms) : ms);

type WholeMove = Template<"target" | "channel" | "ms">;

const TIMED_MOVE: WholeMove = {
  name: "timed_move",
  alwaysPassed: "target",
  body: ({ ms, ...move }, timing) =>
    b.block([startSteady({ ...move, updates: updatesIn(ms, timing) }), delay(ms)]),
};

const EASED_MOVE: WholeMove = {
  name: "eased_move",
  alwaysPassed: "target",
  body({ ms, ...move }, timing) {
    const braking = delay(b.number(brakingMs(timing, false)));
    return b.block([startEased({ ...move, updates: updatesIn(ms, timing) }, braking), delay(ms)]);
  },
};

const START_MOVE: Template<keyof Move> = {
  name: "start_move",
  alwaysPassed: "target",
  body: startSteady,
};

/** The servo must be at rest, or have braked for an update. */
const START_EASED_MOVE: Template<keyof Move> = {
  name: "start_eased_move",
  alwaysPassed: "target",
  body: (move) => startEased(move, b.NOTHING),
};

/** The whole move and its wait as one call, for code that runs with no other tasks. */
function moveAlone(cx: Context, { target, channel, ms, ease }: TimedMove): Node {
  const left = asNode(remaining(ms, ease ? brakingMs(cx.target.timing, false) : 0));
  // Computed arguments keep JavaScript's order. A constant time goes under the rest, as it is used last.
  const args = typeof ms === "number" ? { ms: left, target } : { target, ms: left };
  return b.callTemplate(ease ? EASED_MOVE : TIMED_MOVE, { ...args, channel });
}

/** Moves whose waits are in the caller, so that other tasks can run during them. All have one `ms` and `ease`. */
export function movesWithInlineWaits(cx: Context, moves: readonly TimedMove[]): Node {
  const { timing } = cx.target;
  const { ms, ease } = moves[0] as TimedMove;
  const braking = ease ? brakingMs(timing, cx.concurrent) : 0;
  const afterBraking = remaining(ms, braking);
  const start = moves.map(({ target, channel }) => {
    const move = { updates: updatesIn(afterBraking, timing), target, channel };
    return b.callTemplate(ease ? START_EASED_MOVE : START_MOVE, move);
  });
  if (!ease) return b.block([...start, wait(cx, ms)]);
  const stop = [
    ...moves.flatMap(({ target, channel }) => [
      brake(channel),
      b.command(["servo"], target, channel),
    ]),
    wait(cx, braking),
  ];
  if (!isOneWait(ms)) return b.block([...stop, ...start, wait(cx, afterBraking)]);
  const moving = b.impureOp(["get_moving_state"], []);
  const left = b.ifElse(moving, b.blockValue(stop, asNode(afterBraking)), asNode(ms));
  return b.withTemp(left, (rest) => b.block([...start, wait(cx, rest)]));
}

/** An eased move in a task as a call of one shared routine. See `LoweringChoices.shareEasedMoves`. */
function callSharedMove(cx: Context, { target, channel, ms }: TimedMove): Node {
  const routine = cx.cached(callSharedMove, (): Routine => {
    const parameters = [b.local("target", [0, MAX_TARGET]), b.local("ms"), b.local("channel")];
    const [target, ms, channel] = parameters.map(b.get) as [Node, Node, Node];
    const body = movesWithInlineWaits(cx, [{ target, channel, ms, ease: true }]);
    return { name: "eased_move", parameters, body, pauses: true, ends: true };
  });
  return { kind: "call", routine, args: [target, asNode(ms), channel] };
}

/** Maps the code of each timed move back to the move, for moves-together.ts. */
export const loweredMoves = (cx: Context): Map<Node, TimedMove> =>
  cx.cached(loweredMoves, () => new Map());

export function timedMove(cx: Context, wanted: TimedMove): Node {
  const { timing } = cx.target;
  const afterBraking = remaining(wanted.ms, brakingMs(timing, cx.concurrent));
  const ease = wanted.ease && b.rangeOf(updatesIn(afterBraking, timing))[1] >= LEAST_EASED;
  const move = { ...wanted, ease };
  cx.markWaited();
  cx.features.easedMovesInTasks ||= ease && cx.concurrent;
  if (isOneWait(move.ms) && !cx.concurrent) return moveAlone(cx, move);
  const code =
    isOneWait(move.ms) && ease && cx.choices.shareEasedMoves
      ? callSharedMove(cx, move)
      : evaluateOnce(cx, move.target, (target) =>
          evaluateDurationOnce(cx, move.ms, (ms) =>
            movesWithInlineWaits(cx, [{ ...move, target, ms }]),
          ),
        );
  loweredMoves(cx).set(code, move);
  // Callers copy the outermost node to add a span. The extra block keeps `code` itself as the key in
  // `loweredMoves`.
  return b.block([code]);
}
