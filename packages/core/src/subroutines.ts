import { invalid } from "./check.ts";
import { MaestroError } from "./errors.ts";
import type { Program } from "./script/types.ts";
import type { WaitOptions } from "./wait.ts";

export interface SubroutineOptions extends WaitOptions {
  /** Put on the stack first: 0 to 16383 over serial, any signed 16-bit value over USB. */
  parameter?: number;
  /** The script on the board, for its names. A USB client knows the scripts that it stored. */
  program?: Pick<Program, "subroutines">;
}

export interface ScriptWaitOptions extends WaitOptions {
  /** Default: ten minutes. */
  timeoutMs?: number;
}

/** A subroutine's number. If the program is known, the subroutine must be in it. */
export function findSubroutine(
  subroutine: number | string,
  program: SubroutineOptions["program"],
): number {
  if (!program) {
    if (typeof subroutine !== "string") return subroutine;
    throw new MaestroError(
      "invalid-argument",
      `The board does not store names, and its script is not known here. Give the number of "${subroutine}", or the compiled program.`,
    );
  }
  const names = program.subroutines.map(({ name }) => name.toLowerCase());
  const number =
    typeof subroutine === "string" ? names.indexOf(subroutine.toLowerCase()) : subroutine;
  if (!names[number])
    throw invalid(
      "subroutine",
      `one in the script (${names.join(", ") || "it has none"})`,
      subroutine,
    );
  return number;
}
