// Tries the fake's assumptions on a board, and puts the board back. An app supplies the parts that
// differ between a terminal and a page, as a `ProbeHost`.

import { MaestroError, MODELS, type UsbMaestro } from "@maestro-servo/core";
import type { Settings } from "@maestro-servo/core/settings";
import { ASSUMPTIONS, type Assumption, REASONS } from "./assumptions.ts";
import { Bench, outcomeText, suits, type Trial, trialScript } from "./bench.ts";
import { borrow, giveBack, restoredNotice } from "./borrow.ts";
import type { ProbeReport } from "./report.ts";

/** A copy of the board's settings that outlasts the probe if the board cannot be put back. */
export interface ProbeBackup {
  /** A sentence that tells the user how to put the board back from this copy. */
  howToRestore: string;
  discard(): void | Promise<void>;
}

export interface ProbeHost {
  toolVersion: string;
  /** Whether the board is a fake. The report says so. */
  simulated: boolean;
  /** Stops the trials. The board is still put back. */
  signal?: AbortSignal | undefined;
  /** Shows the warning, and rejects unless the user agrees. Nothing has been changed yet. */
  confirm(warning: string): Promise<void>;
  backUp(settings: Settings): ProbeBackup | Promise<ProbeBackup>;
  /** Opens the board again, after a trial has reset it. This must ignore `signal`. */
  reopen(): Promise<UsbMaestro>;
  onProgress(progress: { done: number; total: number }): void;
  /** Called once if anything was found, even when the probe then fails. */
  onReport(report: ProbeReport): void;
  /** The board is put back. `notice` says what state it is in. */
  onRestored(notice: string): void;
}

type Tried = Assumption & { trial: Trial };

export const triedOn = (board: UsbMaestro): Tried[] =>
  ASSUMPTIONS.filter(
    (each): each is Tried => typeof each.trial !== "string" && suits(each.trial, board),
  );

export const scriptFor = (tried: readonly Tried[]): string =>
  trialScript(tried.map(({ trial }) => trial));

function warningFor({ script }: Settings): string {
  return [
    "The probe replaces the board's script and restarts the board. It sends no servo pulse: every servo goes limp and every output goes low, so support whatever they hold up. It also raises script errors, which light the red LED and drive the ERR pin.",
    "The board will ignore commands on RX until it is powered up again. Close any other program that drives it over USB.",
    script === undefined
      ? "warning: The board's script WILL BE LOST. Its source is not stored here, and a board cannot give it back. The settings are put back afterwards."
      : `The settings are put back afterwards, and so is ${script ? "the script that is stored here" : "an empty script, which is what the board reports"}. (One loaded since with Pololu's \`UscCmd --program\` leaves no trace, and would be lost.)`,
  ].join("\n");
}

function emptyReport(
  board: UsbMaestro,
  tried: readonly Assumption[],
  host: ProbeHost,
): ProbeReport {
  return {
    version: 1,
    toolVersion: host.toolVersion,
    model: board.model,
    firmwareVersion: board.firmwareVersion,
    simulated: host.simulated,
    complete: false,
    instructionsPerSecond: undefined,
    findings: [],
    untried: ASSUMPTIONS.filter((each) => !tried.includes(each)).map(
      ({ id, case: what, trial }) => ({
        id,
        case: what,
        reason: typeof trial === "string" ? REASONS[trial] : `not on a ${MODELS[board.model].name}`,
      }),
    ),
  };
}

/** Adds to `report` as it goes, since a trial that brings the board down is the finding that matters most. */
async function tryAll(
  board: UsbMaestro,
  tried: readonly Tried[],
  report: ProbeReport,
  host: ProbeHost,
): Promise<void> {
  const { signal } = host;
  for (const [index, { id, case: what, trial }] of tried.entries()) {
    const { assumed, measure = async (bench) => outcomeText(await bench.run()) } = trial;
    const script = trial.measure ? undefined : trial.script;
    const add = (found: string): void => {
      report.findings.push({ id, case: what, script, assumed, found, agrees: found === assumed });
    };
    try {
      await board.stopScript({ signal });
      await board.clearErrors({ signal });
      add(await measure(new Bench(board, index, signal), report));
    } catch (error) {
      if (error instanceof MaestroError && error.code !== "aborted")
        add(`failed: ${error.message}`);
      throw error;
    }
    host.onProgress({ done: index + 1, total: tried.length });
  }
  report.complete = true;
}

/** An abort does not cut this short. A board that has reset is opened again. */
async function putBack(
  board: UsbMaestro,
  own: Settings,
  backup: ProbeBackup,
  host: ProbeHost,
): Promise<void> {
  try {
    await giveBack(board, own).catch(async () => {
      await board.close();
      await giveBack(await host.reopen(), own);
    });
  } catch (cause) {
    if (!(cause instanceof MaestroError)) throw cause;
    throw new MaestroError(
      cause.code,
      `The board could not be put back as it was: ${cause.message} ${backup.howToRestore}`,
      { cause },
    );
  }
  await backup.discard();
  host.onRestored(restoredNotice(own));
}

/** Asks, runs every trial that is safe on this board, reports, and puts the board back. */
export async function probeBoard(board: UsbMaestro, host: ProbeHost): Promise<void> {
  const { signal } = host;
  const agreed = await board.readSettings({ signal });
  await host.confirm(warningFor(agreed));
  // The answer may have been long in coming.
  const own = await board.readSettings({ signal });
  if (own.script === undefined && agreed.script !== undefined)
    throw new MaestroError("busy", "Another program has just changed the script. Try again.");

  const tried = triedOn(board);
  const report = emptyReport(board, tried, host);
  const backup = await host.backUp(own);
  let isBorrowed = true;
  try {
    await borrow(board, own, scriptFor(tried)).catch((error) => {
      // These come before anything is written.
      isBorrowed = error.code !== "busy" && error.code !== "invalid-settings";
      throw error;
    });
    await tryAll(board, tried, report, host);
  } finally {
    if (report.findings.length > 0) host.onReport(report);
    if (isBorrowed) await putBack(board, own, backup, host);
    else await backup.discard();
  }
}
