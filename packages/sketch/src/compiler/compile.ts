// The compiler's entry point. docs/sketch-compiler.md describes the stages:
//
//   parse → desugar → check → [ lower → link → layout → optimize → measure ] → print
//
// search.ts runs the stages in brackets, and repeats them if the sketch does not fit the board.

import type { Program } from "@babel/types";
import { decodeText, MAX_FILE_BYTES } from "@maestro-servo/core/internal";
import { compileScript } from "@maestro-servo/core/script";
import { embedSketch } from "../embed.ts";
import type { SketchOptions, SketchResult } from "../types.ts";
import { checkSketch } from "./check/check.ts";
import type { Scopes } from "./check/scopes.ts";
import { checkShows } from "./check-shows.ts";
import { desugar } from "./desugar/desugar.ts";
import { debugInfo } from "./finish/debug.ts";
import { print } from "./finish/print.ts";
import { reportIfTooLarge } from "./finish/too-large.ts";
import { parseSketch } from "./parse.ts";
import { FILE_START, LIMITS, Refusal, Report, Source } from "./report.ts";
import { type Attempt, type Search, search } from "./search.ts";
import { type Target, targetOf } from "./target.ts";

function failure({ diagnostics, source }: Report, memory?: SketchResult["memory"]): SketchResult {
  return {
    script: undefined,
    program: undefined,
    diagnostics,
    source: source.text,
    sourceMap: [],
    subroutines: [],
    variables: [],
    faults: [],
    channels: [],
    memory,
  };
}

/** The print stage: script text, its bytecode, and what a debugger needs. */
function emit(attempt: Attempt, target: Target): SketchResult {
  const { lowered, linked: sketch, optimized: words, needs, sizes, memory } = attempt;
  const { report } = lowered;
  const { source } = report;
  reportIfTooLarge(report, target.model, memory, needs, sizes);
  if (report.failed) return failure(report, memory);
  checkShows(attempt, target);

  const printed = print(words, source);
  const script = embedSketch(source.text, printed.code);
  const { program, diagnostics } = compileScript(script, { model: target.model.id });
  if (!program) {
    report.error(
      diagnostics[0]?.code as string,
      FILE_START,
      `The board cannot take this sketch's script. ${diagnostics[0]?.message}`,
    );
    return failure(report, memory);
  }
  const subroutines = sketch.entries.map(({ name, parameter }, number) => ({
    name,
    number,
    parameter: parameter?.name,
  }));
  const channels = Array.from(sketch.modes, ([channel, mode]) => ({ channel, mode })).sort(
    (a, b) => a.channel - b.channel,
  );
  return {
    script,
    program,
    diagnostics: report.diagnostics,
    source: source.text,
    subroutines,
    channels,
    ...(lowered.soundModule && { soundModule: lowered.soundModule }),
    memory,
    ...debugInfo(program, printed, words.pinned, source),
  };
}

/** The output of each stage that ran. */
export interface Stages {
  /** The syntax tree after the desugar stage, which changes it in place. */
  program?: Program | undefined;
  scopes?: Scopes | undefined;
  search?: Search;
  result: SketchResult;
}

export function runStages(source: Source, target: Target): Stages {
  const report = new Report(source);
  const parsed = parseSketch(report);
  const program = parsed && desugar(parsed);
  const scopes = program && checkSketch(program, report);
  if (!program || !scopes || report.failed) return { program, scopes, result: failure(report) };
  const found = search({ program, scopes, source }, target);
  const result = found.chosen ? emit(found.chosen, target) : failure(found.lowered.report);
  return { program, scopes, search: found, result };
}

/** Compiles a sketch's text, or a file's bytes. Any text gives diagnostics rather than an exception. */
export function compileSketch(
  input: string | Uint8Array,
  options: SketchOptions = {},
): SketchResult {
  const target = targetOf(options);
  const isHuge = input.length > MAX_FILE_BYTES;
  const source = new Source(isHuge ? "" : decodeText(input, "sketch").text);
  const fail = (code: string, message: string, at = FILE_START): SketchResult => {
    const report = new Report(source);
    report.error(code, at, message);
    return failure(report);
  };
  if (isHuge || source.text.length > LIMITS.characters)
    return fail(
      "source-too-large",
      `The sketch is longer than the limit of ${LIMITS.characters} characters.`,
    );
  try {
    return runStages(source, target).result;
  } catch (error) {
    if (error instanceof Refusal) return fail(error.code, error.message as string, error.at);
    // Browsers differ in how they say that they have run out of stack.
    return /call stack|recursion/i.test(String(error))
      ? fail(
          "too-deep",
          `The sketch nests deeper than the limit of ${LIMITS.nesting}. Split it with variables or functions.`,
        )
      : fail("internal", `The compiler failed on this sketch (${error}). Please report it.`);
  }
}
