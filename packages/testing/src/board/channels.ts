import type { ChannelStatus, ModelInfo } from "@maestro-servo/core";
import { FINE, hasArrived, type RampState, type ramp } from "@maestro-servo/core/internal";
import {
  EIGHT_BIT_NEUTRAL,
  INPUT_MAX,
  MAX_ACCELERATION,
  MAX_LIVE_SPEED,
  PWM_BANDS,
} from "@maestro-servo/core/protocol";
import { type ChannelSettings, isServo, type Settings } from "@maestro-servo/core/settings";
import { RAMPS, type RampRounding } from "./ramp-rounding.ts";

export interface PwmTimes {
  onTime: number;
  period: number;
}

export interface ChannelsState {
  motions: RampState[];
  /** The level that a test has put on each pin, or null where nothing drives it. */
  levels: (number | null)[];
  pwm: PwmTimes | null;
}

/** The board's pins. A channel number that the model lacks is ignored. */
export class Channels {
  state: ChannelsState;
  settings: Settings;
  readonly #model: ModelInfo;
  readonly #ramp: typeof ramp;

  constructor(model: ModelInfo, settings: Settings, rounding: RampRounding) {
    this.#model = model;
    this.#ramp = RAMPS[rounding];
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
    const goal = goalOf(target, settings);
    // A Mini clamps the target. A Micro clamps only the position, and so never arrives.
    motion.target = this.#model.family === "micro" ? target : goal;
    if (ramps && motion.position !== 0 && isLimited(motion)) return;
    motion.position = goal * FINE;
    motion.velocity = 0;
  }

  /** What a target would come to, and what it would cut into. */
  preview(channel: number, asked: number): { target: number; from: number; replaced: number } {
    const motion = this.state.motions[channel];
    const settings = this.settings.channels[channel];
    if (!motion || !settings || settings.mode === "input")
      return { target: asked, from: 0, replaced: 0 };
    return {
      target: goalOf(Math.max(0, asked), settings),
      from: this.position(channel),
      replaced: goalOf(motion.target, settings),
    };
  }

  /** The target that a value from 0 to 254 stands for. */
  eightBitTarget(channel: number, value: number): number {
    const settings = this.settings.channels[channel];
    if (!settings) return 0;
    const { neutral, range } = settings;
    return Math.max(1, neutral + ((value - EIGHT_BIT_NEUTRAL) * range) / EIGHT_BIT_NEUTRAL);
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

  /** Whether a limited servo is short of its target, now or after some more updates. */
  isMoving(updates = 0): boolean {
    const { motions } = this.state;
    for (let channel = 0; channel < motions.length; channel++) {
      const motion = motions[channel] as RampState;
      if (hasArrived(motion) || !isLimited(motion)) continue;
      if (updates === 0) return true;
      const later = { ...motion };
      this.#move(later, channel, updates);
      if (!hasArrived(later)) return true;
    }
    return false;
  }

  /** The lowest and the highest position that a channel has from now through some updates. */
  span(channel: number, updates: number): [low: number, high: number] {
    const motion = this.state.motions[channel];
    const position = this.position(channel);
    if (!motion || hasArrived(motion)) return [position, position];
    const later = { ...motion };
    const goal = clamp(motion.target, this.settings.channels[channel] as ChannelSettings) * FINE;
    let left = updates;
    // It may first be heading away from its goal. Once it has turned, it goes only one way.
    let turn = later.position;
    for (; left > 0 && later.velocity * (goal - later.position) < 0; left--) {
      this.#move(later, channel, 1);
      turn = Math.abs(goal - later.position) > Math.abs(goal - turn) ? later.position : turn;
    }
    if (left > 0) this.#move(later, channel, left);
    const ends = [position, Math.round(turn / FINE), Math.round(later.position / FINE)];
    return [Math.min(...ends), Math.max(...ends)];
  }

  /** Runs some updates of every ramp. False if no later update could change anything either. */
  update(count: number): boolean {
    const { motions } = this.state;
    let isChanging = false;
    for (let channel = 0; channel < motions.length; channel++) {
      const motion = motions[channel] as RampState;
      const { position, velocity } = motion;
      if (hasArrived(motion)) motion.velocity = 0;
      else this.#move(motion, channel, count);
      isChanging ||= motion.position !== position || motion.velocity !== velocity;
    }
    return isChanging;
  }

  #move(motion: RampState, channel: number, updates: number): void {
    const settings = this.settings.channels[channel] as ChannelSettings;
    const low = Math.min(settings.min * FINE, motion.position);
    const high = Math.max(settings.max * FINE, motion.position);
    this.#ramp(motion, clamp(motion.target, settings) * FINE, low, high, updates);
  }
}

const isLimited = ({ speed, acceleration }: RampState): boolean =>
  speed !== 0 || acceleration !== 0;

/** Where a target takes a channel. */
function goalOf(target: number, settings: ChannelSettings): number {
  return target !== 0 && isServo(settings) ? clamp(target, settings) : target;
}

function clamp(target: number, { min, max }: ChannelSettings): number {
  return Math.min(Math.max(target, min), max);
}
