// What the script commands need in order to take a sketch where they take a script.

import type { Model } from "@maestro-servo/core";
import { modelInfo } from "@maestro-servo/core/protocol";
import {
  type CheckResult,
  checkSetup,
  type Program,
  type SubroutineReport,
} from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import { findExport } from "@maestro-servo/sketch/internal";
import {
  type SketchOptions,
  type SketchResult,
  type SketchSubroutine,
  sketchExports,
} from "@maestro-servo/sketch/source";
import { Option } from "commander";
import { parseScriptSpeed } from "./script-speed.ts";
import type { Session } from "./session.ts";

export type SketchCompiler = (
  source: string,
  options: Omit<SketchOptions, "shows">,
) => SketchResult;

export interface SketchFlags {
  shows?: string | undefined;
  instructionsPerSecond?: string | undefined;
}

export const showsOption = (): Option =>
  new Option("--shows <file>", "the shows that a sketch can play");

/** By its name, or else by its import, which a script can have only in a comment. */
export const isSketch = (path: string, source: string): boolean =>
  /\.m?[tj]s$/i.test(path) || /^[^#\r\n]{0,999}from\s*["']@maestro-servo\/sketch["']/m.test(source);

export async function loadSketchCompiler(
  session: Session,
  flags: SketchFlags,
): Promise<SketchCompiler> {
  const instructionsPerSecond = parseScriptSpeed(flags.instructionsPerSecond);
  const shows = flags.shows
    ? (await import("./commands/show/read.ts")).readShows(session, flags.shows, {}).shows
    : [];
  const { compileSketch } = await import("./sketch-compiler.ts");
  return (source, options) => compileSketch(source, { ...options, shows, instructionsPerSecond });
}

/** An exported function, as the checker would report its subroutine. */
export function reportOnExport({ name, number, parameter }: SketchSubroutine): SubroutineReport {
  return { name, number, takes: parameter ? 1 : 0, leaves: undefined, startable: true };
}

/** A sketch's result in the shape of a script's. The compiler has proved what the checker looks for. */
export function checkSketch(
  compile: SketchCompiler,
  source: string,
  model: Model | undefined,
  settings: Settings | undefined,
): CheckResult & { sketch: SketchResult } {
  const sketch = compile(source, { model, settings });
  const { program, diagnostics, memory } = sketch;
  return {
    sketch,
    program,
    diagnostics,
    subroutines: sketch.subroutines.map(reportOnExport),
    bytesUsed: memory?.bytes.used ?? 0,
    bytesAvailable: modelInfo(model ?? settings?.model ?? "mini24").scriptBytes,
    setup:
      program && settings
        ? checkSetup({ ...settings, model: program.model, script: program.source })
        : [],
    complete: true,
  };
}

/** A board's settings, with the channel names and sequences of others. */
export function withNames(settings: Settings, { channels, sequences }: Settings): Settings {
  const named = settings.channels.map((channel, index) => ({
    ...channel,
    name: channels[index]?.name ?? "",
  }));
  return { ...settings, channels: named, sequences };
}

/** In a script that came from a sketch, the number of an exported function. In any other, `subroutine`. */
export function exportedOr(
  subroutine: string | number,
  parameter: number | undefined,
  program: Program | undefined,
): string | number {
  const exported = program && sketchExports(program.source);
  return exported ? findExport(exported, subroutine, parameter).number : subroutine;
}
