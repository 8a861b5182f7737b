import { rename } from "@maestro-servo/project";
import { drivesOf, findBlock, quoted } from "@maestro-servo/project/internal";
import type { Frame, Sequence } from "@maestro-servo/web/settings";
import { batch, computed, signal } from "@preact/signals";
import { useWorkspace } from "../../parts/context.ts";
import { numberedName } from "../../state/free-name.ts";
import type { StepOptions } from "../../state/history.ts";
import type { Workspace } from "../../state/workspace.ts";
import { limitsNow, reportFilled, withLimits } from "./frame-limits.ts";
import { Playback } from "./playback.ts";

const DEFAULT_DURATION_MS = 500;

/** The state of the Sequence tab. */
export class Sequencer {
  readonly workspace: Workspace;
  readonly playback: Playback;

  /** The number of the sequence that is shown. */
  readonly shown = signal(0);
  /** Frame numbers, in order. */
  readonly selection = signal<readonly number[]>([]);

  /** What the panel beside the frames shows. */
  readonly side = signal<"servos" | "frame">("servos");
  /** The options of Copy to script, until the script has a copy with its own. */
  readonly compact = signal(false);
  readonly startable = signal(false);

  readonly #sequences = computed(() => this.workspace.project.settings.value.sequences);
  readonly sequence = computed((): Sequence | undefined => this.#sequences.value[this.shown.value]);

  /** The only channels that the shown sequence sets, if it leaves any alone. */
  readonly drives = computed(() => this.drivesOf(this.sequence.value));
  /** The form of the script's copy of the sequences, if it has one. */
  readonly copied = computed(() => {
    const program = this.workspace.project.program.value;
    return program.kind === "script" ? findBlock(program.source ?? "")?.form : undefined;
  });

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.playback = new Playback(this);
    workspace.project.id.subscribe(() => this.showSequence(0));
    // Opening a file, a discard or another tab may take away what is shown or selected.
    this.#sequences.subscribe((sequences) => {
      const frames = sequences[this.shown.value]?.frames;
      if (!frames) this.showSequence(0);
      else if (this.selection.value.some((index) => index >= frames.length))
        this.selection.value = [];
    });
  }

  #frames(): Frame[] {
    return this.sequence.value?.frames ?? [];
  }

  #isSelected(index: number): boolean {
    return this.selection.value.includes(index);
  }

  selectedFrames(): Frame[] {
    return this.#frames().filter((_, index) => this.#isSelected(index));
  }

  drivesOf(sequence: Sequence | undefined): readonly number[] | undefined {
    return sequence && drivesOf(sequence.name, this.workspace.project.current.value);
  }

  /** Undefined lets the shown sequence set every channel. */
  setDrives(channels: readonly number[] | undefined): void {
    const { project } = this.workspace;
    const name = this.sequence.value?.name ?? "";
    const { [name]: _, ...others } = project.current.value.drives;
    project.edit("choose a sequence's channels", {
      drives: channels ? { ...others, [name]: channels } : others,
    });
  }

  stopPlaying(): void {
    if (this.workspace.driving.driver.value?.kind === "sequence")
      void this.workspace.driving.stop();
  }

  showSequence(index: number): void {
    batch(() => {
      this.shown.value = index;
      this.selection.value = [];
    });
  }

  selectAll(): void {
    this.selection.value = [...this.#frames().keys()];
  }

  /** After an undo or a redo, the frames that were being edited are in sight and selected. */
  #revealOnUndo(after: { shown: number; selection: readonly number[] }): StepOptions {
    const before = { shown: this.shown.value, selection: this.selection.value };
    return { reveal: (isUndo) => this.#goTo(isUndo ? before : after) };
  }

  #goTo({ shown, selection }: { shown: number; selection: readonly number[] }): void {
    this.shown.value = shown;
    this.selection.value = selection;
  }

  #setSequences(
    label: string,
    sequences: Sequence[],
    shown: number,
    selection: readonly number[] = [],
  ): void {
    const { project } = this.workspace;
    const settings = { ...project.settings.value, sequences };
    // A later sequence of the same name must not inherit the channels of one that was deleted.
    const drives = Object.entries(project.current.value.drives).filter(([name]) =>
      sequences.some((each) => each.name === name),
    );
    batch(() => {
      project.edit(
        label,
        { settings, drives: Object.fromEntries(drives) },
        this.#revealOnUndo({ shown, selection }),
      );
      this.#goTo({ shown, selection });
    });
  }

  addSequence(): void {
    const sequences = this.#sequences.value;
    const added = { name: numberedName("Sequence", sequences), frames: [] };
    this.#setSequences("add a sequence", [...sequences, added], sequences.length);
  }

  /** A host starts a copied sequence by its number, which a deletion changes for all the later ones. */
  async #agreesToRenumber(shown: number): Promise<boolean> {
    const [deleted, ...later] = this.#sequences.value.slice(shown);
    const form = this.copied.value;
    if (!deleted || !form?.startable || form.looped !== undefined || later.length === 0)
      return true;
    return await this.workspace.messages.confirm({
      title: `Delete ${quoted(deleted.name)}?`,
      warnings: [
        "The later sequences get new numbers. Change them in your Arduino's program too, or it will start the wrong ones.",
      ],
      changes: later.map(({ name }, at) => ({
        label: `Number of ${quoted(name)}`,
        from: String(shown + at + 1),
        to: String(shown + at),
      })),
      text: "For numbers that never change, use “When a host asks” on the Behaviour tab.",
      action: "Delete and renumber",
    });
  }

  async deleteSequence(): Promise<void> {
    const shown = this.shown.value;
    if (!(await this.#agreesToRenumber(shown))) return;
    this.#setSequences(
      "delete the sequence",
      this.#sequences.value.toSpliced(shown, 1),
      Math.max(0, shown - 1),
    );
  }

  /** Changes the sequence that is shown, making one if there is none. */
  editSequence(patch: Partial<Sequence>, select: readonly number[] = this.selection.value): void {
    const current = this.sequence.value ?? { name: numberedName("Sequence", []), frames: [] };
    const shown = this.shown.value;
    const sequences = this.#sequences.value.toSpliced(shown, 1, { ...current, ...patch });
    this.#setSequences("edit the sequence", sequences, shown, select);
  }

  /** Whatever plays the sequence follows its name. */
  renameSequence(name: string): void {
    const current = this.sequence.value;
    if (!current) return;
    const { project } = this.workspace;
    const namesakes = [...this.#sequences.value, ...project.shows.value].filter(
      (each) => each.name === current.name,
    );
    // What plays a name that two share stays with the other one.
    if (namesakes.length > 1) this.editSequence({ name });
    else
      project.transform("rename the sequence", (old, options) =>
        rename(old, current.name, name, options),
      );
  }

  editFrames(indexes: readonly number[], patchOf: (frame: Frame) => Partial<Frame>): void {
    const chosen = new Set(indexes);
    this.editSequence({
      frames: this.#frames().map((frame, at) =>
        chosen.has(at) ? { ...frame, ...patchOf(frame) } : frame,
      ),
    });
  }

  /** A frame with no limits would move at those of whichever frame came before it. */
  setUsesLimits(on: boolean): void {
    if (on) reportFilled(this.workspace, this.#frames());
    this.editSequence({
      useSpeedAndAcceleration: on,
      frames: on
        ? this.#frames().map((frame) => withLimits(this.workspace, frame))
        : this.#frames(),
    });
  }

  /** The targets now, and the limits too if the sequence is in the format that has them. */
  #pose(): Pick<Frame, "targets" | "speeds" | "accelerations"> {
    const targets = this.workspace.live.channels.value.map(({ target }, index) =>
      this.workspace.board.inForce.value.channels[index]?.mode === "input" ? 0 : target,
    );
    return {
      targets,
      ...(this.sequence.value?.useSpeedAndAcceleration !== undefined && limitsNow(this.workspace)),
    };
  }

  /** After the selection, or at the end. */
  insertFrames(added: readonly Frame[]): void {
    const at = Math.min((this.selection.value.at(-1) ?? Infinity) + 1, this.#frames().length);
    const usesLimits = this.sequence.value?.useSpeedAndAcceleration;
    if (usesLimits) reportFilled(this.workspace, added);
    else if (added.some(({ speeds }) => speeds?.some(Boolean)) && usesLimits === undefined)
      this.workspace.messages.notify(
        "done",
        "These frames have speeds, which count once you turn speeds on for this sequence.",
      );
    this.editSequence(
      {
        frames: [
          ...this.#frames().slice(0, at),
          ...(usesLimits ? added.map((frame) => withLimits(this.workspace, frame)) : added),
          ...this.#frames().slice(at),
        ],
      },
      added.map((_, index) => at + index),
    );
  }

  saveFrame(): void {
    this.insertFrames([
      {
        name: numberedName("Frame", this.#frames()),
        durationMs: DEFAULT_DURATION_MS,
        ...this.#pose(),
      },
    ]);
  }

  overwriteFrames(): void {
    this.editFrames(this.selection.value, () => this.#pose());
  }

  deleteFrames(): void {
    if (this.selection.value.length > 0)
      this.editSequence(
        { frames: this.#frames().filter((_, index) => !this.#isSelected(index)) },
        [],
      );
  }

  moveFrames(by: -1 | 1): void {
    const moved = this.selection.value.map((index) => index + by);
    if (moved.length === 0 || moved.some((index) => !this.#frames()[index])) return;
    const chosen = this.selectedFrames();
    const others = this.#frames().filter((_, index) => !this.#isSelected(index));
    this.editSequence(
      {
        frames: this.#frames().map(
          (_, index) => (moved.includes(index) ? chosen : others).shift() as Frame,
        ),
      },
      moved,
    );
  }
}

export const useSequencer = (): Sequencer => useWorkspace().part(Sequencer);
