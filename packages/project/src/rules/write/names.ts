// The names in a sketch, made from the user's own.
import type { Settings } from "@maestro-servo/core/settings";

const MAX_WORDS = 4;

/** "Tête (left)" gives TeteLeft. It is empty if the text has no Latin word to start with. */
export function pascalCase(text: string): string {
  const plain = text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/^[^a-z]+/i, "");
  const words = plain.match(/[a-z\d]{1,20}/gi) ?? [];
  return words
    .slice(0, MAX_WORDS)
    .map((word) => upperFirst(word.toLowerCase()))
    .join("");
}

const lowerFirst = (word: string): string => word.charAt(0).toLowerCase() + word.slice(1);
export const upperFirst = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Gives out each name once. */
export function uniqueNames(...reserved: string[]): (wanted: string) => string {
  const taken = new Set(reserved);
  return (wanted) => {
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
    taken.add(name);
    return name;
  };
}

/** A channel's name in the sketch. It ends in the role, so it is no keyword or library name. */
export function channelWord(settings: Settings, channel: number, role: string): string {
  const own = pascalCase(settings.channels[channel]?.name ?? "");
  const suffix = pascalCase(role);
  if (own === "" || own === suffix) return `${role}${channel}`;
  return lowerFirst(own) + (own.endsWith(suffix) ? "" : suffix);
}
