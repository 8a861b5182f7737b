import {
  type Maestro,
  MODELS,
  memoryStore,
  startSubroutine,
  type UsbMaestro,
} from "@maestro-servo/core";
import { count, requireProgram } from "@maestro-servo/core/internal";
import { DEFAULT_PERIOD_MS, SCRIPT_STATES, uploadedCode } from "@maestro-servo/core/protocol";
import { formatListing } from "@maestro-servo/core/script";
import { formatSettings } from "@maestro-servo/core/settings";
import { firmwareWarnings } from "@maestro-servo/sketch/internal";
import { usbOrSerial } from "../boards/fallback.ts";
import { usage } from "../failure.ts";
import { parseFile, writeOutput, writeReadable } from "../files.ts";
import type { Session } from "../session.ts";
import { statusLines } from "./status.ts";

export interface Action {
  /** What follows the flag, if anything does. */
  takes?: string;
  help: string;
  /** Resolves with the lines that UscCmd prints. */
  run(session: Session, value: string): Promise<string[]>;
}

/** For actions that need neither the period nor any names, and so send only what UscCmd sends. */
const bare = (session: Session): Promise<UsbMaestro> =>
  session.usb({ periodMs: DEFAULT_PERIOD_MS, store: memoryStore() });

/** For actions that the Command Port can do too, where it is all that there is. */
const bareOrSerial = (session: Session): Promise<Maestro> =>
  usbOrSerial(
    () => bare(session),
    () => session.track(session.source.openSerial(session.options.device, session.serialOptions)),
  );

function numbers(text: string, counts: readonly number[]): number[] {
  const parts = text.split(",").map((part) => part.trim());
  if (
    !counts.includes(parts.length) ||
    !parts.every((part) => /^([-+]?\d+|0x[\da-f]+)$/i.test(part))
  ) {
    throw usage(
      `Expected ${counts.join(" or ")} whole numbers with a comma between, not "${text}".`,
    );
  }
  return parts.map(Number);
}

function simple(
  help: string,
  act: (board: UsbMaestro) => Promise<void>,
  ...lines: string[]
): Action {
  return {
    help,
    async run(session) {
      await act(await bare(session));
      return lines;
    },
  };
}

function channelAction(
  what: string,
  method: "setTarget" | "setSpeed" | "setAcceleration",
  unit: string,
): Action {
  return {
    takes: `NUM,${what.toUpperCase()}`,
    help: `set a channel's ${what}, ${unit}`,
    async run(session, text) {
      const [channel, value] = numbers(text, [2]) as [number, number];
      await (await bareOrSerial(session))[method](channel, value);
      return [`Setting ${what} of servo ${channel} to ${value}...`];
    },
  };
}

const stateLine = (state: keyof typeof SCRIPT_STATES): string =>
  `Setting script state to ${SCRIPT_STATES[state].code}...`;

export const ACTIONS: Record<string, Action> = {
  list: {
    help: "list the attached boards",
    async run(session) {
      const attached = await session.source.list();
      const devices = attached.filter(({ bootloaderPort }) => !bootloaderPort);
      // UscCmd leaves these out, so they are kept off stdout.
      for (const { model, bootloaderPort } of attached)
        if (bootloaderPort)
          session.note(`A ${MODELS[model].name} is in its bootloader, on ${bootloaderPort}.`);
      return [
        `${count(devices.length, "Maestro USB servo controller device")} found:`,
        ...devices.map(({ serialNumber }) => `#${serialNumber}`),
      ];
    },
  },
  configure: {
    takes: "FILE",
    help: "apply a settings file",
    async run(session, path) {
      const settings = await session.settings(path);
      const board = await session.usb();
      session.warn(firmwareWarnings(settings.script, board.firmwareVersion));
      session.warn((await board.applySettings(settings, session.wait)).warnings);
      return [];
    },
  },
  getconf: {
    takes: "FILE",
    help: "save the settings to a file",
    async run(session, path) {
      writeReadable(path, formatSettings(await session.settingsToSave()));
      return [];
    },
  },
  restoredefaults: simple(
    "restore the factory settings",
    (board) => board.factoryReset(),
    "Restoring default settings...",
  ),
  program: {
    takes: "FILE",
    help: "compile and upload a script, and write its listing to FILE.lst",
    async run(session, path) {
      const board = await session.usb();
      const program = parseFile(path, (bytes) => requireProgram(bytes, board.model));
      writeOutput(`${path}.lst`, formatListing(program));
      session.warn(firmwareWarnings(program.source, board.firmwareVersion));
      await board.uploadScript(program.source, session.wait);
      return [
        "Setting up subroutines...",
        `Loading ${uploadedCode(program).length} bytes...`,
        "Restarting...",
      ];
    },
  },
  status: {
    help: "show the board's state, and clear its errors",
    async run(session) {
      const board = await bare(session);
      const status = await board.getStatus();
      await board.clearErrors();
      return statusLines(status);
    },
  },
  bootloader: simple("start the bootloader", (board) => board.startBootloader()),
  stop: {
    help: "stop the script",
    async run(session) {
      await (await bareOrSerial(session)).stopScript();
      return [stateLine("stopped")];
    },
  },
  start: simple(
    "run the script from where it is",
    (board) => board.resumeScript(),
    stateLine("running"),
  ),
  restart: simple(
    "run the script from its top",
    (board) => board.startScript(),
    "Restarting script...",
  ),
  step: simple("run one instruction", (board) => board.stepScript(), stateLine("stepping")),
  sub: {
    takes: "NUM[,PARAMETER]",
    help: "start a subroutine; either number may be hex",
    async run(session, text) {
      const [subroutine, parameter] = numbers(text, [1, 2]) as [number, number?];
      await startSubroutine(await bareOrSerial(session), subroutine, { parameter });
      return [
        `Restarting at subroutine ${subroutine}${parameter === undefined ? "" : ` with parameter ${parameter}`}...`,
      ];
    },
  },
  servo: channelAction("target", "setTarget", "in quarter-µs"),
  speed: channelAction("speed", "setSpeed", "in the board's units"),
  accel: channelAction("acceleration", "setAcceleration", "from 0 to 255"),
};
