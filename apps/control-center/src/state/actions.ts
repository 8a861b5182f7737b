import { MAX_FILE_BYTES } from "@maestro-servo/core/protocol";
import type { ApplyOptions, UsbMaestro } from "@maestro-servo/web";
import { compileScript } from "@maestro-servo/web/script";
import {
  fitSettings,
  formatSettings,
  isServo,
  parseSettings,
  type Settings,
} from "@maestro-servo/web/settings";
import { applied, changes, draft, edit, fitted, inForce, rebase } from "./draft.ts";
import { board, link, task, usbBoard } from "./link.ts";
import { change } from "./live.ts";
import { confirm, notify } from "./messages.ts";
import { endPwm, sentPwm } from "./pwm.ts";
import { resetSequencer, stopPlaying } from "./sequencer.ts";

const RESTARTS = "The board restarts, which sends every channel to its start-up position.";

/** Changes what the board stores, and then reads it back. `keep` gives the edits that stay unapplied. */
async function write(
  label: string,
  work: (usb: UsbMaestro, options: ApplyOptions) => Promise<unknown>,
  keep: (stored: Settings) => Partial<Settings>,
): Promise<void> {
  const usb = usbBoard();
  const controller = new AbortController();
  stopPlaying();
  task.value = { label, share: 0, controller };
  let succeeded = false;
  try {
    await work(usb, {
      signal: controller.signal,
      onProgress: ({ stage, done, total }) => {
        if (stage === "restart") sentPwm.value = undefined;
        task.value = { label, share: done / total, controller };
      },
    });
    succeeded = true;
  } finally {
    // After a failure the board may hold some of the changes, and every edit must stay.
    const stored = await usb.readSettings().catch(() => undefined);
    if (stored) rebase(stored, succeeded ? keep(stored) : draft.value);
    if (controller.signal.aborted)
      notify("error", "That was stopped part way. Apply again to finish it.");
    task.value = undefined;
  }
}

export async function applyDraft(): Promise<void> {
  const before = draft.value;
  const { settings, warnings, problem } = fitted.value;
  if (problem) throw new Error(problem);
  const isNewScript = settings.script !== applied.value.script;
  const error = compileScript(settings.script ?? "", settings).diagnostics.find(
    ({ severity }) => severity === "error",
  );
  if (error)
    throw new Error(
      `The script does not compile, so nothing was applied. Line ${error.line}: ${error.message}`,
    );
  const text =
    "If any of these is stored on the board, it restarts, which sends every channel to its start-up position.";
  if (
    !(await confirm({
      title: "Apply these changes?",
      text,
      changes: changes.value,
      warnings: warnings.map(({ message }) => message),
      action: "Apply changes",
    }))
  )
    return;
  await write(
    "Applying the settings…",
    async (usb, options) => {
      const result = await usb.applySettings(
        { ...settings, script: isNewScript ? settings.script : undefined },
        options,
      );
      for (const { code, message } of result.warnings)
        if (code === "store") throw new Error(message);
    },
    () => (draft.value === before ? {} : draft.value),
  );
  notify("done", "The settings are applied.");
}

export async function uploadScript(): Promise<void> {
  const { script = "", runScriptAtStartup } = draft.value;
  await write(
    "Uploading the script…",
    (usb, options) => usb.uploadScript(script, { ...options, runAtStartup: runScriptAtStartup }),
    () => draft.value,
  );
  notify("done", "The script is uploaded.");
}

export async function switchToDualPort(): Promise<void> {
  await write(
    "Changing the serial mode…",
    (usb, options) => usb.updateSettings({ serialMode: "dual-port" }, options),
    ({ serialMode }) => ({ ...draft.value, serialMode }),
  );
  notify("done", "The board is in Dual Port mode.");
}

export async function factoryReset(): Promise<void> {
  const text = `The board's settings and script, and any unapplied edits to them, are lost. Names and sequences stay. ${RESTARTS}`;
  if (!(await confirm({ title: "Restore the factory settings?", text, action: "Reset the board" })))
    return;
  await write(
    "Resetting the board…",
    (usb) => usb.factoryReset(),
    ({ channels }) => ({
      sequences: draft.value.sequences,
      channels: channels.map((channel, index) => ({
        ...channel,
        name: draft.value.channels[index]?.name ?? "",
      })),
    }),
  );
  sentPwm.value = undefined;
  notify("done", "The board has its factory settings.");
}

export async function discardEdits(): Promise<void> {
  if (
    !(await confirm({
      title: "Discard these edits?",
      changes: changes.value,
      action: "Discard edits",
    }))
  )
    return;
  resetSequencer();
  rebase(applied.value);
}

export async function openFile(file: File): Promise<void> {
  // One byte past the limit is enough for the reader to refuse it.
  const parsed = parseSettings(
    new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer()),
  );
  const { settings, warnings } = fitSettings(parsed.settings, { model: draft.value.model });
  const doubts = [...parsed.warnings, ...warnings].map(({ message }) => message);
  const text = changes.value.length > 0 ? "It replaces your unapplied edits." : undefined;
  const mustAsk = text || parsed.warnings.length > 0 || parsed.settings.model !== settings.model;
  if (
    mustAsk &&
    !(await confirm({
      title: `Open ${file.name}?`,
      text,
      warnings: doubts,
      action: "Open the file",
    }))
  )
    return;
  resetSequencer();
  // The file's own values stay, so that the page can show each beside what the board will store.
  const channels = settings.channels.map((channel, index) =>
    isServo(channel)
      ? { ...channel, ...parsed.settings.channels[index], mode: channel.mode }
      : channel,
  );
  edit({ ...settings, channels, script: settings.script ?? applied.value.script });
  notify("done", `Opened ${file.name}. Nothing on the board has changed yet.`);
}

export async function saveFile(): Promise<void> {
  const { settings } = fitted.value;
  const text =
    "The board's script was not uploaded from this browser, and cannot be read back. The file will have an empty script, so applying it would erase the board's.";
  if (
    settings.script === undefined &&
    !(await confirm({ title: "Save without the script?", text, action: "Save anyway" }))
  )
    return;
  const href = URL.createObjectURL(new Blob([formatSettings(settings)], { type: "text/plain" }));
  Object.assign(document.createElement("a"), { href, download: "maestro_settings.txt" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Stops the script and any playback, and turns every servo off. Serial cannot tell which channels those are. */
export async function stopEverything(): Promise<void> {
  stopPlaying();
  task.value?.controller.abort();
  const maestro = board();
  const servos = inForce.value.channels.flatMap((channel, index) =>
    isServo(channel) || !link.value?.usb ? [index] : [],
  );
  await Promise.all([
    maestro.stopScript(),
    typeof sentPwm.value === "object" && endPwm(),
    ...servos.map((channel) => change(channel, { target: 0 }, () => maestro.setTarget(channel, 0))),
  ]);
}
