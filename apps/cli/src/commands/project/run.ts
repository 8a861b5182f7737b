// `project run`: the prop on a fake board from power-up, with its buttons at rest.

import { connectUsb, errorFlags, MaestroError } from "@maestro-servo/core";
import { count, findChannel } from "@maestro-servo/core/internal";
import { INPUT_MAX } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { Project } from "@maestro-servo/project";
import {
  channelName,
  type Happening,
  ofKind,
  PRESS_MS,
  quoted,
  restingInputs,
  seconds,
  watchProject,
} from "@maestro-servo/project/internal";
import { FakeMaestro } from "@maestro-servo/testing";
import { usage } from "../../failure.ts";
import { checkDistinct } from "../../files.ts";
import { type InputChange, parseInput } from "../../inputs.ts";
import type { Session } from "../../session.ts";
import { EXIT } from "../../terminal.ts";
import { parseDuration, parseNumber } from "../../values.ts";
import { channelLines, sentLines } from "../script/run/report.ts";
import { type FakeRunFlags, runFake } from "../script/run/run-fake.ts";
import { buildProjectOrFail, type GoodBuild, openForModel, showDiagnostics } from "./build.ts";

/** A button that is down at power-up has not been pressed. */
const FIRST_PRESS = "1s";

export interface RunFlags extends FakeRunFlags {
  press?: string[];
  call?: string[];
}

/** Reads `WHAT@TIME`. */
function parseTimed(text: string, flag: string, otherwise: string): [string, number] {
  const [, what = text, time = otherwise] = /^(.*)@([^@]*)$/s.exec(text) ?? [];
  return [what, parseDuration(`The time of ${flag}`, time)];
}

function inputNamed(name: string, settings: Settings): number {
  const { channels, model } = settings;
  const names = channels.map((channel) => channel.name);
  const channel = findChannel(name, names, model);
  if (channels[channel]?.mode === "input") return channel;
  throw usage(`The project does not have ${channelName(settings, channel)} as an input.`);
}

function inputsOf(project: Project, settings: Settings, flags: RunFlags): InputChange[] {
  const resting = restingInputs(project);
  const given = (flags.input ?? []).map((text) => {
    const numbered = text.replace(/^.+(?==)/, (name) => String(inputNamed(name, settings)));
    return parseInput(numbered, settings.model);
  });
  const presses = (flags.press ?? []).flatMap((text) => {
    const [name, timeMs] = parseTimed(text, "--press", FIRST_PRESS);
    const channel = inputNamed(name, settings);
    const rest = resting.get(channel);
    if (rest === undefined)
      throw usage(`No rule says what a press is on channel ${channel}. Use --input for its level.`);
    return [
      { channel, level: INPUT_MAX - rest, timeMs },
      { channel, level: rest, timeMs: timeMs + PRESS_MS },
    ];
  });
  const atRest = Array.from(resting, ([channel, level]) => ({ channel, level, timeMs: 0 }));
  return [...atRest, ...given, ...presses];
}

/** The numbers that a host may ask for. A sketch's other subroutines are the compiler's helpers. */
function numbersOf({ program }: Project, { sketch, program: script }: GoodBuild): number[] {
  if (program.kind === "rules") return ofKind(program.rules, "host").map(({ number }) => number);
  if (!sketch) return [...(script?.subroutines.keys() ?? [])];
  return sketch.subroutines.flatMap(({ number, parameter }) => (parameter ? [] : number));
}

async function callsOf(
  session: Session,
  fake: FakeMaestro,
  numbers: readonly number[],
  texts: readonly string[] = [],
): Promise<Happening[]> {
  if (texts.length === 0) return [];
  const host = await session.track(connectUsb(fake.usbDevice()));
  return texts.map((text) => {
    const [what, timeMs] = parseTimed(text, "--call", "0");
    const number = parseNumber("--call", what);
    if (!numbers.includes(number))
      throw usage(
        `A host cannot ask for ${number}. The numbers are: ${numbers.join(", ") || "none"}.`,
      );
    return { timeMs, act: () => host.restartScriptAtSubroutine(number) };
  });
}

/** The report lists this many sounds. `--json` has them all. */
const SHOWN_SOUNDS = 20;

function soundLines(sounds: ReturnType<ReturnType<typeof watchProject>>["sounds"]): string[] {
  const lines = sounds.slice(0, SHOWN_SOUNDS).map(({ timeMs, name, track, stoppedMs }) => {
    const stopped = stoppedMs === undefined ? "" : `, stopped at ${seconds(stoppedMs)}`;
    return `Sound at ${seconds(timeMs)}: ${quoted(name)}${track ? ` (track ${track})` : ""}${stopped}`;
  });
  const more = sounds.length - lines.length;
  return more > 0 ? [...lines, `And ${count(more, "more sound")}.`] : lines;
}

export async function runProject(session: Session, path: string, flags: RunFlags): Promise<void> {
  const durationMs = parseDuration("--for", flags.for);
  const { project, used } = await openForModel(session, path);
  for (const output of [flags.csv, flags.svg]) checkDistinct(output, ...used);
  const built = await buildProjectOrFail(session, project);
  const { settings, program } = built;
  if (!program) throw new MaestroError("invalid-script", "The project has no script to run.");
  const build = { ...built, program };
  const inputs = inputsOf(project, settings, flags);

  const fake = new FakeMaestro({ settings });
  const diagnose = watchProject(fake, project, build);
  const happenings = await callsOf(session, fake, numbersOf(project, build), flags.call);
  const end = await runFake(session, fake, { settings, durationMs, inputs, happenings }, flags);

  const { found, ...outcome } = diagnose();
  showDiagnostics(session, project, build, found);
  const { errors, positions, pulses, redLed } = fake;
  const { running, stack } = fake.script;
  const diagnostics = [...build.diagnostics, ...found];
  const board = {
    running,
    errors,
    errorFlags: errorFlags(errors),
    stack,
    positions,
    pulses,
    redLed,
  };
  session.result({ ...board, ...end, ...outcome, diagnostics }, [
    `${end.interrupted ? "Interrupted after" : "After"} ${seconds(end.timeMs)}: ${outcome.message}`,
    ...channelLines(fake, settings),
    ...soundLines(outcome.sounds),
    // A sound module's packets are listed above, as sounds.
    ...(outcome.sounds.length > 0 ? [] : sentLines(outcome)),
  ]);
  if (end.interrupted) session.exitStatus = EXIT.interrupted;
  else if (outcome.failed) session.exitStatus = EXIT.failure;
}
