import { MODELS, type Model, toUs, us } from "@maestro-servo/core";
import { MAX_PULSE_US, MIN_PULSE_US, modelInfo } from "@maestro-servo/core/protocol";
import { usage } from "./failure.ts";

const UNIT_MS: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** A plain decimal number. `Number` alone would take "", "0x10" and "1e3" too. */
export function parseNumber(name: string, text: string): number {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text))
    throw usage(`${name} must be a number, not "${text}".`);
  return Number(text);
}

export function parseDuration(name: string, text: string): number {
  const [, amount, unit = ""] = /^(\d+\.?\d*|\.\d+)\s*([a-z]*)$/.exec(text) ?? [];
  if (amount && Number(amount) === 0) return 0;
  if (!amount || !Object.hasOwn(UNIT_MS, unit))
    throw usage(
      `${name} must be a time with its unit, such as 500ms, 2s, 10m, 1h or 3d, not "${text}".`,
    );
  return Math.round(Number(amount) * (UNIT_MS[unit] as number) * 1000) / 1000;
}

export function parseModel(text: string): Model {
  return modelInfo(text.toLowerCase() as Model).id;
}

export function parseSwitch(name: string, text: string): boolean {
  if (!/^(on|true|yes|1|off|false|no|0)$/i.test(text))
    throw usage(`${name} must be on or off, not "${text}".`);
  return /^(on|true|yes|1)$/i.test(text);
}

/** A pulse width in µs, as a target. One that looks like quarter-µs is refused, unless it ends in `us`. */
export function parsePulse(text: string, model: Model | undefined): number {
  const digits = text.replace(/\s*[uµμ]s$/, "");
  const width = parseNumber("A pulse width", digits);
  const max = model ? MODELS[model].maxPulseUs : MAX_PULSE_US;
  const looksLikeQuarters = width > MODELS.micro6.maxPulseUs && toUs(width) <= max;
  if (looksLikeQuarters && (digits === text || width > max)) {
    const override = width <= max ? ` If you do mean ${width} µs, write ${width}us.` : "";
    throw usage(
      `Pulse widths are in µs, and ${width} looks like quarter-µs. Did you mean ${toUs(width)}?${override}`,
    );
  }
  if (width < MIN_PULSE_US || width > max)
    throw usage(`A pulse width must be from ${MIN_PULSE_US} to ${max} µs, not ${width}.`);
  return us(width);
}

/** A speed or an acceleration. As in Pololu's tools, 0 is no limit. */
export function parseLimit(name: string, text: string): number {
  return /^(unlimited|off|none)$/i.test(text) ? Infinity : parseNumber(name, text) || Infinity;
}

/** A subroutine's number, or else its name. */
export function parseSubroutine(text: string): number | string {
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** Whether `--device` lets a board be used. It may be left out, or start with #. */
export function matchesDevice(
  device: string | undefined,
  serialNumber: string | undefined,
): boolean {
  return !device || device.replace(/^#/, "") === serialNumber;
}

export function pairs(words: readonly string[], what: string): [string, string][] {
  if (words.length % 2)
    throw usage(`Give ${what} in pairs. "${words.at(-1)}" has no value after it.`);
  return words.flatMap((word, index): [string, string][] =>
    index % 2 ? [] : [[word, words[index + 1] as string]],
  );
}

/** The number of a flag that may be left out. */
export const parseOptionalNumber = (name: string, text: string | undefined): number | undefined =>
  text === undefined ? undefined : parseNumber(name, text);

/** Collects the values of an option that may be repeated. */
export const repeated = (text: string, all: string[] = []): string[] => [...all, text];
