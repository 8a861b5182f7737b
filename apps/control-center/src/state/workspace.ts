// Start here. A workspace is all the state of one page. It reaches the outside only through its
// host, so a test can make one, or two that share a storage, with no browser.

import type { SettingsStore } from "@maestro-servo/web";
import { signal, untracked } from "@preact/signals";
import { boardFiles } from "../storage/local.ts";
import { Store } from "../storage/store.ts";
import { Board } from "./board.ts";
import { Build } from "./build.ts";
import { Checkup } from "./checkup.ts";
import { Connection } from "./connection.ts";
import { Driving } from "./driver.ts";
import type { Host, Place } from "./host.ts";
import { Library } from "./library.ts";
import { Live } from "./live.ts";
import { Messages } from "./messages.ts";
import { OpenProject } from "./project.ts";
import { Pwm } from "./pwm.ts";
import { UnitChoice } from "./units.ts";

type Part<T> = new (workspace: Workspace) => T;

export class Workspace {
  readonly host: Host;
  readonly store: Store;
  /** What a board cannot store: its names, sequences and script source. */
  readonly boardFiles: SettingsStore;
  readonly messages = new Messages();
  readonly library: Library;
  readonly board: Board;
  readonly project: OpenProject;
  readonly build: Build;
  readonly live: Live;
  readonly driving: Driving;
  readonly pwm: Pwm;
  readonly checkup: Checkup;
  readonly units: UnitChoice;
  readonly connection: Connection;
  /** The name of the tab that is showing. */
  readonly currentTab = signal("Status");
  readonly #parts = new Map<Part<unknown>, unknown>();

  constructor(host: Host) {
    this.host = host;
    this.store = new Store(host.storage);
    this.boardFiles = boardFiles(this.store);
    this.library = new Library(this);
    // Each part declares the others that it needs, and may watch those before it.
    this.board = new Board(this);
    this.project = new OpenProject(this);
    this.build = new Build(this);
    this.live = new Live(this);
    this.driving = new Driving(this);
    this.pwm = new Pwm(this);
    this.checkup = new Checkup(this);
    this.units = new UnitChoice(this);
    this.connection = new Connection(this);
  }

  /** Reads what is stored, and goes back to the board and project that were open. */
  async start(place: Place): Promise<void> {
    await Promise.all([this.units.recall(), this.connection.resume(place)]);
  }

  /** This workspace's one instance of a class. A tab keeps its state here, since its code is loaded on demand. */
  part<T>(Class: Part<T>): T {
    if (!this.#parts.has(Class))
      this.#parts.set(
        Class,
        untracked(() => new Class(this)),
      );
    return this.#parts.get(Class) as T;
  }

  openTab(name: string): void {
    this.currentTab.value = name;
  }
}
