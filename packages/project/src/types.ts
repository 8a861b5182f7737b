import type { Program, SourceRange } from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import type { SerialModuleKind, Show } from "@maestro-servo/show";
import type { MemoryUse, SketchResult } from "@maestro-servo/sketch/source";
import type { Rule } from "./rules/types.ts";

/** A sound file, which a show names. */
export interface ProjectSound {
  /** A file's name with no folder, such as `hello.mp3`. */
  name: string;
  bytes: Uint8Array;
  /** Its number on the sound module's card, from 1. It never changes by itself. */
  track: number;
}

/** A sound module that a Mini commands on its TX pin. */
export interface SerialSoundModule {
  kind: SerialModuleKind;
  /** How long after the sound is started the motion follows. */
  delayMs?: number | undefined;
  /** From 0 to 1. */
  volume?: number | undefined;
}

export type TriggerBoard = "audio-fx" | "mp3-trigger" | "wav-trigger";

/** Any sound module with trigger pins. */
export interface PinSoundModule {
  kind: "pins";
  /** Which module it is, if a known one. That decides its files' names and formats, and its wiring. */
  board?: TriggerBoard | undefined;
  /** The channel that starts each sound, by the sound's name. */
  channels: Readonly<Record<string, number>>;
  /** How long after the sound is started the motion follows. */
  delayMs?: number | undefined;
}

export type SoundModule = SerialSoundModule | PinSoundModule;

/** What the board does by itself. */
export type ProjectProgram =
  | { kind: "rules"; rules: readonly Rule[] }
  | { kind: "sketch"; source: string }
  /** A source that is undefined is not known: uploading leaves the board's script as it is. */
  | { kind: "script"; source: string | undefined };

/** A whole prop, as plain data. Treat it as immutable: every edit gives a new one. */
export interface Project {
  name: string;
  /**
   * Names, limits and sequences. Its model is the project's. Its `script` is empty, unless the
   * project came from a settings file whose script plays shows that the project lacks.
   */
  settings: Settings;
  shows: readonly Show[];
  sounds: readonly ProjectSound[];
  program: ProjectProgram;
  /** By a sequence's name, the channels that it sets. A sequence that is not listed sets them all. */
  drives: Readonly<Record<string, readonly number[]>>;
  soundModule?: SoundModule | undefined;
  /** The board's script speed, which shows are planned for. `maestroctl probe` measures it. */
  instructionsPerSecond?: number | undefined;
}

/** Something that the user should know, which does not stop the work. */
export interface ProjectWarning {
  code: string;
  message: string;
}

/** A change that would settle a diagnostic. Apply it as `{ ...project, ...fix.project }`. */
export interface ProjectFix {
  label: string;
  project: Partial<Project>;
}

/** One about a sketch or a script has its place in that source. */
export interface ProjectDiagnostic extends Partial<SourceRange> {
  severity: "error" | "warning";
  /** Stable. The message is not. */
  code: string;
  message: string;
  /** The index of the rule that it is about. */
  rule?: number;
  fix?: ProjectFix;
}

/** The most that the program can use of each memory. For a script, only the bytes are known. */
export interface ProjectMemory {
  bytes: MemoryUse;
  values?: MemoryUse;
  calls?: MemoryUse;
}

export interface ProjectBuild {
  /** All that the board is to hold, with the script. Undefined if there is an error. */
  settings: Settings | undefined;
  diagnostics: ProjectDiagnostic[];
  /** Known also when the program does not fit. */
  memory: ProjectMemory | undefined;
  /** The settings that building changed, each as the end of a sentence that starts "This also". */
  steps: string[];
  /** What the compiler made of the sketch, or of the sketch that was written from the rules. */
  sketch?: SketchResult | undefined;
  /** The compiled script. */
  program?: Program | undefined;
}
