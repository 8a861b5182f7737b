import { maestroctl } from "./maestroctl.ts";
import { processTerminal, type Terminal } from "./terminal.ts";
import { usccmd } from "./usccmd/usccmd.ts";

export type { Terminal };

/** Runs maestroctl in this process, and resolves with its exit status. */
export function runMaestroctl(
  args: readonly string[],
  terminal: Partial<Terminal> = {},
): Promise<number> {
  return maestroctl(args, { ...processTerminal(), ...terminal });
}

/** Runs usccmd in this process, and resolves with its exit status. */
export function runUsccmd(
  args: readonly string[],
  terminal: Partial<Terminal> = {},
): Promise<number> {
  return usccmd(args, { ...processTerminal(), ...terminal });
}
