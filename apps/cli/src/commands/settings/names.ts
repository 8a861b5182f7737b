import { MODELS, us } from "@maestro-servo/core";
import { checkInteger, timingOf } from "@maestro-servo/core/internal";
import {
  MAX_BAUD_RATE,
  MIN_BAUD_RATE,
  PARAMETERS,
  toAcceleration,
  toSpeed,
} from "@maestro-servo/core/protocol";
import {
  CHANNEL_MODES,
  type ChannelSettings,
  SERIAL_MODES,
  type Settings,
  type SettingsPatch,
  withPeriod,
} from "@maestro-servo/core/settings";
import { table } from "../../display.ts";
import { usage } from "../../failure.ts";
import { parseDuration, parseLimit, parseNumber, parsePulse, parseSwitch } from "../../values.ts";

/** One name that `settings set` takes. */
interface Setting<Patch> {
  takes: string;
  /** `settings` has the changes so far, for a value whose unit depends on another. */
  read(text: string, settings: Settings, name: string): Patch;
  /** Default: every model has it. */
  isOn?(settings: Settings): boolean;
}

function choice<Name extends string>(
  name: string,
  text: string,
  options: Record<Name, { fileName: string }>,
): Name {
  const names = Object.keys(options) as Name[];
  const found = names.find((key) =>
    [key, options[key].fileName.toLowerCase()].includes(text.toLowerCase()),
  );
  if (!found) throw usage(`${name} must be one of ${names.join(", ")}, not "${text}".`);
  return found;
}

const isMicro = ({ model }: Settings): boolean => MODELS[model].family === "micro";
const milliseconds = (name: string, text: string): number =>
  /[a-z]/.test(text) ? parseDuration(name, text) : parseNumber(name, text);
/** A file's value may be replaced with a warning, as Pololu does. One that is typed is refused. */
const numeric = (
  key: keyof Settings,
  min: number,
  max: number,
  note = "",
): Setting<SettingsPatch> => ({
  takes: `${min} to ${max}${note}`,
  read(text, _, name) {
    const value = parseNumber(name, text);
    checkInteger(name, value, min, max);
    return { [key]: value };
  },
});
const toggle = (key: keyof Settings): Setting<SettingsPatch> => ({
  takes: "on or off",
  read: (text, _, name) => ({ [key]: parseSwitch(name, text) }),
});
const pulse = (key: keyof ChannelSettings): Setting<Partial<ChannelSettings>> => ({
  takes: "µs",
  read: (text, { model }) => ({ [key]: parsePulse(text, model) }),
});

function limit(
  key: keyof ChannelSettings,
  takes: string,
  toRaw: typeof toSpeed,
): Setting<Partial<ChannelSettings>> {
  return {
    takes: `${takes}; 0 is unlimited`,
    read: (text, settings, name) => ({
      [key]: toRaw(parseLimit(name, text), timingOf(settings)),
    }),
  };
}

function period(text: string, settings: Settings, name: string): SettingsPatch {
  const { period, servoSlot } = withPeriod(settings, milliseconds(name, text));
  return { period, servoSlot };
}

const BOARD: Record<string, Setting<SettingsPatch>> = {
  "serial-mode": {
    takes: Object.keys(SERIAL_MODES).join(", "),
    read: (text, _, name) => ({ serialMode: choice(name, text, SERIAL_MODES) }),
  },
  "baud-rate": numeric("baudRate", MIN_BAUD_RATE, MAX_BAUD_RATE, ", for uart-fixed"),
  "serial-timeout": {
    takes: "ms, in tens; 0 is off",
    read: (text, _, name) => ({ serialTimeoutMs: text === "off" ? 0 : milliseconds(name, text) }),
  },
  crc: toggle("crc"),
  "device-number": numeric("deviceNumber", 0, PARAMETERS.deviceNumber.max),
  "mini-ssc-offset": numeric("miniSscOffset", 0, PARAMETERS.miniSscOffset.max),
  "never-sleep": toggle("neverSuspend"),
  "run-at-startup": toggle("runScriptAtStartup"),
  "servos-available": {
    ...numeric("servosAvailable", 1, MODELS.micro6.channels, " (Micro)"),
    isOn: isMicro,
  },
  period: { takes: "ms", read: period },
  "period-multiplier": {
    ...numeric("periodMultiplier", 1, PARAMETERS.periodMultiplier.max + 1, " (Mini)"),
    isOn: (settings) => !isMicro(settings),
  },
  pullups: { ...toggle("pullups"), isOn: ({ model }) => MODELS[model].pullupChannels.length > 0 },
};

const CHANNEL: Record<string, Setting<Partial<ChannelSettings>>> = {
  name: { takes: "text", read: (name) => ({ name }) },
  mode: {
    takes: Object.keys(CHANNEL_MODES).join(", "),
    read: (text, _, name) => ({ mode: choice(name, text, CHANNEL_MODES) }),
  },
  min: pulse("min"),
  max: pulse("max"),
  home: {
    takes: "off, ignore or µs",
    read: (text, { model }) =>
      text === "off" || text === "ignore"
        ? { homeMode: text }
        : { homeMode: "goto", home: parsePulse(text, model) },
  },
  speed: limit("speed", "µs/s", toSpeed),
  acceleration: limit("acceleration", "µs/s²", toAcceleration),
  neutral: pulse("neutral"),
  range: { takes: "µs", read: (text, _, name) => ({ range: us(parseNumber(name, text)) }) },
};

export function describeSettingNames(): string {
  const list = (settings: Record<string, { takes: string }>): string =>
    table(Object.entries(settings).map(([name, { takes }]) => [` ${name}`, takes])).join("\n");
  return `\nSettings:\n${list(BOARD)}\n\nWith --channel:\n${list(CHANNEL)}`;
}

/** Turns pairs of a name and a value into changes. */
export function parsePatch(
  words: readonly [string, string][],
  current: Settings,
  channel: number | undefined,
): SettingsPatch {
  const board: SettingsPatch = {};
  const own: Partial<ChannelSettings> = {};
  for (const [name, text] of words) {
    const settings = { ...current, ...board } as Settings;
    const [forBoard, forChannel] = [
      Object.hasOwn(BOARD, name) && BOARD[name],
      Object.hasOwn(CHANNEL, name) && CHANNEL[name],
    ];
    if (forBoard && forBoard.isOn?.(current) === false)
      throw usage(`The ${MODELS[current.model].name} has no ${name} setting.`);
    if (forBoard) Object.assign(board, forBoard.read(text, settings, name));
    else if (!forChannel) throw usage(`There is no setting "${name}".\n${describeSettingNames()}`);
    else if (channel === undefined)
      throw usage(`${name} belongs to a channel. Say which with --channel.`);
    else Object.assign(own, forChannel.read(text, settings, name));
  }
  return channel === undefined ? board : { ...board, channels: { [channel]: own } };
}
