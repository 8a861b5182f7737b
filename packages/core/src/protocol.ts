// The wire level: what it takes to write a transport, a fake board or a tool.

export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  pwmTimes,
} from "./client/pwm.ts";
export { type Command, MINI_SSC_START, REPLIES } from "./generated/commands.ts";
export * from "./generated/constants.ts";
export { COMMAND_DECODERS, type CommandDecoder } from "./generated/decoders.ts";
export { SCRIPT_STATES } from "./generated/enums.ts";
export { ERROR_FLAG_MASKS, PERFORMANCE_FLAG_MASKS } from "./generated/flags.ts";
export {
  CHANNEL_STATUS_BYTES,
  MICRO_VARIABLES_BYTES,
  MINI_VARIABLES_BYTES,
  writeChannelStatus,
  writeMicroVariables,
  writeMiniVariables,
} from "./generated/layouts.ts";
export {
  /** @deprecated Use `MODELS[model].productId`. */
  PRODUCT_IDS,
} from "./generated/models.ts";
export { OP } from "./generated/opcodes.ts";
export { PARAMETERS } from "./generated/parameters.ts";
export { decodeUsbRequest, type UsbRequest, type UsbTransfer } from "./generated/usb-requests.ts";
export { ARITHMETIC, wrap } from "./protocol/arithmetic.ts";
export { crc7 } from "./protocol/crc7.ts";
export { firmwareBcd } from "./protocol/firmware-version.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  checkChannel,
  modelInfo,
} from "./protocol/models.ts";
export {
  type ParameterSlot,
  parameterSlot,
  readParameter,
  writeParameter,
} from "./protocol/parameters.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  FINE,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  hasArrived,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  type RampState as Motion,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  ramp,
} from "./protocol/ramp.ts";
export { toAcceleration, toSpeed, updateMs } from "./protocol/units.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  requireProgram,
} from "./script/compile.ts";
export { decodeInstruction, type Instruction } from "./script/decode.ts";
export { flashBlocks, uploadedCode } from "./script/image.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  nearest,
} from "./script/suggest.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  isReserved,
} from "./script/words.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  subroutineNames,
} from "./sequences/script-text.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  type Step,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  stepsOf,
} from "./sequences/steps.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  checkSerialOptions,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  connectSerialOnce,
} from "./serial/client.ts";
export { factoryEeprom, fromEeprom, toEeprom } from "./settings/eeprom.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  patchSettings,
} from "./settings/patch.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  checkInteger,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  checkNumber,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  invalid,
} from "./support/check.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  decodeText,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  ENCODING_WARNING,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  MAX_FILE_BYTES,
} from "./support/text.ts";
export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  throwIfAborted,
} from "./support/wait.ts";
export { modelOf } from "./usb/device.ts";
