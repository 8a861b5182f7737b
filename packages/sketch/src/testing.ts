import { MaestroError } from "@maestro-servo/core";
import { patchSettings } from "@maestro-servo/core/internal";
import { formatDiagnostics } from "@maestro-servo/core/script";
import { defaultSettings, type Settings, type SettingsPatch } from "@maestro-servo/core/settings";
import { SERIAL_MODULES } from "@maestro-servo/show/internal";
import type { FakeOptions } from "@maestro-servo/testing";
import { compileSketch } from "./compiler/compile.ts";
import { missingModes } from "./modes.ts";
import { SketchBoard } from "./sketch-board.ts";
import type { SketchOptions, SketchResult } from "./types.ts";

export type { SketchBoard, SketchProblem } from "./sketch-board.ts";

export interface RunSketchOptions
  extends Omit<FakeOptions, "script">,
    Pick<SketchOptions, "shows"> {}

function compileOrThrow(source: string | Uint8Array, options: SketchOptions): SketchResult {
  const result = compileSketch(source, options);
  if (result.script !== undefined) return result;
  const errors = result.diagnostics.filter(({ severity }) => severity === "error");
  const message = `The sketch does not compile.\n${formatDiagnostics(errors, result.source, "sketch")}`;
  throw new MaestroError("invalid-script", message, { line: errors[0]?.line });
}

/** `given`, with the modes and the baud rate that the sketch needs wherever `given` names none. */
function withNeeds(given: SettingsPatch, base: Settings, sketch: SketchResult): SettingsPatch {
  const { soundModule } = sketch;
  const modes = missingModes(sketch, base).map(({ channel, mode }) => [
    channel,
    { mode, ...given.channels?.[channel] },
  ]);
  const serial = soundModule && {
    serialMode: "uart-fixed" as const,
    baudRate: SERIAL_MODULES[soundModule].baudRate,
  };
  return { ...serial, ...given, channels: { ...given.channels, ...Object.fromEntries(modes) } };
}

/**
 * A fake board that is running a sketch. Unless `settings` is a whole settings file, each channel has
 * the mode that the sketch uses it in, and a sound module has its baud rate.
 * A sketch with errors throws `invalid-script`.
 */
export function runSketch(
  source: string | Uint8Array,
  options: RunSketchOptions = {},
): SketchBoard {
  const { shows, settings: given = {}, ...rest } = options;
  const whole = "model" in given ? (given as Settings) : undefined;
  const model = options.model ?? whole?.model ?? "mini24";
  const base = whole ?? patchSettings(defaultSettings(model), given);
  const names = base.channels.map(({ name }) => name);
  const first = compileOrThrow(source, { model, settings: base, shows });
  if (whole) return new SketchBoard(first, names, { ...rest, model, settings: whole });
  // A channel's mode changes the code, and the test must run the code that a board would get.
  const patch = withNeeds(given, base, first);
  const settings = patchSettings(defaultSettings(model), patch);
  const sketch = compileOrThrow(source, { model, settings, shows });
  return new SketchBoard(sketch, names, { ...rest, model, settings: patch });
}
