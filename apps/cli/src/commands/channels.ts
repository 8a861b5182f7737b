import {
  accelerationUnit,
  type Maestro,
  MaestroError,
  MODELS,
  speedUnit,
  startPwm,
  stopPwm,
  toUs,
} from "@maestro-servo/core";
import { MICRO_CHANNELS, OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { Command } from "commander";
import { pulseText, table } from "../display.ts";
import { usage } from "../failure.ts";
import type { Session } from "../session.ts";
import { EXIT } from "../terminal.ts";
import { pairs, parseLimit, parseNumber, parsePulse } from "../values.ts";

const LEVELS: Record<string, number> = { off: 0, low: 0, "0": 0, high: OUTPUT_HIGH };

export interface Reading {
  channel: number;
  name: string;
  /** Undefined over serial, which cannot ask. */
  mode: string | undefined;
  position: number;
  /** Undefined for an input or an output. */
  us: number | undefined;
}

export function reading(
  maestro: Maestro,
  settings: Settings | undefined,
  channel: number,
  position: number,
): Reading {
  const mode = settings?.channels[channel]?.mode;
  return {
    channel,
    name: maestro.channelNames[channel] ?? "",
    mode,
    position,
    us: mode === "input" || mode === "output" ? undefined : toUs(position),
  };
}

export function readingText({ mode, position }: Reading): string {
  if (mode === "input") return `input ${position}`;
  if (mode === "output") return position >= OUTPUT_HIGH ? "high" : "low";
  // With no mode known it may be an input, whose reading is the raw number.
  return mode || !position ? pulseText(position) : `${pulseText(position)} (${position})`;
}

/** Every channel, or where the model is unknown those that every model has. */
export function allChannels(session: Session, { model }: Maestro): number[] {
  if (!model)
    session.note(
      `The model is not known, so only the first ${MICRO_CHANNELS} channels are used. Give --model for more.`,
    );
  return [...Array(model ? MODELS[model].channels : MICRO_CHANNELS).keys()];
}

async function set(
  session: Session,
  words: string[],
  flags: { speed?: string; accel?: string; wait?: boolean },
): Promise<void> {
  const targetOf = (value: string, { model }: Pick<Maestro, "model">): number =>
    Object.hasOwn(LEVELS, value) ? (LEVELS[value] as number) : parsePulse(value, model);
  const wanted = pairs(words, "channels and pulse widths");
  for (const [, value] of wanted) targetOf(value, session);
  const limits = {
    usPerSecond: flags.speed === undefined ? undefined : parseLimit("--speed", flags.speed),
    usPerSecondSquared: flags.accel === undefined ? undefined : parseLimit("--accel", flags.accel),
    ...session.wait,
  };
  const maestro = await session.board();
  const moves = wanted.map(([channel, value]) => ({
    servo: maestro.servo(channel),
    target: targetOf(value, maestro),
  }));
  await Promise.all(moves.map(({ servo }) => servo.setLimits(limits)));
  const results = await Promise.all(
    moves.map(async ({ servo, target }) => {
      if (flags.wait && target)
        return {
          channel: servo.channel,
          target,
          ...(await servo.moveTo({ us: toUs(target) }, session.wait)),
        };
      await maestro.setTarget(servo.channel, target, session.wait);
      return { channel: servo.channel, target, us: toUs(target), reason: undefined };
    }),
  );
  const short = results.filter(({ reason }) => reason && reason !== "arrived");
  for (const { channel, us, reason } of short)
    session.note(
      `Channel ${channel} stopped at ${us} µs, short of its target: ${reason === "limit" ? "that is its stored limit" : `it was ${reason === "off" ? "turned off" : reason}`}.`,
    );
  if (short.length > 0) session.exitStatus = EXIT.failure;
  session.result(
    results,
    results.map(({ channel, us }) => `Channel ${channel}: ${us ? `${us} µs` : "off"}`),
  );
}

async function get(session: Session, names: string[]): Promise<void> {
  const maestro = await session.board();
  const channels = names.length
    ? names.map((name) => maestro.channel(name))
    : allChannels(session, maestro);
  const settings = await session.knownSettings(maestro);
  const positions = await maestro.getPositions(channels, session.wait);
  const readings = channels.map((channel, index) =>
    reading(maestro, settings, channel, positions[index] as number),
  );
  session.result(
    readings,
    table(readings.map((entry) => [entry.channel, entry.name, readingText(entry)])),
  );
}

const LIMITS = {
  speed: { key: "usPerSecond", symbol: "µs/s", unit: speedUnit },
  accel: { key: "usPerSecondSquared", symbol: "µs/s²", unit: accelerationUnit },
} as const;

async function limit(
  session: Session,
  kind: keyof typeof LIMITS,
  name: string,
  text: string,
): Promise<void> {
  const { key, symbol, unit } = LIMITS[kind];
  const value = parseLimit(kind, text);
  const maestro = await session.board();
  const servo = maestro.servo(name);
  const applied = (await servo.setLimits({ [key]: value, ...session.wait }))[key] as number;
  const raw = applied === Infinity ? 0 : Math.round(applied / unit(maestro));
  session.result(
    { channel: servo.channel, [key]: raw ? applied : undefined, raw },
    `Channel ${servo.channel}: ${raw ? `${Number(applied.toFixed(3))} ${symbol}` : "unlimited"}`,
  );
}

async function pwm(session: Session, frequency: string, share: string | undefined): Promise<void> {
  if (frequency === "off") {
    await stopPwm(await session.board(), session.wait);
    return session.result({ frequencyHz: 0, duty: 0 }, "PWM is off.");
  }
  const frequencyHz = parseNumber("The frequency", frequency.replace(/hz$/i, ""));
  const duty =
    parseNumber("The duty", share?.replace(/%$/, "") ?? "") / (share?.endsWith("%") ? 100 : 1);
  if (duty > 1)
    throw usage(`The duty must be from 0 to 1, or a percentage such as 25%, not ${share}.`);
  const maestro = await session.board();
  const channel = maestro.model && MODELS[maestro.model].pwmChannel;
  const mode = channel
    ? (await session.knownSettings(maestro))?.channels[channel]?.mode
    : undefined;
  if (mode && mode !== "output") {
    throw new MaestroError(
      "unsupported",
      `PWM needs channel ${channel} to be an output. Run: maestroctl settings set --channel ${channel} mode output`,
    );
  }
  const signal = await startPwm(maestro, { frequencyHz, duty }, session.wait);
  session.result(
    signal,
    `PWM: ${Number(signal.frequencyHz.toFixed(1))} Hz, ${Number((signal.duty * 100).toFixed(2))}% duty`,
  );
}

export function addChannelCommands(program: Command, session: () => Session): void {
  program
    .command("set")
    .description("set targets: a pulse width in µs, off, high or low")
    .argument("<channel-and-value...>", "one or more pairs, such as: 0 1500 jaw off")
    .option("--speed <µs/s>", "first set the speed limit")
    .option("--accel <µs/s²>", "first set the acceleration limit")
    .option("--wait", "wait until the servos stop, and fail if one falls short")
    .action((words, flags) => set(session(), words, flags));
  program
    .command("get")
    .description("read positions")
    .argument("[channels...]", "numbers or names (default: all)")
    .action((names) => get(session(), names));
  for (const kind of ["speed", "accel"] as const) {
    program
      .command(kind)
      .description(
        `limit a servo's ${kind === "speed" ? kind : "acceleration"}, in ${LIMITS[kind].symbol}`,
      )
      .argument("<channel>")
      .argument("<limit>", "0 is unlimited")
      .action((name, text) => limit(session(), kind, name, text));
  }
  program
    .command("pwm")
    .description("start or stop a Mini's PWM")
    .argument("<hz>", "the frequency, or off")
    .argument("[duty]", "such as 0.25 or 25%")
    .action((frequency, duty) => pwm(session(), frequency, duty));
  program
    .command("home")
    .description("send every channel home")
    .action(async () => {
      await (await session().board()).goHome(session().wait);
      session().result({ home: true }, "Every channel was sent home.");
    });
}
