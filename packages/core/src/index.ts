export type { MoveEnd } from "./channels/arrival.ts";
export type { Input, Output, Pwm, PwmSignal } from "./channels/io.ts";
export type {
  Calibration,
  MotionLimits,
  MoveOptions,
  MoveResult,
  Position,
  Servo,
  ServoReading,
} from "./channels/servo.ts";
export type { Move, TogetherOptions } from "./channels/together.ts";
export { type Clock, systemClock, type TimerOptions } from "./clock.ts";
export type { KeepAliveOptions } from "./connected.ts";
export { type ErrorCode, MaestroError } from "./errors.ts";
export { errorFlags } from "./flags.ts";
export type { ScriptState } from "./generated/enums.ts";
export {
  ERROR_FLAGS,
  type ErrorFlag,
  PERFORMANCE_FLAGS,
  type PerformanceFlag,
} from "./generated/flags.ts";
export type { ChannelStatus } from "./generated/layouts.ts";
export { MODELS, type Model, type ModelInfo } from "./generated/models.ts";
export type { Maestro } from "./maestro.ts";
export {
  type BoardOptions,
  connectSerial,
  type SerialMaestro,
  type SerialOptions,
} from "./serial/client.ts";
export type { SerialTransport } from "./serial/transport.ts";
export { memoryStore, type SettingsStore } from "./store.ts";
export type { ScriptWaitOptions, SubroutineOptions } from "./subroutines.ts";
export { formatTrace, type Trace, type TraceEvent } from "./trace.ts";
export { accelerationUnit, speedUnit, type Timing, toUs, us } from "./units.ts";
export { connectUsb, type Status, type UsbMaestro, type UsbOptions } from "./usb/client.ts";
export type { ApplyOptions, ApplyResult, UploadOptions } from "./usb/configurator.ts";
export type { UsbDevice, UsbSetup } from "./usb/device.ts";
export type { Progress } from "./usb/write.ts";
export type { WaitOptions } from "./wait.ts";
