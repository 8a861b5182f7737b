import { ERROR_FLAG_MASKS, type ErrorFlag } from "../generated/flags.ts";

export function flagNames<Name extends string>(masks: Record<Name, number>, bits: number): Name[] {
  return (Object.keys(masks) as Name[]).filter((name) => bits & masks[name]);
}

/** The names of the bits that are set in an error register. */
export function errorFlags(register: number): ErrorFlag[] {
  return flagNames(ERROR_FLAG_MASKS, register);
}

/** Whether an error is one that stops the script, and not one of the serial line. */
export const isScriptError = (flag: ErrorFlag): boolean => flag.startsWith("script");
