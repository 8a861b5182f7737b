import { findingOf } from "@maestro-servo/core/internal";
import {
  type Maestro,
  MaestroError,
  MODELS,
  type Model,
  reopenSerial,
  reopenUsb,
  requestSerial,
  requestUsb,
  type SettingsStore,
  type UsbMaestro,
  type WebSerialOptions,
  type WebUsbOptions,
} from "@maestro-servo/web";
import { defaultSettings } from "@maestro-servo/web/settings";
import { batch, signal } from "@preact/signals";
import type { Api } from "../help/abilities.ts";
import { recoverFromProbe } from "../probe/backup.ts";
import type { Host, Place } from "./host.ts";
import type { KeptProject } from "./kept-project.ts";
import type { Link } from "./link.ts";
import type { Live } from "./live.ts";
import { migrate } from "./migration.ts";
import { forModel, openRecord, type PairingNeeds, type ProjectChoice, pair } from "./pairing.ts";
import { blankSettings, type OpenProject } from "./project.ts";
import type { RunningFakes } from "./simulator.ts";

/** What this file uses of the workspace. */
interface Needs extends PairingNeeds {
  host: Host;
  boardFiles: SettingsStore;
  project: OpenProject;
  live: Live;
}

const RETRY_MS = 500;
const LAST_USB = "last-usb-board";

type Source = Pick<Link, "reopen"> & Partial<Pick<Link, "fake" | "saveSimulator">>;

const missing = (): MaestroError =>
  new MaestroError("not-found", "No board that this page may use is plugged in.");

/** Finds a board, opens a project with it, and waits for it when it is unplugged. */
export class Connection {
  readonly #workspace: Needs;
  readonly isConnecting = signal(false);
  /** The API through which the latest try to open a board failed. The page then offers help. */
  readonly failedApi = signal<Api | undefined>(undefined);
  readonly #fakes: RunningFakes = new Map();
  #lastTry: Promise<void> = Promise.resolve();

  constructor(workspace: Needs) {
    this.#workspace = workspace;
  }

  get usbOptions(): WebUsbOptions {
    return { usb: this.#workspace.host.usb, store: this.#workspace.boardFiles };
  }

  /** Opens a board. The page's own help takes the place of any advice to run `maestroctl doctor`. */
  async #open<T>(api: Api, opening: Promise<T>): Promise<T> {
    this.failedApi.value = undefined;
    try {
      return await opening;
    } catch (cause) {
      const { message } = findingOf(cause);
      this.failedApi.value = api;
      throw new Error(message, { cause });
    }
  }

