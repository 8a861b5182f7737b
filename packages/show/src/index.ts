export type { ValueRange } from "./files/blender.ts";
export type { ChannelMap, ShowSource } from "./files/import.ts";
export { formatShows } from "./files/own.ts";
export { type ParsedShows, type ParseShowsOptions, parseShows } from "./files/parse.ts";
export { showFromSequence } from "./files/sequence.ts";
export { type FitOptions, type FitResult, type FittedShow, fitShows } from "./fit/fit-shows.ts";
export {
  type PlannedShow,
  type PlanOptions,
  type PlayerOptions,
  planShows,
  type ShowMove,
  type ShowPlan,
  type ShowStep,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  SKETCH_TOLERANCES_US,
} from "./fit/plan.ts";
export type { Miss, Pulses } from "./fit/rehearse.ts";
export type { Scale } from "./fit/scale.ts";
export { measureShows, type ScriptSize, type ShowSize } from "./fit/size.ts";
export { settingsWarnings } from "./model/board.ts";
export { showAt, trackAt } from "./model/curve.ts";
export { withTrack } from "./model/edit.ts";
export { findShow } from "./model/find.ts";
export { SHOW_LIMITS } from "./model/limits.ts";
export { simplify as simplifyKeys } from "./model/simplify.ts";
export type * from "./model/types.ts";
export { type PlayShowOptions, playShow } from "./play/play.ts";
export { type PlotOptions, plotShow } from "./plot.ts";
export { type JawOptions, trackFromSound } from "./sound/jaw.ts";
export type { SerialModuleKind } from "./sound/modules.ts";
export { monoSound, type Sound, type SoundOptions } from "./sound/mono.ts";
export { readWav } from "./sound/wav.ts";
