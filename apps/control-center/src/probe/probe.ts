import { delay } from "@maestro-servo/core/internal";
import { type ProbeBackup, probeBoard, probeReportLines } from "@maestro-servo/testing/internal";
import { MaestroError, steadyClock, type UsbMaestro } from "@maestro-servo/web";
import { formatSettings, type Settings } from "@maestro-servo/web/settings";
import { signal } from "@preact/signals";
import type { Link } from "../state/link.ts";
import type { Workspace } from "../state/workspace.ts";
import { BACKUPS } from "./backup.ts";

const LABEL = "Probing the board. Leave it plugged in, and this page open.";
const BACKUP_FILE = "maestro_settings_before_probe.txt";
const LOSS = "warning: ";
const REOPEN_TRIES = 10;
const REOPEN_MS = 500;

/** A board that a trial has reset takes a moment to come back. */
async function reopen(link: Link): Promise<UsbMaestro> {
  for (let tries = 0; tries < REOPEN_TRIES; tries++) {
    const board = await link.reopen().catch(() => undefined);
    if (board) return board as UsbMaestro;
    await delay(steadyClock, REOPEN_MS);
  }
  throw new MaestroError("not-found", "It is not plugged in.");
}

/** Runs the probe of `maestroctl probe` on the connected board. */
export class Probe {
  readonly #workspace: Workspace;
  /** The latest report, in Markdown. */
  readonly report = signal<string | undefined>(undefined);
  /** The state in which the latest probe left the board. */
  readonly notice = signal<string | undefined>(undefined);

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  async #confirm(warning: string): Promise<void> {
    const lines = warning.split("\n");
    const agrees = await this.#workspace.messages.confirm({
      title: "Probe this board?",
      warnings: lines.slice(0, 1),
      losses: lines.filter((line) => line.startsWith(LOSS)).map((line) => line.slice(LOSS.length)),
      text: lines
        .slice(1)
        .filter((line) => !line.startsWith(LOSS))
        .join(" "),
      action: "Probe the board",
    });
    if (!agrees) throw new MaestroError("aborted", "The probe was not confirmed.");
  }

  async #backUp({ fake }: Link, key: string, settings: Settings): Promise<ProbeBackup> {
    const { board, host, project, store } = this.#workspace;
    // The file serves a user who does not come back to this browser.
    if (!fake) host.download(BACKUP_FILE, new Blob([formatSettings(settings)]));
    project.kept.keep();
    await board.note({ isWriting: true });
    await store.remember(key, settings);
    return {
      howToRestore: `This page puts it back when the board is connected again.${fake ? "" : ` Its settings are also saved in ${BACKUP_FILE}.`}`,
      discard: () => store.remember(key, undefined),
    };
  }

  async #probe(link: Link, usb: UsbMaestro, key: string): Promise<void> {
    const { board, driving, pwm } = this.#workspace;
    const controller = new AbortController();
    const showProgress = (share: number): void => {
      board.task.value = { label: LABEL, share, controller, pausesPolling: true };
    };
    let reopened: UsbMaestro | undefined;
    try {
      await probeBoard(usb, {
        toolVersion: import.meta.env.VERSION,
        simulated: link.fake !== undefined,
        signal: controller.signal,
        confirm: async (warning) => {
          await this.#confirm(warning);
          showProgress(0);
          this.notice.value = undefined;
          await driving.stop();
          pwm.sent.value = undefined;
        },
        backUp: (settings) => this.#backUp(link, key, settings),
        reopen: async () => {
          reopened = await reopen(link);
          return reopened;
        },
        onProgress: ({ done, total }) => showProgress(done / total),
        onReport: (report) => {
          this.report.value = `${probeReportLines(report, "Control Center").join("\n")}\n`;
        },
        onRestored: (notice) => {
          this.notice.value = notice;
        },
      });
    } finally {
      // The page connects by itself to a board that it lost, once the task is over.
      await reopened?.close();
      const settings = this.notice.value && (await usb.readSettings().catch(() => undefined));
      await link.saveSimulator?.();
      if (settings) await board.note({ settings, isWriting: undefined });
      board.task.value = undefined;
    }
  }

  async run(): Promise<void> {
    const { board, store } = this.#workspace;
    const usb = board.usb();
    const link = board.link.value as Link;
    const key = BACKUPS + usb.serialNumber;
    // A second backup would have the first probe's settings in place of the user's.
    if (await store.recall(key))
      throw new Error(
        "Another probe of this board has not finished. If it was cut short, disconnect and connect again.",
      );
    await store.backend.exclusively(key, () => this.#probe(link, usb, key));
  }
}
