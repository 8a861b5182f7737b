import { MaestroError } from "@maestro-servo/core";
import { allNamed, invalid } from "@maestro-servo/core/internal";
import type { SketchSubroutine } from "./types.ts";

/**
 * The exported function with a name or number, checked against the parameter given. Starting any other
 * subroutine, or leaving a parameter out, would have the board work on whatever was on its stack.
 */
export function findExport(
  exported: readonly SketchSubroutine[],
  wanted: string | number,
  parameter: number | undefined,
): SketchSubroutine {
  const found =
    typeof wanted === "number"
      ? exported.find(({ number }) => number === wanted)
      : allNamed(exported, wanted)[0];
  const names = exported.map(({ name }) => name).join(", ") || "it has none";
  if (!found) throw invalid("subroutine", `a function that the sketch exports (${names})`, wanted);
  if (found.parameter && parameter === undefined)
    throw new MaestroError(
      "invalid-argument",
      `${found.name}() needs a value for "${found.parameter}".`,
    );
  if (!found.parameter && parameter !== undefined)
    throw new MaestroError("invalid-argument", `${found.name}() takes no parameter.`);
  return found;
}
