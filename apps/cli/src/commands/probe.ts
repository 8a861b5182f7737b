import { rmSync } from "node:fs";
import { MaestroError } from "@maestro-servo/core";
import { probeBoard, probeReportLines } from "@maestro-servo/testing/internal";
import type { Command } from "commander";
import { readAsset } from "../assets.ts";
import { backUp } from "../backup.ts";
import { usage } from "../failure.ts";
import { progressBar } from "../progress.ts";
import type { Session } from "../session.ts";
import { agreesToGoOn } from "../terminal.ts";

async function askToGoOn({ terminal }: Session): Promise<void> {
  if (terminal.stdin && !terminal.stdin().isTTY)
    throw usage("There is no terminal to ask on, and nothing was changed. Add --yes to go on.");
  if (!(await agreesToGoOn(terminal)) && !terminal.signal.aborted)
    throw new MaestroError("io", "The probe was not confirmed, and nothing was changed.");
}

async function probe(session: Session, yes: boolean): Promise<void> {
  const { source, options } = session;
  const board = await session.usb();
  const progress = progressBar(session);
  await probeBoard(board, {
    toolVersion: JSON.parse(readAsset("package.json")).version,
    simulated: options.sim !== undefined,
    signal: session.terminal.signal,
    async confirm(warning) {
      session.note(warning);
      if (!yes) await askToGoOn(session);
    },
    backUp(settings) {
      const path = backUp(session, board, settings);
      session.note(`Meanwhile the settings are saved in ${path}`);
      return {
        howToRestore: `To put it back, run: maestroctl settings apply "${path}"`,
        discard: () => rmSync(path, { force: true }),
      };
    },
    reopen: () => session.track(source.openUsb(board.serialNumber, { timeoutMs: options.timeout })),
    onProgress: (count) => progress({ stage: "probing", ...count }),
    onReport: (report) => session.result(report, probeReportLines(report, "maestroctl")),
    onRestored: (notice) => session.note(notice),
  });
}

export function addProbe(program: Command, session: () => Session): void {
  program
    .command("probe")
    .description("measure a board's script speed and try the fake's assumptions, for a report")
    .option("--yes", "do not ask before replacing the script")
    .action(({ yes }) => probe(session(), yes === true));
}
