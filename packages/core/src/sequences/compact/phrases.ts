import { bytesOf, type Code, type Routines } from "./routine.ts";

const MAX_PHRASE = 64;

interface Place {
  body: Code[];
  at: number;
}

interface Phrase {
  /** In order, and not overlapping. */
  places: Place[];
  length: number;
  gain: number;
}

function apart(places: readonly Place[], length: number): Place[] {
  let last: Place | undefined;
  return places.filter((place) => {
    if (last?.body === place.body && place.at < last.at + length) return false;
    last = place;
    return true;
  });
}

/** Extends every run that recurs, one instruction at a time, and keeps the one that saves most. */
function bestPhrase(routines: Routines): Phrase {
  let best: Phrase = { places: [], length: 0, gain: 0 };
  const extend = (places: readonly Place[], length: number, bytes: number): void => {
    const byNext = new Map<Code, Place[]>();
    for (const place of places) {
      const next = place.body[place.at + length];
      if (next !== undefined) byNext.get(next)?.push(place) ?? byNext.set(next, [place]);
    }
    for (const [code, found] of byNext) {
      if (found.length < 2) continue;
      const size = bytes + bytesOf(code);
      const usable = apart(found, length + 1);
      const gain = usable.length * (size - 1) - size - 1;
      if (gain > best.gain) best = { places: usable, length: length + 1, gain };
      if (length + 1 < MAX_PHRASE) extend(found, length + 1, size);
    }
  };
  extend(
    [...routines.values()].flatMap((body) => body.map((_, at) => ({ body, at }))),
    0,
    0,
  );
  return best;
}

/** Makes a subroutine of each run of instructions that recurs, until there are `maxRoutines`. */
export function sharePhrases(routines: Routines, minGain: number, maxRoutines: number): void {
  for (let number = 0; routines.size < maxRoutines; number++) {
    const { places, length, gain } = bestPhrase(routines);
    if (gain < minGain) return;
    const name = `run.${number}`;
    for (const { body, at } of places.reverse()) routines.set(name, body.splice(at, length, name));
  }
}
