import { splitLines } from "./tokens.ts";
import type { Diagnostic, SourceRange } from "./types.ts";

/** A file that is not a script at all would otherwise give one for every word. */
const MAX_DIAGNOSTICS = 1000;
const MAX_QUOTED = 40;
const EXCERPT_COLUMNS = 100;

/** Control characters would act on a terminal, so they are shown as a placeholder. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\t]/gu, "\uFFFD");

/** Collects the diagnostics of one source text. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];
  failed = false;
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  /** The source of a range, quoted for a message. */
  quote({ start, end }: SourceRange): string {
    const text = this.#source.slice(start, Math.min(end, start + MAX_QUOTED));
    return `"${printable(text)}${end - start > MAX_QUOTED ? "…" : ""}"`;
  }

  error(code: string, range: SourceRange, message: string): void {
    this.failed = true;
    this.#add("error", code, range, message);
  }

  warning(code: string, range: SourceRange, message: string): void {
    // Warnings leave room for the errors that explain a failure.
    if (this.list.length < MAX_DIAGNOSTICS / 2) this.#add("warning", code, range, message);
  }

  sorted(): Diagnostic[] {
    return this.list.toSorted((a, b) => a.start - b.start);
  }

  #add(
    severity: Diagnostic["severity"],
    code: string,
    { line, column, start, end }: SourceRange,
    message: string,
  ): void {
    if (this.list.length > MAX_DIAGNOSTICS) return;
    const last = this.list.length === MAX_DIAGNOSTICS;
    const what = last
      ? {
          code: "too-many-errors",
          message: "There are too many errors to list. Is this file a script?",
        }
      : { code, message };
    this.list.push({ severity, ...what, line, column, start, end });
  }
}

/** Diagnostics as a compiler prints them: place, code and message, then the line with a caret. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  source: string,
  fileName = "script",
): string {
  const lines = splitLines(source);
  const format = ({ severity, code, message, line, column, start, end }: Diagnostic): string => {
    const from = Math.max(0, column - 1 - EXCERPT_COLUMNS / 2);
    const text = printable((lines[line - 1] ?? "").slice(from, from + EXCERPT_COLUMNS));
    const indent = text.slice(0, column - 1 - from).replace(/[^\t]/g, " ");
    const carets = "^".repeat(Math.max(1, Math.min(end - start, text.length - indent.length)));
    const gutter = " ".repeat(String(line).length);
    return `${fileName}:${line}:${column}: ${severity} ${code}: ${message}\n  ${line} | ${text}\n  ${gutter} | ${indent}${carets}`;
  };
  return diagnostics.map(format).join("\n");
}
