import { getSystemErrorMap } from "node:util";
import { MaestroError } from "@maestro-servo/core";
import { EXIT, type Terminal } from "./terminal.ts";

/** The reader has closed the pipe, as `| head` does. Windows says EOF. */
const READER_GONE = ["EPIPE", "EOF", "ECONNRESET"];

export function usage(message: string): MaestroError {
  return new MaestroError("invalid-argument", message);
}

function reportFailure(program: string, error: unknown, terminal: Terminal): number {
  if (!(error instanceof MaestroError)) {
    terminal.stderr(
      `${program}: unexpected error. Please report it.\n${(error as Error)?.stack ?? error}\n`,
    );
    return EXIT.failure;
  }
  terminal.stderr(`${program}: ${error.code === "aborted" ? "interrupted." : error.message}\n`);
  if (error.code === "aborted") return EXIT.interrupted;
  return error.code === "invalid-argument" ? EXIT.usage : EXIT.failure;
}

/** Runs a command, waits for its output, tells the user what went wrong, and gives the exit status. */
export async function exitStatusOf(
  program: string,
  terminal: Terminal,
  command: () => Promise<number>,
): Promise<number> {
  const [outcome] = await Promise.allSettled([command()]);
  const lost: NodeJS.ErrnoException | undefined = await terminal.flush?.();
  let status: number = EXIT.interrupted;
  if (outcome.status === "fulfilled") status = outcome.value;
  // Lost output interrupts a command, and that is not what went wrong.
  else if (!lost || outcome.reason?.code !== "aborted")
    status = reportFailure(program, outcome.reason, terminal);
  if (!lost || READER_GONE.includes(lost.code ?? "")) return status;
  const reason = getSystemErrorMap().get(lost.errno ?? 0)?.[1] ?? lost.message;
  terminal.stderr(`${program}: Cannot write to standard output: ${reason}.\n`);
  return EXIT.failure;
}

/** For work that runs until Ctrl-C, which is then its normal end. */
export async function untilInterrupted<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if ((error as MaestroError).code !== "aborted") throw error;
    return undefined;
  }
}
