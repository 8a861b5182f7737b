import type { ApplyResult, Model } from "@maestro-servo/core";
import { checkStored, count } from "@maestro-servo/core/internal";
import {
  diffSettings,
  fitSettings,
  formatSettings,
  type SettingsChange,
} from "@maestro-servo/core/settings";
import { firmwareWarnings } from "@maestro-servo/sketch/internal";
import type { Command } from "commander";
import { readSettingsFile } from "../../files.ts";
import { progressBar } from "../../progress.ts";
import { checkAndShow, compileOrFail } from "../../scripts.ts";
import type { Session } from "../../session.ts";
import { checkStorable, type SettingsSource } from "../../storable.ts";
import { EXIT } from "../../terminal.ts";
import { pairs } from "../../values.ts";
import { describeSettingNames, parsePatch } from "./names.ts";

export const changeLines = (changes: readonly SettingsChange[]): string[] =>
  changes.map(({ label, from, to }) => `${label}: ${from} → ${to}`);

function fitFile(file: SettingsSource, model?: Model): ReturnType<typeof fitSettings> {
  checkStorable(file, model);
  return fitSettings(file.settings, { model });
}

function showApplied(
  session: Session,
  result: ApplyResult,
  changes: readonly SettingsChange[] = [],
): void {
  const { parametersChanged, scriptUploaded, restarted } = result;
  session.warn(result.warnings);
  const summary = restarted
    ? `Changed ${count(parametersChanged, "parameter")}${scriptUploaded ? ", uploaded the script" : ""} and restarted the board.`
    : "Nothing on the board had to change.";
  session.result({ ...result, changes }, [...changeLines(changes), summary]);
}

async function get(session: Session, path: string | undefined): Promise<void> {
  const settings = await session.settingsToSave();
  session.emit(path, formatSettings(settings), settings);
}

async function apply(
  session: Session,
  path: string,
  { trustCrc }: { trustCrc?: boolean },
): Promise<void> {
  const file = session.settingsFile(path);
  const { settings } = file;
  const board = await session.usb();
  checkStorable(file, board.model);
  if (settings.script !== undefined)
    compileOrFail(
      session,
      { name: `${path} (script)`, source: settings.script, settings },
      board.model,
    );
  session.warn(firmwareWarnings(settings.script, board.firmwareVersion));
  showApplied(
    session,
    await board.applySettings(settings, {
      trustScriptCrc: trustCrc,
      onProgress: progressBar(session),
      ...session.wait,
    }),
  );
}

async function diff(
  session: Session,
  path: string,
  other: string | undefined,
  { exitCode }: { exitCode?: boolean },
): Promise<void> {
  const file = session.settingsFile(other ?? path);
  const base = other
    ? fitFile(session.settingsFile(path)).settings
    : await session.settings(undefined);
  const fitted = fitFile(file, base.model);
  session.warn(fitted.warnings);
  const changes = diffSettings(base, fitted.settings);
  if (exitCode && changes.length > 0) session.exitStatus = EXIT.failure;
  session.result({ changes }, changes.length ? changeLines(changes) : "No differences.");
}

function check(session: Session, path: string): void {
  const file = readSettingsFile(path);
  const { settings, warnings: more } = fitFile(file, session.model);
  session.warn([...file.warnings, ...more]);
  const { program, diagnostics, bytesUsed, setup, complete } = checkAndShow(
    session,
    { name: `${path} (script)`, source: settings.script ?? "", settings },
    settings.model,
  );
  const warnings = [
    ...file.warnings,
    ...more,
    ...setup.map(({ code, message }) => ({ code, message })),
  ];
  if (!program) session.exitStatus = EXIT.failure;
  const contents = `${settings.model}, ${count(settings.sequences.length, "sequence")}, ${count(bytesUsed, "byte")} of script`;
  session.result(
    { valid: Boolean(program), warnings, diagnostics, complete, settings },
    program
      ? `It can be applied: ${contents}, ${count(warnings.length + diagnostics.length, "warning")}.`
      : "Its script does not compile.",
  );
}

async function set(session: Session, words: string[], flags: { channel?: string }): Promise<void> {
  const wanted = pairs(words, "settings and values");
  const board = await session.usb();
  const channel = flags.channel === undefined ? undefined : board.channel(flags.channel);
  const { before, after, ...result } = await board.editSettings(
    (current) => parsePatch(wanted, current, channel),
    session.wait,
  );
  // With nothing to change on the board, the store was all that there was to write.
  if (!result.restarted) checkStored(result);
  showApplied(session, result, diffSettings(before, after));
}

export function addSettingsCommands(program: Command, session: () => Session): void {
  const settings = program
    .command("settings")
    .description("read, change and compare the stored settings");
  settings
    .command("get")
    .description("save the board's settings file")
    .argument("[file]", "default: stdout")
    .option("-o, --output <file>")
    .action((path, { output }) => get(session(), path ?? output));
  settings
    .command("apply")
    .description("load a settings file and its script")
    .argument("<file>")
    .option("--trust-crc", "skip the script's upload if the board's CRC matches it")
    .action((path, flags) => apply(session(), path, flags));
  settings
    .command("diff")
    .description("show what applying a file would change")
    .argument("<file>")
    .argument("[other]", "compare two files, with no board")
    .option("--exit-code", "exit with 1 if they differ")
    .action((path, other, flags) => diff(session(), path, other, flags));
  settings
    .command("check")
    .description("check a file, with no board")
    .argument("<file>")
    .action((path) => check(session(), path));
  settings
    .command("reset")
    .description("restore the factory settings")
    .action(async () => {
      await (await session().usb()).factoryReset(session().wait);
      session().result(
        { reset: true },
        "The board has its factory settings, so it ignores its Command Port. To use that: maestroctl settings set serial-mode dual-port",
      );
    });
  settings
    .command("set")
    .description("change some settings, and leave the script alone")
    .argument("<setting-and-value...>", "one or more pairs, such as: serial-mode dual-port")
    .option("--channel <channel>", "the channel whose settings these are")
    .addHelpText("after", describeSettingNames)
    .action((words, flags) => set(session(), words, flags));
}
