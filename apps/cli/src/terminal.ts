/** Where a command's text goes and its answers come from. */
export interface Terminal {
  stdout(data: string | Uint8Array): void;
  stderr(text: string): void;
  /** The size of the screen, if stdout is one. */
  screen(): { columns: number; rows: number } | undefined;
  /** Resolves with the line typed, or "" at the end of input. */
  ask(question: string, signal: AbortSignal): Promise<string>;
  /** Aborted on Ctrl-C. */
  signal: AbortSignal;
}

export const EXIT = { ok: 0, failure: 1, usage: 2, interrupted: 130 } as const;

async function ask(question: string, signal: AbortSignal): Promise<string> {
  const { createInterface } = await import("node:readline");
  process.stderr.write(question);
  const lines = createInterface({ input: process.stdin, signal });
  for await (const line of lines) return line;
  return "";
}

export function processTerminal(controller = new AbortController()): Terminal {
  let isWatched = false;
  return {
    stdout(data) {
      // The reader has gone, as with `| head`. Stop as if interrupted.
      if (!isWatched) process.stdout.on("error", () => controller.abort());
      isWatched = true;
      process.stdout.write(data);
    },
    stderr: (text) => process.stderr.write(text),
    screen: () =>
      process.stdout.isTTY
        ? { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 }
        : undefined,
    ask,
    signal: controller.signal,
  };
}

/** npm passes on a Ctrl-C that the terminal has already sent, so one can arrive twice. */
const REPEAT_MS = 500;

/** Runs a program as the process. Ctrl-C lets it close its port; a later one ends it at once. */
export async function runProgram(
  program: (args: string[], terminal: Terminal) => Promise<number>,
): Promise<void> {
  const controller = new AbortController();
  let first: number | undefined;
  const interrupt = (): void => {
    first ??= Date.now();
    if (Date.now() - first > REPEAT_MS) process.exit(EXIT.interrupted);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  process.exitCode = await program(process.argv.slice(2), processTerminal(controller));
}

/** Names come from files, and a control character in one would act on the terminal. */
export function printable(text: string): string {
  // Not \p{Cc}: compiling that would take longer than the rest of a quick command.
  return text.replace(/[^\t\n -~\xa0-\uffff]/g, "\uFFFD");
}

export function aborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    signal.addEventListener("abort", () => resolve(), { once: true });
  });
}
