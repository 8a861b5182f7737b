// A project on disk: one file, or a folder of the same files.

import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { MaestroError } from "@maestro-servo/core";
import type { ParsedProject, Project } from "@maestro-servo/project";
import { FILES, type StoredFile } from "@maestro-servo/project/internal";
import { inFile, parseFile, readInput, writeOutput } from "../../files.ts";
import type { Session } from "../../session.ts";

/** Loaded on demand with the sketch compiler, so that other commands start quickly. */
export const loadProjectLibrary = (): Promise<typeof import("../../sketch-compiler.ts")> =>
  import("../../sketch-compiler.ts");

export const isProjectFile = (path: string): boolean => /\.maestro$/i.test(path);
export const nameOf = (path: string): string => basename(resolve(path)).replace(/\.\w+$/, "");
const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** Turns the file system's errors into a MaestroError with code `io`. */
export function withIoErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause as NodeJS.ErrnoException).syscall) throw cause;
    throw new MaestroError("io", (cause as Error).message, { cause });
  }
}

/** A file that is read only if it is a plain one, and if no link leads out of the folder to it. */
function storedFile(root: string, path: string): StoredFile {
  const real = existsSync(path) ? realpathSync(path) : path;
  const stats = statSync(real, { throwIfNoEntry: false });
  return {
    size: stats?.size ?? 0,
    read() {
      if (stats?.isFile() && real.startsWith(realpathSync(root) + sep))
        return new Uint8Array(readInput(real, stats.size));
      throw new MaestroError("invalid-file", `${path} is not a plain file inside the project.`);
    },
  };
}

/** The files in a folder and in the folders right under it, which is as deep as a project goes. */
function filesIn(root: string, under = ""): [string, StoredFile][] {
  return readdirSync(join(root, under), { withFileTypes: true }).flatMap((entry) => {
    const path = under + entry.name;
    if (!entry.isDirectory()) return [[path, storedFile(root, join(root, path))]];
    return under || /^(\.|node_modules$)/.test(entry.name) ? [] : filesIn(root, `${path}/`);
  });
}

async function read(path: string): Promise<ParsedProject & { used: string[] }> {
  const { projects, parseProjectFiles } = await loadProjectLibrary();
  const folder = basename(path) === FILES.manifest ? dirname(path) : path;
  if (!isFolder(folder)) {
    const parse = (bytes: Uint8Array): ParsedProject =>
      projects.parseProject(bytes, { name: nameOf(path) });
    return { ...parseFile(path, parse, projects.PROJECT_LIMITS.fileBytes), used: [path] };
  }
  return inFile(folder, () => {
    if (!existsSync(join(folder, FILES.manifest)))
      throw new MaestroError("invalid-file", `This is not a project: it has no ${FILES.manifest}.`);
    const files = withIoErrors(() => filesIn(folder));
    const { project, warnings, used } = parseProjectFiles(files);
    return { project, warnings, used: used.map((file) => join(folder, file)) };
  });
}

/** Opens a `.maestro` file, its folder or a settings file. `used` are the files that were read. */
export async function openProject(session: Session, path: string): ReturnType<typeof read> {
  const opened = await read(path);
  session.warn(opened.warnings, `${path}: `);
  return opened;
}

/** The files of the project that is there now. What cannot be opened, as a later version, is never replaced. */
async function filesToReplace(path: string, force: boolean): Promise<string[]> {
  const isThere = isFolder(path)
    ? readdirSync(path).some((name) => !name.startsWith("."))
    : existsSync(path) && statSync(path).size > 0;
  if (!isThere) return [];
  if (!force)
    throw new MaestroError("io", `${path} already exists. Choose another name, or add --force.`);
  return (await read(path)).used;
}

function writeFolder(folder: string, files: Map<string, Uint8Array>, old: string[]): void {
  const paths = [FILES.sounds, ...files.keys()].map((file) => resolve(folder, file));
  const link = paths.find((path) => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink());
  if (link) throw new MaestroError("io", `${link} is a link, which may lead out of the project.`);
  // The manifest goes last, so that a write that is cut short does not name files that are not there.
  for (const [file, bytes] of [...files].reverse()) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeOutput(join(folder, file), bytes);
  }
  const identity = (path: string): bigint | undefined =>
    lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  // By identity, since a name in another letter case may be the same file.
  const kept = paths.map(identity);
  for (const path of old) if (!kept.includes(identity(path))) rmSync(path, { force: true });
}

export async function saveProject(
  path: string,
  project: Project,
  { asFolder, force = false }: { asFolder: boolean; force?: boolean | undefined },
): Promise<void> {
  const { projects, projectFiles } = await loadProjectLibrary();
  const old = await filesToReplace(path, force);
  if (asFolder) withIoErrors(() => writeFolder(path, projectFiles(project), old));
  else writeOutput(path, projects.formatProject(project));
}
