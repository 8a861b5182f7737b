import { MaestroError } from "@maestro-servo/core";
import { EXIT, printable, type Terminal } from "./terminal.ts";

export function usage(message: string): MaestroError {
  return new MaestroError("invalid-argument", message);
}

/** Tells the user what went wrong, and gives the exit status. */
export function reportFailure(program: string, error: unknown, terminal: Terminal): number {
  if (!(error instanceof MaestroError)) {
    terminal.stderr(
      `${program}: unexpected error. Please report it.\n${(error as Error)?.stack ?? error}\n`,
    );
    return EXIT.failure;
  }
  terminal.stderr(
    `${program}: ${error.code === "aborted" ? "interrupted." : printable(error.message)}\n`,
  );
  if (error.code === "aborted") return EXIT.interrupted;
  return error.code === "invalid-argument" ? EXIT.usage : EXIT.failure;
}

/** For work that runs until Ctrl-C, which is then its normal end. */
export async function untilInterrupted(work: Promise<unknown>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if ((error as MaestroError).code !== "aborted") throw error;
  }
}
