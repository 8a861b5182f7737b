// Everything that changes what the board stores.

import { checkStored } from "@maestro-servo/core/internal";
import { compareWithBoard } from "@maestro-servo/project";
import { restingInputs, scriptLosses } from "@maestro-servo/project/internal";
import { firmwareWarnings } from "@maestro-servo/sketch/internal";
import { type ApplyOptions, MaestroError, type UsbMaestro } from "@maestro-servo/web";
import type { Settings, SettingsPatch } from "@maestro-servo/web/settings";
import { mergeSettings } from "../storage/merge-settings.ts";
import type { Board } from "./board.ts";
import { type Build, describeDiagnostic } from "./build.ts";
import type { Connection } from "./connection.ts";
import type { Driving } from "./driver.ts";
import type { Messages } from "./messages.ts";
import { type OpenProject, partsOf } from "./project.ts";
import type { Pwm } from "./pwm.ts";

/** What this file uses of the workspace. */
export interface UploadNeeds {
  messages: Messages;
  board: Board;
  project: OpenProject;
  build: Build;
  driving: Driving;
  pwm: Pwm;
  connection: Connection;
}

const SLOW_MS = 1000;
const RESTARTS = "The board restarts, which sends every channel to its start-up position.";
const UNPLUGGED =
  "The upload failed, because the board was unplugged. It may hold only some of the changes, so upload again when it is back.";
/** The Script tab lists the lesser warnings, which would crowd the question before an upload. */
const WARNINGS_BEFORE_UPLOAD = ["channel-mode", "script-not-current"];

/** Changes what the board stores, and then reads it back. */
async function write(
  { board, project, driving, pwm, messages }: UploadNeeds,
  label: string,
  work: (usb: UsbMaestro, options: ApplyOptions) => Promise<unknown>,
): Promise<void> {
  const usb = board.usb();
  const controller = new AbortController();
  board.task.value = { label, share: 0, controller };
  // A project that is not stored is read from the board at the next visit, and so would be lost.
  project.kept.keep();
  try {
    await driving.stop();
    await board.note({ project: project.id.value, isWriting: true });
    await work(usb, {
      signal: controller.signal,
      onProgress: ({ stage, done, total }) => {
        if (stage === "restart") pwm.sent.value = undefined;
        board.task.value = { label, share: done / total, controller };
      },
    });
    messages.dismissErrors();
  } catch (error) {
    const isGone = error instanceof MaestroError && ["closed", "disconnected"].includes(error.code);
    throw isGone ? new Error(UNPLUGGED, { cause: error }) : error;
  } finally {
    // After a failure the board may hold some of the changes.
    const settings = await usb.readSettings().catch(() => undefined);
    await board.link.value?.saveSimulator?.();
    if (settings) await board.note({ settings, isWriting: undefined });
    if (controller.signal.aborted)
      messages.notify("error", "That was stopped part way. Apply again to finish it.");
    board.task.value = undefined;
  }
}

/** Builds the project, and throws if there is nothing that can be sent. */
async function prepare(
  { board, build, project, messages }: UploadNeeds,
  verb: string,
): Promise<{ settings: Settings; warnings: string[] }> {
  // Fitting long shows takes seconds.
  const timer = setTimeout(() => messages.notify("done", "Working out the script…"), SLOW_MS);
  const built = await build.refresh();
  clearTimeout(timer);
  const { settings, warnings, problem } = build.wanted.value;
  if (problem) throw new Error(problem);
  if (!built.settings)
    throw new Error(`The script does not compile, so nothing was ${verb}. ${build.error.value}`);
  const ofProgram = built.diagnostics
    .filter(
      ({ code, rule, fix }) => WARNINGS_BEFORE_UPLOAD.includes(code) || (rule !== undefined && fix),
    )
    .map((diagnostic) => describeDiagnostic(diagnostic, project.current.value));
  const ofFirmware = firmwareWarnings(settings.script, board.usb().firmwareVersion);
  return {
    settings,
    warnings: [...ofProgram, ...[...ofFirmware, ...warnings].map(({ message }) => message)],
  };
}

function announce({ messages, project }: UploadNeeds, text: string): void {
  messages.notify("done", text);
  project.offersSaving.value = true;
}

/** The simulator has no wires. This stands in for the resistor that holds a rule's input at rest. */
export function restSimulatedInput({ board, project }: UploadNeeds, channel: number): void {
  const level = restingInputs(project.current.value).get(channel);
  if (level !== undefined && board.applied.value.channels[channel]?.mode === "input")
    board.link.value?.fake?.setInput(channel, level);
}

