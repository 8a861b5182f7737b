// `project check` and `project upload`.

import { MODELS, type UsbMaestro } from "@maestro-servo/core";
import { count } from "@maestro-servo/core/internal";
import { fitSettings } from "@maestro-servo/core/settings";
import type { BoardComparison, Project, ProjectBuild } from "@maestro-servo/project";
import { arduinoLines, describeRule } from "@maestro-servo/project/internal";
import { firmwareWarnings } from "@maestro-servo/sketch/internal";
import { backUp } from "../../backup.ts";
import { errorCount } from "../../display.ts";
import { progressBar } from "../../progress.ts";
import type { Session } from "../../session.ts";
import { EXIT } from "../../terminal.ts";
import { changeLines } from "../settings/command.ts";
import { buildAndShow, buildProjectOrFail, type GoodBuild, openForModel } from "./build.ts";
import { loadProjectLibrary } from "./store.ts";

function ruleLines({ program, settings }: Project, build: ProjectBuild): string[] {
  if (program.kind !== "rules" || !build.settings) return [];
  return program.rules.flatMap((rule, index) => [
    `Rule ${index + 1}. ${describeRule(rule, settings)}`,
    ...(rule.kind === "host" && rule.from !== "computer"
      ? [`  ${arduinoLines(rule, build.settings ?? settings)}`]
      : []),
  ]);
}

const stepLines = (lead: string, { steps }: ProjectBuild): string[] =>
  steps.length > 0 ? [lead, ...steps.map((step) => `  ${step}`)] : [];

async function explain(
  session: Session,
  board: UsbMaestro,
  project: Project,
  build: GoodBuild,
): Promise<{ running: boolean; message: string; failed: boolean }> {
  const { script, errors } = await board.getStatus(session.wait);
  const running = script.state !== "stopped";
  const { explainBoard } = (await loadProjectLibrary()).projects;
  return { running, ...explainBoard(project, build, { ...script, running, errors }) };
}

async function onBoard(
  session: Session,
  board: UsbMaestro,
  project: Project,
  build: GoodBuild,
): Promise<{ data: BoardComparison; lines: string[]; isWell: boolean }> {
  const { compareWithBoard } = (await loadProjectLibrary()).projects;
  const data = compareWithBoard(build.settings, await board.readSettings(session.wait), board);
  if (!data.isCurrent) {
    const changes = changeLines(data.changes).map((line) => `  ${line}`);
    const lines = ["The board does not hold this project. Uploading would change:", ...changes];
    return { data, lines, isWell: false };
  }
  const state = await explain(session, board, project, build);
  const lines = ["The board holds this project.", state.message];
  return { data: { ...data, ...state }, lines, isWell: !state.failed };
}

export async function checkProject(
  session: Session,
  path: string,
  flags: { board?: boolean },
): Promise<void> {
  const usb = flags.board ? await session.usb() : undefined;
  const { project, ...opened } = await openForModel(session, path, usb?.model);
  const build = await buildAndShow(session, project);
  const { settings, diagnostics, memory, steps } = build;
  const limits = settings ? fitSettings(settings).warnings : [];
  session.warn(limits);
  const warnings = [...opened.warnings, ...limits];
  const board = usb && settings && (await onBoard(session, usb, project, { ...build, settings }));
  const { model } = project.settings;
  const size = memory ? `${memory.bytes.used} of ${memory.bytes.available} bytes, ` : "";
  const warned = count(warnings.length + diagnostics.length, "warning");
  if (!settings || board?.isWell === false) session.exitStatus = EXIT.failure;
  const valid = settings !== undefined;
  session.result(
    { valid, name: project.name, model, memory, diagnostics, warnings, steps, board: board?.data },
    valid
      ? [
          ...ruleLines(project, build),
          ...stepLines("Uploading also:", build),
          `It builds for a ${MODELS[model].name}: ${size}${warned}.`,
          ...(board?.lines ?? []),
        ]
      : `The project has ${count(errorCount(build.diagnostics), "error")}.`,
  );
}

export async function uploadProject(session: Session, path: string): Promise<void> {
  const { compareWithBoard } = (await loadProjectLibrary()).projects;
  const board = await session.usb();
  const { project } = await openForModel(session, path, board.model);
  const build = await buildProjectOrFail(session, project);
  const before = await board.readSettings(session.wait);
  const { changes, losses } = compareWithBoard(build.settings, before, board);
  for (const loss of losses) session.note(`note: ${loss}`);
  if (losses.length > 0)
    session.note(`note: What the board had is saved in ${backUp(session, board, before)}`);
  const result = await board.applySettings(build.settings, {
    onProgress: progressBar(session),
    ...session.wait,
  });
  session.warn([
    ...result.warnings,
    ...firmwareWarnings(build.settings.script, board.firmwareVersion),
  ]);
  const state = await explain(session, board, project, build);
  const bytes = build.memory?.bytes.used;
  session.result({ ...result, changes, bytes, steps: build.steps, ...state }, [
    ...stepLines("This also:", build),
    `Uploaded ${project.name}${bytes ? `, with ${count(bytes, "byte")} of script` : ""}.`,
    state.message,
  ]);
  if (state.failed) session.exitStatus = EXIT.failure;
}
