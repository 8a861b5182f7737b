import { SERIAL_TIMEOUT_STEP_MS } from "../generated/constants.ts";
import { CHANNEL_MODES, HOME_MODES, SERIAL_MODES } from "../generated/enums.ts";
import { MODELS, type ModelInfo } from "../generated/models.ts";
import {
  BOOLEAN,
  ElementReader,
  oneOf,
  same,
  TEXT,
  unsigned,
  type ValueType,
} from "./element-reader.ts";
import { defaultChannel, defaultSettings } from "./model.ts";
import type { ChannelSettings, Frame, Sequence, Settings, SettingsWarning } from "./types.ts";
import { XmlFile } from "./xml.ts";

const U8 = /* @__PURE__ */ unsigned(8);
const U16 = /* @__PURE__ */ unsigned(16);
const U32 = /* @__PURE__ */ unsigned(32);

function readChannel(channel: ElementReader, defaults: ChannelSettings): ChannelSettings {
  const number = (name: "min" | "max" | "home" | "speed" | "neutral" | "range"): number =>
    channel.attribute(name, U16, defaults[name]);
  return channel.done({
    name: channel.attribute("name", TEXT, ""),
    mode: channel.attribute("mode", oneOf(CHANNEL_MODES), defaults.mode),
    min: number("min"),
    max: number("max"),
    homeMode: channel.attribute("homemode", oneOf(HOME_MODES), defaults.homeMode),
    home: number("home"),
    speed: number("speed"),
    acceleration: channel.attribute("acceleration", U8, defaults.acceleration),
    neutral: number("neutral"),
    range: number("range"),
  });
}

/** A frame's text is its targets; in the newer format, `s` and speeds and `a` and accelerations follow. */
function readFrame(element: ElementReader, index: number, channels: number): Frame {
  const frame: Frame = {
    name: element.attribute("name", TEXT, `Frame ${index + 1}`),
    durationMs: element.attribute("duration", U16, 0),
    targets: [],
  };
  let list = frame.targets;
  for (const word of element.text().match(/\S+/g) ?? []) {
    if (same(word, "s") && !frame.speeds) list = frame.speeds = [];
    else if (same(word, "a") && !frame.accelerations) list = frame.accelerations = [];
    else
      list.push(
        element.value("Each value in a frame", word, list === frame.accelerations ? U8 : U16),
      );
  }
  for (const values of [frame.targets, frame.speeds, frame.accelerations]) {
    if (!values || values.length === channels) continue;
    element.warn(
      "frame-length",
      `The frame has ${values.length} values for ${channels} channels. Missing ones are 0.`,
    );
    while (values.length < channels) values.push(0);
  }
  return element.done(frame);
}

function readSequence(element: ElementReader, index: number, channels: number): Sequence {
  const useSpeedAndAcceleration = element.optionalAttribute("useSpeedAndAcceleration", BOOLEAN);
  return element.done({
    name: element.attribute("name", TEXT, `Sequence ${index + 1}`),
    frames: element.children("Frame").map((frame, index) => readFrame(frame, index, channels)),
    ...(useSpeedAndAcceleration === undefined ? {} : { useSpeedAndAcceleration }),
  });
}

function modelFor(count: number, root: ElementReader): ModelInfo {
  const model = Object.values(MODELS).find(({ channels }) => channels >= count) ?? MODELS.mini24;
  if (model.channels !== count)
    root.warn(
      "channel-count",
      `The file has ${count} channels, which no model has. It is read as for a ${model.name}.`,
    );
  return model;
}

/** Reads Pololu's settings file. Throws `invalid-file`, with the line, for one that is malformed. */
export function parseSettings(input: string | Uint8Array): {
  settings: Settings;
  warnings: SettingsWarning[];
} {
  const file = new XmlFile(input);
  const root = new ElementReader(file, file.root);
  if (!same(file.root.name, "UscSettings"))
    throw root.error(
      `This is not a Maestro settings file: it starts with <${file.root.name}>, not <UscSettings>.`,
    );
  const version = root.attribute("version", TEXT, "1");
  if (version.trim() !== "1")
    root.warn(
      "version",
      `The file's version is ${JSON.stringify(version)}. It is read as version 1.`,
    );

  const list = root.child("Channels");
  const fallback = defaultChannel();
  const channels = list?.children("Channel").map((channel) => readChannel(channel, fallback)) ?? [];
  const model = modelFor(channels.length, list ?? root);
  const defaults = defaultSettings(model.id);
  /** A file has only its own family's period attributes. */
  const timing = (family: string, name: string, type: ValueType<number>, value: number): number =>
    (family === model.family
      ? list?.attribute(name, type, value)
      : list?.optionalAttribute(name, type)) ?? value;
  const sequences = root.child("Sequences");
  const script = root.child("Script");
  if (!script)
    root.warn(
      "missing",
      "The file has no Script, so the board's own script is kept and does not run at start-up.",
    );

  const settings: Settings = {
    model: model.id,
    serialMode: root.element("SerialMode", oneOf(SERIAL_MODES), defaults.serialMode),
    baudRate: root.element("FixedBaudRate", U32, defaults.baudRate),
    serialTimeoutMs: root.element("SerialTimeout", U16, 0) * SERIAL_TIMEOUT_STEP_MS,
    crc: root.element("EnableCrc", BOOLEAN, defaults.crc),
    deviceNumber: root.element("SerialDeviceNumber", U8, defaults.deviceNumber),
    miniSscOffset: root.element("SerialMiniSscOffset", U8, defaults.miniSscOffset),
    neverSuspend: root.element("NeverSuspend", BOOLEAN, defaults.neverSuspend),
    servosAvailable: timing("micro", "ServosAvailable", U8, defaults.servosAvailable),
    servoSlot: timing("micro", "ServoPeriod", U8, defaults.servoSlot),
    period: timing("mini", "MiniMaestroServoPeriod", U32, defaults.period),
    periodMultiplier: timing("mini", "ServoMultiplier", U16, defaults.periodMultiplier),
    pullups: model.pullupChannels.length
      ? root.element("EnablePullups", BOOLEAN, defaults.pullups)
      : (root.optionalElement("EnablePullups", BOOLEAN) ?? defaults.pullups),
    channels,
    sequences:
      sequences
        ?.children("Sequence")
        .map((sequence, index) =>
          readSequence(sequence, index, Math.min(channels.length, model.channels)),
        ) ?? [],
    script: script?.text(),
    runScriptAtStartup: !(script?.attribute("ScriptDone", BOOLEAN, true) ?? true),
  };
  for (const element of [list, sequences, script, root]) element?.done(undefined);
  return { settings, warnings: file.warnings.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
}
