// Tasks that are each one timed move, all of the same length, need no scheduler: the moves are started in
// order, and one wait serves them all. That takes about a quarter of the bytes, so that
// `Promise.all(servos.map((s) => s.moveTo(…)))` fits a Micro.

import * as b from "../build.ts";
import type { Context } from "../lower/context.ts";
import { isFixed } from "../lower/variables.ts";
import type { Node } from "../tree.ts";
import { contains } from "../walk.ts";
import { evaluateOnce } from "./call.ts";
import { loweredMoves, movesWithInlineWaits, type TimedMove } from "./timed-move.ts";
import type { Duration } from "./waits.ts";

/** A task that only declares variables, and then moves. */
interface MovingTask {
  declarations: Node[];
  move: TimedMove;
}

/** Whether code may act on the board, so that it must keep its place between the starts of two moves. */
const mayAct = (code: Node): boolean =>
  contains(code, (node) =>
    node.kind === "op"
      ? !node.range && !b.isFault(node)
      : /call|pause|fork|placeholder/.test(node.kind),
  );

function asMove(cx: Context, code: Node): MovingTask | undefined {
  const move = loweredMoves(cx).get(code);
  if (move) return mayAct(move.target) ? undefined : { declarations: [], move };
  if (code.kind !== "block" || contains(code, ({ kind }) => kind === "exit")) return undefined;
  const [before, last] = [code.body.slice(0, -1), code.body.at(-1)];
  const rest =
    last && before.every((node) => node.kind === "let" && !mayAct(node)) && asMove(cx, last);
  return rest ? { ...rest, declarations: [...before, ...rest.declarations] } : undefined;
}

/** A key for comparing durations: the constant, or the unchanging variable that holds the duration. */
function identityOf(cx: Context, ms: Duration): unknown {
  if (typeof ms === "number") return ms;
  return ms.kind === "get" && isFixed(cx, ms.variable) ? ms.variable : ms;
}

/** Code that does what the tasks would do side by side. Undefined if they are not such moves. */
export function movesTogether(cx: Context, bodies: readonly Node[]): Node | undefined {
  const tasks = bodies.flatMap((body) => asMove(cx, body) ?? []);
  const first = tasks[0]?.move;
  if (!first || tasks.length < bodies.length) return undefined;
  const isLikeFirst = ({ move }: MovingTask): boolean =>
    move.ease === first.ease && identityOf(cx, move.ms) === identityOf(cx, first.ms);
  if (!tasks.every(isLikeFirst)) return undefined;
  const from = (moves: TimedMove[]): Node => {
    const next = tasks[moves.length];
    if (!next) return movesWithInlineWaits(cx, moves);
    const rest = evaluateOnce(cx, next.move.target, (target) =>
      from([...moves, { ...next.move, target }]),
    );
    return b.block([...next.declarations, rest]);
  };
  return from([]);
}
