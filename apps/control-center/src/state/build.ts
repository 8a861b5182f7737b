// Builds the open project in the background after each edit, and compares it with the board.
import type { Project, ProjectBuild, ProjectDiagnostic } from "@maestro-servo/project";
import { findBlock, hasPlainCopy } from "@maestro-servo/project/internal";
import { draftScript } from "@maestro-servo/sketch/internal";
import { computed, effect, signal } from "@preact/signals";
import { isSame } from "../storage/merge.ts";
import { mergeSettings } from "../storage/merge-settings.ts";
import type { Board } from "./board.ts";
import { quickChanges } from "./changes.ts";
import type { Host } from "./host.ts";
import { type OpenProject, partsOf } from "./project.ts";

/** What this file uses of the workspace. */
interface Needs {
  host: Host;
  board: Board;
  project: OpenProject;
}

const PAUSE_MS = 250;
/** Stands for the script of rules that have not been built yet. */
const UNBUILT = "# The rules are being built.";

interface Finished {
  id: string | undefined;
  project: Project;
  result: ProjectBuild;
}

/** A diagnostic, with its rule or line. */
export function describeDiagnostic(
  { rule, line, message }: ProjectDiagnostic,
  { program }: Project,
): string {
  if (rule !== undefined) return `Rule ${rule + 1}: ${message}`;
  if (line === undefined || program.kind === "rules") return message;
  return `Line ${line}${program.kind === "sketch" ? " of the sketch" : ""}: ${message}`;
}

/** A script with no copy of the sequences goes to the board as it is. */
function needsBuilding({ program, settings }: Project): boolean {
  if (program.kind !== "script") return true;
  const source = program.source ?? "";
  return findBlock(source) !== undefined || hasPlainCopy(source, settings);
}

/** Copying the sounds to the worker after each edit would be slow, and a build does not read them. */
export const withoutSoundBytes = (project: Project): Project => ({
  ...project,
  sounds: project.sounds.map((sound) => ({ ...sound, bytes: new Uint8Array() })),
});

export class Build {
  readonly #workspace: Needs;
  readonly #finished = signal<Finished | undefined>(undefined);
  #queue: Promise<unknown> = Promise.resolve();

  readonly #last = computed(() =>
    this.#finished.value?.id === this.#workspace.project.id.value
      ? this.#finished.value
      : undefined,
  );
  /** The latest build of this project. It is of an older version unless `isCurrent`. */
  readonly result = computed(() => this.#last.value?.result);
  readonly isCurrent = computed(
    () => this.#last.value?.project === this.#workspace.project.current.value,
  );

  /** The latest build, if the program has not changed since. */
  readonly #ofProgram = computed(() =>
    isSame(this.#last.value?.project.program, this.#workspace.project.program.value)
      ? this.result.value
      : undefined,
  );

  /** The first thing that keeps the program from being built. */
  readonly error = computed(() => {
    const error = this.#ofProgram.value?.diagnostics.find(({ severity }) => severity === "error");
    return error && describeDiagnostic(error, this.#workspace.project.current.value);
  });

  /** Why the script may not do what the sequences and shows say, if it may not. */
  readonly whyStale = computed(() => {
    const project = this.#workspace.project.current.value;
    if (project.program.kind !== "script" && this.error.value)
      return `The script is not being kept up to date. ${this.error.value}`;
    const diagnostics = needsBuilding(project) ? this.#ofProgram.value?.diagnostics : undefined;
    return diagnostics?.find(({ code }) => code === "script-not-current")?.message;
  });

  readonly #programOnBoard = computed(() => partsOf(this.#workspace.board.applied.value).program);

  /** The script that an upload would send. Undefined leaves the board's own. */
  readonly script = computed((): string | undefined => {
    const { project, board } = this.#workspace;
    const program = project.program.value;
    const build = needsBuilding(project.current.value) ? this.#ofProgram.value : undefined;
    if (build?.settings) return build.settings.script;
    if (program.kind === "script") return program.source;
    // Until the first build is done, a program that the board has is taken to be up to date.
    if (!build && isSame(this.#programOnBoard.value, program)) return board.applied.value.script;
    return program.kind === "sketch" ? draftScript(program.source) : UNBUILT;
  });

  /** What an upload would send. Until a build is current, the last one's set-up stands in. */
  readonly wanted = computed(() => {
    const { project } = this.#workspace;
    const last = needsBuilding(project.current.value) ? this.#last.value : undefined;
    const built = last?.result.settings;
    const own = project.settings.value;
    const settings =
      built && (this.isCurrent.value ? built : mergeSettings(last.project.settings, own, built));
    return project.fit({ ...(settings ?? own), script: this.script.value });
  });

  /** What Apply would change. */
  readonly changes = computed(() =>
    quickChanges(this.#workspace.board.applied.value, this.wanted.value.settings),
  );

  constructor(workspace: Needs) {
    this.#workspace = workspace;
    effect(() => {
      if (!workspace.project.id.value || !needsBuilding(workspace.project.current.value)) return;
      const timer = setTimeout(() => this.refresh(), this.#last.peek() ? PAUSE_MS : 0);
      return () => clearTimeout(timer);
    });
  }

  /** Resolves when `result` is current. A failure of the worker is among its diagnostics. */
  refresh(): Promise<ProjectBuild> {
    const refreshing = this.#queue.then(async () => {
      while (!this.isCurrent.peek()) await this.#buildOnce();
      return this.result.peek() as ProjectBuild;
    });
    this.#queue = refreshing;
    return refreshing;
  }

  async #buildOnce(): Promise<void> {
    const { project: open, host } = this.#workspace;
    const [id, project] = [open.id.peek(), open.current.peek()];
    const result = await host.inBackground("buildProject", withoutSoundBytes(project)).catch(
      ({ message }): ProjectBuild => ({
        settings: undefined,
        diagnostics: [{ severity: "error", code: "not-built", message }],
        memory: undefined,
        steps: [],
      }),
    );
    this.#finished.value = { id, project, result };
    if (project !== open.current.peek() || project.program.kind !== "script") return;
    // The editor shows the script with its copy of the sequences renewed, as the board will have it.
    const { program } =
      result.settings && needsBuilding(project) ? partsOf(result.settings) : project;
    if (program.kind !== "script" || isSame(program, project.program)) return;
    open.kept.amend({ program });
    this.#finished.value = { id, project: open.current.peek(), result };
  }
}