/** Rules run from the moment that they are uploaded. */
async function startRules(workspace: UploadNeeds): Promise<void> {
  const { board } = workspace;
  const usb = board.usb();
  for (const channel of board.applied.value.channels.keys()) restSimulatedInput(workspace, channel);
  // A simulator starts again, since it has been running without its inputs at rest.
  if (board.link.value?.fake || !(await usb.isScriptRunning())) await usb.startScript();
  await board.link.value?.saveSimulator?.();
}

async function send(workspace: UploadNeeds, settings: Settings): Promise<void> {
  const { board, project } = workspace;
  const hasRules = project.program.value.kind === "rules";
  const script = settings.script === board.applied.value.script ? undefined : settings.script;
  await write(workspace, "Applying the settings…", async (usb, options) => {
    checkStored(await usb.applySettings({ ...settings, script }, options));
  });
  if (hasRules && settings.runScriptAtStartup) await startRules(workspace);
}

/** Uploads with no question, if the board is a simulator, where nothing can be hurt. */
export async function runOnSimulator(workspace: UploadNeeds): Promise<void> {
  const { settings } = await prepare(workspace, "applied");
  if (workspace.board.link.value?.fake) await send(workspace, settings);
}

/** Lists what would change, with any `notes`, asks, and uploads the project. */
export async function applyProject(
  workspace: UploadNeeds,
  notes: readonly string[] = [],
): Promise<void> {
  const { board, messages } = workspace;
  const { settings, warnings } = await prepare(workspace, "applied");
  const { changes, losses } = compareWithBoard(settings, board.applied.value, board.usb());
  const agrees = await messages.confirm({
    title: "Apply these changes?",
    text: "If any of these is stored on the board, it restarts, which sends every channel to its start-up position.",
    losses,
    changes,
    warnings: [...notes, ...warnings],
    action: "Apply changes",
  });
  if (!agrees) return;
  await send(workspace, settings);
  announce(workspace, "The settings are applied.");
}

/** Puts a project on a USB board of any model. Call it from a click, which the chooser needs. */
export async function putOnBoard(workspace: UploadNeeds, id: string): Promise<void> {
  const notes = await workspace.connection.moveToUsb(id);
  if (workspace.board.link.value) await applyProject(workspace, notes);
}

/** Uploads the script alone, unless it depends on settings that the board lacks. */
export async function uploadScript(workspace: UploadNeeds): Promise<void> {
  const { board, build, project, messages } = workspace;
  const { script = "" } = (await prepare(workspace, "uploaded")).settings;
  // Building makes a sketch run at start-up, which would start it before it can be stepped.
  const { runScriptAtStartup } = project.settings.value;
  // A sketch is compiled for the edited modes, limits and period, and is wrong without them.
  const needsSettings = build.changes.value.some(({ channel, label }) =>
    channel === undefined
      ? ["Period", "Serial mode", "Baud rate"].includes(label)
      : !label.endsWith(" name"),
  );
  const { kind } = project.program.value;
  if (kind === "rules" || (kind === "sketch" && needsSettings))
    return await applyProject(workspace);
  const held = board.applied.value;
  const before = held.script;
  const losses = scriptLosses(before, script);
  const question = { title: "Upload this script?", losses, text: RESTARTS, action: "Upload it" };
  // A script that is known can be brought back, so only one that is not is worth a question.
  if (before === undefined && !(await messages.confirm(question))) return;
  await write(workspace, "Uploading the script…", (usb, options) =>
    usb.uploadScript(script, { ...options, runAtStartup: runScriptAtStartup }),
  );
  if (before && losses.length > 0)
    project.kept.offerUndo("Undo new script", { program: partsOf(held).program });
  announce(workspace, "The script is uploaded.");
  for (const { message } of firmwareWarnings(script, board.usb().firmwareVersion))
    messages.notify("error", message);
}

/** Changes some settings on the board and in the project at once. Other edits stay unapplied. */
export async function updateBoard(workspace: UploadNeeds, patch: SettingsPatch): Promise<void> {
  const { board, project, messages } = workspace;
  const read = (): Settings => partsOf(board.applied.value).settings;
  const before = read();
  await write(workspace, "Changing the board's settings…", (usb, options) =>
    usb.updateSettings(patch, options),
  );
  project.edit("change a setting", {
    settings: mergeSettings(before, read(), project.settings.value),
  });
  messages.notify("done", "The board's settings are changed.");
}

export async function factoryReset(workspace: UploadNeeds): Promise<void> {
  const { messages, pwm } = workspace;
  const text = `The board's settings and script are erased. Your project stays as it is: Apply puts it back on the board, and Discard gives it the factory settings too. ${RESTARTS}`;
  const question = { title: "Restore the factory settings?", text, action: "Reset the board" };
  if (!(await messages.confirm(question))) return;
  await write(workspace, "Resetting the board…", (usb) => usb.factoryReset());
  pwm.sent.value = undefined;
  messages.notify("done", "The board has its factory settings.");
}
