// The choice of a sound module, as a menu offers it.
import { SERIAL_MODULES } from "@maestro-servo/show/internal";
import { spareChannel } from "../rules/defaults.ts";
import { rulesOf } from "../rules/rules.ts";
import type { PinSoundModule, Project, SoundModule, TriggerBoard } from "../types.ts";
import { PIN_MODULES, triggerPins } from "./modules.ts";

/** The project's module as trigger pins, with a free channel for each sound that has none yet. */
export function pinsFor(project: Project): PinSoundModule {
  const { soundModule: old, program, sounds, shows } = project;
  const board =
    old?.kind === "pins" ? old.board : Object.keys(PIN_MODULES).find((each) => each === old?.kind);
  const rules = rulesOf(program);
  const pins = new Map(triggerPins(old));
  const module = (): PinSoundModule => ({
    kind: "pins",
    ...(board && { board: board as TriggerBoard }),
    channels: Object.fromEntries(pins),
    ...(old?.delayMs !== undefined && { delayMs: old.delayMs }),
  });
  const names = [...sounds.map(({ name }) => name), ...shows.flatMap(({ sound }) => sound || [])];
  for (const name of names) {
    const spare = spareChannel({ rules, prop: { ...project, soundModule: module() } });
    if (!pins.has(name) && ![...pins.values()].includes(spare)) pins.set(name, spare);
  }
  return module();
}

/** A serial module's kind, `pins`, or a board followed by `-pins`. */
export const choiceOf = (module: SoundModule | undefined): string =>
  module?.kind === "pins" && module.board ? `${module.board}-pins` : (module?.kind ?? "none");

export const MODULE_CHOICES: readonly { value: string; text: string; needsMini: boolean }[] = [
  { value: "none", text: "None", needsMini: false },
  ...Object.entries(SERIAL_MODULES).map(([value, { title }]) => ({
    value,
    text: title,
    needsMini: true,
  })),
  ...Object.entries(PIN_MODULES).map(([board, { title }]) => ({
    value: `${board}-pins`,
    text: `${title}, by trigger pins`,
    needsMini: false,
  })),
  { value: "pins", text: "Another module, by trigger pins", needsMini: false },
];

/** The module for one of `MODULE_CHOICES`, keeping what still applies of the project's present one. */
export function chooseModule(project: Project, choice: string): SoundModule | undefined {
  if (choice === "none") return undefined;
  const old = project.soundModule;
  if (choice.endsWith("pins")) {
    const { board: _, ...pins } = pinsFor(project);
    return choice === "pins" ? pins : { ...pins, board: choice.slice(0, -5) as TriggerBoard };
  }
  return {
    kind: choice as keyof typeof SERIAL_MODULES,
    ...(old?.delayMs !== undefined && { delayMs: old.delayMs }),
    ...(old?.kind !== "pins" && old?.volume !== undefined && { volume: old.volume }),
  };
}
