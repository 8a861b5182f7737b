// Checks of the parts of a project that have no reader of their own. Each gives the fault, if any.
import { isRecord, SCRIPT_SPEED } from "@maestro-servo/core/internal";
import { isSerialModuleKind, SERIAL_MODULES } from "@maestro-servo/show/internal";
import { isShallow } from "./json.ts";
import { isWhole, MAX_CHANNEL } from "./rules/fields.ts";
import { ruleFault } from "./rules/kinds.ts";
import { rulesOf } from "./rules/rules.ts";
import { PIN_MODULES } from "./sound/modules.ts";
import type { Project, ProjectSound } from "./types.ts";
import { quoted } from "./words.ts";

export const MAX_TRACK = 9999;
export const MAX_SOUND_DELAY_MS = 30_000;

const isChannel = (value: unknown): boolean => isWhole(value, 0, MAX_CHANNEL);

function soundsFault(sounds: readonly ProjectSound[]): string | undefined {
  const [names, tracks] = [new Set<string>(), new Set<number>()];
  for (const { name, bytes, track } of sounds) {
    if (typeof name !== "string" || /^\.{0,2}$|[/\\]/.test(name))
      return `A sound's name must be a file's name with no folder, not ${JSON.stringify(name)}.`;
    if (!ArrayBuffer.isView(bytes))
      return `The sound ${quoted(name)} must have a Uint8Array of bytes.`;
    if (!isWhole(track, 1, MAX_TRACK))
      return `The track of the sound ${quoted(name)} must be a whole number from 1 to ${MAX_TRACK}.`;
    if (names.has(name)) return `Two sounds are named ${quoted(name)}.`;
    if (tracks.has(track)) return `Two sounds have the track number ${track}.`;
    names.add(name);
    tracks.add(track);
  }
  return undefined;
}

export function drivesFault(drives: unknown): string | undefined {
  const isRight =
    isRecord(drives) &&
    Object.values(drives).every((list) => Array.isArray(list) && list.every(isChannel));
  return isRight ? undefined : '"drives" must give a list of channels for each sequence\'s name.';
}

export function soundModuleFault(module: unknown): string | undefined {
  if (module === undefined) return undefined;
  const {
    kind,
    delayMs = 0,
    volume = 0,
    channels,
    board,
  } = isRecord(module) ? module : ({} as never);
  if (kind !== "pins" && !isSerialModuleKind(kind))
    return `The sound module's kind must be one of ${Object.keys(SERIAL_MODULES).join(", ")}, pins.`;
  if (!isWhole(delayMs, 0, MAX_SOUND_DELAY_MS))
    return `The sound module's delayMs must be a whole number from 0 to ${MAX_SOUND_DELAY_MS}.`;
  if (typeof volume !== "number" || !(volume >= 0 && volume <= 1))
    return "The sound module's volume must be from 0 to 1.";
  if (kind === "pins" && !(isRecord(channels) && Object.values(channels).every(isChannel)))
    return "The sound module's \"channels\" must give a channel for each sound's name.";
  if (board !== undefined && !Object.hasOwn(PIN_MODULES, board as string))
    return `The sound module's board must be one of ${Object.keys(PIN_MODULES).join(", ")}.`;
  return isShallow(module) ? undefined : "The sound module has a field that nests too deep.";
}

function programFault(program: unknown): string | undefined {
  const { kind, rules, source } = isRecord(program) ? program : ({} as never);
  const isRight =
    kind === "rules"
      ? Array.isArray(rules)
      : (kind === "sketch" && typeof source === "string") ||
        (kind === "script" && (source === undefined || typeof source === "string"));
  return isRight
    ? undefined
    : 'The program must be { kind: "rules", rules }, { kind: "sketch", source } or { kind: "script", source }.';
}

function scriptSpeedFault(speed: unknown): string | undefined {
  const { least, most } = SCRIPT_SPEED;
  return speed === undefined || (typeof speed === "number" && speed >= least && speed <= most)
    ? undefined
    : `"instructionsPerSecond" must be a number from ${least} to ${most}.`;
}

/** The first fault that keeps a project from being built. The rules' own are left to their review. */
export function partsFault(project: Project): string | undefined {
  if (typeof project.name !== "string") return "The project's name must be text.";
  return (
    programFault(project.program) ??
    soundsFault(project.sounds) ??
    drivesFault(project.drives) ??
    soundModuleFault(project.soundModule) ??
    scriptSpeedFault(project.instructionsPerSecond)
  );
}

/** The first fault that keeps a project from being stored. */
export function projectFault(project: Project): string | undefined {
  const fault = partsFault(project);
  if (fault) return fault;
  const faults = rulesOf(project.program).map(ruleFault);
  const index = faults.findIndex(Boolean);
  return index < 0 ? undefined : `Rule ${index + 1}: ${faults[index]}`;
}
