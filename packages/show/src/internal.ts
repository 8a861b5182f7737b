// Shared with this project's other packages. Any release may change or remove these exports.
export { suggestedRange } from "./files/blender.ts";
export { checkPlayer } from "./fit/check-player.ts";
export { SKETCH_TOLERANCES_US } from "./fit/plan.ts";
export { checkShows } from "./model/check.ts";
export { roundOff } from "./model/text.ts";
export { JAW_DEFAULTS } from "./sound/jaw.ts";
export * from "./sound/modules.ts";
export { soundFileKind, wavFormat } from "./sound/wav.ts";
export { axisTicks, svgText, xml } from "./svg.ts";
