import { MaestroError } from "./errors.ts";

/** The error for an argument that is not `expected`. */
export function invalid(name: string, expected: string, value: unknown): MaestroError {
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  return new MaestroError("invalid-argument", `${name} must be ${expected}, not ${shown}.`);
}

export function checkInteger(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw invalid(name, `a whole number from ${min} to ${max}`, value);
  }
}

export function checkNumber(name: string, value: number, min: number, max: number): void {
  if (typeof value !== "number" || !(value >= min && value <= max)) {
    throw invalid(name, `a number from ${min} to ${max}`, value);
  }
}

/** Whether a value is an object with fields: not null, and not an array. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
