import { MaestroError } from "@maestro-servo/core";
import type { Settings } from "@maestro-servo/core/settings";
import {
  type FitResult,
  findShow,
  fitShows,
  plotShow,
  SHOW_LIMITS,
  type Show,
} from "@maestro-servo/show";
import { table } from "../../display.ts";
import { checkDistinct } from "../../files.ts";
import { progressBar } from "../../progress.ts";
import { parseScriptSpeed } from "../../script-speed.ts";
import type { Session } from "../../session.ts";
import { parseDuration, parseNumber } from "../../values.ts";
import { pickShow, type ReadFlags, readShows, withHint } from "./read.ts";

interface FitFlags extends ReadFlags {
  tolerance?: string;
  instructionsPerSecond?: string;
  settings?: string;
  output?: string;
}

/** The misses that are listed. `--json` has them all. */
const MAX_MISSES = 20;

/** The settings of a file, or of the board that --device or --sim names. No other board is opened. */
async function settingsFor(
  session: Session,
  path: string | undefined,
): Promise<Settings | undefined> {
  const { device, sim } = session.options;
  if (path || device || sim) return await session.settings(path);
  if (!session.model)
    session.note(
      "The fit is for a mini24 with the factory's period. Give --settings or --model for your board.",
    );
  return undefined;
}

async function fit(session: Session, shows: readonly Show[], flags: FitFlags): Promise<FitResult> {
  const toleranceUs =
    flags.tolerance === undefined
      ? undefined
      : parseNumber("--tolerance", flags.tolerance.replace(/\s*[uµμ]s$/, ""));
  const instructionsPerSecond = parseScriptSpeed(flags.instructionsPerSecond);
  const settings = await settingsFor(session, flags.settings);
  const draw = progressBar(session);
  let shown = -1;
  const onProgress = (fraction: number): void => {
    const done = Math.floor(fraction * 100);
    if (done > shown) draw({ stage: "fitting", done, total: 100 });
    shown = done;
  };
  try {
    return fitShows(shows, {
      model: session.options.model,
      settings,
      toleranceUs,
      instructionsPerSecond,
      onProgress,
    });
  } finally {
    // Ends the bar's line before any error is printed.
    if (shown >= 0) onProgress(1);
  }
}

function report(
  session: Session,
  { bytes, capacity, toleranceUs, instructionsPerSecond, shows, warnings }: FitResult,
): void {
  const rows = shows.map((show, number) => [
    number,
    show.subroutine,
    `${show.bytes} bytes`,
    `worst error ${show.worstErrorUs} µs`,
  ]);
  const misses = shows.flatMap(({ name, misses }) =>
    misses.map(({ channel, fromMs, toMs, errorUs }) => [
      name,
      `channel ${channel}`,
      `${fromMs / 1000} to ${toMs / 1000} s`,
      `${errorUs} µs off`,
    ]),
  );
  const others = warnings.filter(({ code }) => code !== "cannot-keep-up");
  session.warn(withHint(others, "slow-board", "That is --instructions-per-second."));
  session.note(
    [
      ...table(rows),
      `${bytes} of ${capacity} bytes, within ${toleranceUs} µs at ${instructionsPerSecond} instructions a second.`,
    ].join("\n"),
  );
  if (misses.length === 0) return;
  const more = misses.length > MAX_MISSES ? [`  and ${misses.length - MAX_MISSES} more`] : [];
  const lines = table(misses.slice(0, MAX_MISSES)).map((line) => `  ${line}`);
  session.note(["warning: The board cannot keep up here:", ...lines, ...more].join("\n"));
}

export async function toScript(
  session: Session,
  path: string,
  flags: FitFlags & { show?: string[] },
): Promise<void> {
  checkDistinct(flags.output, path, flags.settings);
  const { shows } = readShows(session, path, flags);
  const result = await fit(
    session,
    flags.show?.map((which) => findShow(shows, which)) ?? shows,
    flags,
  );
  session.emit(flags.output, result.script, {
    ...result,
    shows: result.shows.map(({ pulses, ...rest }) => rest),
  });
  report(session, result);
}

/** Fits all the shows, as to-script would, since they share the board's memory. If they do not fit, fits `show` alone. */
async function fitAmong(
  session: Session,
  show: Show,
  shows: readonly Show[],
  flags: FitFlags,
): Promise<FitResult> {
  try {
    return await fit(session, shows, flags);
  } catch (cause) {
    if (!(cause instanceof MaestroError) || cause.code !== "invalid-script") throw cause;
    if (shows.length === 1)
      throw new MaestroError(cause.code, `${cause.message} --curves draws it with no fit.`, {
        cause,
      });
    session.note("warning: The shows do not fit together, so this one is fitted alone.");
    return await fitAmong(session, show, [show], flags);
  }
}

export async function plot(
  session: Session,
  path: string,
  which: string | undefined,
  flags: FitFlags & { from?: string; to?: string; curves?: boolean },
): Promise<void> {
  checkDistinct(flags.output, path, flags.settings);
  const fromMs = parseDuration("--from", flags.from ?? "0");
  const toMs = flags.to === undefined ? undefined : parseDuration("--to", flags.to);
  const { shows } = readShows(session, path, flags);
  const show = pickShow(shows, which);
  const result = flags.curves ? undefined : await fitAmong(session, show, shows, flags);
  const svg = plotShow(show, result?.shows.at(result.shows.length > 1 ? shows.indexOf(show) : 0), {
    fromMs,
    toMs,
  });
  session.emit(flags.output, svg, { svg }, SHOW_LIMITS.fileBytes);
  if (result) report(session, result);
}
