// The layout stage: generates script words from the tree. The board has no memory but its stack, so
// every variable and every task's frame gets a place there. Top-level variables that subroutines use
// are "pinned": they keep fixed slots at the bottom of the stack.

import type { ModelInfo } from "@maestro-servo/core";
import { MAX_PICK } from "@maestro-servo/core/protocol";
import { exportComment } from "../../embed.ts";
import * as b from "../build.ts";
import type { Choices, Features } from "../choices.ts";
import { CLEAR, CLEAR_UNDER, roll, storeAt, TEST_POKE } from "../helpers.ts";
import type { Source } from "../report.ts";
import type { Code, Entry, Helper, Node, NodeOf, Routine, Sketch, Variable } from "../tree.ts";
import { rootsOf, walk, walkCalls } from "../walk.ts";
import { Names, type Script, type Slot, type Subroutine, type Word } from "../words.ts";
import { Generator } from "./generate.ts";
import { CallDepths, type Padding } from "./padding.ts";
import { type LayoutContext, type LayoutOptions, Stack } from "./stack.ts";

/** The routines that some code calls, with callers before their callees. */
function callOrder(roots: readonly Node[]): Routine[] {
  const [seen, order] = [new Set<Routine>(), [] as Routine[]];
  const visit = (node: Node): void => {
    if (node.kind !== "call" || seen.has(node.routine)) return;
    seen.add(node.routine);
    walk(node.routine.body, visit);
    order.push(node.routine);
  };
  for (const root of roots.toReversed()) walk(root, visit);
  return order.reverse();
}

/** The top-level variables that some code uses, in declaration order. `withInitial` adds those that their initial values use. */
function globalsOf(roots: readonly Node[], { globals }: Sketch, withInitial: boolean): Variable[] {
  const found = new Set<Variable>();
  walkCalls(roots, (node, follow) => {
    if ((node.kind !== "get" && node.kind !== "set") || !node.variable.topLevel) return;
    found.add(node.variable);
    const initial = globals.get(node.variable);
    if (withInitial && initial) follow(initial);
  });
  return [...globals.keys()].filter((variable) => found.has(variable));
}

class Layout implements LayoutContext {
  readonly model: ModelInfo;
  readonly source: Source;
  readonly options: LayoutOptions;
  readonly names = new Names();
  readonly pinned = new Map<Variable, number>();
  usesPoke = false;
  readonly #sketch: Sketch;
  readonly #subroutines = new Map<Routine | Helper, Subroutine>();
  readonly #tasks: Subroutine[] = [];
  readonly #depths = new CallDepths();
  readonly #frameSizes = new Map<Routine, number>();
  readonly #stores: Helper[] = [];

  constructor(sketch: Sketch, model: ModelInfo, source: Source, options: LayoutOptions) {
    this.#sketch = sketch;
    this.model = model;
    this.source = source;
    this.options = options;
  }

