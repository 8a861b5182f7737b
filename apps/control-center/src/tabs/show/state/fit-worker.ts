import { type FittedShow, fitShows, measureShows, type Show } from "@maestro-servo/show";
import { SKETCH_TOLERANCES_US } from "@maestro-servo/show/internal";
import type { Settings } from "@maestro-servo/web/settings";

/** A show this many times too large is not tried again more coarsely, as each try takes seconds. */
const HOPELESS = 6;

/** A show that is too large has its size at the finest tolerance, and no pulses, as it cannot be run. */
export interface OnBoard extends Pick<FittedShow, "tracks" | "pulses" | "misses"> {
  bytes: number;
  capacity: number;
  toleranceUs: number;
  /** The error on a slow board, if that is outside the tolerance and no script speed was given. */
  slowErrorUs?: number | undefined;
}

function fit(show: Show, settings: Settings, instructionsPerSecond: number | undefined): OnBoard {
  let finest: OnBoard | undefined;
  for (const toleranceUs of SKETCH_TOLERANCES_US) {
    const options = { settings, toleranceUs, instructionsPerSecond };
    const { bytes, capacity, shows } = measureShows([show], options);
    const size = { bytes, capacity, toleranceUs, tracks: shows[0]?.tracks ?? [] };
    finest ??= { ...size, pulses: [], misses: [] };
    if (bytes > capacity * HOPELESS) break;
    if (bytes > capacity) continue;
    const fitted = fitShows([show], options);
    const { pulses, misses } = fitted.shows[0] as FittedShow;
    const slowErrorUs = fitted.warnings.find(({ code }) => code === "slow-board")?.errorUs;
    return { ...size, pulses, misses, slowErrorUs };
  }
  return finest as OnBoard;
}

addEventListener("message", ({ data: { show, settings, instructionsPerSecond } }) => {
  try {
    const tracks = show.tracks.map((text: string) => JSON.parse(text));
    postMessage({ result: fit({ ...show, tracks }, settings, instructionsPerSecond) });
  } catch (error) {
    postMessage({ problem: (error as Error).message });
  }
});
