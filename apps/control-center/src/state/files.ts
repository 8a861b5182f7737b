// Open, Save, Export and Delete.

import { changeModel, type Project } from "@maestro-servo/project";
import { quoted } from "@maestro-servo/project/internal";
import { isSame } from "../storage/merge.ts";
import { describeDiagnostic, withoutSoundBytes } from "./build.ts";
import { isUnsaved } from "./library.ts";
import { lossesBetweenProjects } from "./losses.ts";
import { addProject } from "./new-project.ts";
import { hasWork } from "./project.ts";
import type { Workspace } from "./workspace.ts";

export async function deleteProject({ library, messages }: Workspace, id: string): Promise<void> {
  const entry = library.entry(id);
  if (!entry) return;
  const agrees = await messages.confirm({
    title: `Delete ${quoted(entry.name)}?`,
    losses: [
      isUnsaved(entry)
        ? "The project has work that is in no file, and this cannot be undone."
        : "The browser's copy of the project is deleted.",
    ],
    text: "Your files and your boards are not touched.",
    action: "Delete the project",
  });
  if (agrees) await library.remove(id);
}

/** By its first bytes, or else by its name. A Pololu settings file is XML, in UTF-8 or UTF-16. */
async function kindOf(file: File): Promise<"project" | "settings" | undefined> {
  if (/\.[ct]sv$/i.test(file.name)) return undefined;
  const start = await file.slice(0, 256).text();
  if (start.startsWith("PK")) return "project";
  if (/^[\s\0\ufffd]*</.test(start)) return "settings";
  return /\.(maestro|zip)$/i.test(file.name) ? "project" : undefined;
}

/** A settings file has no shows or sounds, so the project keeps its own. */
function withSettingsFile(
  project: Project,
  { settings, program, drives, soundModule }: Project,
): Project {
  const hasScript = program.kind !== "script" || program.source !== undefined;
  return {
    ...project,
    settings,
    drives,
    program: hasScript ? program : project.program,
    soundModule: soundModule ?? project.soundModule,
  };
}

async function openOver(
  workspace: Workspace,
  file: File,
  read: Project,
  warnings: string[],
  isProjectFile: boolean,
): Promise<boolean> {
  const { project, library, build, messages } = workspace;
  const { model } = project.settings.value;
  const isOtherModel = read.settings.model !== model;
  const onWarning = ({ message }: { message: string }): void => void warnings.push(message);
  const fitted = isOtherModel ? changeModel(read, model, { onWarning }) : read;
  const now = project.current.value;
  const hasMedia = now.shows.length + now.sounds.length > 0;
  const isInUse = hasWork(now) || build.changes.value.length > 0 || (isProjectFile && hasMedia);
  const opened = isProjectFile
    ? { soundModule: undefined, instructionsPerSecond: undefined, ...fitted }
    : withSettingsFile(now, fitted);
  const replaces =
    isInUse &&
    (isProjectFile || !isSame([now.settings, now.program], [opened.settings, opened.program]));
  const parts = isProjectFile
    ? `everything in ${quoted(now.name)}`
    : "the settings, sequences and script that are here";
  const question = {
    title: `Open ${file.name}?`,
    text: replaces ? `It takes the place of ${parts}. “Undo open” brings them back.` : undefined,
    losses: replaces ? lossesBetweenProjects(now, opened) : [],
    warnings,
    action: "Open the file",
  };
  if ((replaces || isOtherModel || warnings.length > 0) && !(await messages.confirm(question)))
    return false;
  const isRenamed = read.name !== now.name && (isProjectFile || !(isInUse || hasMedia));
  // Another tab may have edited the shows while the question was open.
  const next = isProjectFile ? opened : withSettingsFile(project.current.value, fitted);
  const name = isRenamed ? library.freeName(read.name) : now.name;
  project.edit(
    replaces ? "Undo open" : "open a file",
    { ...next, name },
    { isReplacement: replaces },
  );
  if (!isOtherModel && (isProjectFile || !hasMedia)) library.markSaved(project.kept.id);
  return true;
}

/** Opens any file that we can read. On the first screen, the file becomes a new project. */
export async function openFile(workspace: Workspace, file: File): Promise<void> {
  const { project, library, messages, host } = workspace;
  const kind = await kindOf(file);
  if (!kind) return await (await import("../tabs/open-part.ts")).openPart(workspace, file);
  const read = await host.inBackground("readProject", file);
  const warnings = read.warnings.map(({ message }) => message);
  if (project.opened.value) {
    if (!(await openOver(workspace, file, read.project, warnings, kind === "project"))) return;
  } else {
    const question = { title: `Open ${file.name}?`, warnings, action: "Open the file" };
    if (warnings.length > 0 && !(await messages.confirm(question))) return;
    library.markSaved(await addProject(workspace, read.project));
  }
  messages.notify("done", `Opened ${file.name}. Nothing on the board has changed yet.`);
}

const hasUnknownScript = ({ program }: Project): boolean =>
  program.kind === "script" && program.source === undefined;

const UNKNOWN_SCRIPT =
  "The board's script was not uploaded from this browser, and cannot be read back.";

/** Saves all of a project as one file. By default that is the open project. */
export async function saveProject(
  workspace: Workspace,
  id = workspace.project.kept.id,
): Promise<void> {
  const { library, messages, host } = workspace;
  const kept = await library.open(id);
  await kept.readSounds();
  const project = kept.project.peek();
  const changedAt = library.entry(id)?.changedAt;
  const lost = kept.lostSounds();
  const warnings = [
    ...lost.map((name) => `The sound ${quoted(name)} is not in this browser.`),
    ...(hasUnknownScript(project) ? [UNKNOWN_SCRIPT] : []),
  ];
  const question = { title: "Save without everything?", warnings, action: "Save anyway" };
  if (warnings.length > 0 && !(await messages.confirm(question))) return;
  const sounds = project.sounds.filter(({ name }) => !lost.includes(name));
  const file = await host.inBackground("writeProject", { ...project, sounds });
  host.download(`${project.name.replace(/[\\/:*?"<>|]/g, "_").trim() || "project"}.maestro`, file);
  if (changedAt) library.markSaved(id, changedAt);
  workspace.project.offersSaving.value = false;
}

/** Saves a settings file, which Pololu's own software opens. */
export async function exportSettingsFile({ project, messages, host }: Workspace): Promise<void> {
  const current = project.current.value;
  const text = `${UNKNOWN_SCRIPT} The file will have an empty script, so applying it would erase the board's.`;
  const question = { title: "Save without the script?", text, action: "Save anyway" };
  if (hasUnknownScript(current) && !(await messages.confirm(question))) return;
  const { settings } = project.fitted.value;
  const file = await host.inBackground(
    "exportSettings",
    withoutSoundBytes({ ...current, settings: { ...settings, script: current.settings.script } }),
  );
  host.download("maestro_settings.txt", new Blob([file.text], { type: "text/plain" }));
  const error = file.diagnostics.find(({ severity }) => severity === "error");
  if (error)
    messages.notify(
      "error",
      `The file's script will not run. ${describeDiagnostic(error, current)}`,
    );
  if (current.shows.length + current.sounds.length > 0)
    messages.notify(
      "done",
      "A settings file has no shows or sounds. “Save file” keeps everything.",
    );
}
