export { examineBoard, examineSettings, examineStatus } from "./doctor/board.ts";
export {
  type AttachedDevice,
  examineDevice,
  examinePort,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  serialOnly,
} from "./doctor/device.ts";
export {
  type ExamineOptions,
  type Finding,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  findingOf,
  /** @deprecated A helper of this project's own packages. It keeps working. */
  SERVO_POWER,
} from "./doctor/finding.ts";
