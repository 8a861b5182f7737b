// Writes the words of one subroutine, and keeps a model of the stack as those words leave it.

import type { ModelInfo } from "@maestro-servo/core";
import { MAX_PICK } from "@maestro-servo/core/protocol";
import { pick, repeated, replaceUnder, roll, STORE, script } from "../helpers.ts";
import { FILE_START, LIMITS, refuse, type Source, type Span } from "../report.ts";
import type { Code, Helper, NodeOf, Routine, Variable } from "../tree.ts";
import type { Names, Slot, Subroutine, View, Word } from "../words.ts";
import type { Padding } from "./padding.ts";

export interface LayoutOptions {
  /** A Micro stores to deep variables with one loop, which is small and slow. */
  storeLoop: boolean;
  /** See `Choices.saveValues`. */
  saveValues: boolean;
  padding: Padding;
}

/** What the subroutines of a script share. */
export interface LayoutContext {
  readonly model: ModelInfo;
  readonly source: Source;
  readonly options: LayoutOptions;
  readonly names: Names;
  /** The top-level variables that subroutines use, by their slot from the bottom. */
  readonly pinned: ReadonlyMap<Variable, number>;
  /** Throws for a variable that is not pinned, as no slot would be right. */
  pinnedSlot(variable: Variable): number;
  /** What a pinned variable's slot holds before its declaration has run. */
  initialValue(variable: Variable): number;
  /** Whether `poke` or `peek` is used. The script then starts by testing both. */
  usesPoke: boolean;
  helper(helper: Helper): Subroutine;
  storeAt(distance: number): Helper;
  /** The subroutine of a call that has `base` values under its arguments. */
  routine(call: NodeOf<"call">, base: number | undefined): Subroutine;
  /** Lays out a task, whose frame lies on top of `outer`. */
  task(task: Routine, outer: Slot[], anchored: boolean): Subroutine;
  /** The values that a routine keeps on the stack while it is paused. */
  frameSize(routine: Routine): number;
}

/** A store this near the top is shorter as rolls than as a helper, or as `poke` with its start-up test. */
const NEAR = 4;

const CAN_OVERFLOW = new Set<Code[number]>(["plus", "minus", "times", "divide", "negate"]);

export class Stack {
  readonly layout: LayoutContext;
  readonly words: Word[] = [];
  readonly slots: Slot[];
  /** Whether the first slot is the bottom of the board's stack. */
  readonly anchored: boolean;
  /** The index of the subroutine's first slot. The slots below are the caller's. */
  readonly base: number;
  /** False where the code cannot be reached. Nothing is written there. */
  reachable = true;
  /** The place in the sketch that new words are attributed to. */
  at: Span | undefined;
  /** Marks new words as part of the scheduler's turn. See `Word.hot`. */
  hot = false;
  /** The `serial` of the next new slot. */
  serial = 0;
  #view: View | undefined;
  /** Taking a variable that is on top writes no word, so a debugger should still see it at the next word. */
  #lastView: View | undefined;

  constructor(layout: LayoutContext, outer: readonly Slot[], anchored: boolean) {
    this.layout = layout;
    this.slots = outer.map((slot) => ({ ...slot, serial: -1 }));
    this.anchored = anchored;
    this.base = outer.length;
  }

  get depth(): number {
    return this.slots.length;
  }

