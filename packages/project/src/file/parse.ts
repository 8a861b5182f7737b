// Opens a project: from our zip, from the same files in a folder, or from a Pololu settings file.
import { MaestroError } from "@maestro-servo/core";
import {
  checkStoredVersion,
  decodeText,
  ENCODING_WARNING,
  invalid,
  isRecord,
  MAX_FILE_BYTES,
} from "@maestro-servo/core/internal";
import { parseSettings } from "@maestro-servo/core/settings";
import { parseShows, SHOW_LIMITS } from "@maestro-servo/show";
import { missingShows } from "../carried.ts";
import { projectFault } from "../check.ts";
import { createProject, type NewSound, numbered } from "../model.ts";
import type { Project, ProjectProgram, ProjectWarning } from "../types.ts";
import { listed, quoted } from "../words.ts";
import { FILES, FORMAT, VERSION } from "./format.ts";
import { checkSize, invalidFile, PROJECT_LIMITS } from "./limits.ts";
import { Listing } from "./listing.ts";
import { isZip, readZip, type StoredFile } from "./zip.ts";

const MANIFEST_KEYS =
  "$schema format version name program drives soundModule instructionsPerSecond sounds".split(" ");

export interface ParsedProject {
  project: Project;
  warnings: ProjectWarning[];
}

export interface ParseProjectOptions {
  /** The project's name, if the file is a settings file, which has none. */
  name?: string | undefined;
}

class Reader {
  readonly warnings: ProjectWarning[] = [];
  readonly #listing: Listing;

  constructor(listing: Listing) {
    this.#listing = listing;
  }

