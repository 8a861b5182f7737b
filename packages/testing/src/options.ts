import type { Clock, Model } from "@maestro-servo/core";
import {
  checkNumber,
  patchSettings,
  requireProgram,
  SCRIPT_SPEED,
} from "@maestro-servo/core/internal";
import {
  flashBlocks,
  fromEeprom,
  parameterSlot,
  readParameter,
  toEeprom,
  writeParameter,
} from "@maestro-servo/core/protocol";
import type { Program } from "@maestro-servo/core/script";
import {
  defaultSettings,
  fitSettings,
  type Settings,
  type SettingsPatch,
} from "@maestro-servo/core/settings";
import type { Board, Pace } from "./board/board.ts";
import { checkRampRounding, type RampRounding } from "./board/ramp-rounding.ts";

export interface FakeOptions {
  /** Default: that of `settings`, or `mini24`. */
  model?: Model | undefined;
  /** As shipped, when it ignores its Command Port. Otherwise it starts in Dual Port mode. */
  factory?: boolean | undefined;
  /** A whole parsed settings file, or just the settings that differ. */
  settings?: Settings | SettingsPatch | undefined;
  /** Source to have in flash. It runs from power-up unless `settings` says otherwise. */
  script?: string | undefined;
  /** Default `00000001`. */
  serialNumber?: string | undefined;
  /** Default: the model's newest, such as `1.04`. */
  firmwareVersion?: string | undefined;
  /** It has a supply on VIN, so it keeps running while unplugged. */
  externalPower?: boolean | undefined;
  /** The script's speed. Default 10000. */
  instructionsPerSecond?: number | undefined;
  /** False runs every turn of a loop that only waits. The results are the same. Default true. */
  fastForward?: boolean | undefined;
  /** How a ramp is rounded, which is unknown for a real board. Default `eighths`. */
  rampRounding?: RampRounding | undefined;
  /** Default: a new `VirtualClock`. Give `systemClock` for real time. */
  clock?: Clock | undefined;
}

export function paceOf({
  instructionsPerSecond = SCRIPT_SPEED.usual,
  fastForward = true,
  rampRounding = "eighths",
}: FakeOptions): Pace {
  checkNumber("instructionsPerSecond", instructionsPerSecond, 1, SCRIPT_SPEED.most);
  checkRampRounding(rampRounding);
  return { instructionUs: Math.round(1e6 / instructionsPerSecond), fastForward, rampRounding };
}

export function burnScript({ flash, eeprom }: Board, program: Program): void {
  flash.erase();
  for (const { block, data } of flashBlocks(program)) flash.write(block, data);
  writeParameter(eeprom, parameterSlot("scriptCrc"), program.crc);
}

/** Makes a channel an input at once, in the stored settings and in those in force. */
export function makeInput(board: Board, channel: number): void {
  const patch = { channels: { [channel]: { mode: "input" as const } } };
  const { eeprom } = board;
  const crc = readParameter(eeprom, parameterSlot("scriptCrc"));
  board.channels.setTarget(channel, 0);
  board.settings = patchSettings(board.settings, patch);
  eeprom.set(toEeprom(patchSettings(fromEeprom(eeprom, board.model.id), patch)));
  writeParameter(eeprom, parameterSlot("scriptCrc"), crc);
}

/** Puts the options' settings and script in a new board's memories. */
export function loadMemories(board: Board, { factory, settings, script }: FakeOptions): void {
  const model = board.model.id;
  const base = {
    ...defaultSettings(model),
    ...(factory ? {} : { serialMode: "dual-port" as const }),
    runScriptAtStartup: script !== undefined,
  };
  const whole = settings && "model" in settings ? settings : patchSettings(base, settings ?? {});
  board.eeprom.set(toEeprom(settings ? fitSettings(whole, { model }).settings : whole));
  const source = script ?? whole.script;
  if (source) burnScript(board, requireProgram(source, model));
}