  #currentView(): View {
    this.#view ??= { slots: this.slots.slice(), anchored: this.anchored, own: this.base };
    return this.#view;
  }

  /** Writes one word. Like `write`, this leaves the model of the stack to the caller. */
  word(is: Word["is"]): Word {
    const word = { is, at: this.at, view: this.#lastView ?? this.#currentView(), hot: this.hot };
    this.#lastView = undefined;
    if (this.reachable) this.words.push(word);
    return word;
  }

  write(code: Code, mayOverflow = false): void {
    if (!this.reachable) return;
    for (const is of code) {
      const word = this.word(typeof is === "object" ? this.layout.helper(is) : is);
      if (mayOverflow) word.mayOverflow = CAN_OVERFLOW.has(is);
    }
  }

  /** Writes a jump's destination, such as a label, from which the code is reachable again. */
  resume(word: string): void {
    this.reachable = true;
    this.word(word);
  }

  /** Writes a word such as `return` or `goto`, after which the code is unreachable. */
  leave(word: string): void {
    this.word(word);
    this.reachable = false;
  }

  /** Adds slots to the model. This writes no words, and neither do `pop`, `remove` and `insert`. */
  push(count = 1, about?: string): void {
    if (this.depth + this.layout.pinned.size > LIMITS.values) {
      const { name, stackSize } = this.layout.model;
      const message = `The sketch needs far more values on the stack here than the ${name}'s limit of ${stackSize}. Use fewer variables or tasks at once.`;
      refuse("stack-overflow", this.at ?? FILE_START, message);
    }
    for (let left = count; left > 0; left--) this.slots.push({ serial: this.serial++, about });
    if (about) this.#view = undefined;
  }

  pop(count = 1): void {
    this.remove(this.depth - count, count);
  }

  remove(index: number, count: number): void {
    for (const slot of this.slots.splice(index, count))
      if (slot.variable || slot.about) this.#view = undefined;
  }

  insert(index: number, slot: Slot): void {
    this.slots.splice(index, 0, slot);
    this.#view = undefined;
  }

  /** Makes the top value a variable. */
  name(variable: Variable): void {
    this.slots[this.depth - 1] = { serial: this.serial++, variable };
    this.#view = undefined;
  }

  /** Writes the words that drop all above `depth`, but for the top if `keepTop`. The model is unchanged. */
  dropTo(depth: number, keepTop: boolean): void {
    const count = this.depth - depth - Number(keepTop);
    if (count > 0) this.write(repeated(count, keepTop ? ["swap", "drop"] : ["drop"]));
  }

  /** As `dropTo`, and updates the model. */
  cutTo(depth: number, keepTop: boolean): void {
    this.dropTo(depth, keepTop);
    this.remove(depth, this.depth - depth - Number(keepTop));
  }

  /** The index of a variable's slot. -1 for a pinned variable, if the stack's depth is not known here. */
  indexOf(variable: Variable): number {
    const { slots } = this;
    let index = slots.length - 1;
    while (index >= 0 && slots[index]?.variable !== variable) index--;
    return index;
  }

  #address(index: number): Code {
    return this.anchored ? [index] : script`depth ${this.depth - index} minus`;
  }

  /** Copies a slot to the top. */
  fetch(index: number): void {
    const distance = this.depth - 1 - index;
    if (distance <= MAX_PICK || !this.isMini) this.write(pick(distance));
    else this.peekOrPoke(this.#address(index), "peek");
    this.push();
  }

  /** Moves a slot to the top. */
  take(index: number): void {
    const view = index === this.depth - 1 ? this.#currentView() : undefined;
    this.write(roll(this.depth - 1 - index));
    this.remove(index, 1);
    this.push();
    this.#lastView = view;
  }

  /** Moves a slot to the top without updating the model, which does not tell the slots of frames apart. */
  rotate(index: number): void {
    this.write(roll(this.depth - 1 - index));
  }

  /** Moves the top into a slot. */
  store(index: number): void {
    const { layout } = this;
    const distance = this.depth - 1 - index;
    if (distance <= (layout.usesPoke ? 1 : NEAR)) this.write(replaceUnder(distance));
    else if (this.isMini) this.peekOrPoke(this.#address(index), "poke");
    else this.write(layout.options.storeLoop ? [distance + 1, STORE] : [layout.storeAt(distance)]);
    this.pop();
  }

  /** Copies a pinned variable to the top, where the stack's depth is not known at compile time. */
  fetchPinned(slot: number): void {
    if (this.isMini) this.peekOrPoke([slot], "peek");
    else this.write(script`depth ${slot + 1} minus pick`);
    this.push();
  }

  storePinned(slot: number): void {
    if (this.isMini) this.peekOrPoke([slot], "poke");
    else this.write(["depth", ...(slot ? [slot, "minus"] : []), STORE]);
    this.pop();
  }

  /** Writes a `peek` or a `poke`, and records that the script needs the start-up test of both. */
  peekOrPoke(address: Code, word: "peek" | "poke"): void {
    this.layout.usesPoke ||= this.reachable;
    this.write([...address, word]);
  }

  get isMini(): boolean {
    return this.layout.model.family === "mini";
  }
}
