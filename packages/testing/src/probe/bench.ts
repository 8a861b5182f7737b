import { MODELS, type Status, type UsbMaestro } from "@maestro-servo/core";
import { isScriptError } from "@maestro-servo/core/internal";
import type { ProbeReport } from "./report.ts";

/** The time that a trial's script gets. The slowest takes half a second. */
const LIMIT_MS = 3000;
const POLL_MS = 10;

/** Each subroutine empties the stack itself, as it is only assumed that starting it does. */
const EMPTY_STACK = "begin depth while drop repeat";

export type Outcome = Status["script"] & Pick<Status, "errorFlags" | "channels">;

/** One assumption's experiment. */
export interface Trial {
  /** What to run. It ends with `quit`, and must hold no word that sets a target. */
  script?: string;
  minisOnly?: boolean;
  /** What `measure` gives if the board does as the fake does. */
  assumed: string;
  /**
   * Says what the board does, and may record a figure for the report. By default: what the script
   * leaves on the stack, or its error.
   */
  measure?: (bench: Bench, figures: Pick<ProbeReport, "instructionsPerSecond">) => Promise<string>;
}

export const suits = ({ minisOnly }: Trial, { model }: Pick<UsbMaestro, "model">): boolean =>
  !minisOnly || MODELS[model].family === "mini";

/** One script for all the trials, since flash wears. Subroutine 0 only quits, and n + 1 is trial n. */
export function trialScript(trials: readonly Trial[]): string {
  const subroutines = trials.map(
    ({ script = "" }, index) => `sub trial_${index} ${script && EMPTY_STACK} ${script} quit`,
  );
  return [
    "# Left by the probe. It moves nothing.",
    "quit",
    "sub nothing quit",
    ...subroutines,
    "sub stop_here quit",
    "",
  ].join("\n");
}

export function outcomeText({ state, stack, errorFlags }: Outcome): string {
  const errors = errorFlags.filter(isScriptError);
  if (errors.length > 0) return `error ${errors.join(", ")}`;
  return state === "running" ? `still running after ${LIMIT_MS} ms` : stack.join(" ") || "nothing";
}

/** What a trial can do to a board that has `trialScript` on it. None of it sets a target. */
export class Bench {
  readonly board: Pick<
    UsbMaestro,
    "model" | "clock" | "stopScript" | "resumeScript" | "stepScript" | "restart"
  >;
  readonly #board: UsbMaestro;
  readonly #subroutine: number;
  readonly #wait: { signal: AbortSignal | undefined };

  constructor(board: UsbMaestro, trial: number, signal: AbortSignal | undefined) {
    this.board = this.#board = board;
    this.#subroutine = trial + 1;
    this.#wait = { signal };
  }

  /** Starts the trial's script. */
  async start(): Promise<void> {
    await this.#board.restartScriptAtSubroutine(this.#subroutine, this.#wait);
  }

  /** Starts a subroutine that does nothing but quit. */
  async startNothing(): Promise<void> {
    await this.#board.restartScriptAtSubroutine(0, this.#wait);
  }

  async sleep(ms: number): Promise<void> {
    await this.#board.sleep(ms, this.#wait);
  }

  async look(): Promise<Outcome> {
    const { script, errorFlags, channels } = await this.#board.getStatus(this.#wait);
    return { ...script, errorFlags, channels };
  }

  /** Waits for the script to stop, or for its time to run out. */
  async finish(limitMs = LIMIT_MS): Promise<Outcome> {
    const deadline = this.board.clock.now() + limitMs;
    while ((await this.look()).state === "running" && this.board.clock.now() < deadline)
      await this.sleep(POLL_MS);
    return await this.look();
  }

  async run(): Promise<Outcome> {
    await this.start();
    return await this.finish();
  }

  /** Stores channel 0's speed. This is the only setting that a trial may change. */
  async storeSpeed(speed: number, { restart }: { restart: boolean }): Promise<void> {
    await this.#board.updateSettings({ channels: { 0: { speed } } }, { restart });
  }
}
