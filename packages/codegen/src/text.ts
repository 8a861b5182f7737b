import type { Entry, Field, Spec } from "@maestro-servo/spec";
import { type SourceFile, VariableDeclarationKind } from "ts-morph";

/** Fills one generated source file. */
export type Emitter = (file: SourceFile, spec: Spec) => void;

export const hex = (value: number, digits = 2): string =>
  `0x${value.toString(16).padStart(digits, "0")}`;
export const upperSnake = (name: string): string =>
  name.replace(/(?<=.)[A-Z]/g, "_$&").toUpperCase();
export const union = (names: readonly string[]): string =>
  names.map((name) => JSON.stringify(name)).join(" | ");

/** Adds an exported constant. Without a type it is `as const`. */
export function addConstant(
  file: SourceFile,
  name: string,
  doc: string,
  value: string,
  type?: string,
): void {
  const isTable = /^[[{]/.test(value);
  file.addVariableStatement({
    isExported: true,
    leadingTrivia: "\n",
    declarationKind: VariableDeclarationKind.Const,
    docs: [doc],
    declarations: [{ name, type, initializer: isTable && !type ? `${value} as const` : value }],
  });
}

/** The statement that refuses a command on the models that lack it, if any do. */
export function modelCheck(spec: Spec, { name, models }: Entry): string[] {
  if (models.length === spec.models.length) return [];
  return [`checkModel("${name}", model, ${JSON.stringify(models)});`];
}

/** The statement that checks one argument, whose value is the expression `value`. */
export function fieldCheck({ name, min, max }: Field, value: string): string {
  if (/channel$/i.test(name)) return `checkChannel(${value}, model);`;
  return `checkInteger("${name}", ${value}, ${min}, ${max});`;
}

/** An object type with a literal `name` and one property for each field. */
export function messageType(name: string, properties: readonly string[]): string {
  return `{ ${[`name: "${name}"`, ...properties].join("; ")} }`;
}
