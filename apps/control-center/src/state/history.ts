// One undo history for the whole project. Undoing a step is a three-way merge, so it leaves alone
// what has been edited since, in this tab or another.

import { quoted } from "@maestro-servo/project/internal";
import { batch, computed, signal } from "@preact/signals";
import { uniqueId } from "../storage/backend.ts";
import type { Kept } from "../storage/kept.ts";
import { isSame } from "../storage/merge.ts";
import { mergeProjects } from "../storage/merge-project.ts";
import type { StoredProject } from "../storage/sounds.ts";

const MAX_STEPS = 200;
const MAX_STORED_STEPS = 10;

export interface Step {
  /** Unique. */
  name: string;
  /** What was done, such as `move keys`. For a replacement, its button, such as `Undo discard`. */
  label: string;
  /** Orders the steps. It is the time in ms, or just after that of the step before. */
  at: number;
  before: StoredProject;
  after: StoredProject;
  /** The step replaced the user's work. It is stored, so that a reload does not lose the way back. */
  isReplacement?: boolean;
  /** Shows the place of the edit, after an undo or a redo. */
  reveal?: ((isUndo: boolean) => void) | undefined;
}

export interface StepOptions extends Pick<Step, "isReplacement" | "reveal"> {
  /** Joins the last step if that has the same label, as typing does. */
  continues?: boolean;
}

/** What the history changes. */
interface Subject {
  get(): StoredProject;
  set(project: StoredProject): void;
}

/** Two versions of a show cannot be merged, and an undo should not leave both. */
function checkShowsUnchanged(from: StoredProject, to: StoredProject, now: StoredProject): void {
  for (const show of from.shows) {
    const isUntouched = ({ shows }: StoredProject): boolean =>
      isSame(
        shows.find(({ name }) => name === show.name),
        show,
      );
    if (!isUntouched(to) && !isUntouched(now))
      throw new Error(
        `${quoted(show.name)} has been changed in another tab, so it is left as it is.`,
      );
  }
}

export class History {
  readonly #subject: Subject;
  readonly #stored: Kept<readonly Step[]>;
  readonly #inMemory = signal<readonly Step[]>([]);
  readonly #undone = signal<readonly Step[]>([]);

  /** Oldest first. */
  readonly #steps = computed(() =>
    [...this.#stored.value, ...this.#inMemory.value].sort((a, b) => a.at - b.at),
  );
  readonly toUndo = computed(() => this.#steps.value.at(-1));
  readonly toRedo = computed(() => this.#undone.value.at(-1));
  /** The header offers to take it back, even after later edits. */
  readonly lastReplacement = computed(() => this.#stored.value.at(-1));

  constructor(subject: Subject, stored: Kept<readonly Step[]>) {
    this.#subject = subject;
    this.#stored = stored;
  }

  #add(step: Omit<Step, "name" | "at">): void {
    const at = Math.max(Date.now(), (this.toUndo.peek()?.at ?? 0) + 1);
    const added = { ...step, name: uniqueId(), at };
    if (step.isReplacement)
      this.#stored.set(
        [...this.#stored.value, { ...added, reveal: undefined }].slice(-MAX_STORED_STEPS),
      );
    else this.#inMemory.value = [...this.#inMemory.value, added].slice(-MAX_STEPS);
  }

  #remove(step: Step): void {
    const without = (steps: readonly Step[]): Step[] =>
      steps.filter(({ name }) => name !== step.name);
    if (step.isReplacement) this.#stored.set(without(this.#stored.value));
    else this.#inMemory.value = without(this.#inMemory.value);
  }

  /** Notes a change that has been made. */
  record(
    label: string,
    before: StoredProject,
    after: StoredProject,
    { continues, ...options }: StepOptions = {},
  ): void {
    const last = this.toUndo.peek();
    const joins = continues && last?.label === label && last.after === before;
    batch(() => {
      if (joins) this.#remove(last);
      this.#add({ ...options, label, before: joins ? last.before : before, after });
      this.#undone.value = [];
    });
  }

  /** The project as it would be with `step` taken back. */
  without(step: Step): StoredProject {
    return mergeProjects(step.after, step.before, this.#subject.get());
  }

  /** A step that cannot be taken back throws and is dropped, so that earlier ones can be. */
  undo(step = this.toUndo.peek()): void {
    if (!step) return;
    const now = this.#subject.get();
    this.#remove(step);
    if (!step.isReplacement) checkShowsUnchanged(step.after, step.before, now);
    const before = this.without(step);
    batch(() => {
      this.#subject.set(before);
      this.#undone.value = [...this.#undone.value, { ...step, before, after: now }];
      step.reveal?.(true);
    });
  }

  redo(): void {
    const step = this.toRedo.peek();
    if (!step) return;
    const now = this.#subject.get();
    this.#undone.value = this.#undone.value.slice(0, -1);
    if (!step.isReplacement) checkShowsUnchanged(step.before, step.after, now);
    const after = mergeProjects(step.before, step.after, now);
    batch(() => {
      this.#subject.set(after);
      this.#add({ ...step, before: now, after });
      step.reveal?.(false);
    });
  }
}
