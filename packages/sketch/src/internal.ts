// Shared with this project's other packages. Any release may change or remove these exports.

export { readableSketch } from "./embed.ts";
export { findExport } from "./exports.ts";
export { firmwareWarnings } from "./firmware.ts";
export { type SketchOverflow, watchOverflows } from "./overflow.ts";

/** Loads `dumpStages` on demand, so that the other exports do not load the compiler. */
export const loadStageDumps = (): Promise<typeof import("./compiler/dump/dump.ts")> =>
  import("./compiler/dump/dump.ts");
export { draftScript } from "./embed.ts";
export { missingModes } from "./modes.ts";
