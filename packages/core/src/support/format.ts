// Numbers and characters as they go in text.

/** Such as `1 frame` or `2 frames`. */
export const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** In capitals, with no prefix. */
export const hex = (value: number, digits: number): string =>
  value.toString(16).toUpperCase().padStart(digits, "0");

/** Such as `84 00 70 2E`. */
export const hexBytes = (bytes: readonly number[]): string =>
  bytes.map((byte) => hex(byte, 2)).join(" ");

/** JSON with the same value, in which the characters that a global pattern matches are escaped. */
export const escapeInJson = (json: string, characters: RegExp): string =>
  json.replace(characters, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`);
