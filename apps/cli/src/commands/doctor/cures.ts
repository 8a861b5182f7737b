import { ERROR_FLAGS } from "@maestro-servo/core";
import type { Finding } from "@maestro-servo/core/doctor";
import { installUdevRule } from "@maestro-servo/core/internal";

const INSTALL_RULE = installUdevRule("maestroctl doctor --udev-rule");

/** The errors that a host's own bytes cause, and that the explainer can say more about. */
export const BYTE_ERRORS: readonly string[] = ["serial-protocol", "serial-crc"];
export const BYTE_ERROR_ADVICE =
  "To find the wrong bytes, give what your program sends to `maestroctl decode`, or run the program against `maestroctl simulate`.";

export interface Advice extends Omit<Finding, "patch"> {
  /** A shell command that mends it. */
  fix: string | undefined;
}

/** The arguments of maestroctl that mend a finding, by its code. */
export const CURES: Record<string, string> = {
  "serial-mode": "settings set serial-mode dual-port",
  crc: "settings set crc off",
  "serial-timeout": "settings set serial-timeout 0",
  "no-servos": "settings set --channel 0 mode servo",
  "no-pulses-until-baud": "settings set serial-mode dual-port",
  "script-not-started": "settings set run-at-startup on",
  "script-running": "script stop",
};

function cureFor({ level, code }: Finding, tool: string, boardCode?: string): string | undefined {
  if (level === "ok") return undefined;
  if (code === "permission-denied" || code === "port-probed")
    return process.platform === "linux" ? INSTALL_RULE : undefined;
  if (code === "bootloader") return `${tool} firmware ${boardCode}_VERSION.pgm`;
  // `serial-timeout` is both an error and a note about the setting.
  const args = code in ERROR_FLAGS && level === "problem" ? "errors" : CURES[code];
  return args && `${tool} ${args}`;
}

/** A finding with its command. `tool` is maestroctl with the flags that choose this board. */
export function withCure(
  { patch: _, ...finding }: Finding,
  tool: string,
  boardCode?: string,
): Advice {
  const advice = BYTE_ERRORS.includes(finding.code) ? ` ${BYTE_ERROR_ADVICE}` : "";
  return { ...finding, message: finding.message + advice, fix: cureFor(finding, tool, boardCode) };
}
