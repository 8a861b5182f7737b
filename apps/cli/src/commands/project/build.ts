// Builds a project, and shows what is wrong with it.

import { MaestroError } from "@maestro-servo/core";
import { count } from "@maestro-servo/core/internal";
import { type Diagnostic, formatDiagnostics } from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import type { Project, ProjectBuild, ProjectDiagnostic } from "@maestro-servo/project";
import { FILES, rulesOf } from "@maestro-servo/project/internal";
import { errorCount } from "../../display.ts";
import type { Session } from "../../session.ts";
import { loadProjectLibrary, openProject } from "./store.ts";

export type GoodBuild = ProjectBuild & { settings: Settings };

export function showDiagnostics(
  session: Session,
  { program }: Project,
  build: ProjectBuild,
  diagnostics: readonly ProjectDiagnostic[] = build.diagnostics,
): void {
  for (const each of diagnostics) {
    const { severity, code, message, rule, line, fix } = each;
    if (line !== undefined && program.kind !== "rules") {
      const source = build.sketch?.source ?? build.program?.source ?? program.source ?? "";
      session.note(formatDiagnostics([each as Diagnostic], source, FILES[program.kind]));
      continue;
    }
    session.note(
      `${rule === undefined ? "" : `rule ${rule + 1}: `}${severity} ${code}: ${message}`,
    );
    const old = rulesOf(program).map((rule) => JSON.stringify(rule));
    const meant = rulesOf(fix?.project.program).map((rule) => JSON.stringify(rule));
    const json = fix?.project.drives
      ? `"drives": ${JSON.stringify(fix.project.drives)}`
      : meant.find((text) => !old.includes(text));
    if (fix && json) session.note(`  ${fix.label}: ${json}`);
  }
}

/** The project for the model that `--model` or `--sim` names, or else for its own. */
export async function openForModel(
  session: Session,
  path: string,
  model = session.model,
): ReturnType<typeof openProject> {
  const { projects } = await loadProjectLibrary();
  const opened = await openProject(session, path);
  const project = projects.changeModel(opened.project, model ?? opened.project.settings.model, {
    onWarning: (warning) => session.warn([warning]),
  });
  return { ...opened, project };
}

export async function buildAndShow(session: Session, project: Project): Promise<ProjectBuild> {
  const build = (await loadProjectLibrary()).projects.buildProject(project);
  showDiagnostics(session, project, build);
  return build;
}

/** For a command that cannot go on with a project that does not build. */
export async function buildProjectOrFail(session: Session, project: Project): Promise<GoodBuild> {
  const build = await buildAndShow(session, project);
  if (build.settings) return build as GoodBuild;
  session.result({ diagnostics: build.diagnostics }, []);
  throw new MaestroError(
    "invalid-script",
    `The project has ${count(errorCount(build.diagnostics), "error")}.`,
  );
}
