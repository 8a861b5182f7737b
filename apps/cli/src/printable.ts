// Names and comments come from files, and a terminal obeys the control characters in them. Every
// command writes through `guardTerminal`, so no command has to remember that.

import { escapeInJson } from "@maestro-servo/core/internal";
import type { Terminal } from "./terminal.ts";

/**
 * Control characters (C0, DEL and C1) other than tabs and line ends, and the bidirectional controls,
 * which reorder a line. Not \p{Cc}: compiling that takes longer than the rest of a quick command.
 */
const CONTROLS = /[^\t\n\r -~\xa0-\uffff]|\r(?!\n)|[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

/** Text in which each character that would act on a terminal is replaced by U+FFFD. */
export function printable(data: string | Uint8Array): string {
  const text = typeof data === "string" ? data : new TextDecoder().decode(data);
  return text.replace(CONTROLS, "\uFFFD");
}

/** JSON with those characters escaped, so it is safe to show and still has the same value. */
export function printableJson(json: string): string {
  return escapeInJson(json, CONTROLS);
}

export interface GuardedTerminal extends Terminal {
  /** For code that moves the cursor. Any text in what it writes must be `printable` already. */
  readonly unguarded: Pick<Terminal, "stdout" | "stderr">;
}

/** Makes all output printable, except what goes from stdout to a file or a pipe, which is data. */
export function guardTerminal(terminal: Terminal): GuardedTerminal {
  return {
    ...terminal,
    stdout: (data) => terminal.stdout(terminal.screen() ? printable(data) : data),
    stderr: (text) => terminal.stderr(printable(text)),
    ask: (question, signal) => terminal.ask(printable(question), signal),
    unguarded: terminal,
  };
}
