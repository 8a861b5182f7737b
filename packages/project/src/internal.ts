// Shared with this project's other packages. Any release may change or remove these exports.

export {
  type BlockForm,
  findBlock,
  hasPlainCopy,
  makeBlock,
  ownCode,
  type Source,
  withBlock,
} from "./block.ts";
export { playedInSketch, programIn } from "./carried.ts";
export { MAX_SOUND_DELAY_MS, MAX_TRACK } from "./check.ts";
export { changesBetween } from "./compare.ts";
export { EXAMPLES, type ExampleId } from "./examples/list.ts";
export { exampleProject } from "./examples/projects.ts";
export { FILES, projectFiles } from "./file/format.ts";
export { parseProjectFiles } from "./file/parse.ts";
export { type StoredFile, writeZip } from "./file/zip.ts";
export { lossesBetween, scriptLosses } from "./losses.ts";
export type { Field } from "./rules/fields.ts";
export { arduinoLines } from "./rules/kinds/host.ts";
export { changeRule, describeRule, KINDS, newRule } from "./rules/kinds.ts";
export { drivesOf, movedByRules, namesIn, withDrives } from "./rules/prop.ts";
export { reviewRules } from "./rules/review.ts";
export {
  hasLevel,
  inputOf,
  inputsOf,
  needsAnalog,
  ofKind,
  PARTS,
  playedBy,
  restingLevel,
  rulesOf,
} from "./rules/rules.ts";
export { sketchOf } from "./rules/sketch.ts";
export { readRules } from "./rules/stored.ts";
export { type RunDiagnosis, watchRun } from "./run/diagnose.ts";
export { PRESS_MS, restingInputs, watchProject } from "./run/project.ts";
export { type Happening, runFor } from "./run/run.ts";
export type { WatchedBoard } from "./run/watch.ts";
export { cardInstructions, cardPath, cardWarnings } from "./sound/card.ts";
export { choiceOf, chooseModule, MODULE_CHOICES } from "./sound/choose.ts";
export { moduleOf, readyMs, triggerChannels, triggerPins } from "./sound/modules.ts";
export { channelName, listed, quoted, seconds } from "./words.ts";
