// Generated from packages/spec by `pnpm generate`. Do not edit.

/** One serial command with its arguments. */
export type Command =
  | { name: "setTarget"; channel: number; target: number }
  | { name: "miniSscSetTarget"; address: number; value: number }
  | { name: "setMultipleTargets"; firstChannel: number; targets: readonly number[] }
  | { name: "setSpeed"; channel: number; speed: number }
  | { name: "setAcceleration"; channel: number; acceleration: number }
  | { name: "setPwm"; onTime: number; period: number }
  | { name: "getPosition"; channel: number }
  | { name: "getMovingState" }
  | { name: "getErrors" }
  | { name: "goHome" }
  | { name: "stopScript" }
  | { name: "restartScriptAtSubroutine"; subroutine: number }
  | { name: "restartScriptAtSubroutineWithParameter"; subroutine: number; parameter: number }
  | { name: "getScriptStatus" };

/** The size and highest value of each query's little-endian reply. */
export const REPLIES: Partial<Record<Command["name"], { bytes: number; max: number }>> = {
  getPosition: { bytes: 2, max: 32767 },
  getMovingState: { bytes: 1, max: 1 },
  getErrors: { bytes: 2, max: 511 },
  getScriptStatus: { bytes: 1, max: 1 },
};

/** Starts a Mini SSC packet. */
export const MINI_SSC_START = 0xff;
