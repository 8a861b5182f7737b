// `project new` and `project export`.

import { basename } from "node:path";
import { MODELS } from "@maestro-servo/core";
import { type CheckResult, checkScript } from "@maestro-servo/core/script";
import { defaultSettings, formatSettings } from "@maestro-servo/core/settings";
import type { Project } from "@maestro-servo/project";
import { chooseModule, type ExampleId, ofKind, programIn } from "@maestro-servo/project/internal";
import { usage } from "../../failure.ts";
import { checkDistinct, readInput } from "../../files.ts";
import { readScript } from "../../scripts.ts";
import type { Session } from "../../session.ts";
import { isSketch, reportOnExport } from "../../sketches.ts";
import { formatHeader } from "../script/header.ts";
import { buildAndShow, buildProjectOrFail, type GoodBuild, openForModel } from "./build.ts";
import { exportCard } from "./card.ts";
import { isProjectFile, loadProjectLibrary, nameOf, saveProject } from "./store.ts";

export const FORMATS = ["settings", "header", "wiring", "card", "folder", "project"] as const;
type Format = (typeof FORMATS)[number];

export interface NewFlags {
  from?: string;
  fromBoard?: boolean;
  example?: ExampleId;
  soundModule?: string;
  shows?: string;
  sound?: string[];
  program?: string;
  name?: string;
  force?: boolean;
}

async function startingPoint(session: Session, flags: NewFlags): Promise<Project> {
  const { projects, exampleProject } = await loadProjectLibrary();
  const { changeModel, createProject } = projects;
  if (flags.example) {
    const example = exampleProject(flags.example);
    const model = session.model ?? example.settings.model;
    const project = changeModel(example, model, {
      onWarning: (warning) => session.warn([warning]),
    });
    const needsPins = project.soundModule && MODELS[model].family === "micro";
    return needsPins ? { ...project, soundModule: chooseModule(project, "pins") } : project;
  }
  if (flags.from) return (await openForModel(session, flags.from)).project;
  if (!flags.fromBoard)
    return createProject({
      settings: defaultSettings(session.model ?? "mini24"),
      program: { kind: "rules", rules: [] },
    });
  const settings = await session.settings(undefined);
  if (settings.script === undefined)
    session.note("warning: The board's script cannot be read back, so the project has none.");
  return createProject({ settings });
}

export async function newProject(session: Session, path: string, flags: NewFlags): Promise<void> {
  const { addSound, PROJECT_LIMITS } = (await loadProjectLibrary()).projects;
  let project = { ...(await startingPoint(session, flags)), name: flags.name ?? nameOf(path) };
  if (flags.shows) {
    const { readShows } = await import("../show/read.ts");
    project.shows = [...project.shows, ...readShows(session, flags.shows, {}).shows];
  }
  if (flags.program) {
    const { source } = readScript(flags.program);
    project.program = isSketch(flags.program, source)
      ? { kind: "sketch", source }
      : programIn(source);
  }
  for (const file of flags.sound ?? [])
    project = addSound(project, basename(file), readInput(file, PROJECT_LIMITS.unpackedBytes));
  if (flags.soundModule) project.soundModule = chooseModule(project, flags.soundModule);
  await saveProject(path, project, { asFolder: !isProjectFile(path), force: flags.force });
  const { model } = project.settings;
  session.result(
    { file: path, name: project.name, model },
    `Made ${path}, for a ${MODELS[model].name}.`,
  );
}

function formatFor(output: string | undefined): Format {
  if (!output || output === "-" || output.startsWith("/dev/")) return "settings";
  if (isProjectFile(output)) return "project";
  if (/\.h(pp)?$/i.test(output)) return "header";
  if (/\.svg$/i.test(output)) return "wiring";
  return /\.\w+$/.test(output) ? "settings" : "folder";
}

function subroutinesOf({ program }: Project, build: GoodBuild): CheckResult["subroutines"] {
  if (program.kind === "rules")
    return ofKind(program.rules, "host")
      .map(({ play, number }) => reportOnExport({ name: play, number, parameter: undefined }))
      .sort((a, b) => a.number - b.number);
  const { settings, sketch } = build;
  if (!sketch) return checkScript(settings.script ?? "", { settings }).subroutines;
  return sketch.subroutines.map(reportOnExport);
}

/** A script goes out as it came in, even with errors. Rules and sketches have no script until they build. */
async function settingsText(session: Session, project: Project): Promise<string> {
  const { program } = project;
  const build = await (program.kind === "script" ? buildAndShow : buildProjectOrFail)(
    session,
    project,
  );
  if (build.settings && build.settings.script === undefined)
    session.note(
      "warning: The project has no script, so applying this file would erase the board's.",
    );
  return build.settings
    ? formatSettings(build.settings)
    : (await loadProjectLibrary()).projects.exportSettings(project).text;
}

export async function exportProject(
  session: Session,
  path: string,
  output: string | undefined,
  flags: { format?: Format; force?: boolean },
): Promise<void> {
  const format = flags.format ?? formatFor(output);
  const { project, used } = await openForModel(session, path);
  checkDistinct(output, path, ...used);
  if (format === "settings") {
    const text = await settingsText(session, project);
    return session.emit(output, text, { format, text });
  }
  if (format === "header") {
    const subroutines = subroutinesOf(project, await buildProjectOrFail(session, project));
    const header = formatHeader({ subroutines });
    return session.emit(output, header, { format, header });
  }
  if (format === "wiring") {
    const { wiringDiagram } = (await loadProjectLibrary()).projects;
    const svg = wiringDiagram(project, await buildProjectOrFail(session, project));
    return session.emit(output, svg, { format, svg });
  }
  if (!output || output === "-") throw usage(`Name the ${format} to write, with -o.`);
  if (format === "card") return exportCard(session, project, output, { ...flags, used });
  await saveProject(output, project, { asFolder: format === "folder", force: flags.force });
  session.result({ file: output, format }, []);
}
