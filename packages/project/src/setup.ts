// The settings without which a board would not run the program by itself.
import { MODELS } from "@maestro-servo/core";
import { checkSetup } from "@maestro-servo/core/script";
import { isServo } from "@maestro-servo/core/settings";
import { missingModes } from "@maestro-servo/sketch/internal";
import type { SketchResult } from "@maestro-servo/sketch/source";
import type { Prop } from "./rules/prop.ts";
import { inputsOf, ofKind, playedBy, restingLevel } from "./rules/rules.ts";
import type { Rule } from "./rules/types.ts";
import { Setup } from "./setup-steps.ts";
import { setUpSound } from "./sound/setup.ts";

const STOPS_WAITING = "stops the board waiting for a microcontroller";

/** The outputs of the shows that rules play, unless a show also has a servo's track there. */
function showOutputs(rules: readonly Rule[], { shows }: Prop): number[] {
  const played = rules.flatMap(playedBy);
  const tracks = shows.filter(({ name }) => played.includes(name)).flatMap((show) => show.tracks);
  const servos = tracks.filter(({ type }) => type === "servo").map(({ channel }) => channel);
  return tracks.map(({ channel }) => channel).filter((channel) => !servos.includes(channel));
}

function setSerialMode(setup: Setup, rules: readonly Rule[]): void {
  const hosts = ofKind(rules, "host").map(({ from }) => from);
  const { serialMode, baudRate } = setup.settings;
  // This mode sends no pulses until a baud rate is detected. Any other may have been chosen for a reason.
  const isWaiting = serialMode === "uart-detect";
  if (hosts.includes("arduino") || (isWaiting && hosts.includes(undefined)))
    setup.set("serialMode", "uart-fixed", `listens for an Arduino on RX, at ${baudRate} baud`);
  else if (isWaiting) setup.set("serialMode", "dual-port", STOPS_WAITING);
}

export function setUpRules(rules: readonly Rule[], prop: Prop): Setup {
  const setup = new Setup(prop.settings);
  setUpSound(setup, prop.soundModule);
  if (rules.length === 0) return setup;
  for (const channel of inputsOf(rules)) setup.setMode(channel, "input");
  for (const channel of showOutputs(rules, prop)) {
    const settings = setup.settings.channels[channel];
    if (settings && isServo(settings)) setup.setMode(channel, "output");
  }
  const { pullupChannels } = MODELS[prop.settings.model];
  const wantsPullup = (rule: Rule): boolean =>
    "when" in rule && pullupChannels.includes(rule.when.channel) && restingLevel(rule.when) > 0;
  if (rules.some(wantsPullup))
    setup.set("pullups", true, "turns on the built-in pull-up resistors");
  setSerialMode(setup, rules);
  setup.set("serialTimeoutMs", 0, "turns off the serial timeout, which would stop the servos");
  setup.set("runScriptAtStartup", true, "starts the rules at every power-up");
  return setup;
}

/** A channel that the user has already made an input or an output stays one, and the compiler warns. */
export function setUpSketch(setup: Setup, sketch: SketchResult): void {
  for (const { channel, mode } of missingModes(sketch, setup.settings))
    setup.setMode(channel, mode);
  for (const { code } of checkSetup({ ...setup.settings, script: sketch.script })) {
    if (code === "no-pulses-until-baud") setup.set("serialMode", "dual-port", STOPS_WAITING);
    else setup.set("runScriptAtStartup", true, "starts the sketch at every power-up");
  }
}
