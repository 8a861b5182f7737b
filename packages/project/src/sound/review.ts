// What is wrong with a project's sound, or worth knowing about it.
import { MODELS } from "@maestro-servo/core";
import { isServo } from "@maestro-servo/core/settings";
import { hearsBaudRate, type SerialModule } from "@maestro-servo/show/internal";
import type { SketchResult } from "@maestro-servo/sketch/source";
import { error, warning } from "../diagnostics.ts";
import { movedBy, sequenceNamed } from "../rules/prop.ts";
import { inputOf, ofKind, playedBy, servoOf } from "../rules/rules.ts";
import type { Rule } from "../rules/types.ts";
import type { Project, ProjectDiagnostic } from "../types.ts";
import { channelName, quoted } from "../words.ts";
import { pinsFor } from "./choose.ts";
import { serialSpec, soundOf, starterOf, triggerChannels, triggerPins } from "./modules.ts";

type Found = Generator<ProjectDiagnostic>;

function* aboutSerial(project: Project, spec: SerialModule, rules: readonly Rule[]): Found {
  const { settings } = project;
  const { name, family } = MODELS[settings.model];
  if (family === "micro") {
    yield error(
      "sound-needs-mini",
      `The ${name} cannot send commands to the ${spec.title}. Use a sound module's trigger pins, or a Mini Maestro.`,
      { label: "Use trigger pins", project: { soundModule: pinsFor(project) } },
    );
    return;
  }
  const hosts = ofKind(rules, "host");
  if (hosts.some(({ from }) => from === "computer"))
    yield warning(
      "sound-takes-serial-port",
      `The ${spec.title} needs the board's UART mode, in which the USB serial ports take no commands. A computer can still ask over native USB, as maestroctl does.`,
    );
  if (hosts.some(({ from }) => from !== "computer") && !hearsBaudRate(spec, settings.baudRate))
    yield warning(
      "sound-shares-baud-rate",
      `RX and TX share one baud rate, and the ${spec.title} needs ${spec.baudRate}. Change the Arduino from ${settings.baudRate} to ${spec.baudRate} baud.`,
      {
        label: `The Arduino now uses ${spec.baudRate} baud`,
        project: { settings: { ...settings, baudRate: spec.baudRate } },
      },
    );
}

function* aboutPin(
  project: Project,
  sound: string,
  pin: number,
  rules: readonly Rule[],
  played: readonly string[],
): Found {
  const { settings, shows, soundModule } = project;
  const own = settings.channels[pin];
  if (!own) {
    const message = `${quoted(sound)} is to start on channel ${pin}, which the ${MODELS[settings.model].name} does not have.`;
    yield error("bad-channel", message);
    return;
  }
  const about = `${quoted(sound)} starts on ${channelName(settings, pin)}`;
  const taken = (use: string): ProjectDiagnostic =>
    error("sound-pin-taken", `${about}, which ${use}. Give the sound a free channel.`);
  const [first = sound] = triggerPins(soundModule).find(([, other]) => other === pin) ?? [];
  const user = rules.findIndex((rule) => inputOf(rule) === pin || servoOf(rule) === pin);
  if (first !== sound) yield taken(`also starts ${quoted(first)}`);
  else if (user >= 0) yield taken(`rule ${user + 1} also uses`);
  for (const name of new Set(played)) {
    const tracks = shows.find((show) => show.name === name)?.tracks ?? [];
    const track = tracks.find(({ channel }) => channel === pin);
    // A frame has a target for every channel, so a sequence sets an output without meaning to.
    const isMoved =
      sequenceNamed(name, project) && isServo(own) && movedBy(name, project).includes(pin);
    if (track?.type === "servo") yield taken(`is a servo in ${quoted(name)}`);
    else if (track || isMoved)
      yield warning(
        "sound-pin-shared",
        `${about}, so ${quoted(name)} now leaves that channel alone.`,
      );
  }
}

function* aboutShows(project: Project, played: readonly string[]): Found {
  const spec = serialSpec(project.soundModule);
  for (const name of new Set(played)) {
    const sound = soundOf(name, project);
    if (sound === undefined) continue;
    const starter = starterOf(sound, project);
    const silent = `${quoted(name)} will play without its sound, since`;
    if (starter === undefined)
      yield spec
        ? warning("sound-missing", `${silent} the project lacks the file ${quoted(sound)}. Add it.`)
        : warning("sound-has-no-pin", `${silent} ${quoted(sound)} has no trigger pin.`, {
            label: "Choose a free channel",
            project: { soundModule: pinsFor(project) },
          });
    else if (spec && starter > spec.card.maxTrack)
      yield error(
        "sound-track",
        `${quoted(name)} needs track ${starter}, which the ${spec.title} cannot start.`,
      );
  }
}

/** The errors and warnings of the sound module, beside some rules. A sketch gives only `played`. */
export function reviewSound(
  project: Project,
  rules: readonly Rule[],
  played: readonly string[] = rules.flatMap(playedBy),
): ProjectDiagnostic[] {
  const { soundModule } = project;
  if (!soundModule) return [];
  const spec = serialSpec(soundModule);
  return [
    ...(spec ? aboutSerial(project, spec, rules) : []),
    ...triggerPins(soundModule).flatMap(([sound, pin]) => [
      ...aboutPin(project, sound, pin, rules, played),
    ]),
    ...aboutShows(project, played),
  ];
}

/** A sketch's own code has to agree with the project's module. */
export function reviewSketchSound(project: Project, sketch: SketchResult): ProjectDiagnostic[] {
  const { soundModule, settings } = project;
  if (!soundModule || sketch.script === undefined) return [];
  const { kind } = soundModule;
  if (sketch.soundModule && sketch.soundModule !== kind) {
    const message = `The sketch commands a "${sketch.soundModule}" sound module, but the project's is "${kind}".`;
    const fix = { soundModule: { kind: sketch.soundModule } };
    return [error("sound-module-differs", message, { label: "Use the sketch's", project: fix })];
  }
  const pins = triggerChannels(soundModule);
  const misused = sketch.channels.find(
    ({ channel, mode }) => mode === "servo" && pins.includes(channel),
  );
  if (misused) {
    const message = `The sketch moves a servo on ${channelName(settings, misused.channel)}, which is a trigger pin.`;
    return [error("sound-pin-taken", message)];
  }
  return [];
}
