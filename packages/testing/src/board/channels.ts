import type { ChannelStatus, ModelInfo } from "@maestro-servo/core";
import {
  EIGHT_BIT_NEUTRAL,
  INPUT_MAX,
  MAX_ACCELERATION,
  MAX_LIVE_SPEED,
  PWM_BANDS,
} from "@maestro-servo/core/protocol";
import { type ChannelSettings, isServo, type Settings } from "@maestro-servo/core/settings";
import { FINE, type Motion, ramp } from "./ramp.ts";

export interface PwmTimes {
  onTime: number;
  period: number;
}

export interface ChannelsState {
  motions: Motion[];
  /** The level that a test has put on each pin, or null where nothing drives it. */
  levels: (number | null)[];
  pwm: PwmTimes | null;
}

/** The board's pins. A channel number that the model lacks is ignored. */
export class Channels {
  state: ChannelsState;
  settings: Settings;
  readonly #model: ModelInfo;

  constructor(model: ModelInfo, settings: Settings) {
    this.#model = model;
    this.settings = settings;
    this.state = { motions: [], levels: Array(model.channels).fill(null), pwm: null };
    this.turnOff();
  }

  /** Stops every pulse and loads the stored speeds and accelerations. */
  turnOff(): void {
    this.state.motions = this.settings.channels.map(({ speed, acceleration }) => ({
      position: 0,
      velocity: 0,
      target: 0,
      speed,
      acceleration,
    }));
    this.state.pwm = null;
  }

  goHome(): void {
    for (const [channel, { homeMode, home }] of this.settings.channels.entries()) {
      if (homeMode !== "ignore") this.setTarget(channel, homeMode === "goto" ? home : 0);
    }
  }

  setTarget(channel: number, target: number): void {
    const motion = this.state.motions[channel];
    const settings = this.settings.channels[channel];
    if (!motion || !settings || settings.mode === "input") return;
    if (channel === this.#model.pwmChannel) this.state.pwm = null;
    const ramps = target !== 0 && isServo(settings);
    const goal = ramps ? clamp(target, settings) : target;
    // A Mini clamps the target. A Micro clamps only the position, and so never arrives.
    motion.target = this.#model.family === "micro" ? target : goal;
    if (ramps && motion.position !== 0 && (motion.speed || motion.acceleration)) return;
    motion.position = goal * FINE;
    motion.velocity = 0;
  }

  setEightBitTarget(channel: number, value: number): void {
    const settings = this.settings.channels[channel];
    if (settings)
      this.setTarget(
        channel,
        Math.max(
          1,
          settings.neutral + ((value - EIGHT_BIT_NEUTRAL) * settings.range) / EIGHT_BIT_NEUTRAL,
        ),
      );
  }

  setSpeed(channel: number, speed: number): void {
    const motion = this.state.motions[channel];
    if (motion) motion.speed = Math.min(speed, MAX_LIVE_SPEED);
  }

  setAcceleration(channel: number, acceleration: number): void {
    const motion = this.state.motions[channel];
    if (motion) motion.acceleration = Math.min(acceleration, MAX_ACCELERATION);
  }

  setPwm(onTime: number, period: number): void {
    if (this.settings.channels[this.#model.pwmChannel ?? -1]?.mode !== "output") return;
    const { maxPeriod, periodStep, onTimeStep } =
      PWM_BANDS.find((band) => period <= band.maxPeriod) ?? PWM_BANDS[2];
    const stepped = Math.min(period - (period % periodStep), maxPeriod);
    const high = Math.min(onTime - (onTime % onTimeStep), stepped);
    this.state.pwm = stepped ? { onTime: high === maxPeriod ? 0 : high, period: stepped } : null;
  }

  position(channel: number): number {
    if (this.settings.channels[channel]?.mode !== "input")
      return Math.round((this.state.motions[channel]?.position ?? 0) / FINE);
    const pulledUp = this.settings.pullups && this.#model.pullupChannels.includes(channel);
    const level = this.state.levels[channel] ?? (pulledUp ? INPUT_MAX : 0);
    if (channel < this.#model.analogChannels) return level;
    return level > INPUT_MAX / 2 ? INPUT_MAX : 0;
  }

  positions(): number[] {
    return this.state.motions.map((_, channel) => this.position(channel));
  }

  statuses(): ChannelStatus[] {
    return this.state.motions.map(({ target, speed, acceleration }, channel) => {
      const position = this.position(channel);
      return {
        position,
        target: this.settings.channels[channel]?.mode === "input" ? position : target,
        speed,
        acceleration,
      };
    });
  }

  isMoving(): boolean {
    for (const { position, target, speed, acceleration } of this.state.motions) {
      if (position !== target * FINE && (speed || acceleration)) return true;
    }
    return false;
  }

  /** Runs some updates of every ramp. */
  update(count: number): void {
    const { motions } = this.state;
    for (let channel = 0; channel < motions.length; channel++) {
      const motion = motions[channel] as Motion;
      if (motion.position === motion.target * FINE) {
        motion.velocity = 0;
        continue;
      }
      const settings = this.settings.channels[channel] as ChannelSettings;
      const low = Math.min(settings.min * FINE, motion.position);
      const high = Math.max(settings.max * FINE, motion.position);
      ramp(motion, clamp(motion.target, settings) * FINE, low, high, count);
    }
  }
}

function clamp(target: number, { min, max }: ChannelSettings): number {
  return Math.min(Math.max(target, min), max);
}
