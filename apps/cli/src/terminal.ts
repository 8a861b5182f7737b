import { fstatSync, writeFileSync } from "node:fs";

/** Where a command's text goes and its answers come from. */
export interface Terminal {
  stdout(data: string | Uint8Array): void;
  stderr(text: string): void;
  /** The size of the screen, if stdout is one. */
  screen(): { columns: number; rows: number } | undefined;
  /** Resolves with the line typed, or "" at the end of input. */
  ask(question: string, signal: AbortSignal): Promise<string>;
  /** Standard input, for a command that reads more than one answer. */
  stdin?: (() => NodeJS.ReadableStream & { isTTY?: boolean }) | undefined;
  /** Aborted on Ctrl-C. */
  signal: AbortSignal;
  /** Resolves when stdout has taken everything: with the error, if any write to it failed. */
  flush?: (() => Promise<Error | undefined>) | undefined;
}

export const EXIT = { ok: 0, failure: 1, usage: 2, interrupted: 130 } as const;

async function ask(question: string, signal: AbortSignal): Promise<string> {
  const { createInterface } = await import("node:readline");
  process.stderr.write(question);
  const lines = createInterface({ input: process.stdin, signal });
  for await (const line of lines) return line;
  return "";
}

/** Standard output. After a write fails, it takes no more, and `onFailure` is called. */
function processOutput(onFailure: () => void): Pick<Terminal, "stdout" | "flush"> {
  let failure: Error | undefined;
  let written: Promise<void> | undefined;
  const fail = (error: Error | null | undefined): void => {
    failure ??= error ?? undefined;
    if (error) onFailure();
  };
  const write = (data: string | Uint8Array, done: (error?: Error | null) => void): void => {
    if (!fstatSync(1).isFile()) return void quiet(process.stdout).write(data, done);
    // Node's own stream takes a short write to a file, as when the disk fills, for a whole one.
    writeFileSync(1, data);
    done();
  };
  return {
    stdout(data) {
      if (failure) return;
      written = new Promise<void>((resolve, reject) =>
        write(data, (error) => (error ? reject(error) : resolve())),
      ).catch(fail);
    },
    flush: async () => {
      await written;
      return failure;
    },
  };
}

const ignore = (): void => {};

/** Keeps a stream's error from ending the process, which may be half way through writing a board. */
function quiet(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  return stream.off("error", ignore).on("error", ignore);
}

export function processTerminal(controller = new AbortController()): Terminal {
  return {
    // With nowhere for results to go, stop as if interrupted.
    ...processOutput(() => controller.abort()),
    stderr: (text) => void quiet(process.stderr).write(text),
    screen: () =>
      process.stdout.isTTY
        ? { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 }
        : undefined,
    ask,
    stdin: () => process.stdin,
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

export function aborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    signal.addEventListener("abort", () => resolve(), { once: true });
  });
}

/** Asks before a step that cannot be undone. */
export async function agreesToGoOn(terminal: Terminal): Promise<boolean> {
  const answer = await terminal.ask('Type "yes" to go on: ', terminal.signal);
  return /^y(es)?$/i.test(answer.trim());
}