  async #show(
    maestro: Maestro,
    { reopen, fake, saveSimulator }: Source,
    choice: ProjectChoice,
  ): Promise<void> {
    const { board, project, live, host } = this.#workspace;
    const usb = maestro.link === "usb" ? (maestro as UsbMaestro) : undefined;
    const model = maestro.model as Model;
    let next: Link;
    try {
      if (usb) await recoverFromProbe(this.#workspace, usb);
      const settings = (await usb?.readSettings()) ?? defaultSettings(model);
      const key = usb?.serialNumber ?? `serial-${model}`;
      // A serial port may turn out to be another model of board.
      const suits = choice.project?.project.peek().settings.model === model;
      const { record, kept } = await pair(this.#workspace, key, settings, {
        ...choice,
        project: suits ? choice.project : undefined,
      });
      next = { maestro, model, usb, fake, saveSimulator, record, isLost: false, reopen };
      await live.startPolling(next);
      batch(() => {
        this.failedApi.value = undefined;
        board.link.value = next;
        project.opened.value = kept;
      });
      // A reload then comes back to a simulator as it is, not to a new one.
      const query = fake ? `?sim=${model}${usb ? "" : "&link=serial"}` : "";
      host.rememberPlace({ query, project: kept.id });
    } catch (error) {
      await maestro.close();
      throw error;
    }
    void maestro.closed.then(async (cause) => {
      // A firmware upgrade closes the client itself, and opens the board again if all goes well.
      if ((cause || board.task.value) && board.link.value === next)
        await this.#awaitReturn({ ...next, isLost: true });
    });
  }

  /** A USB board is known by its serial number. A serial port might be another board, so the user decides. */
  async #awaitReturn(lost: Link): Promise<void> {
    const { link, task } = this.#workspace.board;
    link.value = lost;
    while ((lost.usb || lost.fake) && link.value === lost) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      // A board that has just come back may not be ready, and the next turn tries again.
      if (!task.value) await this.#reconnect(lost).catch(() => {});
    }
  }

  async #reconnect(lost: Link): Promise<boolean> {
    const { board, project } = this.#workspace;
    const maestro = board.link.value === lost ? await lost.reopen() : undefined;
    if (!maestro) return false;
    if (board.link.value === lost)
      await this.#show(maestro, lost, { project: project.opened.value });
    else await maestro.close();
    return true;
  }

  /** One at a time, and only while there is no board: two would both be polled. */
  #connect(work: () => Promise<unknown>): Promise<void> {
    const { board, messages } = this.#workspace;
    this.#lastTry = this.#lastTry.then(async () => {
      if (board.link.value && !board.link.value.isLost) return;
      this.isConnecting.value = true;
      await messages.attempt(work);
      this.isConnecting.value = false;
    });
    return this.#lastTry;
  }

  reconnectNow(): Promise<void> {
    const { link } = this.#workspace.board;
    return this.#connect(async () => {
      if (link.value && !(await this.#reconnect(link.value))) throw missing();
    });
  }

  async #showUsb(board: UsbMaestro, choice: ProjectChoice): Promise<void> {
    const { serialNumber } = board;
    await this.#show(
      board,
      { reopen: () => reopenUsb({ ...this.usbOptions, serialNumber }) },
      choice,
    );
    await this.#workspace.store.remember(LAST_USB, serialNumber);
  }

  /** An upgrade erases the board, which must not erase the project. */
  async showUpgraded(board: UsbMaestro): Promise<void> {
    const link = this.#workspace.board.link.value;
    const choice = { project: this.#workspace.project.opened.value, isFixed: true };
    if (!link?.fake) return await this.#showUsb(board, choice);
    await link.saveSimulator?.();
    await this.#show(board, link, choice);
  }

  connectUsb(): Promise<void> {
    return this.#connect(async () =>
      this.#showUsb(await this.#open("usb", requestUsb(this.usbOptions)), {}),
    );
  }

  /**
   * Asks for a USB board, leaves the present one, and opens a project with the new one. Gives what
   * could not be carried over, if the board is of another model.
   */
  async moveToUsb(id: string): Promise<string[]> {
    const board = await this.#open("usb", requestUsb(this.usbOptions));
    try {
      const original = await this.#workspace.library.open(id);
      const { kept, warnings } = await forModel(this.#workspace, original, board.model);
      await this.disconnect();
      await this.#connect(() => this.#showUsb(board, { project: kept, isFixed: true }));
      return warnings;
    } finally {
      if (this.#workspace.board.link.value?.maestro !== board) await board.close();
    }
  }

  /** With `granted`, it uses a port that the user chose before. */
  connectSerial(chosen: WebSerialOptions, granted: boolean): Promise<void> {
    const options = { ...chosen, serial: this.#workspace.host.serial };
    return this.#connect(async () => {
      const maestro = await this.#open("serial", (granted ? reopenSerial : requestSerial)(options));
      if (!maestro) throw missing();
      await this.#show(maestro, { reopen: () => reopenSerial(options) }, {});
    });
  }

  connectSimulator(
    model: Model,
    options: { factory?: boolean; serial?: boolean; wipe?: boolean } & ProjectChoice = {},
  ): Promise<void> {
    return this.#connect(async () => {
      const { simulator } = await import("./simulator.ts");
      const { fake, open, save } = await simulator(this.#workspace, this.#fakes, model, options);
      const maestro = (await open()) as Maestro;
      if (options.wipe) {
        await (maestro as UsbMaestro).applySettings(blankSettings(model));
        await save();
      }
      await this.#show(maestro, { reopen: open, fake, saveSimulator: save }, options);
    });
  }

  /** Opens a project on a simulator of its model, which is wiped if another project last used it. */
  async simulate(project: KeptProject): Promise<void> {
    const { model } = project.project.peek().settings;
    const last = (await openRecord(this.#workspace, `sim-${model}`)).value.project;
    const wipe = last !== undefined && last !== project.id;
    await this.connectSimulator(model, { project, isFixed: true, wipe });
  }

  /** Goes back to the first screen. */
  async disconnect(): Promise<void> {
    const { board, project, live, store, host } = this.#workspace;
    const { maestro, saveSimulator } = board.link.value ?? {};
    batch(() => {
      board.link.value = undefined;
      project.opened.value = undefined;
    });
    host.rememberPlace({ query: "" });
    this.#workspace.messages.dismissErrors();
    await Promise.all([maestro?.close(), saveSimulator?.(), store.remember(LAST_USB, undefined)]);
    live.forgetLiveState();
  }

  /** Goes to the simulator that the address names, or to the USB board that was open before a reload. */
  async resume(place: Place): Promise<void> {
    const { library, messages, store } = this.#workspace;
    const query = new URLSearchParams(place.query);
    const model = query.get("sim");
    const choice: ProjectChoice = {};
    await this.#connect(async () => {
      await migrate(this.#workspace);
      if (place.project && library.entry(place.project))
        choice.project = await library.open(place.project);
    });
    if (model && Object.hasOwn(MODELS, model)) {
      const options = { factory: query.has("factory"), serial: query.get("link") === "serial" };
      await this.connectSimulator(model as Model, { ...options, ...choice });
    } else if (model) {
      const models = Object.keys(MODELS).join(", ");
      messages.notify("error", `There is no model "${model}". The models are ${models}.`);
    } else {
      await this.#connect(async () => {
        const serialNumber = await store.recall<string>(LAST_USB);
        const board =
          serialNumber &&
          (await this.#open("usb", reopenUsb({ ...this.usbOptions, serialNumber })));
        if (board) await this.#showUsb(board, choice);
      });
    }
  }
}
