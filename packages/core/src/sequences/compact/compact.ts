import { TABLE_SUBROUTINES } from "../../generated/constants.ts";
import type { ModelInfo } from "../../generated/models.ts";
import { compile } from "../../script/compile.ts";
import { plainInstructions, plainScript } from "../plain.ts";
import { assemble, type Form, type Part, splitDelay } from "../script-text.ts";
import type { Assignment } from "../steps.ts";
import { gatherLiterals } from "./literals.ts";
import { sharePhrases } from "./phrases.ts";
import { type Code, costs, type Operation, type Routines, totalBytes } from "./routine.ts";
import { type Group, shareSets } from "./share.ts";

/** A board runs script slowly, so a sequence may run at most this many times Pololu's instructions. */
const MAX_SLOWDOWN = 4;
/** Left for the user's own script: a share of each stack, and some of the subroutine table. */
const SPARE_SHARE = 1 / 4;
const SPARE_SUBROUTINES = 8;
/** The fewest bytes that a shared set or run must save. More sharing is smaller, but slower. */
const MIN_GAINS = [1, 2, 4, 8, 16, Infinity];
const LINE_WIDTH = 76;

/** Each sequence's frames as groups, in which equal operations are the same object. */
function groupsOf(parts: readonly Part[]): Group[][] {
  const known = new Map<string, Operation>();
  const intern = (operation: Operation): Operation => {
    const key = `${operation.args} ${operation.word}`;
    if (!known.has(key)) known.set(key, operation);
    return known.get(key) as Operation;
  };
  const limit =
    (word: string) =>
    ({ channel, value }: Assignment): Operation =>
      intern({ word, args: [value, channel] });
  return parts.map(({ steps }) =>
    steps.flatMap(({ frame, speeds, accelerations, targets }) => {
      const limits = [...speeds.map(limit("speed")), ...accelerations.map(limit("acceleration"))];
      const moves = targets.map(({ channel, value }) =>
        intern({ word: "servo", args: [value, channel], channel }),
      );
      const delays = splitDelay(frame.durationMs).map((ms) =>
        intern({ word: "delay", args: [ms], waits: true }),
      );
      return [
        new Set(limits),
        new Set([...moves, ...delays.slice(0, 1)]),
        ...delays.slice(1).map((delay) => new Set([delay])),
      ].filter(({ size }) => size > 0);
    }),
  );
}

/** One fixed order makes runs of words recur, and keeps one-byte values next to each other. */
function ordered(group: Group): Operation[] {
  const rank = ({ waits, args }: Operation): number =>
    waits ? 3 : args.length ? 1 + Number((args[0] as number) > 0xff) : 0;
  return [...group].sort(
    (a, b) =>
      rank(a) - rank(b) ||
      (b.channel ?? 0) - (a.channel ?? 0) ||
      Number(a.word > b.word) - Number(a.word < b.word),
  );
}

/** Writes the routines, with a helper for each channel in `helped` that saves writing its number. */
function encode(
  bodies: Map<string, Operation[]>,
  helped: ReadonlySet<number>,
  maxRun: number,
): Routines {
  const routines: Routines = new Map();
  for (const [name, operations] of bodies) {
    const calls = operations.map((operation) =>
      helped.has(operation.channel ?? -1)
        ? { word: `set.${operation.channel}`, args: operation.args.slice(0, 1) }
        : operation,
    );
    routines.set(name, gatherLiterals(calls, maxRun));
  }
  for (const channel of helped) routines.set(`set.${channel}`, [`${channel}`, "servo"]);
  return routines;
}

function build(
  parts: readonly Part[],
  model: ModelInfo,
  minGain: number,
  shareFrames: boolean,
): Routines {
  // A Mini can call past its table, at three bytes a call, which pays where sequences fill the table.
  const inTable = TABLE_SUBROUTINES - SPARE_SUBROUTINES;
  const maxRoutines =
    model.family === "mini" && parts.length > inTable / 2 ? parts.length + inTable : inTable;
  const frames = groupsOf(parts);
  const poses = shareSets(
    frames.flat(),
    minGain,
    shareFrames ? Math.floor((maxRoutines - parts.length - model.channels) * 0.8) : 0,
  );
  const bodies = new Map([
    ...parts.map(
      ({ subroutine }, index) => [subroutine, frames[index]?.flatMap(ordered) ?? []] as const,
    ),
    ...[...poses].map(([name, group]) => [name, ordered(group)] as const),
  ]);
  const uses = new Map<number, number>();
  for (const { channel } of [...bodies.values()].flat())
    if (channel !== undefined) uses.set(channel, (uses.get(channel) ?? 0) + 1);
  // A helper pays for itself from about three uses, depending on the values beside it.
  const choices = [2, 3, 4, Infinity].map((least) => {
    const helped = [...uses].filter(([, count]) => count >= least).map(([channel]) => channel);
    const routines = encode(bodies, new Set(helped.sort((a, b) => a - b)), model.stackSize / 2);
    sharePhrases(routines, minGain, maxRoutines);
    return routines;
  });
  return choices.reduce((best, routines) =>
    totalBytes(routines) < totalBytes(best) ? routines : best,
  );
}

function isWithinLimits(routines: Routines, parts: readonly Part[], model: ModelInfo): boolean {
  const costOf = costs(routines);
  return (
    (model.family === "mini" || routines.size <= TABLE_SUBROUTINES) &&
    parts.every((part) => {
      const { instructions, calls, peak } = costOf(part.subroutine);
      return (
        instructions <= MAX_SLOWDOWN * plainInstructions(part) &&
        calls + 1 <= model.callStackSize * (1 - SPARE_SHARE) &&
        peak <= model.stackSize * (1 - SPARE_SHARE)
      );
    })
  );
}

function lines(body: readonly Code[]): string {
  const rows: string[] = [];
  for (const word of body.flatMap((code) => code.split(" "))) {
    const last = rows.at(-1);
    if (last !== undefined && last.length + word.length < LINE_WIDTH)
      rows[rows.length - 1] = `${last} ${word}`;
    else rows.push(word);
  }
  return rows.map((row) => `  ${row}\n`).join("");
}

function write(routines: Routines, parts: readonly Part[], form: Form): string {
  const bodies = parts.map(({ subroutine }) => lines(routines.get(subroutine) ?? []));
  // A helper's name has a dot, which a sequence's never has.
  const helpers = [...routines]
    .slice(parts.length)
    .map(([name, body]) => `sub ${name}\n${lines([...body, "return"])}`);
  return assemble(parts, bodies, helpers.length ? [helpers.join("")] : [], form);
}

/** The smallest script that keeps within the limits. At worst it is the plain one. */
export function compactScript(parts: readonly Part[], form: Form, model: ModelInfo): string {
  const candidates = [plainScript(parts, form)];
  for (const shareFrames of [true, false]) {
    for (const minGain of MIN_GAINS) {
      const routines = build(parts, model, minGain, shareFrames);
      if (!isWithinLimits(routines, parts, model)) continue;
      candidates.push(write(routines, parts, form));
      break;
    }
  }
  const sizes = candidates.map((text) => compile(text, { model: model.id }).bytes || Infinity);
  return candidates[sizes.indexOf(Math.min(...sizes))] as string;
}
