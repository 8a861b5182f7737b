import { MaestroError } from "@maestro-servo/core";
import { count, decodeText } from "@maestro-servo/core/internal";
import {
  disassemble,
  formatListing,
  type Program,
  type SubroutineReport,
} from "@maestro-servo/core/script";
import { extractSketch } from "@maestro-servo/sketch/source";
import { type Command, Option } from "commander";
import { errorCount, table } from "../../display.ts";
import { usage } from "../../failure.ts";
import { checkDistinct, inFile, parseFile } from "../../files.ts";
import { scriptSpeedOption } from "../../script-speed.ts";
import {
  buildOrFail,
  checkAndShow,
  readScript,
  readSource,
  type ScriptFile,
} from "../../scripts.ts";
import type { Session } from "../../session.ts";
import { showsOption } from "../../sketches.ts";
import { EXIT } from "../../terminal.ts";
import { watchFiles } from "../../watch-files.ts";
import { formatHeader } from "./header.ts";

const FORMATS_BY_NAME = [
  [/\.(lst|txt)$/i, "listing"],
  [/\.json$/i, "json"],
  [/\.(h|hpp)$/i, "header"],
] as const;

interface SourceFlags {
  settings?: string;
  shows?: string;
}

/** A sketch also takes its settings from a board that was asked for by name. */
async function readWithSettings(
  session: Session,
  path: string,
  flags: SourceFlags,
): Promise<ScriptFile> {
  const file = await readSource(session, path, flags);
  const { sim, device } = session.options;
  if (flags.settings || (file.compileSketch && (sim || device)))
    file.settings = await session.settings(flags.settings);
  return file;
}

async function compile(
  session: Session,
  path: string,
  flags: SourceFlags & { format?: string; output?: string },
): Promise<void> {
  const { output } = flags;
  checkDistinct(output, path, flags.settings, flags.shows);
  const built = buildOrFail(session, await readWithSettings(session, path, flags), session.model);
  const { program, sketch } = built;
  const { model, bytecode, crc, subroutines, sourceMap } = program;
  const format =
    flags.format ??
    (output ? (FORMATS_BY_NAME.find(([name]) => name.test(output))?.[1] ?? "binary") : "listing");
  const data = {
    model,
    bytecode: Buffer.from(bytecode).toString("hex"),
    crc,
    subroutines,
    sourceMap,
    listing: formatListing(program),
    ...((sketch || format === "script") && { script: program.source }),
    ...(sketch && {
      sketch: {
        subroutines: sketch.subroutines,
        sourceMap: sketch.sourceMap,
        memory: sketch.memory,
      },
    }),
    ...(format === "header" && { header: formatHeader(built) }),
  };
  const contents = {
    binary: bytecode,
    json: `${JSON.stringify(data)}\n`,
    listing: data.listing,
    script: data.script,
    header: data.header,
  };
  session.emit(output, contents[format as keyof typeof contents] ?? "", data);
}

async function takeSketchOut(
  session: Session,
  path: string | undefined,
  output: string | undefined,
): Promise<void> {
  checkDistinct(output, path);
  const script = path ? readScript(path).source : (await session.settings(undefined)).script;
  if (script === undefined)
    throw new MaestroError(
      "invalid-script",
      "The board's script was not uploaded from this computer, and a board cannot give its source back. Name the settings file that has it.",
    );
  const sketch = path ? inFile(path, () => extractSketch(script)) : extractSketch(script);
  if (!sketch)
    throw new MaestroError(
      "invalid-script",
      `${path ? `The script in ${path}` : "The board's script"} was not compiled from a sketch.`,
    );
  if (sketch.edited)
    session.note(
      "warning: The script's code was edited after it was compiled. The sketch lacks those edits, and compiling it again loses them.",
    );
  session.emit(output, sketch.source, sketch);
}

function effectText({ takes, leaves, startable }: SubroutineReport): string {
  if (takes === undefined) return "unknown";
  return leaves === undefined
    ? `takes ${takes}${startable ? "" : ", leaves none or a varying number"}`
    : `takes ${takes}, leaves ${leaves}`;
}

