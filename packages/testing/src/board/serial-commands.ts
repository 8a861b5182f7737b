import type { Command } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { Channels } from "./channels.ts";
import type { Flash } from "./flash.ts";
import type { ScriptMachine } from "./script/machine.ts";

/** The parts of the board that commands reach. */
export interface Board {
  readonly settings: Settings;
  readonly channels: Channels;
  readonly flash: Flash;
  readonly script: ScriptMachine;
  falseStops: number;
  takeErrors(): number;
}

/** Carries out a command, and gives its reply if it has one. */
type Handlers = {
  [Name in Command["name"]]: (board: Board, command: Extract<Command, { name: Name }>) => unknown;
};

function startAt({ script, flash }: Board, subroutine: number, parameter?: number): void {
  script.reset(flash.subroutine(subroutine), parameter);
  script.resume();
}

/** One handler for each command in the spec. The type checker names any that is missing. */
const HANDLERS: Handlers = {
  setTarget: ({ channels }, { channel, target }) => channels.setTarget(channel, target),
  miniSscSetTarget: ({ channels, settings }, { address, value }) => {
    const channel = address - settings.miniSscOffset;
    channels.setTarget(channel, channels.eightBitTarget(channel, value));
  },
  setMultipleTargets({ channels }, { firstChannel, targets }) {
    for (const [index, target] of targets.entries())
      channels.setTarget(firstChannel + index, target);
  },
  setSpeed: ({ channels }, { channel, speed }) => channels.setSpeed(channel, speed),
  setAcceleration: ({ channels }, { channel, acceleration }) =>
    channels.setAcceleration(channel, acceleration),
  setPwm: ({ channels }, { onTime, period }) => channels.setPwm(onTime, period),
  getPosition: ({ channels }, { channel }) => channels.position(channel),
  getMovingState(board) {
    if (board.falseStops === 0 || !board.channels.isMoving())
      return Number(board.channels.isMoving());
    board.falseStops--;
    return 0;
  },
  getErrors: (board) => board.takeErrors(),
  goHome: ({ channels }) => channels.goHome(),
  stopScript: ({ script }) => script.pause(),
  restartScriptAtSubroutine: (board, { subroutine }) => startAt(board, subroutine),
  restartScriptAtSubroutineWithParameter: (board, { subroutine, parameter }) =>
    startAt(board, subroutine, parameter),
  getScriptStatus: ({ script }) => Number(!script.running),
};

export function runCommand(board: Board, command: Command): number {
  return Number(
    (HANDLERS[command.name] as (board: Board, command: Command) => unknown)(board, command) ?? 0,
  );
}
