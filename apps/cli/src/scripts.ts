// The one place where a command reads a script or a sketch, compiles it and shows what is wrong with it.

import { MaestroError, type Model } from "@maestro-servo/core";
import { count, decodeText } from "@maestro-servo/core/internal";
import {
  type CheckResult,
  checkScript,
  formatDiagnostics,
  type Program,
} from "@maestro-servo/core/script";
import { parseSettings, type Settings } from "@maestro-servo/core/settings";
import type { SketchResult } from "@maestro-servo/sketch/source";
import { CURES } from "./commands/doctor/cures.ts";
import { errorCount } from "./display.ts";
import { usage } from "./failure.ts";
import { parseFile } from "./files.ts";
import type { Session } from "./session.ts";
import {
  checkSketch,
  isSketch,
  loadSketchCompiler,
  type SketchCompiler,
  type SketchFlags,
} from "./sketches.ts";

export interface ScriptFile {
  /** What to call it in messages. */
  name: string;
  source: string;
  /** Set if the script came out of a settings file, or is to be checked against some. */
  settings?: Settings | undefined;
  /** The whole of the settings file that it came out of. */
  settingsText?: string | undefined;
  /** Set if the source is a sketch. */
  compileSketch?: SketchCompiler | undefined;
}

export interface CheckedScript extends CheckResult {
  sketch?: SketchResult | undefined;
}

/** A script that compiles. Its diagnostics and places are in `file.source`. */
export interface BuiltScript extends CheckedScript {
  file: ScriptFile;
  program: Program;
}

/** Reads a script, from a file of its own or from a settings file. */
export function readScript(path: string): ScriptFile {
  return parseFile(path, (bytes) => {
    const source = decodeText(bytes, "script").text;
    if (!/^\s*<(\?xml|!--|UscSettings)/i.test(source)) return { name: path, source };
    const { settings } = parseSettings(bytes);
    return {
      name: `${path} (script)`,
      source: settings.script ?? "",
      settings,
      settingsText: source,
    };
  });
}

/** Reads a script or a sketch. `flags.shows` names a file of the shows that a sketch may play. */
export async function readSource(
  session: Session,
  path: string,
  flags: SketchFlags,
): Promise<ScriptFile> {
  const file = readScript(path);
  if (!file.settings && isSketch(path, file.source))
    return { ...file, compileSketch: await loadSketchCompiler(session, flags) };
  if (flags.shows)
    throw usage(
      `--shows is for a sketch, and ${path} is a script. For a script, see: maestroctl show to-script`,
    );
  return file;
}

/** Checks a script and shows what is found. */
export function checkAndShow(
  session: Session,
  { name, source, settings, compileSketch }: ScriptFile,
  model: Model | undefined,
): CheckedScript {
  const result: CheckedScript = compileSketch
    ? checkSketch(compileSketch, source, model, settings)
    : checkScript(source, { model, settings });
  // These are the worst findings: they keep the whole script from working.
  for (const { code, message } of result.setup)
    session.note(`warning ${code}: ${message}\n  On a board: maestroctl ${CURES[code]}`);
  if (result.diagnostics.length > 0)
    session.note(formatDiagnostics(result.diagnostics, source, name));
  if (!settings && result.diagnostics.some(({ code }) => /^unknown-(channel|sequence)$/.test(code)))
    session.note(
      "note: Names and sequences come from --settings FILE, and shows from --shows FILE.",
    );
  if (result.diagnostics.some(({ code }) => code === "slow-board"))
    session.note("note: --instructions-per-second gives the script speed to plan for.");
  if (result.incomplete) session.note(`note: ${result.incomplete}`);
  return result;
}

/** The same, for a command that cannot go on with a script that does not compile. */
export function buildOrFail(
  session: Session,
  file: ScriptFile,
  model: Model | undefined,
): BuiltScript {
  const result = checkAndShow(session, file, model);
  const { program, diagnostics } = result;
  if (program) return { ...result, file, program };
  session.result({ diagnostics }, []);
  throw new MaestroError(
    "invalid-script",
    `${file.name} has ${count(errorCount(diagnostics), "error")}.`,
  );
}

export function compileOrFail(
  session: Session,
  file: ScriptFile,
  model: Model | undefined,
): Program {
  return buildOrFail(session, file, model).program;
}