async function check(
  session: Session,
  path: string,
  flags: SourceFlags & { strict?: boolean },
): Promise<void> {
  const file = await readWithSettings(session, path, flags);
  const { program, sketch, ...result } = checkAndShow(session, file, session.model);
  const memory = sketch?.memory;
  const stacks = memory
    ? `${memory.values.used} of ${memory.values.available} values, ${memory.calls.used} of ${memory.calls.available} calls, `
    : "";
  const { diagnostics, setup, subroutines, bytesUsed, bytesAvailable, complete } = result;
  const errors = errorCount(diagnostics);
  const warnings = diagnostics.length - errors + setup.length;
  if (!program || (flags.strict && warnings > 0)) session.exitStatus = EXIT.failure;
  const rows = subroutines.map((entry) => [
    entry.number,
    sketch ? entry.name : entry.name.toLowerCase(),
    effectText(entry),
    entry.startable ? "yes" : "no",
  ]);
  session.result({ ...result, ...(memory && { memory }) }, [
    ...(rows.length ? table([["#", "subroutine", "stack", "host can start"], ...rows]) : []),
    `${bytesUsed} of ${bytesAvailable} bytes, ${stacks}${count(errors, "error")}, ${count(warnings, "warning")}.${complete ? "" : " The check is incomplete."}`,
  ]);
}

/** The first and last lines of each round are what an editor's problem matcher looks for. */
async function checkAtEachSave(
  session: Session,
  path: string,
  flags: SourceFlags & { strict?: boolean },
): Promise<void> {
  const paths = [path, flags.settings, flags.shows].filter((each) => each !== undefined);
  if (paths.includes("-")) throw usage("--watch needs files, and cannot read standard input.");
  await watchFiles(paths, session.terminal.signal, async () => {
    session.note(`Checking ${path}`);
    try {
      await check(session, path, flags);
    } catch (error) {
      if (!(error instanceof MaestroError) || error.code === "aborted") throw error;
      session.note(`${path}:1:1: error ${error.code}: ${error.message}`);
    }
    session.note("Watching for changes. Ctrl-C stops.");
  });
  session.exitStatus = EXIT.ok;
}

/** Takes raw bytecode, or the JSON from `compile`, whose first byte is no opcode. */
function readBytecode(bytes: Uint8Array): Parameters<typeof disassemble>[0] {
  const { text } = decodeText(bytes, "bytecode");
  if (!/^\s*\{\s*"/.test(text)) return bytes;
  try {
    const { bytecode, subroutines } = JSON.parse(text) as {
      bytecode: string;
      subroutines?: Program["subroutines"];
    };
    if (!/^([\da-f]{2})*$/i.test(bytecode)) throw new Error("bytecode is not hex");
    if (
      subroutines?.some(
        ({ name, address }) => !/^[^\s#]+$/.test(name.toString()) || !Number.isInteger(address),
      )
    )
      throw new Error("a subroutine has no name or address");
    return {
      bytecode: Buffer.from(bytecode, "hex"),
      subroutines: subroutines?.map(({ name, address }) => ({ name: String(name), address })),
    };
  } catch (cause) {
    throw new MaestroError(
      "invalid-file",
      `This is not the JSON that \`script compile\` writes: ${(cause as Error).message}.`,
      { cause },
    );
  }
}

export function addScriptTools(script: Command, session: () => Session): void {
  script
    .command("compile")
    .description("compile a script or a sketch (.ts), for --model (default: mini24)")
    .argument("<file>")
    .addOption(
      new Option("--format <format>", "default: listing, or by the output's name").choices([
        "binary",
        "listing",
        "json",
        "script",
        "header",
      ]),
    )
    .option("--settings <file>", "check against these, and give a sketch their names and sequences")
    .addOption(showsOption())
    .addOption(scriptSpeedOption())
    .option("-o, --output <file>")
    .action((path, flags) => compile(session(), path, flags));
  script
    .command("check")
    .description("look for what would go wrong in a run")
    .argument("<file>")
    .option("--settings <file>", "also check it against these limits, modes and start-up settings")
    .addOption(showsOption())
    .addOption(scriptSpeedOption())
    .option("--strict", "fail on warnings too")
    .option("--watch", "check again at each save, until Ctrl-C")
    .action((path, flags) => (flags.watch ? checkAtEachSave : check)(session(), path, flags));
  script
    .command("source")
    .description("take a sketch back out of the script that was compiled from it")
    .argument("[file]", "a settings file or a script (default: the board's stored script)")
    .option("-o, --output <file>")
    .action((path, { output }) => takeSketchOut(session(), path, output));
  script
    .command("disassemble")
    .description("turn bytecode back into source")
    .argument("<file>", "binary, or JSON from compile")
    .option("-o, --output <file>")
    .action((path, { output }) => {
      checkDistinct(output, path);
      const source = parseFile(path, (bytes) => disassemble(readBytecode(bytes)));
      session().emit(output, source, { source });
    });
}
