import {
  accelerationUnit,
  errorFlags,
  type Maestro,
  MODELS,
  speedUnit,
  type UsbMaestro,
} from "@maestro-servo/core";
import { isServo, type Settings } from "@maestro-servo/core/settings";
import type { Command } from "commander";
import { errorLines, hexWord, liveView, pulseText, table } from "../display.ts";
import { untilInterrupted } from "../failure.ts";
import { allChannels, reading, readingText } from "../readings.ts";
import type { Session } from "../session.ts";
import { BYTE_ERROR_ADVICE, BYTE_ERRORS } from "./doctor/cures.ts";

const SCREEN_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 500;

interface Report {
  data: object;
  lines: string[];
}

const boardName = ({ model, serialNumber }: Maestro): string =>
  `${model ? MODELS[model].name : "Maestro"}${serialNumber ? ` #${serialNumber}` : ""}`;

/** Reading the errors over serial would clear them, so that is left to `errors`. */
async function serialReport(
  session: Session,
  maestro: Maestro,
  numbers: number[],
): Promise<Report> {
  const [positions, running] = await Promise.all([
    maestro.getPositions(numbers, session.wait),
    maestro.isScriptRunning(session.wait),
  ]);
  const channels = positions.map((position, channel) => reading(maestro, {}, channel, position));
  const state = running ? "running" : "stopped";
  return {
    data: {
      model: maestro.model,
      serialNumber: maestro.serialNumber,
      link: "serial",
      positions,
      channels,
      script: { state },
    },
    lines: [
      `${boardName(maestro)}, over serial`,
      ...table(channels.map((entry) => [entry.channel, entry.name, readingText(entry)])),
      `Script: ${state}`,
      "Errors: run `maestroctl errors`, which clears them.",
    ],
  };
}

async function usbReport(session: Session, board: UsbMaestro, settings: Settings): Promise<Report> {
  const status = await board.getStatus(session.wait);
  const channels = status.channels.map((entry, channel) => ({
    ...reading(board, settings.channels, channel, entry.position),
    ...entry,
  }));
  const limit = (value: number, unit: number): string | number =>
    value ? Number((value * unit).toFixed(1)) : "-";
  const rows = channels.map((entry) => [
    entry.channel,
    entry.name,
    readingText(entry),
    ...(isServo(settings.channels[entry.channel] ?? { mode: "servo" })
      ? [
          pulseText(entry.target),
          limit(entry.speed, speedUnit(board)),
          limit(entry.acceleration, accelerationUnit(board)),
        ]
      : []),
  ]);
  const { state, programCounter, stack, callStack } = status.script;
  const { model, serialNumber, firmwareVersion } = board;
  const notes =
    settings.serialMode === "uart-detect"
      ? [
          "In serial mode uart-detect there are no pulses until a baud rate is detected on RX, whatever the positions say. Run `maestroctl doctor`.",
        ]
      : [];
  return {
    data: {
      model,
      serialNumber,
      link: "usb",
      firmwareVersion,
      serialMode: settings.serialMode,
      ...status,
      positions: channels.map(({ position }) => position),
      channels,
      notes,
    },
    lines: [
      `${boardName(board)}, firmware ${firmwareVersion}, serial mode ${settings.serialMode}`,
      ...table([
        [
          "#",
          board.channelNames.some(Boolean) ? "name" : "",
          "position",
          "target",
          "µs/s",
          "µs/s²",
        ],
        ...rows,
      ]),
      `Script: ${state} at ${hexWord(programCounter)}, stack [${stack.join(" ")}], call depth ${callStack.length}`,
      `Errors: ${status.errors ? `${hexWord(status.errors)} ${status.errorFlags.join(", ")}` : "none"}`,
      ...(status.performanceFlags.length
        ? [`Missed deadlines: ${status.performanceFlags.join(", ")}`]
        : []),
      ...notes,
    ],
  };
}

async function status(session: Session, watch: boolean): Promise<void> {
  session.realTime = watch;
  const maestro = await session.fullestLink();
  const settings = await session.knownSettings(maestro);
  const numbers = allChannels(session, maestro);
  const report = (): Promise<Report> =>
    settings
      ? usbReport(session, maestro as UsbMaestro, settings)
      : serialReport(session, maestro, numbers);
  const draw = liveView(session.terminal);
  do {
    const { data, lines } = await report();
    if (watch && !session.options.json) draw(lines);
    else session.result(data, lines);
    if (watch)
      await maestro.sleep(
        session.terminal.screen() ? SCREEN_INTERVAL_MS : LOG_INTERVAL_MS,
        session.wait,
      );
  } while (watch);
}

async function list(session: Session): Promise<void> {
  const devices = await session.source.list();
  const rows = devices.map(({ serialNumber, model, commandPort, ttlPort, bootloaderPort }) => [
    serialNumber ?? "unknown",
    model,
    bootloaderPort ? `none: in its bootloader on ${bootloaderPort}` : (commandPort ?? "none"),
    ttlPort ?? "none",
  ]);
  session.result(
    devices,
    rows.length ? table([["Serial number", "Model", "Command Port", "TTL Port"], ...rows]) : [],
  );
  if (rows.length === 0) session.note("No Maestro was found.");
}

export function addStatusCommands(program: Command, session: () => Session): void {
  program
    .command("list")
    .description("list the attached boards and their ports")
    .action(() => list(session()));
  program
    .command("status")
    .description("show every channel, the script and the errors")
    .option("--watch", "keep it up to date until Ctrl-C")
    .action(({ watch }) =>
      watch ? untilInterrupted(status(session(), true)) : status(session(), false),
    );
  program
    .command("errors")
    .description("read and clear the errors")
    .action(async () => {
      const errors = await (await session().board()).getErrors(session().wait);
      const flags = errorFlags(errors);
      const advice = flags.some((flag) => BYTE_ERRORS.includes(flag)) ? [BYTE_ERROR_ADVICE] : [];
      session().result(
        { errors, errorFlags: flags },
        errors
          ? [`Errors ${hexWord(errors)}, now cleared:`, ...errorLines(flags), ...advice]
          : "No errors.",
      );
    });
}
