// What tools need of sketches without the compiler, so that they do not load its parser.

export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  draftScript,
  extractSketch,
  sketchExports,
} from "./embed.ts";
export { type MachineState, readVariables, sketchAt } from "./inspect.ts";
export { LIBRARY } from "./library.ts";
export { positionInSketch, type SketchPosition } from "./signposts.ts";
export type * from "./types.ts";
