import { SERIAL_TIMEOUT_STEP_MS } from "../generated/constants.ts";
import { CHANNEL_MODES, HOME_MODES, SERIAL_MODES } from "../generated/enums.ts";
import { MODELS } from "../generated/models.ts";
import { periodMs } from "./model.ts";
import type { ChannelSettings, Frame, Sequence, Settings } from "./types.ts";
import { checkShape } from "./validate.ts";
import { escapeAttribute, escapeText } from "./xml.ts";

/** Pololu's tools start every file with this line. */
const HEADER =
  "<!--Pololu Maestro servo controller settings file, http://www.pololu.com/catalog/product/1350-->";

type Attributes = Record<string, string | number | boolean | undefined>;

/** An element's lines. Its content is text, or the lines of its children. */
function element(name: string, attributes: Attributes, content: string | string[] = ""): string[] {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}="${escapeAttribute(String(value))}"`,
  );
  const tag = [name, ...pairs].join(" ");
  if (content.length === 0) return [`<${tag} />`];
  if (typeof content === "string") return [`<${tag}>${escapeText(content)}</${name}>`];
  return [`<${tag}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

function channelLines(channel: ChannelSettings, index: number): string[] {
  const { name, min, max, home, speed, acceleration, neutral, range } = channel;
  const mode = CHANNEL_MODES[channel.mode].fileName;
  const homemode = HOME_MODES[channel.homeMode].fileName;
  return [
    `<!--Channel ${index}-->`,
    ...element("Channel", {
      name,
      mode,
      min,
      max,
      homemode,
      home,
      speed,
      acceleration,
      neutral,
      range,
    }),
  ];
}

function frameLines({ name, durationMs, targets, speeds, accelerations }: Frame): string[] {
  const words = [
    ...targets,
    ...(speeds ? ["s", ...speeds] : []),
    ...(accelerations ? ["a", ...accelerations] : []),
  ];
  return element("Frame", { name, duration: durationMs }, words.join(" "));
}

function sequenceLines({ name, useSpeedAndAcceleration, frames }: Sequence): string[] {
  return element("Sequence", { name, useSpeedAndAcceleration }, frames.flatMap(frameLines));
}

/** Writes a settings file exactly as Pololu's tools do. A script that is not known is written empty. */
export function formatSettings(settings: Settings): string {
  checkShape(settings);
  const model = MODELS[settings.model];
  const values = {
    NeverSuspend: settings.neverSuspend,
    SerialMode: SERIAL_MODES[settings.serialMode].fileName,
    FixedBaudRate: settings.baudRate,
    SerialTimeout: settings.serialTimeoutMs / SERIAL_TIMEOUT_STEP_MS,
    EnableCrc: settings.crc,
    SerialDeviceNumber: settings.deviceNumber,
    SerialMiniSscOffset: settings.miniSscOffset,
    ...(model.pullupChannels.length ? { EnablePullups: settings.pullups } : {}),
  };
  const timing =
    model.family === "micro"
      ? { ServosAvailable: settings.servosAvailable, ServoPeriod: settings.servoSlot }
      : { MiniMaestroServoPeriod: settings.period, ServoMultiplier: settings.periodMultiplier };
  const body = [
    ...Object.entries(values).flatMap(([name, value]) => element(name, {}, String(value))),
    ...element("Channels", timing, [
      `<!--Period = ${periodMs(settings)} ms-->`,
      ...settings.channels.flatMap(channelLines),
    ]),
    ...element("Sequences", {}, settings.sequences.flatMap(sequenceLines)),
    ...element("Script", { ScriptDone: !settings.runScriptAtStartup }, settings.script),
  ];
  return [HEADER, ...element("UscSettings", { version: 1 }, body)].join("\n");
}
