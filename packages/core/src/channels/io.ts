import { checkNumber, invalid } from "../check.ts";
import { MaestroError } from "../errors.ts";
import { INPUT_MAX, OUTPUT_HIGH, PWM_BANDS, PWM_CLOCK_HZ } from "../generated/constants.ts";
import { MODELS } from "../generated/models.ts";
import type { Maestro } from "../maestro.ts";
import type { WaitOptions } from "../wait.ts";

/** A channel in output mode. */
export interface Output {
  write(high: boolean, options?: WaitOptions): Promise<void>;
  /** Whether the pin is being driven high. */
  read(options?: WaitOptions): Promise<boolean>;
}

/** A channel in input mode. */
export interface Input {
  /** 0 to 1023, for 0 V to the supply. Channels from 12 read only 0 or 1023. */
  read(options?: WaitOptions): Promise<number>;
  /** Whether the pin is above half of the supply. */
  isHigh(options?: WaitOptions): Promise<boolean>;
}

export interface PwmSignal {
  frequencyHz: number;
  /** From 0 to 1. */
  duty: number;
}

/** A Mini's PWM output. Its channel must be in output mode. */
export interface Pwm {
  /** Resolves with the nearest signal that the board can make, which is the one it sends. */
  set(signal: PwmSignal, options?: WaitOptions): Promise<PwmSignal>;
  off(options?: WaitOptions): Promise<void>;
}

export function output(maestro: Maestro, channel: number): Output {
  return {
    async write(high, options) {
      if (typeof high !== "boolean") throw invalid("An output's level", "true or false", high);
      await maestro.setTarget(channel, high ? OUTPUT_HIGH : 0, options);
    },
    read: async (options) => (await maestro.getPosition(channel, options)) >= OUTPUT_HIGH,
  };
}

export function input(maestro: Maestro, channel: number): Input {
  const read = async (options?: WaitOptions): Promise<number> => {
    const level = await maestro.getPosition(channel, options);
    if (level <= INPUT_MAX) return level;
    throw new MaestroError(
      "unsupported",
      `Channel ${channel} reads ${level}, so it is not an input. Change its mode in the settings.`,
    );
  };
  return { read, isHigh: async (options) => (await read(options)) > INPUT_MAX / 2 };
}

function pwmTimes({ frequencyHz, duty }: PwmSignal): { onTime: number; period: number } {
  const [finest, , widest] = PWM_BANDS;
  checkNumber(
    "frequencyHz",
    frequencyHz,
    Math.ceil(PWM_CLOCK_HZ / widest.maxPeriod),
    PWM_CLOCK_HZ / finest.periodStep,
  );
  checkNumber("duty", duty, 0, 1);
  const exact = PWM_CLOCK_HZ / frequencyHz;
  const bandOf = (period: number): (typeof PWM_BANDS)[number] =>
    PWM_BANDS.find(({ maxPeriod }) => period <= maxPeriod) ?? widest;
  const round = (value: number, step: number): number => Math.round(value / step) * step;
  let period = round(exact, bandOf(exact).periodStep);
  const { maxPeriod, periodStep, onTimeStep } = bandOf(period);
  // At a band's longest period full duty comes out low, and the very longest does not fit serial.
  if (period === widest.maxPeriod || round(period * duty, onTimeStep) === maxPeriod)
    period -= periodStep;
  return { onTime: round(period * duty, onTimeStep), period };
}

export function pwm(maestro: Maestro): Pwm {
  const channel = (): number => {
    const found = maestro.model && MODELS[maestro.model].pwmChannel;
    if (found) return found;
    throw new MaestroError(
      "unsupported",
      "Only a Mini Maestro has PWM. If this is one, give its model when connecting.",
    );
  };
  return {
    async set(signal, options) {
      const { onTime, period } = pwmTimes(signal);
      await maestro.setPwm(onTime, period, options);
      return { frequencyHz: PWM_CLOCK_HZ / period, duty: onTime / period };
    },
    off: async (options) => await maestro.setTarget(channel(), 0, options),
  };
}
