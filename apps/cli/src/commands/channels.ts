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
import { MICRO_CHANNELS, OUTPUT_HIGH, toAcceleration, toSpeed } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { Command } from "commander";
import { pulseText, table } from "../display.ts";
import { usage } from "../failure.ts";
import type { Session } from "../session.ts";
import { parseLimit, parseNumber } from "../values.ts";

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

export function readingText({ mode, position }: Pick<Reading, "mode" | "position">): string {
  if (mode === "input") return `input ${position}`;
  if (mode === "output") return position >= OUTPUT_HIGH ? "high" : "low";
  // With no mode known it may be an input, whose reading is the raw number.
  return mode || !position ? pulseText(position) : `${pulseText(position)} (${position})`;
}

/** A channel that the board lacks is a protocol error there, which sends every servo home. */
export function warnOfUnknownModel(
  session: Session,
  { model }: Maestro,
  highestChannel: number,
): void {
  if (!model && highestChannel >= MICRO_CHANNELS)
    session.note(
      `warning: If the board has no channel ${highestChannel}, this raises an error there. Give --model to have that checked.`,
    );
}

/** Every channel, or where the model is unknown those that every model has. */
export function allChannels(session: Session, { model }: Maestro): number[] {
  if (!model)
    session.note(
      `The model is not known, so only the first ${MICRO_CHANNELS} channels are used. Give --model for more.`,
    );
  return [...Array(model ? MODELS[model].channels : MICRO_CHANNELS).keys()];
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
  speed: { key: "usPerSecond", symbol: "µs/s", unit: speedUnit, toRaw: toSpeed },
  accel: {
    key: "usPerSecondSquared",
    symbol: "µs/s²",
    unit: accelerationUnit,
    toRaw: toAcceleration,
  },
} as const;

async function limit(
  session: Session,
  kind: keyof typeof LIMITS,
  name: string,
  text: string,
): Promise<void> {
  const { key, symbol, unit, toRaw } = LIMITS[kind];
  const value = parseLimit(kind, text);
  const maestro = await session.board();
  const servo = maestro.servo(name);
  await servo.setLimits({ [key]: value, ...session.wait });
  const raw = toRaw(value, maestro);
  const applied = raw * unit(maestro);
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
