// Every choice by which the compiler trades one kind of memory for another, and the order in which it
// tries them. A sketch that fits with the first choices is compiled once.

import { SKETCH_TOLERANCES_US } from "@maestro-servo/show/internal";
import type { MemoryUse, SketchMemory } from "../types.ts";
import type { Target } from "./target.ts";

export interface LoweringChoices {
  /**
   * The most values of a constant table, a sequence's frame or a show's step that are on the stack at
   * once. Smaller batches save stack and take more bytes.
   */
  batchSize: number;
  /** Eased moves in tasks call one routine, which saves bytes and enlarges each task's frame. */
  shareEasedMoves: boolean;
  /** An async function that a task calls with constants is inlined, which saves stack and takes bytes. */
  inlineInTasks: boolean;
  /**
   * For an array of constant objects or arrays ("rows"), loops and functions look each field up in a
   * table. Otherwise they are unrolled or specialized for each row.
   */
  lookUpRows: boolean;
  /**
   * A product inside `Math.trunc(… / …)` or `sleep(…)` is computed in 16 bits, with a warning. That saves
   * bytes, so a sketch that fitted its board before such products were exact still fits.
   */
  narrowProducts: boolean;
  /** How closely shows are played. */
  toleranceUs: number;
}

export interface Choices {
  lowering: LoweringChoices;
  /**
   * How hard to optimize for size. 0 keeps an instruction on every line of the sketch, for breakpoints.
   * 1 also factors repeated code across lines and in the library. 2 also factors the scheduler, which
   * slows tasks down, takes savings of a single byte, and drops the overflow marks of factored words.
   */
  sizeLevel: 0 | 1 | 2;
  /** Keeps the stack low: top-level variables leave it after their last use, hidden from a debugger. */
  saveValues: boolean;
  /** Repeated words become subroutines, which saves bytes and takes levels of the call stack. */
  factor: boolean;
  /** Pads the stack so that all calls of a function are equally deep. See layout/padding.ts. */
  padCalls: boolean;
}

/** What lowering found in a sketch, by which the search skips choices that would change nothing. */
export interface Features {
  tasks: boolean;
  batches: boolean;
  easedMovesInTasks: boolean;
  shows: boolean;
  copiedRows: boolean;
  widenedProducts: boolean;
}

export function firstChoices({ model }: Target): Choices {
  return {
    lowering: {
      // This leaves room on the stack for a few variables.
      batchSize: model.family === "micro" ? 24 : 48,
      shareEasedMoves: false,
      inlineInTasks: false,
      lookUpRows: false,
      narrowProducts: false,
      toleranceUs: SKETCH_TOLERANCES_US[0],
    },
    sizeLevel: 0,
    saveValues: false,
    factor: true,
    padCalls: false,
  };
}

const isOver = ({ used, available }: MemoryUse): boolean => used > available;

export const fitsBoard = ({ bytes, values, calls }: SketchMemory): boolean =>
  ![bytes, values, calls].some(isOver);

/**
 * `forFewerBytes` cannot shrink a sketch by more than this factor, so it is skipped for one further
 * over.
 */
const MOST_SHRINKAGE = 4;

/** Padding saves some tens of bytes, so it is not tried on a sketch that is further over than this. */
const MOST_SAVED_BY_PADDING = 200;

const withLowering = (now: Choices, change: Partial<LoweringChoices>): Choices => ({
  ...now,
  lowering: { ...now.lowering, ...change },
});

function forFewerValues(now: Choices, has: Features): Choices | undefined {
  const { batchSize } = now.lowering;
  if (has.batches && batchSize > 1) return withLowering(now, { batchSize: batchSize >> 1 });
  return now.saveValues ? undefined : { ...now, saveValues: true };
}

function forFewerBytes(now: Choices, has: Features): Choices | undefined {
  const { shareEasedMoves, toleranceUs } = now.lowering;
  if (now.sizeLevel === 0) return { ...now, sizeLevel: 1 };
  if (now.sizeLevel === 1) return { ...now, sizeLevel: 2 };
  if (has.easedMovesInTasks && !shareEasedMoves && !now.saveValues)
    return withLowering(now, { shareEasedMoves: true });
  const coarser = SKETCH_TOLERANCES_US.find((each) => each > toleranceUs);
  return has.shows && coarser ? withLowering(now, { toleranceUs: coarser }) : undefined;
}

/** The last resorts. Each changes every figure, so the other choices start over. */
function startOver(
  now: Choices,
  { bytes, values }: SketchMemory,
  has: Features,
  first: Choices,
): Choices | undefined {
  const { inlineInTasks, lookUpRows, narrowProducts } = now.lowering;
  if (!isOver(bytes) && isOver(values) && has.tasks && !inlineInTasks && !now.padCalls)
    return withLowering(first, { inlineInTasks: true, lookUpRows, narrowProducts });
  if (isOver(bytes) && !now.padCalls && bytes.used <= bytes.available + MOST_SAVED_BY_PADDING)
    return withLowering(
      { ...first, padCalls: true },
      { inlineInTasks, lookUpRows, narrowProducts },
    );
  if (has.copiedRows && !lookUpRows)
    return withLowering(first, { lookUpRows: true, narrowProducts });
  return has.widenedProducts && !narrowProducts
    ? withLowering(first, { narrowProducts: true })
    : undefined;
}

/** The choices to try after `now` gave a `memory` that does not fit. Undefined if none is left. */
export function nextChoices(
  now: Choices,
  memory: SketchMemory,
  has: Features,
  target: Target,
): Choices | undefined {
  const { bytes, values, calls } = memory;
  const canShrink = isOver(bytes) && bytes.used <= MOST_SHRINKAGE * bytes.available;
  return (
    (isOver(values) ? forFewerValues(now, has) : undefined) ??
    (isOver(calls) && now.factor ? { ...now, factor: false } : undefined) ??
    (canShrink ? forFewerBytes(now, has) : undefined) ??
    startOver(now, memory, has, firstChoices(target))
  );
}