  #words(code: Code, { at, hot }: Omit<Word, "is"> = {}): Word[] {
    return code.map((is) => ({
      is: typeof is === "object" ? this.helper(is) : is,
      at,
      view: undefined,
      hot,
    }));
  }

  helper(helper: Helper): Subroutine {
    let subroutine = this.#subroutines.get(helper);
    if (!subroutine) {
      const { name, code, ...notes } = helper;
      subroutine = { ...notes, name: this.names.take(name), words: this.#words(code) };
      this.#subroutines.set(helper, subroutine);
    }
    return subroutine;
  }

  storeAt(distance: number): Helper {
    this.#stores[distance] ??= storeAt(distance);
    return this.#stores[distance];
  }

  #subroutineFor({ name, at, parameters, body, pauses }: Routine): Subroutine {
    const picture = `( ${parameters.map((parameter) => `${parameter.name} `).join("")}-- ${body.range ? "result " : ""})`;
    const doc = pauses
      ? "( frame… state now -- frame… state ) Runs up to its next wait. State 0 is its end."
      : picture;
    const about =
      at &&
      (name && !/^task_\d/.test(name)
        ? `${name}()`
        : `the function on line ${this.source.lineOf(at)}`);
    return { name: this.names.take(name || "function"), doc, about, at, words: [] };
  }

  routine(call: NodeOf<"call">, base: number | undefined): Subroutine {
    const { routine } = call;
    this.#depths.add(call, base);
    const subroutine = this.#subroutines.get(routine) ?? this.#subroutineFor(routine);
    this.#subroutines.set(routine, subroutine);
    return subroutine;
  }

  task(task: Routine, outer: Slot[], anchored: boolean): Subroutine {
    const subroutine = this.#subroutineFor(task);
    this.#tasks.push(subroutine);
    subroutine.words = this.#generate(task, outer, anchored);
    return subroutine;
  }

  #generate(routine: Routine, outer: readonly Slot[], anchored: boolean): Word[] {
    const generator = new Generator(new Stack(this, outer, anchored));
    generator.routine(routine, routine.pauses ? this.frameSize(routine) : 0);
    if ((generator.coroutine?.needed ?? 0) > (this.#frameSizes.get(routine) ?? 0))
      throw new Error(`The frame of ${routine.name} is too small.`);
    return [
      ...this.#words(generator.coroutine?.dispatch() ?? [], { hot: true }),
      ...generator.stack.words,
    ];
  }

  /** A coroutine's pauses cannot be written until its frame's size is known, so a dry run measures that first. */
  frameSize(routine: Routine): number {
    let size = this.#frameSizes.get(routine);
    if (size === undefined) {
      const nothing = (): Subroutine => ({ name: "", doc: "", words: [] });
      const { model, source, options, pinned } = this;
      const trial: LayoutContext = {
        ...{ model, source, options, pinned, names: new Names(), usesPoke: false, storeAt },
        // The variables around a task are not on this stack, and their places do not matter here.
        pinnedSlot: () => 0,
        initialValue: (variable) => this.initialValue(variable),
        ...{ helper: nothing, routine: nothing, task: nothing },
        frameSize: (other) => this.frameSize(other),
      };
      const generator = new Generator(new Stack(trial, [], false));
      generator.routine(routine, 0);
      size = generator.coroutine?.needed ?? 1;
      this.#frameSizes.set(routine, size);
    }
    return size;
  }

  #pinnedSlots(depth = this.pinned.size): Slot[] {
    const variables = [...this.pinned.keys()];
    return Array.from({ length: depth }, (_, index) => ({
      serial: -1,
      variable: variables[index],
    }));
  }

  pinnedSlot(variable: Variable): number {
    const slot = this.pinned.get(variable);
    if (slot === undefined) throw new Error(`The variable "${variable.name}" is out of reach.`);
    return slot;
  }

  initialValue(variable: Variable): number {
    const value = this.#sketch.globals.get(variable);
    return value?.kind === "number" ? value.value : 0;
  }

  #initialValues(): number[] {
    return Array.from(this.pinned.keys(), (variable) => this.initialValue(variable));
  }

  /** Top-level code or an exported function, on top of the pinned variables. */
  #program(start: Code, body: Node[], parameter?: Variable): Word[] {
    const stack = new Stack(this, this.#pinnedSlots(), true);
    const generator = new Generator(stack);
    if (parameter) {
      stack.push();
      stack.name(parameter);
    }
    generator.program(body);
    return [...this.#words(start), ...stack.words];
  }

  #entry({ body, parameter, at }: Entry, initial: Code): Word[] {
    const { globals } = this.#sketch;
    const computed = globalsOf([body], this.#sketch, true).flatMap((variable) => {
      const value = globals.get(variable);
      return value && value.kind !== "number"
        ? { ...b.set(variable, value), at: variable.at ?? at }
        : [];
    });
    const count = this.pinned.size;
    let start = parameter ? [...initial, ...roll(count)] : initial;
    if (parameter && count > MAX_PICK) {
      // The parameter is in the first variable's place, and too deep to roll.
      const [first = 0, ...rest] = this.#initialValues();
      start = [...rest, 0, "peek", first, 0, "poke"];
      this.usesPoke = true;
    }
    return this.#program(start, [...computed, { at, ...body }], parameter);
  }

  script(): Script {
    const sketch = this.#sketch;
    const started = sketch.entries.map(({ body }) => body);
    const routines = callOrder(rootsOf(sketch));
    const pinned = new Set([
      ...globalsOf(started, sketch, true),
      ...globalsOf(
        routines.map(({ body }) => body),
        sketch,
        false,
      ),
    ]);
    // The compiler's own variables are declared nowhere, so they are pushed with these.
    for (const variable of sketch.globals.keys())
      if (pinned.has(variable) || !variable.at) this.pinned.set(variable, this.pinned.size);

    const entries = sketch.entries.map(({ name, at, parameter }, number) => ({
      subroutine: {
        name: this.names.take(name),
        doc: exportComment({ name, number, parameter: parameter?.name }),
        about: `${name}()`,
        at,
        words: [] as Word[],
      },
      takesValue: parameter !== undefined,
    }));
    const initial = this.#initialValues();
    const main = {
      name: "",
      doc: "",
      about: "the top level",
      words: this.#program(initial, sketch.main),
    };
    for (const [index, entry] of sketch.entries.entries())
      (entries[index] as Script["entries"][number]).subroutine.words = this.#entry(entry, initial);
    for (const routine of routines) {
      const [subroutine, base] = [this.#subroutines.get(routine), this.#depths.of(routine)];
      if (subroutine)
        subroutine.words = this.#generate(
          routine,
          base === undefined ? [] : this.#pinnedSlots(base),
          base !== undefined,
        );
    }

    const test = (onValue: boolean): Code =>
      this.usesPoke ? (onValue ? [TEST_POKE] : [0, TEST_POKE, "drop"]) : [];
    main.words.unshift(...this.#words(test(false)));
    // A few entries without a parameter push a dummy one, so that all entries share one clearing loop.
    const plain = entries.filter(({ takesValue }) => !takesValue).length;
    const clear = plain < entries.length && plain <= 4 ? ["depth", CLEAR_UNDER, "drop"] : [CLEAR];
    for (const { subroutine, takesValue } of entries)
      subroutine.words.unshift(
        ...this.#words([...(takesValue ? [CLEAR_UNDER] : clear), ...test(takesValue)], {
          at: subroutine.at,
        }),
      );
    const others = [...this.#tasks, ...this.#subroutines.values()].sort(
      (x, y) => (x.at?.start ?? Infinity) - (y.at?.start ?? Infinity) || 0,
    );
    return { main, entries, others, pinned: [...this.pinned.keys()], names: this.names };
  }

  morePadding(): Padding | undefined {
    const usesGlobals = ({ body, pauses }: Routine): boolean =>
      !pauses && globalsOf([body], this.#sketch, false).length > 0;
    return this.#depths.level(this.options.padding, usesGlobals);
  }
}

/** Padding a function's calls makes the depth of the calls inside it known, which can then be padded too. */
const PADDED_LAYERS = 3;

export function layOut(
  sketch: Sketch,
  model: ModelInfo,
  source: Source,
  { sizeLevel, saveValues, padCalls }: Choices,
  features: Features,
): Script {
  // The `STORE` helper's loop would slow tasks down, so a sketch with tasks uses it only if nothing
  // else fits.
  const storeLoop = !saveValues && (sizeLevel === 2 || !features.tasks);
  let padding: Padding = new Map();
  for (let layer = 0; ; layer++) {
    const layout = new Layout(sketch, model, source, { storeLoop, saveValues, padding });
    const script = layout.script();
    const more = padCalls && layer < PADDED_LAYERS && layout.morePadding();
    if (!more) return script;
    padding = more;
  }
}
