import {
  createProject,
  type EditOptions,
  type Project,
  type ProjectProgram,
} from "@maestro-servo/project";
import type { Model } from "@maestro-servo/web";
import {
  type ChannelMode,
  type ChannelSettings,
  defaultSettings,
  fitSettings,
  isServo,
  type Settings,
  type SettingsWarning,
} from "@maestro-servo/web/settings";
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { History, StepOptions } from "./history.ts";
import type { KeptProject } from "./kept-project.ts";
import { isUnsaved, type Library } from "./library.ts";
import type { Link } from "./link.ts";
import type { Messages } from "./messages.ts";

/** What this file uses of the workspace. */
interface Needs {
  messages: Messages;
  library: Library;
  board: { link: ReadonlySignal<Link | undefined> };
}

/** The parts of a project that a board, or a settings file, has too. */
export type BoardParts = Pick<Project, "settings" | "program" | "drives" | "soundModule">;

/** `shows` are those that the script may play. */
export function partsOf(onBoard: Settings, shows: Project["shows"] = []): BoardParts {
  const { settings, program, drives, soundModule } = createProject({ settings: onBoard, shows });
  return { settings, program, drives, soundModule };
}

/** The factory's, but in a serial mode in which the servos move. */
export const blankSettings = (model: Model): Settings => ({
  ...defaultSettings(model),
  serialMode: "dual-port",
  script: "",
});

export const isEmptyProgram = (program: ProjectProgram): boolean =>
  program.kind === "rules" ? program.rules.length === 0 : !program.source?.trim();

/** Whether there is anything here that a board's own settings do not hold. */
export const hasWork = ({ settings, program }: BoardParts): boolean =>
  settings.sequences.length > 0 ||
  settings.channels.some(({ name }) => name) ||
  !isEmptyProgram(program);

/** The project that the page is showing, and the ways to edit it. Its model never changes. */
export class OpenProject {
  readonly #workspace: Needs;
  readonly #blank = createProject({ settings: defaultSettings("mini24") });
  /** Undefined on the first screen. */
  readonly opened = signal<KeptProject | undefined>(undefined);

  readonly id = computed(() => this.opened.value?.id);
  readonly current = computed((): Project => this.opened.value?.project.value ?? this.#blank);
  /** Their `script` is not the one to upload: see `program`. */
  readonly settings = computed(() => this.current.value.settings);
  readonly shows = computed(() => this.current.value.shows);
  readonly sounds = computed(() => this.current.value.sounds);
  readonly program = computed(() => this.current.value.program);

  /** The settings as the board would store them, or the reason that it cannot. */
  readonly fitted = computed(() => this.fit(this.settings.value));

  /** Whether the project has edits that are in no file. */
  readonly isUnsaved = computed(() => {
    const entry = this.#workspace.library.entry(this.id.value);
    return entry !== undefined && isUnsaved(entry);
  });
  /** An upload has just succeeded, which is a good moment to save a file. */
  readonly offersSaving = signal(false);

  constructor(workspace: Needs) {
    this.#workspace = workspace;
    this.id.subscribe(() => {
      this.offersSaving.value = false;
    });
  }

  get kept(): KeptProject {
    if (!this.opened.value) throw new Error("No project is open.");
    return this.opened.value;
  }

  get history(): History {
    return this.kept.history;
  }

  fit(wanted: Settings): { settings: Settings; warnings: SettingsWarning[]; problem?: string } {
    try {
      // Frames are fitted as they come in. To go through thousands on each edit would be slow.
      const { settings, warnings } = fitSettings(
        { ...wanted, sequences: [] },
        { firmwareVersion: this.#workspace.board.link.value?.usb?.firmwareVersion },
      );
      return { settings: { ...settings, sequences: wanted.sequences }, warnings };
    } catch (error) {
      return { settings: wanted, warnings: [], problem: (error as Error).message };
    }
  }

  /** Changes the project, as one step. `label` says what was done, such as `add a rule`. */
  edit(label: string, patch: Partial<Project>, options?: StepOptions): void {
    const { formerServos } = this.kept;
    const leaving = [...this.settings.value.channels.entries()].filter(
      ([index, channel]) =>
        isServo(channel) && !isServo(patch.settings?.channels[index] ?? channel),
    );
    batch(() => {
      if (leaving.length > 0)
        formerServos.set({ ...formerServos.value, ...Object.fromEntries(leaving) });
      this.kept.edit(label, patch, options);
    });
  }

  /** An edit that replaces the user's work. The header gets a button, `undoLabel`, to take it back. */
  replace(undoLabel: string, patch: Partial<Project>): void {
    this.edit(undoLabel, patch, { isReplacement: true });
  }

  /** Runs one of the library's edits, such as `moveChannel`, and shows what it could not follow. */
  transform(
    label: string,
    change: (project: Project, options: EditOptions) => Project,
    options?: StepOptions,
  ): void {
    const warnings: string[] = [];
    const changed = change(this.current.value, {
      onWarning: ({ message }) => warnings.push(message),
    });
    this.edit(label, changed, options);
    if (warnings.length > 0) this.#workspace.messages.notify("error", warnings.join("\n"));
  }

  editSettings(patch: Partial<Settings>): void {
    this.edit("change a setting", { settings: { ...this.settings.value, ...patch } });
  }

  editChannel(index: number, patch: Partial<ChannelSettings>): void {
    const settings = this.settings.value;
    const channels = settings.channels.map((each, at) =>
      at === index ? { ...each, ...patch } : each,
    );
    this.edit(`change channel ${index}`, { settings: { ...settings, channels } });
  }

  /** A channel that becomes a servo again gets back its limits, in place of an input's or an output's. */
  setChannelMode(index: number, mode: ChannelMode): void {
    const { model, channels } = this.settings.value;
    const channel = channels[index] as ChannelSettings;
    const usual = defaultSettings(model).channels[0];
    if (isServo({ mode }) && !isServo(channel))
      this.editChannel(index, {
        ...(this.kept.formerServos.value[index] ?? { ...usual, mode }),
        name: channel.name,
      });
    else if (mode === "output" && channel.mode === "input")
      this.editChannel(index, { ...usual, name: channel.name, mode });
    else this.editChannel(index, { mode });
  }
}
