import { type Clock, MODELS, type Model, systemClock } from "@maestro-servo/core";
import { checkInteger } from "@maestro-servo/core/internal";
import type { Program } from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import { FakeMaestro } from "@maestro-servo/testing";
import { servePty, serveUsbip } from "@maestro-servo/testing/node";
import type { Command } from "commander";
import { liveView } from "../../display.ts";
import { parseInput } from "../../inputs.ts";
import { scriptSpeedOption } from "../../script-speed.ts";
import { buildOrFail, readSource } from "../../scripts.ts";
import type { Session } from "../../session.ts";
import { showsOption } from "../../sketches.ts";
import { checkStorable } from "../../storable.ts";
import { aborted } from "../../terminal.ts";
import { parseNumber, repeated } from "../../values.ts";
import { Commentary } from "./commentary.ts";
import { Keyboard } from "./keyboard.ts";
import { Levels } from "./levels.ts";
import { lineSettings } from "./line-settings.ts";
import { frame } from "./view.ts";

const FRAME_MS = 50;

interface Flags {
  link?: string;
  settings?: string;
  script?: string;
  shows?: string;
  factory?: boolean;
  input?: string[];
  usbip?: string | true;
}

/** Real time that stands still until `start`, so that the script does nothing before it is watched. */
function heldClock(): Clock & { start(): void } {
  let startMs: number | undefined;
  return {
    now: () => (startMs === undefined ? 0 : systemClock.now() - startMs),
    setTimer: systemClock.setTimer,
    start() {
      startMs = systemClock.now();
    },
  };
}

async function makeFake(
  session: Session,
  flags: Flags,
  model: Model,
  clock: Clock,
  settings?: Settings,
): Promise<{ fake: FakeMaestro; sketch: Program | undefined }> {
  const file = flags.script ? await readSource(session, flags.script, flags) : undefined;
  const running = settings && { ...settings, runScriptAtStartup: true };
  if (file && running) file.settings = running;
  const built = file && buildOrFail(session, file, model);
  const script = built?.program.source;
  // With no settings given, a sketch's channels get the modes that it uses them in.
  const modes = built?.sketch?.channels.map(({ channel, mode }) => [channel, { mode }]);
  const base =
    running && script ? running : (settings ?? (modes && { channels: Object.fromEntries(modes) }));

  const fake = new FakeMaestro({
    model,
    settings: { ...base, ...lineSettings(session) },
    script,
    factory: flags.factory,
    clock,
  });
  return { fake, sketch: built?.sketch && built.program };
}

function usbipPort(flag: string | true): number | undefined {
  if (flag === true) return undefined;
  const port = parseNumber("--usbip", flag);
  checkInteger("--usbip", port, 0, 0xffff);
  return port;
}

/** Takes input levels, and on a screen shows the board, until Ctrl-C. */
async function interact(
  session: Session,
  fake: FakeMaestro,
  levels: Levels,
  names: readonly string[],
  commentary: Commentary,
): Promise<void> {
  const { terminal, options } = session;
  // A trace would scroll the view away.
  const isLive = Boolean(terminal.screen()) && !options.json && !options.trace;
  let message = "";
  const keyboard = new Keyboard(terminal.stdin?.(), isLive, (line) => {
    const messages = levels.take(line);
    if (isLive) message = messages.join(" ");
    else for (const each of messages) session.note(each);
  });
  let view: { turn: number; draw: (lines: string[]) => void; shown: string } | undefined;
  const show = (): void => {
    const screen = terminal.screen();
    const { turn, typed } = keyboard;
    if (!screen || turn === undefined) return;
    if (view?.turn !== turn) view = { turn, draw: liveView(terminal), shown: "" };
    const lines = frame(fake, { names, message, typed, ...screen });
    if (lines.join("\n") !== view.shown) view.draw(lines);
    view.shown = lines.join("\n");
  };
  commentary.beforeMessage = () => {
    if (!view || view.turn !== keyboard.turn) return;
    view.draw([]);
    view.shown = "";
  };
  const timer = isLive ? setInterval(show, FRAME_MS) : undefined;
  try {
    await Promise.race([aborted(terminal.signal), keyboard.interrupted]);
  } finally {
    clearInterval(timer);
    commentary.beforeMessage = undefined;
    keyboard.close();
  }
}

async function simulate(session: Session, flags: Flags): Promise<void> {
  const given = flags.settings ? session.settingsFile(flags.settings) : undefined;
  if (given) checkStorable(given, session.model);
  const settings = given?.settings;
  const model = session.model ?? settings?.model ?? "mini24";
  const inputs = (flags.input ?? []).map((text) => parseInput(text, model));
  // A file in a UART mode is for a board that is driven through its RX and TX pins.
  const port = settings?.serialMode.startsWith("uart") ? "uart" : "command";
  const clock = heldClock();
  const { fake, sketch } = await makeFake(session, flags, model, clock, settings);
  const levels = new Levels(fake, settings);
  for (const warning of levels.start(inputs)) session.note(warning);

  const servers: { close(): Promise<void> }[] = [];
  let commentary: Commentary | undefined;
  try {
    const usb = flags.usbip ? await serveUsbip(fake, { port: usbipPort(flags.usbip) }) : undefined;
    if (usb) servers.push(usb);
    const pty = await servePty(fake, { link: flags.link, port });
    servers.push(pty);
    const usbip = usb && { host: "127.0.0.1", port: usb.port, busId: usb.busIds[0] };
    session.result({ model, path: pty.path, port, ...(usbip && { usbip }) }, pty.path);
    session.note(
      `A simulated ${MODELS[model].name} has its ${port === "uart" ? "UART" : "Command Port"} there. Ctrl-C stops it.`,
    );
    if (usbip)
      session.note(
        `To plug it in as a USB device: sudo modprobe vhci-hcd && sudo usbip --tcp-port ${usbip.port} attach -r ${usbip.host} -b ${usbip.busId}`,
      );
    commentary = new Commentary(session, fake, sketch);
    clock.start();
    await interact(
      session,
      fake,
      levels,
      settings?.channels.map(({ name }) => name) ?? [],
      commentary,
    );
  } finally {
    commentary?.close();
    await Promise.all(servers.map((server) => server.close()));
  }
}

export function addSimulate(program: Command, session: () => Session): void {
  program
    .command("simulate")
    .description(
      "put a fake --model (default: mini24) on a pty for any program, and explain wrong bytes",
    )
    .option("--link <path>", "also make a symbolic link to the pty")
    .option("--settings <file>", "start with these settings")
    .option("--script <file>", "run this script or sketch (.ts)")
    .addOption(showsOption())
    .addOption(scriptSpeedOption())
    .option("--factory", "start as shipped, ignoring the Command Port")
    .option(
      "--input <channel=level@time>",
      "drive an input, such as 5=high@2s or 0=512; may be repeated, typed or piped in",
      repeated,
    )
    .option("--usbip [port]", "also serve it over USB/IP, on 127.0.0.1 only (default port: 3240)")
    .action((flags) => simulate(session(), flags));
}
