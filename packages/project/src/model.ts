import { MaestroError } from "@maestro-servo/core";
import { invalid } from "@maestro-servo/core/internal";
import { defaultSettings } from "@maestro-servo/core/settings";
import { missingShows, programIn, splitExtras } from "./carried.ts";
import { partsFault } from "./check.ts";
import type { Project, ProjectSound } from "./types.ts";

/** A sound that has no track number yet gets the one after the highest. */
export type NewSound = Omit<ProjectSound, "track"> & { track?: number | undefined };

export type ProjectParts = {
  [Key in Exclude<keyof Project, "sounds">]?: Project[Key] | undefined;
} & { sounds?: readonly NewSound[] | undefined };

/** A track below the highest is not given out again, since the card may still have a file for it. */
export function numbered(sounds: readonly NewSound[]): ProjectSound[] {
  let highest = sounds.reduce((most, { track = 0 }) => Math.max(most, track), 0);
  return sounds.map(({ name, bytes, track = ++highest }) => ({ name, bytes, track }));
}

function checked(project: Project): Project {
  const fault = partsFault(project);
  if (fault) throw new MaestroError("invalid-argument", fault);
  return project;
}

/**
 * A project from any of its parts. The settings default to a new Mini 24's. With no `program`, it is
 * whatever the settings' script carries: rules, a sketch, or just that script.
 */
export function createProject(parts: ProjectParts = {}): Project {
  const { name = "Untitled", settings = defaultSettings("mini24"), shows = [] } = parts;
  const { instructionsPerSecond } = parts;
  if (!Array.isArray(settings?.channels) || !Array.isArray(settings.sequences))
    throw invalid("settings", 'whole settings, such as defaultSettings("micro6")', settings);
  const given = parts.program ? "" : settings.script;
  const { script, extras } = given === undefined ? { script: given } : splitExtras(given);
  const soundModule = parts.soundModule ?? extras?.soundModule;
  // A settings file cannot hold shows. Without them, its script is the only copy of their moves.
  const lacksShows = missingShows(settings.script, { settings, shows }).length > 0;
  return checked({
    name,
    settings: { ...settings, script: lacksShows ? settings.script : "" },
    shows,
    sounds: numbered(parts.sounds ?? []),
    program: parts.program ?? programIn(script),
    drives: parts.drives ?? extras?.drives ?? {},
    ...(soundModule && { soundModule }),
    ...(instructionsPerSecond !== undefined && { instructionsPerSecond }),
  });
}

/** A project with one more sound. It replaces a sound of the same name, and keeps that one's track. */
export function addSound(project: Project, name: string, bytes: Uint8Array): Project {
  const { sounds } = project;
  const index = sounds.findIndex((sound) => sound.name === name);
  const sound = { name, bytes, track: sounds[index]?.track };
  const all: NewSound[] = [...sounds];
  all[index < 0 ? all.length : index] = sound;
  return checked({ ...project, sounds: numbered(all) });
}
