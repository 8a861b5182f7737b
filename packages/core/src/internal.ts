// Shared with this project's other packages. Any release may change or remove these exports.

export { findChannel } from "./client/names.ts";
export { pwmTimes } from "./client/pwm.ts";
export { SCRIPT_TIMEOUT_MS } from "./client/subroutines.ts";
export { serialOnly } from "./doctor/device.ts";
export { findingOf, SERVO_POWER } from "./doctor/finding.ts";
export {
  CHECK_CABLE,
  INSTALL_DRIVERS,
  installUdevRule,
  NO_PORT_ADVICE,
  type System,
  UDEV_RULE_FILE,
} from "./doctor/system.ts";
export { bootloaderModelOf } from "./firmware/bootloader.ts";
export { encodeCommand } from "./generated/encoders.ts";
export { UDEV_RULE } from "./generated/udev.ts";
export { isSameBaudRate } from "./protocol/baud-rate.ts";
export { isScriptError } from "./protocol/flags.ts";
export { checkChannel } from "./protocol/models.ts";
export type { RampState } from "./protocol/ramp.ts";
export { FINE, hasArrived, ramp } from "./protocol/ramp.ts";
export { MAX_WHOLE_US } from "./protocol/units.ts";
export { summarizeDiagnostics } from "./script/check/summarize.ts";
export { requireProgram } from "./script/compile.ts";
export { factorRepeats } from "./script/generate/factor.ts";
export {
  formatWords,
  gatherArguments,
  setTargetsFromStack,
  sizeOfWords,
  type Word,
  type WordWithArgs,
} from "./script/generate/words.ts";
export { checkScriptSpeed, SCRIPT_SPEED } from "./script/speed.ts";
export { nearest } from "./script/suggest.ts";
export { isReserved } from "./script/words.ts";
export { subroutineNames } from "./sequences/script-text.ts";
export { type Step, stepsOf } from "./sequences/steps.ts";
export { checkSerialOptions } from "./serial/client.ts";
export { frame } from "./serial/framing.ts";
export { timingOf } from "./settings/model.ts";
export { patchSettings } from "./settings/patch.ts";
export { checkStored } from "./settings/store.ts";
export { checkInteger, checkNumber, invalid, isRecord } from "./support/check.ts";
export { matchesChecksum, textChecksum } from "./support/checksum.ts";
export { delay } from "./support/clock.ts";
export { count, escapeInJson, hex, hexBytes } from "./support/format.ts";
export { allNamed, byNameOrNumber } from "./support/named.ts";
export { checkStoredVersion } from "./support/stored-version.ts";
export { decodeText, ENCODING_WARNING, MAX_FILE_BYTES } from "./support/text.ts";
export { throwIfAborted } from "./support/wait.ts";
