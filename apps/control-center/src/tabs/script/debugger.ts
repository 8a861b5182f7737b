import { isScriptError } from "@maestro-servo/core/internal";
import { OP } from "@maestro-servo/core/protocol";
import { programIn, sketchOf } from "@maestro-servo/project/internal";
import { draftScript, type SketchOverflow, watchOverflows } from "@maestro-servo/sketch/internal";
import { positionInSketch, type SketchResult, sketchAt } from "@maestro-servo/sketch/source";
import {
  compileScript,
  type SourceMapEntry,
  type SourceRange,
  sourceAt,
} from "@maestro-servo/web/script";
import { computed, effect, signal } from "@preact/signals";
import { useWorkspace } from "../../parts/context.ts";
import type { Workspace } from "../../state/workspace.ts";

/** A sketch's line may wait for ever, so a step over it gives up after this long. */
const LONGEST_STEP_MS = 3000;

/** The state of the Script tab. */
export class Debugger {
  readonly workspace: Workspace;

  readonly #boardText = computed(() => this.workspace.board.applied.value.script);
  readonly #model = computed(() => this.workspace.board.applied.value.model);

  /** Whether the editor shows a sketch, which rules make too. */
  readonly isSketch = computed(() => this.workspace.project.program.value.kind !== "script");
  /** The text in the editor. Undefined for a script that cannot be read back from the board. */
  readonly source = computed((): string | undefined => {
    const { program, current, fitted } = this.workspace.project;
    if (program.value.kind !== "rules") return program.value.source;
    const built = this.workspace.build.isCurrent.value ? this.compiledSketch.value : undefined;
    return (
      built?.source ??
      sketchOf(program.value.rules, { ...current.value, settings: fitted.value.settings })
    );
  });
  /** What the compiler last made of a sketch. It is of the editor's text if its `source` is the same. */
  readonly compiledSketch = computed(() => this.workspace.build.result.value?.sketch);
  readonly isEdited = computed(() => this.workspace.build.script.value !== this.#boardText.value);

  /** The program on the board, if its source is known. */
  readonly onBoard = computed(() =>
    this.#boardText.value === undefined
      ? undefined
      : compileScript(this.#boardText.value, { model: this.#model.value }).program,
  );

  #lastOnBoard: SketchResult | undefined;
  /** The sketch on the board. It outlasts edits, so that its variables stay in sight. */
  readonly sketchOnBoard = computed(() => {
    this.#lastOnBoard = [this.compiledSketch.value, this.#lastOnBoard].find(
      (result) => result?.program && result.program.crc === this.onBoard.value?.crc,
    );
    return this.#lastOnBoard;
  });

  /** The instructions with which a line begins. A sketch's function may have several copies. */
  readonly #lineStarts = computed((): readonly SourceMapEntry[] => {
    const map =
      (this.isSketch.value ? this.sketchOnBoard.value : this.onBoard.value)?.sourceMap ?? [];
    return map.filter(({ line }, index) => line !== map[index - 1]?.line);
  });

  /** Why the board's sketch stopped itself, if it did. */
  readonly fault = computed(() => {
    const { state, programCounter, callStack } = this.workspace.live.script.value;
    const program = this.onBoard.value;
    if (!program || programCounter === undefined || state === "running") return undefined;
    return positionInSketch(program, { programCounter, callStack, running: false })?.fault;
  });
  /** Since the last upload. Only the simulator can tell. */
  readonly overflows = signal<readonly SketchOverflow[]>([]);

  readonly showListing = signal(false);
  /** Counts the changes of language that were declined, so that the menu goes back to what is true. */
  readonly declined = signal(0);
  readonly breakpointLines = signal<readonly number[]>([]);

  constructor(workspace: Workspace) {
    this.workspace = workspace;

    this.workspace.project.id.subscribe(() => {
      this.breakpointLines.value = [];
    });

    effect(() => {
      const { link, task } = workspace.board;
      const [fake, program] = [link.value?.fake, this.onBoard.value];
      this.overflows.value = [];
      if (!fake || !program || task.value) return;
      return watchOverflows(fake, program, (overflow) => {
        this.overflows.value = [...this.overflows.peek(), overflow];
      });
    });

    effect(() => {
      // A line with no code of its own stops at the next that has some.
      const lines = this.breakpointLines.value.map((wanted) =>
        this.#lineStarts.value.reduce(
          (best, { line }) => (line >= wanted && line < best ? line : best),
          Infinity,
        ),
      );
      // The lines of another text, or the addresses of a script that is being replaced, mean nothing.
      const starts =
        this.isEdited.value || this.workspace.board.task.value ? [] : this.#lineStarts.value;
      this.workspace.board.link.value?.fake?.setBreakpoints(
        starts.filter(({ line }) => lines.includes(line)).map(({ address }) => address),
      );
    });
  }

  /** Takes what the user has typed. A sketch of rules is the user's own from its first change. */
  type(text: string): void {
    const program = this.isSketch.value
      ? programIn(draftScript(text))
      : { kind: "script" as const, source: text };
    this.workspace.project.edit("type in the editor", { program }, { continues: true });
  }

  /** Where an address of the board's program is written, in the text that the editor would show. */
  placeOf(address: number, callStack?: readonly number[]): SourceRange | undefined {
    if (!this.isSketch.value) return this.onBoard.value && sourceAt(this.onBoard.value, address);
    return (
      this.sketchOnBoard.value &&
      sketchAt(this.sketchOnBoard.value, { programCounter: address, callStack })
    );
  }

  #hasFailed(): boolean {
    return this.workspace.live.activeErrors.value.some(isScriptError);
  }

  async rewind(): Promise<void> {
    await this.workspace.board.usb().resetScript();
    if (this.#hasFailed()) await this.workspace.live.clearErrors();
  }

  /** Goes on from a pause, or starts again after the end or an error. */
  async run(): Promise<void> {
    const { board, driving, live } = this.workspace;
    await driving.stop();
    const next = this.onBoard.value?.bytecode[live.script.value.programCounter ?? 0] ?? OP.QUIT;
    if (this.#hasFailed() || next === OP.QUIT) await this.rewind();
    await board.usb().resumeScript();
  }

  /** One instruction of a script, or one line of a sketch. */
  async step(): Promise<void> {
    const { board, driving } = this.workspace;
    const usb = board.usb();
    if (!this.isSketch.value) {
      await driving.stop();
      return await usb.stepScript();
    }
    await usb.stopScript();
    await driving.drive({ kind: "step", label: "Running one line" }, async (signal) => {
      const starts = new Set(this.#lineStarts.value.map(({ address }) => address));
      const deadline = usb.clock.now() + LONGEST_STEP_MS;
      let before = (await usb.getStatus()).script.programCounter;
      while (usb.clock.now() < deadline && this.onBoard.value?.bytecode[before] !== OP.QUIT) {
        await usb.stepScript({ signal });
        await usb.sleep(1, { signal });
        const { programCounter } = (await usb.getStatus()).script;
        if (this.#hasFailed() || (programCounter !== before && starts.has(programCounter))) return;
        before = programCounter;
      }
    });
  }
}

export const useDebugger = (): Debugger => useWorkspace().part(Debugger);
