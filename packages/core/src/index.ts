export type { MoveEnd } from "./channels/arrival.ts";
export { type Calibration, calibrate } from "./channels/calibration.ts";
export type { Input, Output } from "./channels/io.ts";
export { type PwmSignal, startPwm, stopPwm } from "./channels/pwm.ts";
export type {
  MotionLimits,
  MoveOptions,
  MoveResult,
  Position,
  Servo,
  ServoReading,
} from "./channels/servo.ts";
export { streamTarget } from "./channels/stream.ts";
export { setTargets } from "./channels/targets.ts";
export { type Move, moveTogether, type TogetherOptions } from "./channels/together.ts";
export { type Clock, systemClock, type TimerOptions } from "./clock.ts";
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
export { type KeepAliveOptions, keepAlive } from "./keep-alive.ts";
export type { Maestro } from "./maestro.ts";
export { connectChained } from "./serial/chain.ts";
export type {
  BoardOptions,
  SerialMaestro,
  SerialOptions,
} from "./serial/client.ts";
export { connectSerial } from "./serial/connect.ts";
export { resetParser } from "./serial/reset-parser.ts";
export type { SerialTransport } from "./serial/transport.ts";
export { memoryStore, type SettingsStore } from "./store.ts";
export {
  callSubroutine,
  type ScriptWaitOptions,
  type SubroutineOptions,
  startSubroutine,
  waitForScript,
} from "./subroutines.ts";
export { formatTrace, type Trace, type TraceEvent } from "./trace.ts";
export { accelerationUnit, speedUnit, type Timing, toUs, us } from "./units.ts";
export { connectUsb, type Status, type UsbMaestro, type UsbOptions } from "./usb/client.ts";
export type { ApplyOptions, ApplyResult, UploadOptions } from "./usb/configurator.ts";
export type { UsbDevice, UsbSetup } from "./usb/device.ts";
export type { Progress } from "./usb/write.ts";
export type { WaitOptions } from "./wait.ts";
