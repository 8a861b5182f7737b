// Plays a show: the show package plans its ramps, and this file turns them into beats.

import { MaestroError } from "@maestro-servo/core";
import { gatherArguments, type WordWithArgs } from "@maestro-servo/core/internal";
import {
  planShows,
  type Scale,
  type Show,
  type ShowMove,
  type ShowPlan,
} from "@maestro-servo/show";
import * as b from "../build.ts";
import { script } from "../helpers.ts";
import type { Context } from "../lower/context.ts";
import type { StoppableShow } from "../lower/task-effects.ts";
import { quote, refuse, type Span } from "../report.ts";
import type { Code, Helper, Node, Variable } from "../tree.ts";
import { position } from "./channel-methods.ts";
import { soundOfShow } from "./show-sounds.ts";
import { type Beat, timeline } from "./timeline.ts";
import { LAP_MS } from "./waits.ts";

const FLAGS_PER_VARIABLE = 15;

/** Caches plans between compilations: planning is slow, and an editor compiles at every keystroke. */
const PLANS = new WeakMap<Show, { key: string; byChoice: Map<string, ShowPlan> }>();

function planOf(cx: Context, show: Show, at: Span): ShowPlan {
  const { model, settings, instructionsPerSecond } = cx.target;
  const { toleranceUs } = cx.choices;
  const key = JSON.stringify([show, model.id, cx.target.timing, settings?.channels]);
  const known = PLANS.get(show);
  const byChoice = known?.key === key ? known.byChoice : new Map<string, ShowPlan>();
  const choice = `${toleranceUs} ${cx.concurrent} ${instructionsPerSecond}`;
  let plan = byChoice.get(choice);
  try {
    plan ??= planShows([show], {
      model: model.id,
      settings,
      toleranceUs,
      instructionsPerSecond,
      amongTasks: cx.concurrent,
    });
  } catch (error) {
    if (!(error instanceof MaestroError)) throw error;
    refuse("bad-show", at, error.message);
  }
  PLANS.set(show, { key, byChoice: byChoice.set(choice, plan) });
  const problems = plan.warnings.map(({ message }) => message);
  if (problems.length > 0) cx.report.warning("show", at, problems.slice(0, 3).join(" "));
  cx.features.shows = true;
  cx.playedShows.push({ show, at, amongTasks: cx.concurrent, plan });
  return plan;
}

/**
 * Encodes a move as its arguments and a helper to call. A target that is `base + n * step` on its
 * channel's scale is stored as n, in one byte.
 */
function packed(
  cx: Context,
  { channel, target, speed }: ShowMove,
  scale?: Scale,
): WordWithArgs<Helper> {
  const code = scale && speed !== undefined ? (target - scale.base) / scale.step : -1;
  const onScale = scale && Number.isInteger(code) && code >= 0 && code <= scale.top;
  const words = script`${speed === undefined ? [] : [channel, "speed"]}
    ${onScale ? script`${scale.step} times ${scale.base} plus` : []} ${channel} servo return`;
  const doc = speed === undefined ? "( target -- )" : `( ${onScale ? "step" : "target"} speed -- )`;
  const helper = cx.cached(
    `ramp ${words}`,
    (): Helper => ({ name: `ramp_${channel}`, doc, code: words }),
  );
  return { word: helper, args: [onScale ? code : target, ...(speed === undefined ? [] : [speed])] };
}

function beatsOf(cx: Context, { shows, scales }: ShowPlan): Beat[] {
  const { steps, lengthMs } = shows[0] as ShowPlan["shows"][number];
  const size = Math.max(1, cx.choices.batchSize >> 1);
  cx.features.batches = true;
  return steps.map(({ timeMs, moves }, index) => {
    const code: Code[number][] = [];
    for (let first = 0; first < moves.length; first += size) {
      const batch = moves
        .slice(first, first + size)
        .map((move) => packed(cx, move, scales[move.channel]));
      code.push(...gatherArguments(batch));
    }
    return { code, ms: Math.max(0, (steps[index + 1]?.timeMs ?? lengthMs) - timeMs) };
  });
}

/** The bit that is set while a show plays among other tasks. */
function flagOf(cx: Context, show: Show): { variable: Variable; bit: number } {
  const all = cx.cached(flagOf, (): Show[] => []);
  if (!all.includes(show)) all.push(show);
  const index = all.indexOf(show);
  const variable = cx.cached(`playing ${Math.floor(index / FLAGS_PER_VARIABLE)}`, () =>
    cx.hiddenGlobal("playing"),
  );
  return { variable, bit: 1 << (index % FLAGS_PER_VARIABLE) };
}

const clearFlag = ({ variable, bit }: StoppableShow): Node =>
  b.set(variable, b.mask(b.get(variable), ~bit));

/**
 * Runs after a race, and cleans up if the race stopped the show. Servos are held where they are, unless
 * another task `drives` them: without the ramp's speed limit, a servo would jump to the ramp's end.
 */
export function afterRace(show: StoppableShow, driven: ReadonlySet<number>): Node {
  const holds = show.servos
    .filter((channel) => !driven.has(channel))
    .map((channel) => b.command(["servo"], position(b.number(channel)), channel));
  const wasPlaying = b.mask(b.get(show.variable), show.bit);
  const stopSound = show.stopSound?.() ?? b.NOTHING;
  return b.ifElse(wasPlaying, b.block([...holds, show.restoreLimits, clearFlag(show), stopSound]));
}

export function playShow(cx: Context, show: Show, at: Span): Node {
  const plan = planOf(cx, show, at);
  const sound = soundOfShow(cx, show);
  const beats = cx.cached(plan, () => sound?.during(beatsOf(cx, plan)) ?? beatsOf(cx, plan));
  const unitMs = beats.reduce((unit, { ms }) => b.gcd(unit, ms), LAP_MS);
  const servos = show.tracks.filter(({ type }) => type === "servo").map(({ channel }) => channel);
  const start = servos.map((channel) => b.command(["acceleration"], 0, channel));
  const restore = cx.cached(beats, () => {
    const routine = {
      name: `end_${show.name}`,
      parameters: [],
      body: b.placeholder({ kind: "limits-after-show", servos }),
      pauses: false,
      ends: true,
    };
    return { kind: "call", routine, args: [] } as Node;
  });
  const body = b.block([
    sound?.before() ?? b.NOTHING,
    ...start,
    timeline(cx, {
      name: show.name,
      about: `the show ${quote(show.name)}`,
      key: show,
      beats: () => beats,
      unitMs,
    }),
    restore,
  ]);
  if (!cx.concurrent || (servos.length === 0 && !sound)) return body;

  const { variable, bit } = flagOf(cx, show);
  const plays: StoppableShow = {
    servos,
    variable,
    bit,
    restoreLimits: restore,
    stopSound: sound && (() => sound.afterRace()),
  };
  cx.taskEffects.push(cx.cached(restore, () => ({ plays })));
  const setFlag = b.set(variable, b.arithmetic("bitwise_or", b.get(variable), bit));
  return b.block([setFlag, body, clearFlag(plays)]);
}
