import type { Model } from "@maestro-servo/core";
import type { Diagnostic, Program, SourceMapEntry, SourceRange } from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import type { SerialModuleKind, Show } from "@maestro-servo/show";

export interface SketchOptions {
  /** Default: that of `settings`, or `mini24`. */
  model?: Model | undefined;
  /** Gives channel names, sequences, the period, and the checks of modes and limits. */
  settings?: Settings | undefined;
  /** The shows that `play` can name. */
  shows?: readonly Show[] | undefined;
  /**
   * The board's script speed to plan shows for, which `maestroctl probe` measures. Default: 10,000,
   * with a `slow-board` warning for each show that would leave its tolerance at 3,000.
   */
  instructionsPerSecond?: number | undefined;
  /** With this, `play` starts a show's sound. `buildProject` makes it from a project's sound module. */
  sound?: SketchSound | undefined;
}

/** How a sketch starts the sounds of its shows. */
export interface SketchSound {
  /** A module on a Mini's TX pin, or any module with trigger pins. */
  kind: SerialModuleKind | "pins";
  /** By a show's name: its sound's track number, or the channel of its trigger pin. */
  starters: ReadonlyMap<string, number>;
  /** The wait for the module after power-up. */
  readyMs: number;
  /** How long after the sound is started the motion follows. */
  delayMs: number;
  /** How long a trigger pin stays low. */
  pulseMs: number;
  /** From 0 to 1, for a module on TX. */
  volume?: number | undefined;
}

/** An exported function, which a host starts by its number. */
export interface SketchSubroutine {
  /** As the sketch spells it. */
  name: string;
  number: number;
  /** The name of its parameter. A host must pass a value if there is one. */
  parameter: string | undefined;
}

/** A variable that has a place on the board's stack, and where it is declared. */
export interface SketchVariable extends SourceRange {
  name: string;
  type: "number" | "boolean";
  /** For a variable that holds strings: the string that each number on the board stands for. */
  strings?: (string | undefined)[];
  /** While the program counter is from `from` up to `to`, it is at `slot`, counted from the bottom. */
  places: { from: number; to: number; slot: number }[];
}

export interface MemoryUse {
  used: number;
  available: number;
}

/** The most that a sketch can ever use of each memory. */
export interface SketchMemory {
  bytes: MemoryUse;
  values: MemoryUse;
  calls: MemoryUse;
}

export interface SketchResult {
  /** Maestro script text, with the sketch in its comments. Undefined if there is an error. */
  script: string | undefined;
  /** What `compileScript` gives for `script`. Undefined if there is an error. */
  program: Program | undefined;
  /** Placed in the sketch, in source order. */
  diagnostics: Diagnostic[];
  /** The sketch's text, which every offset here refers to. */
  source: string;
  /** Where in the sketch each instruction comes from, in address order. Shared helpers have no entry. */
  sourceMap: SourceMapEntry[];
  subroutines: SketchSubroutine[];
  variables: SketchVariable[];
  /** The instructions at which the script stops, with the red LED on, rather than do something wrong. */
  faults: { address: number; message: string }[];
  /** The mode that each channel must have, for those that the sketch names. */
  channels: { channel: number; mode: "servo" | "input" | "output" }[];
  /** The kind of sound module that the sketch commands, if any. It decides the baud rate. */
  soundModule?: SerialModuleKind;
  /** Known also when the sketch does not fit. Undefined after any other error. */
  memory: SketchMemory | undefined;
}

/** A sketch as a script carries it. */
export interface EmbeddedSketch {
  source: string;
  /** The script's code was changed after the sketch was compiled, so compiling again loses that. */
  edited: boolean;
}

/** A name of the library, for an editor's completion. */
export interface LibraryEntry {
  name: string;
  /** The function whose result has this method. Undefined for a function. */
  of: "servo" | "input" | "output" | "soundModule" | undefined;
  signature: string;
  /** Whether a call must be awaited. */
  async: boolean;
  doc: string;
}
