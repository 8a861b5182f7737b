import { MODELS } from "../generated/models.ts";
import { accelerationUnit, speedUnit, toUs } from "../protocol/units.ts";
import { count } from "../support/format.ts";
import { channelLabel, periodMs, timingOf } from "./model.ts";
import type { ChannelSettings, Sequence, Settings } from "./types.ts";

/** One difference, in words and real units. */
export interface SettingsChange {
  /** Such as `Serial mode` or `Channel 3 (jaw) max`. */
  label: string;
  from: string;
  to: string;
  channel?: number;
}

/** What to compare, and how to show it. */
type Row = [label: string, value: unknown, shown: string];

const onOff = (on: boolean): string => (on ? "on" : "off");
const micros = (quarters: number): string => `${toUs(quarters)} µs`;
const short = (value: number): number => Number(value.toFixed(3));
const plain = (label: string, shown: string | number): Row => [label, shown, String(shown)];

function boardRows(settings: Settings): Row[] {
  const { family, pullupChannels } = MODELS[settings.model];
  return [
    plain("Model", MODELS[settings.model].name),
    plain("Serial mode", settings.serialMode),
    plain("Baud rate", settings.baudRate),
    plain("Serial timeout", settings.serialTimeoutMs ? `${settings.serialTimeoutMs} ms` : "off"),
    plain("CRC", onOff(settings.crc)),
    plain("Device number", settings.deviceNumber),
    plain("Mini SSC offset", settings.miniSscOffset),
    plain("Never sleep", onOff(settings.neverSuspend)),
    ["Period", periodMs(settings), `${short(periodMs(settings))} ms`],
    family === "micro"
      ? plain("Servos available", settings.servosAvailable)
      : plain("Period multiplier", settings.periodMultiplier),
    ...(pullupChannels.length ? [plain("Pull-ups", onOff(settings.pullups))] : []),
    plain("Run script at start-up", onOff(settings.runScriptAtStartup)),
  ];
}

function channelRows(channel: ChannelSettings, settings: Settings): Row[] {
  const timing = timingOf(settings);
  const limit = (label: string, value: number, unit: number, symbol: string): Row => [
    label,
    value && `${value} ${unit}`,
    value ? `${short(value * unit)} ${symbol} (${value})` : "unlimited",
  ];
  return [
    plain("name", JSON.stringify(channel.name)),
    plain("mode", channel.mode),
    plain("min", micros(channel.min)),
    plain("max", micros(channel.max)),
    plain("home", channel.homeMode === "goto" ? micros(channel.home) : channel.homeMode),
    limit("speed", channel.speed, speedUnit(timing), "µs/s"),
    limit("acceleration", channel.acceleration, accelerationUnit(timing), "µs/s²"),
    plain("8-bit neutral", micros(channel.neutral)),
    plain("8-bit range", micros(channel.range)),
  ];
}

function sequenceRow({ name, frames, useSpeedAndAcceleration }: Sequence, index: number): Row {
  const content = frames.map(({ name, durationMs, targets, speeds, accelerations }) => [
    name,
    durationMs,
    targets,
    speeds,
    accelerations,
  ]);
  return [
    `Sequence ${index}`,
    JSON.stringify([name, useSpeedAndAcceleration, content]),
    `${JSON.stringify(name)}, ${count(frames.length, "frame")}`,
  ];
}

function scriptRow(script: string | undefined): Row {
  if (script === undefined) return ["Script", script, "unknown"];
  const text = script.replace(/\r\n?/g, "\n").trimEnd();
  return ["Script", text, text ? count(text.split("\n").length, "line") : "empty"];
}

function compare(before: Row[], after: Row[]): SettingsChange[] {
  const [old, now] = [before, after].map((rows) => new Map(rows.map((row) => [row[0], row]))) as [
    Map<string, Row>,
    Map<string, Row>,
  ];
  return [...new Set([...now.keys(), ...old.keys()])].flatMap((label) => {
    const [, oldValue, from = "none"] = old.get(label) ?? [];
    const [, newValue, to = "none"] = now.get(label) ?? [];
    return oldValue === newValue ? [] : { label, from, to: from === to ? `${to}, edited` : to };
  });
}

/**
 * What changes if `to` replaces `from`. To compare a file with a board, pass it through
 * `fitSettings` first, so that rounding does not show as a change.
 */
export function diffSettings(from: Settings, to: Settings): SettingsChange[] {
  const channels = to.channels.flatMap((channel, index) => {
    const old = from.channels[index];
    return compare(old ? channelRows(old, from) : [], channelRows(channel, to)).map((change) => ({
      ...change,
      label: `${channelLabel(index, channel)} ${change.label}`,
      channel: index,
    }));
  });
  return [
    ...compare(boardRows(from), boardRows(to)),
    ...channels,
    ...compare(from.sequences.map(sequenceRow), to.sequences.map(sequenceRow)),
    ...(to.script === undefined ? [] : compare([scriptRow(from.script)], [scriptRow(to.script)])),
  ];
}
