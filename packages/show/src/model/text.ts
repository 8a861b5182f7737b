/** Text without what a terminal, a script comment or XML would act on, or could not hold. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]+/gu, " ");
}

/** A name, or anything else from a file, as it goes in a message. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return value.length ? "a list" : "an empty list";
  if (typeof value === "object" && value) return "an object";
  if (typeof value !== "string") return value === undefined ? "missing" : String(value);
  return `"${plain(value.length > 60 ? `${value.slice(0, 60)}…` : value)}"`;
}

export const seconds = (ms: number): string => `${Number((ms / 1000).toFixed(2))} s`;

/** A number without the noise that arithmetic leaves, and never -0. */
export const roundOff = (value: number): number => Math.round(value * 1000) / 1000 + 0;