  /** Reads one file, and puts its name on any error or warning. */
  #parse<T extends { warnings: readonly ProjectWarning[] }>(
    path: string,
    parse: (bytes: Uint8Array) => T,
    limit = MAX_FILE_BYTES,
  ): T {
    const bytes = this.#listing.read(path, limit);
    try {
      const result = parse(bytes);
      for (const { code, message } of result.warnings)
        this.warnings.push({ code, message: `${path}: ${message}` });
      return result;
    } catch (cause) {
      if (!(cause instanceof MaestroError)) throw cause;
      throw invalidFile(`${path}: ${cause.message}`, cause);
    }
  }

  #text(path: string): string {
    return this.#parse(path, (bytes) => {
      const { text, guessed } = decodeText(bytes, "file");
      return { text, warnings: guessed ? [ENCODING_WARNING] : [] };
    }).text;
  }

  #manifest(): Record<string, unknown> {
    const text = this.#text(FILES.manifest);
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (cause) {
      throw invalidFile(`${FILES.manifest} is not JSON: ${(cause as Error).message}`, cause);
    }
    if (!isRecord(json) || json.format !== FORMAT)
      throw invalidFile(
        `This is not a Maestro project: its ${FILES.manifest} is another program's.`,
      );
    if (!Number.isInteger(json.version))
      throw invalidFile(`${FILES.manifest}: "version" must be a whole number.`);
    const what = typeof json.name === "string" ? `The project ${quoted(json.name)}` : "The project";
    checkStoredVersion(`${what} is`, json.version as number, VERSION);
    for (const key of Object.keys(json).filter((key) => !MANIFEST_KEYS.includes(key))) {
      const message = `${FILES.manifest} has ${JSON.stringify(key)}, which means nothing here and will not be saved.`;
      this.warnings.push({ code: "unknown-field", message });
    }
    return json;
  }

  #program(entry: unknown): ProjectProgram {
    const { kind, rules, file } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
    if (kind === "rules") return { kind, rules } as ProjectProgram;
    const source = file === undefined ? undefined : this.#text(pathIn(file));
    return { kind, source } as ProjectProgram;
  }

  #sounds(entries: unknown): NewSound[] {
    if (!Array.isArray(entries) || !entries.every(isRecord))
      throw invalidFile(`${FILES.manifest}: "sounds" must be a list of { name, track, file }.`);
    const sounds = entries.map(({ name, track, file }) => {
      if (typeof name !== "string" || (track !== undefined && typeof track !== "number"))
        throw invalidFile(
          `${FILES.manifest}: a sound must have a name, and a number as its track.`,
        );
      return { name, track, bytes: this.#listing.read(pathIn(file ?? FILES.sounds + name)) };
    });
    const names = new Set(sounds.map(({ name }) => name));
    for (const path of this.#listing.unread()) {
      const name = /^sounds\/([^/]+)$/i.exec(path)?.[1];
      if (name === undefined || names.has(name)) continue;
      sounds.push({ name, track: undefined, bytes: this.#listing.read(path) });
      const message = `${path} is not listed in ${FILES.manifest}. It gets the next track number.`;
      this.warnings.push({ code: "new-sound", message });
    }
    return sounds;
  }

  project(): Project {
    const manifest = this.#manifest();
    const { name = "Untitled", program, sounds = [], drives = {}, soundModule } = manifest;
    const { instructionsPerSecond } = manifest;
    const { settings } = this.#parse(FILES.settings, parseSettings);
    const { shows } = this.#parse(FILES.shows, parseShows, SHOW_LIMITS.fileBytes);
    // The script in settings.txt is not the program, unless the manifest names no other.
    const carried = createProject({ settings, shows });
    if (program !== undefined && settings.script && !carried.settings.script) {
      const message = `The script in ${FILES.settings} is left out, since ${FILES.manifest} names the program.`;
      this.warnings.push({ code: "script-ignored", message });
    }
    const project = {
      ...carried,
      name,
      program: program === undefined ? carried.program : this.#program(program),
      sounds: numbered(this.#sounds(sounds)),
      drives,
      ...(soundModule !== undefined && { soundModule }),
      ...(instructionsPerSecond !== undefined && { instructionsPerSecond }),
    } as Project;
    const fault = projectFault(project);
    if (fault) throw invalidFile(`${FILES.manifest}: ${fault}`);
    return project;
  }
}

function pathIn(file: unknown): string {
  if (typeof file === "string") return file;
  throw invalidFile(`${FILES.manifest}: "file" must be the path of a file in the project.`);
}

/** Opens the files of a project's folder or zip. `used` and `unused` divide the files. */
export function parseProjectFiles(
  files: Iterable<[path: string, file: StoredFile]>,
): ParsedProject & { used: string[]; unused: string[] } {
  const listing = new Listing(files);
  const reader = new Reader(listing);
  const project = reader.project();
  return { project, warnings: reader.warnings, used: listing.used, unused: listing.unread() };
}

function fromSettingsFile(input: Uint8Array | string, name: string | undefined): ParsedProject {
  const start = decodeText(input.slice(0, 4096), "file").text.trimStart();
  if (!start.startsWith("<") && (start !== "" || input.length <= 4096)) {
    const what = input.length === 0 ? "The file is empty, so it is" : "This is";
    throw invalidFile(`${what} not a project (.maestro) or a Maestro settings file.`);
  }
  const { settings, warnings } = parseSettings(input);
  const project = createProject({ name, settings });
  const missing = missingShows(settings.script, project);
  if (missing.length === 0) return { project, warnings };
  const message = `The script plays ${listed(missing.map(quoted))}, and a settings file cannot hold shows. The script still works, but it cannot be changed until they are added.`;
  return { project, warnings: [...warnings, { code: "missing-shows", message }] };
}

/**
 * Opens a `.maestro` file, or a Pololu settings file with whatever rules or sketch its script carries.
 * Throws `invalid-file` for one that is damaged, too large, of a later version, or something else.
 */
export function parseProject(
  input: Uint8Array | string,
  options: ParseProjectOptions = {},
): ParsedProject {
  if (typeof input !== "string" && !ArrayBuffer.isView(input))
    throw invalid("A project's file", "a Uint8Array", input);
  checkSize("The file", input.length, PROJECT_LIMITS.fileBytes);
  if (typeof input === "string" || !isZip(input)) return fromSettingsFile(input, options.name);
  const { project, warnings, unused } = parseProjectFiles(readZip(input));
  if (unused.length === 0) return { project, warnings };
  const message = `These files are no part of the project, and will not be saved with it: ${unused.slice(0, 10).join(", ")}${unused.length > 10 ? " and more" : ""}.`;
  return { project, warnings: [...warnings, { code: "unused-files", message }] };
}
