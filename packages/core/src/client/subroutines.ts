import type { Program } from "../script/types.ts";
import { checkNumber, invalid } from "../support/check.ts";
import { MAX_WAIT_MS } from "../support/clock.ts";
import { MaestroError } from "../support/errors.ts";
import type { WaitOptions } from "../support/wait.ts";
import type { Maestro } from "./maestro.ts";
import { POLL_MS } from "./retry.ts";

/** How long a wait for a script lasts, by default. */
export const SCRIPT_TIMEOUT_MS = 600_000;

export interface SubroutineOptions extends WaitOptions {
  /** Put on the stack first: 0 to 16383 over serial, any signed 16-bit value over USB. */
  parameter?: number | undefined;
  /** The script on the board, for its names. A USB client knows the scripts that it stored. */
  program?: Pick<Program, "subroutines"> | undefined;
}

export interface ScriptWaitOptions extends WaitOptions {
  /** Default: ten minutes. */
  timeoutMs?: number | undefined;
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
      `The board does not store names, and its script is not known here. Give the number of "${subroutine}", or the script.`,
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

/** Gives a function that throws once the wait for a script has timed out. */
export function scriptDeadline(
  { clock }: Maestro,
  { timeoutMs = SCRIPT_TIMEOUT_MS }: ScriptWaitOptions,
): () => void {
  checkNumber("timeoutMs", timeoutMs, 0, MAX_WAIT_MS);
  const deadline = clock.now() + timeoutMs;
  return () => {
    if (clock.now() >= deadline)
      throw new MaestroError("timeout", `The script was still running after ${timeoutMs} ms.`);
  };
}

/** Starts the script at a subroutine, by number or name. It must end in QUIT, not RETURN. */
export async function startSubroutine(
  maestro: Maestro,
  name: number | string,
  options: SubroutineOptions = {},
): Promise<void> {
  const program =
    options.program ??
    (typeof name === "string" ? await maestro.capabilities.storedScript?.read(options) : undefined);
  const subroutine = findSubroutine(name, program);
  const { parameter } = options;
  if (parameter === undefined) await maestro.restartScriptAtSubroutine(subroutine, options);
  else await maestro.restartScriptAtSubroutineWithParameter(subroutine, parameter, options);
}

/** Resolves when the script has stopped. It only watches, so an abort leaves the script running. */
export async function waitForScript(
  maestro: Maestro,
  options: ScriptWaitOptions = {},
): Promise<void> {
  const checkDeadline = scriptDeadline(maestro, options);
  while (await maestro.isScriptRunning(options)) {
    checkDeadline();
    // Over USB, asking for the script's status does not restart the serial timeout, but this does.
    await maestro.readChannels([], options);
    await maestro.sleep(POLL_MS, options);
  }
}
