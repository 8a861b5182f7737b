import type { ErrorFlag, ModelInfo } from "@maestro-servo/core";
import { timingOf } from "@maestro-servo/core/internal";
import {
  ERROR_FLAG_MASKS,
  FACTORY_RESET_MARK,
  factoryEeprom,
  fromEeprom,
  type ParameterSlot,
  parameterSlot,
  readParameter,
  updateMs,
  wrap,
  writeParameter,
} from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import { Channels } from "./channels.ts";
import { Flash } from "./flash.ts";
import { idleParser, type ParserState } from "./parser.ts";
import type { RampRounding } from "./ramp-rounding.ts";
import { FastForward } from "./script/fast-forward.ts";
import { ScriptMachine } from "./script/machine.ts";
import { type BoardOutputs, SerialInput } from "./serial-input.ts";

/** Times are in the board's own µs. */
export interface BoardState {
  mode: "running" | "off" | "bootloader";
  startedUs: number;
  nextUpdateUs: number;
  /** When the serial timeout fires, or null while it is not counting. */
  timeoutUs: number | null;
  awaitingBaud: boolean;
  errors: number;
  performanceFlags: number;
  led: boolean;
  parser: ParserState;
}

/** How the board moves through time. */
export interface Pace {
  rampRounding: RampRounding;
  instructionUs: number;
  /** Whether the turns of a loop that only waits are skipped. */
  fastForward: boolean;
}

/** The firmware: one state, which serial commands, USB requests and the script all act on. */
export class Board {
  readonly model: ModelInfo;
  readonly eeprom: Uint8Array;
  readonly flash: Flash;
  readonly channels: Channels;
  readonly script: ScriptMachine;
  state!: BoardState;
  timeUs = 0;
  /** The number of times that Get Moving State is yet to say "stopped" wrongly. */
  falseStops = 0;
  /** Called whenever a position may have changed. While it is set, ramps go an update at a time. */
  observer: (() => void) | undefined;
  readonly serial: SerialInput = new SerialInput(this);
  readonly pace: Pace;
  readonly outputs: BoardOutputs;
  readonly #fastForward: FastForward | undefined;
  #updateUs = 0;

  constructor(model: ModelInfo, pace: Pace, outputs: BoardOutputs, flash = new Flash(model)) {
    this.model = model;
    this.outputs = outputs;
    this.eeprom = factoryEeprom(model.id);
    this.flash = flash;
    this.pace = pace;
    this.channels = new Channels(model, fromEeprom(this.eeprom, model.id), pace.rampRounding);
    this.script = new ScriptMachine(this, pace.instructionUs);
    this.#fastForward = pace.fastForward ? new FastForward(this) : undefined;
    this.restart();
  }

  /** The settings in force, which can lag behind the EEPROM until a restart. */
  get settings(): Settings {
    return this.channels.settings;
  }

  set settings(settings: Settings) {
    this.channels.settings = settings;
    this.#updateUs = Math.max(1000, Math.round(1000 * updateMs(timingOf(settings))));
  }

  /** Starts the firmware, as at power-up. */
  restart(): void {
    if (readParameter(this.eeprom, parameterSlot("initialized")) === FACTORY_RESET_MARK)
      this.forget();
    this.settings = fromEeprom(this.eeprom, this.model.id);
    this.halt("off");
    this.state.mode = "running";
    this.channels.goHome();
    if (this.settings.runScriptAtStartup) this.script.resume();
  }

  /** Returns both memories to their factory state. */
  forget(): void {
    this.eeprom.set(factoryEeprom(this.model.id));
    this.flash.loadEmptyScript();
  }

  /** Stops the firmware and loses all that is not stored. */
  halt(mode: "off" | "bootloader"): void {
    this.state = {
      mode,
      startedUs: this.timeUs,
      nextUpdateUs: this.timeUs + this.#updateUs,
      timeoutUs: null,
      awaitingBaud: this.settings.serialMode === "uart-detect",
      errors: 0,
      performanceFlags: 0,
      led: false,
      parser: idleParser(),
    };
    this.channels.turnOff();
    this.script.reset(0);
  }

  /** Modes, periods, the serial mode and the baud rate wait for a restart. The rest apply at once. */
  setParameter(slot: Pick<ParameterSlot, "address" | "size">, value: number): void {
    writeParameter(this.eeprom, slot, value);
    const { serialMode, baudRate, servosAvailable, servoSlot, period, periodMultiplier, channels } =
      this.settings;
    const stored = fromEeprom(this.eeprom, this.model.id);
    this.settings = {
      ...stored,
      serialMode,
      baudRate,
      servosAvailable,
      servoSlot,
      period,
      periodMultiplier,
      channels: stored.channels.map((channel, index) => ({
        ...channel,
        mode: channels[index]?.mode ?? channel.mode,
      })),
    };
  }

  /** Runs all that falls due up to a time, in order. At a tie: update, instruction, timeout. */
  runTo(endUs: number): void {
    const { script, state } = this;
    while (true) {
      const scriptUs = script.running ? script.processor.dueUs : Infinity;
      const timeoutUs = state.timeoutUs ?? Infinity;
      const limitUs = Math.min(timeoutUs, endUs);
      const nextUs = Math.min(scriptUs, limitUs);
      this.#update(nextUs);
      if (nextUs > this.timeUs) this.timeUs = nextUs;
      if (nextUs === scriptUs) {
        script.run(limitUs, this.#fastForward?.skip(limitUs) ?? Infinity);
      } else if (nextUs === timeoutUs) {
        state.timeoutUs = null;
        this.raise("serial-timeout");
      } else {
        return;
      }
    }
  }

  /** The number of updates still to come up to a time. */
  updatesUntil(timeUs: number): number {
    return Math.max(0, Math.floor((timeUs - this.state.nextUpdateUs) / this.#updateUs) + 1);
  }

  uptimeMs(timeUs: number): number {
    return Math.floor((timeUs - this.state.startedUs) / 1000);
  }

  #update(untilUs: number): void {
    const { state, observer } = this;
    let isWatched = observer !== undefined;
    while (state.nextUpdateUs <= untilUs) {
      const count = isWatched ? 1 : this.updatesUntil(untilUs);
      this.timeUs = state.nextUpdateUs;
      state.nextUpdateUs += count * this.#updateUs;
      isWatched = this.channels.update(count) && isWatched;
      if (isWatched) observer?.();
    }
  }

  raise(error: ErrorFlag): void {
    this.setError(error);
    for (const monitor of this.serial.monitors) monitor.raised(error);
  }

  /** As `raise`, but the monitors are not told. */
  setError(error: ErrorFlag): void {
    this.state.errors |= ERROR_FLAG_MASKS[error];
    this.channels.goHome();
    this.observer?.();
  }

  takeErrors(): number {
    const { errors } = this.state;
    this.state.errors = 0;
    return errors;
  }

  feedTimeout(): void {
    const { serialTimeoutMs } = this.settings;
    this.state.timeoutUs = serialTimeoutMs ? this.timeUs + serialTimeoutMs * 1000 : null;
  }

  readMs(): number {
    return wrap(this.uptimeMs(this.timeUs));
  }

  readPosition(channel: number): number {
    return wrap(this.channels.position(channel));
  }

  readMoving(): number {
    return Number(this.channels.isMoving());
  }

  setLed(on: boolean): void {
    this.state.led = on;
  }

  transmit(byte: number): void {
    for (const monitor of this.serial.monitors) monitor.transmitted(byte);
    this.outputs.transmit([byte]);
  }
}
