// Files that hold one part of a project: a sound, shows, a sketch, a script or a table of frames.

import { decodeText, ENCODING_WARNING, MAX_FILE_BYTES } from "@maestro-servo/core/internal";
import type { ProjectProgram } from "@maestro-servo/project";
import { programIn, quoted } from "@maestro-servo/project/internal";
import type { Show } from "@maestro-servo/show";
import { draftScript } from "@maestro-servo/sketch/internal";
import { compileScript } from "@maestro-servo/web/script";
import { defaultSettings, importFrames } from "@maestro-servo/web/settings";
import { freeName } from "../state/free-name.ts";
import { lossesBetweenProjects } from "../state/losses.ts";
import { newProject } from "../state/new-project.ts";
import type { Workspace } from "../state/workspace.ts";
import { looksLikeSketch } from "./script/looks-like-sketch.ts";
import { Sequencer } from "./sequence/sequencer.ts";
import { ShowEditor } from "./show/state/editor.ts";
import { isSound, readShowFile } from "./show/state/opening.ts";

/** Such a file does not say which board it is for, and this one has every channel. */
const LARGEST = "mini24";

/** Opens a tab. On the first screen, it starts a project first. */
async function goTo(workspace: Workspace, tab: string): Promise<void> {
  if (!workspace.project.opened.value) await newProject(workspace, LARGEST);
  workspace.openTab(tab);
}

async function replace(
  { project, messages }: Workspace,
  file: File,
  patch: { shows: Show[] } | { program: ProjectProgram },
): Promise<void> {
  const losses = lossesBetweenProjects(project.current.value, {
    ...project.current.value,
    ...patch,
  });
  const text = "“Undo open” brings it back.";
  const question = { title: `Open ${file.name}?`, text, losses, action: "Open the file" };
  if (losses.length > 0 && !(await messages.confirm(question))) return;
  project.replace("Undo open", patch);
  messages.notify("done", `Opened ${file.name}. Nothing on the board has changed yet.`);
}

/** Our own shows take the place of their namesakes, so that a rule plays the one from the file. */
async function openShows(workspace: Workspace, file: File): Promise<void> {
  const read = await readShowFile(file);
  await goTo(workspace, "Show");
  if (read.parsed?.format !== "shows") return workspace.part(ShowEditor).opening.askToImport(read);
  const all = [...workspace.project.shows.value, ...read.parsed.shows];
  await replace(workspace, file, {
    shows: [...new Map(all.map((show) => [show.name, show])).values()],
  });
}

async function openFrames(workspace: Workspace, file: File, bytes: Uint8Array): Promise<void> {
  const { project, messages } = workspace;
  const { frames, warnings } = importFrames(
    bytes,
    project.opened.value ? project.settings.value : defaultSettings(LARGEST),
  );
  await goTo(workspace, "Sequence");
  const settings = project.settings.value;
  const name = freeName(file.name.replace(/\.\w+$/, ""), settings.sequences);
  const sequences = [...settings.sequences, { name, frames }];
  project.edit("open a table of frames", { settings: { ...settings, sequences } });
  workspace.part(Sequencer).showSequence(sequences.length - 1);
  if (warnings[0]) messages.notify("error", warnings[0].message);
}

function programOf(file: File, text: string): ProjectProgram {
  if (!text.trim()) throw new Error(`${quoted(file.name)} is empty.`);
  if (/\.[jt]s$/i.test(file.name) || looksLikeSketch(text)) return programIn(draftScript(text));
  const { diagnostics } = compileScript(text, { model: LARGEST });
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (!error) return programIn(text);
  throw new Error(
    `${quoted(file.name)} is not a project, a settings file, a sound, a show, a sketch, a script or a table of frames. As a script, it has an error in line ${error.line}.`,
  );
}

export async function openPart(workspace: Workspace, file: File): Promise<void> {
  if (isSound(file)) {
    await goTo(workspace, "Show");
    return await workspace.part(ShowEditor).opening.openFiles([file]);
  }
  if (/\.(json|h|cpp)$/i.test(file.name) || /^\s*[[{]/.test(await file.slice(0, 256).text()))
    return await openShows(workspace, file);
  if (file.size > MAX_FILE_BYTES)
    throw new Error(`${quoted(file.name)} is not a project, and is too large to be a part of one.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/\.[ct]sv$/i.test(file.name)) return await openFrames(workspace, file, bytes);
  const { text, guessed } = decodeText(bytes, "project, script or sketch");
  const program = programOf(file, text);
  await goTo(workspace, "Script");
  await replace(workspace, file, { program });
  if (guessed) workspace.messages.notify("error", ENCODING_WARNING.message);
}
