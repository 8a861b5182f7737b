// Warns of shows that the compiled script will not play accurately. The real sketch cannot simply be
// run, as it waits for buttons and other tasks. So each show is "rehearsed": simulated in a small
// sketch of its own, compiled with the same choices.

import type { Program } from "@babel/types";
import type { ShowPlan, ShowWarning } from "@maestro-servo/show";
import { checkPlayer } from "@maestro-servo/show/internal";
import { checkSketch } from "./check/check.ts";
import type { Scopes } from "./check/scopes.ts";
import { type Choices, firstChoices, fitsBoard } from "./choices.ts";
import { print } from "./finish/print.ts";
import { lowerSketch } from "./lower/lower.ts";
import { parseSketch } from "./parse.ts";
import { Report, Source } from "./report.ts";
import { type Attempt, attempt } from "./search.ts";
import type { PlayedShow, Target } from "./target.ts";

/** Caches the warnings between compilations. A change to the show or the board makes a new `ShowPlan`. */
const REHEARSED = new WeakMap<ShowPlan, Map<string, ShowWarning[]>>();

export function checkShows({ lowered, choices }: Attempt, target: Target): void {
  const { playedShows, report } = lowered;
  const [first] = playedShows;
  const finest = firstChoices(target).lowering.toleranceUs;
  const used = choices.lowering.toleranceUs;
  if (first && used !== finest) {
    const message = `To fit the board, shows are played to within ${used} µs rather than ${finest}. Shorten them for smoother motion.`;
    report.warning("show-coarsened", first.at, message);
  }
  const key = JSON.stringify(choices);
  const seen = new Set<ShowPlan>();
  for (const played of playedShows) {
    if (seen.has(played.plan)) continue;
    seen.add(played.plan);
    const known = REHEARSED.get(played.plan) ?? new Map<string, ShowWarning[]>();
    const warnings = known.get(key) ?? rehearse(played, choices, target);
    REHEARSED.set(played.plan, known.set(key, warnings));
    for (const { code, message } of warnings) report.warning(code, played.at, message);
  }
}

function rehearse(
  { show, amongTasks }: PlayedShow,
  choices: Choices,
  target: Target,
): ShowWarning[] {
  const channel = show.tracks.find(({ type }) => type === "servo")?.channel;
  if (channel === undefined) return [];
  const call = `play(${JSON.stringify(show.name)})`;
  // The second task stands for one that polls a button, and never ends.
  const source = new Source(
    `import { play, race, servo, until } from "@maestro-servo/sketch";
    await ${amongTasks ? `race(() => ${call}, () => until(() => servo(${channel}).read() === 1))` : call};`,
  );
  const report = new Report(source);
  const program = parseSketch(report) as Program;
  const scopes = checkSketch(program, report) as Scopes;
  const alone = { ...target, shows: [show], sound: undefined };
  const lowered = lowerSketch({ program, scopes, source }, alone, choices.lowering);
  const built = !lowered.report.failed && attempt(lowered, choices, source, alone);
  // The second task can be too much for a board that the real sketch only just fits.
  if (!built || !fitsBoard(built.memory)) return [];
  const { model, settings, instructionsPerSecond } = target;
  const { toleranceUs } = choices.lowering;
  const options = { model: model.id, settings, toleranceUs, instructionsPerSecond };
  return checkPlayer(print(built.optimized, source).code, show, options);
}
