// The settings of the board that a run pretends to be.

import type { Model } from "@maestro-servo/core";
import {
  type ChannelSettings,
  defaultSettings,
  diffSettings,
  fitSettings,
  type Settings,
  type SettingsWarning,
} from "@maestro-servo/core/settings";
import type { WatchedBoard } from "@maestro-servo/project/internal";
import { missingModes } from "@maestro-servo/sketch/internal";
import { Simulator } from "../../../boards/simulator.ts";
import type { InputChange } from "../../../inputs.ts";
import type { ScriptFile } from "../../../scripts.ts";
import type { Session } from "../../../session.ts";
import { withNames } from "../../../sketches.ts";
import { storable } from "../../../storable.ts";

export interface RunBoard extends WatchedBoard {
  /** The settings file as it was given, with its sequences. */
  named?: Settings;
  warnings: SettingsWarning[];
}

const plainBoard = (model: Model): Settings => ({
  ...defaultSettings(model),
  serialMode: "dual-port",
});

export function runBoard(
  session: Session,
  path: string,
  file: ScriptFile,
  settingsPath: string | undefined,
): RunBoard {
  const { sim } = session.options;
  const from = settingsPath
    ? session.settingsFile(settingsPath)
    : file.settings && { path, text: file.settingsText ?? "", settings: file.settings };
  if (from) {
    const model = session.model ?? from.settings.model;
    const { settings: given, refusals } = storable(from, model);
    const warnings = refusals.map(({ message, line, channel, factory }) => ({
      code: "cannot-be-stored",
      message: `${message} A board would refuse this file. The run uses ${factory}.`,
      ...(line === undefined ? {} : { line }),
      ...(channel === undefined ? {} : { channel }),
    }));
    return {
      settings: fitSettings({ ...given, sequences: [] }, { model }).settings,
      isKnown: true,
      named: from.settings,
      warnings,
    };
  }
  const model = session.model ?? "mini24";
  const given = sim ? new Simulator(sim).settings : plainBoard(model);
  const isKnown = diffSettings(plainBoard(given.model), given).length > 0;
  // The simulator's start-up setting belongs to the script that is on it, which is another.
  const { settings } = fitSettings({ ...given, runScriptAtStartup: true }, { model });
  return { settings, isKnown, warnings: [] };
}

const assumedMode = (channel: number, mode: string): string =>
  `note: The run takes channel ${channel} as an ${mode}. The board's settings must too.`;

/** Makes each channel that is driven an input, and says so where the real board's is not. */
export function makeInputs(session: Session, board: RunBoard, inputs: InputChange[]): void {
  for (const [channel, settings] of board.settings.channels.entries()) {
    if (settings.mode === "input" || !inputs.some((input) => input.channel === channel)) continue;
    if (board.isKnown) {
      board.warnings.push({
        code: "not-an-input",
        message: `The settings do not have channel ${channel} as an input: its mode is ${settings.mode}, so a real board will not read it. The run takes it as one. To mend a board: maestroctl settings set --channel ${channel} mode input`,
        channel,
      });
    } else {
      session.note(assumedMode(channel, "input"));
    }
    settings.mode = "input";
  }
}

/**
 * Gives the settings that hold a sketch's names and sequences. On a board whose settings nobody has
 * given, each channel gets the mode that the sketch uses it in.
 */
export async function fitToSketch(
  session: Session,
  board: RunBoard,
  file: ScriptFile,
): Promise<Settings> {
  const { settings } = board;
  const named = board.named ?? (session.options.sim ? await session.settings(undefined) : settings);
  if (board.isKnown) return named;
  const sketch = file.compileSketch?.(file.source, { settings: withNames(settings, named) });
  for (const { channel, mode } of sketch ? missingModes(sketch, settings) : []) {
    (settings.channels[channel] as ChannelSettings).mode = mode;
    session.note(assumedMode(channel, mode));
  }
  return named;
}
