// What a script did in a run that its author is unlikely to have meant.

import { MODELS, toUs } from "@maestro-servo/core";
import { MAX_PICK, OUTPUT_HIGH, SCRIPT_MAX } from "@maestro-servo/core/protocol";
import type { Program } from "@maestro-servo/core/script";
import {
  type ChannelSettings,
  isServo,
  periodMs,
  type Settings,
} from "@maestro-servo/core/settings";
import { watchOverflows } from "@maestro-servo/sketch/internal";
import type { FakeMaestro, ScriptAction } from "@maestro-servo/testing";

type TargetAction = Extract<ScriptAction, { kind: "target" }>;

type RunEvent = Pick<RunFinding, "timeMs" | "address" | "callStack"> & { channel?: number };

/** How many of the bytes sent on TX are kept. The rest are only counted. */
const MAX_SENT = 10_000;
/** In quarter-µs. A turn smaller than this is part of a sweep or of following a sensor. */
const LEAST_MOVE = 200;
/** A move that is this near to its end, in quarter-µs or as a share of the way, has arrived. */
const NEAR = 40;
const NEAR_SHARE = 0.05;
/** In quarter-µs. A target this small is more likely a step from 0 than a pulse width in µs. */
const LARGEST_STEP = 499;
/** Targets that follow faster than this, and lead the same way, are one movement. */
const STREAM_MS = 100;

/** What people write for an output's high, and seldom for a servo. */
const isPlainHigh = (value: number): boolean =>
  value === SCRIPT_MAX || (value >= OUTPUT_HIGH && value % 1000 === 0);

export interface WatchedBoard {
  settings: Settings;
  /** False where nobody has given settings, so that the real board's may be any. */
  isKnown: boolean;
}

export interface RunFinding {
  code: string;
  message: string;
  /** When it first happened. */
  timeMs: number;
  address: number;
  /** An address in the outermost call that led there. */
  caller: number | undefined;
  callStack: readonly number[];
  channel: number | undefined;
}

/** Keeps the first finding of each kind for an instruction and a channel, so it does not grow with time. */
export class Watch {
  readonly sent: { timeMs: number; byte: number }[] = [];
  sentCount = 0;
  readonly #board: WatchedBoard;
  readonly #periodMs: number;
  readonly #findings: RunFinding[] = [];
  /** The findings by address. A long run repeats one millions of times, so the look-up must be quick. */
  readonly #findingsAt = new Map<number, RunFinding[]>();
  readonly #moves: (TargetAction | undefined)[] = [];
  readonly #isSketch: boolean;

  constructor(board: WatchedBoard, isSketch: boolean) {
    this.#isSketch = isSketch;
    this.#board = board;
    this.#periodMs = periodMs(board.settings);
  }

  /** Starts watching a fake that is about to run `program`. */
  attach(fake: FakeMaestro, program: Program): this {
    fake.onScriptAction((action) => this.#see(action));
    if (this.#isSketch)
      watchOverflows(fake, program, (overflow) =>
        this.#add("overflow", overflow, () => overflow.message),
      );
    return this;
  }

  get findings(): RunFinding[] {
    return [...this.#findings];
  }

  /** A target as its author writes it. */
  #width(target: number): string {
    return this.#isSketch ? `${toUs(target)} µs` : String(target);
  }

  #see(action: ScriptAction): void {
    if (action.kind === "target") this.#target(action);
    else if (action.kind === "pwm") this.#pwm(action);
    else if (action.kind === "deep-pick")
      this.#add(
        "pick-too-deep",
        action,
        () => `"pick" reaches at most ${MAX_PICK} places down, so for ${action.index} it gave 0.`,
      );
    else if (action.kind === "negative-delay")
      this.#add(
        "overflow",
        action,
        () => `This delay was negative: ${action.ms}. A value past ${SCRIPT_MAX} wraps round.`,
      );
    else if (++this.sentCount <= MAX_SENT)
      this.sent.push({ timeMs: action.timeMs, byte: action.byte });
  }

  #add(code: string, event: RunEvent, describe: () => string): void {
    const { timeMs, address, callStack, channel } = event;
    const earlier = this.#findingsAt.get(address) ?? [];
    if (earlier.some((each) => each.channel === channel && each.code === code)) return;
    // A return address is the one after its call.
    const caller = callStack[0] === undefined ? undefined : callStack[0] - 1;
    const finding = {
      code,
      message: describe(),
      timeMs,
      address,
      caller,
      callStack: [...callStack],
      channel,
    };
    this.#findings.push(finding);
    this.#findingsAt.set(address, [...earlier, finding]);
  }

  #pwm(action: ScriptAction): void {
    const { model, channels } = this.#board.settings;
    const channel = MODELS[model].pwmChannel ?? -1;
    const mode = channels[channel]?.mode;
    if (mode !== "output")
      this.#add(
        "pwm-not-output",
        action,
        () => `"pwm" did nothing: channel ${channel} must be an output, and its mode is ${mode}.`,
      );
  }

  #target(action: TargetAction): void {
    const { channel, asked, target } = action;
    const { model, channels } = this.#board.settings;
    const settings = channels[channel];
    if (!settings) {
      // One finding stands for every bad channel, as a runaway counter would give thousands.
      this.#add(
        "bad-channel",
        { ...action, channel: -1 },
        () => `The ${MODELS[model].name} has no channel ${channel}.`,
      );
    } else if (settings.mode === "input") {
      this.#add(
        "servo-on-input",
        action,
        () => `Channel ${channel} is an input, so it takes no target.`,
      );
    } else if (isServo(settings)) {
      if (asked !== target) this.#clamped(action, settings);
      const last = this.#moves[channel];
      if (last && target === action.replaced) return;
      if (last?.target) this.#replaced(last, action);
      this.#moves[channel] = action;
    }
  }

  #clamped(action: TargetAction, { min, max }: ChannelSettings): void {
    const { channel, asked, target } = action;
    const outcome = target
      ? `it was clamped to ${this.#width(target)}`
      : "the run turned the servo off";
    const isStep = action.from === 0 && Math.abs(asked) <= LARGEST_STEP;
    const cause = isStep
      ? " The channel was off and read 0: if this is a step from its position, give it a start position first."
      : asked < 0
        ? ` A value past ${SCRIPT_MAX} wraps round to a negative one.`
        : "";
    this.#add(
      "target-out-of-limits",
      action,
      () =>
        `The target ${this.#width(asked)} is outside channel ${channel}'s limits of ${this.#width(min)} to ${this.#width(max)}, so ${outcome}.${cause}`,
    );
  }

  #replaced(last: TargetAction, next: TargetAction): void {
    const { channel, target } = last;
    const heldMs = next.timeMs - last.timeMs;
    const held = (): string => `${Number(heldMs.toFixed(1))} ms`;
    const way = target - last.from;
    const goesOn = next.target !== 0 && Math.sign(next.target - target) === Math.sign(way);
    if (heldMs < this.#periodMs) {
      // A first target says where a ramp starts from, and an unknown board may have an output here.
      const mayBeMeant = next.target
        ? last.from === 0
        : !this.#board.isKnown && isPlainHigh(last.asked) && last.from === 0;
      const isSmall = Math.min(Math.abs(way), Math.abs(next.target - target)) < LEAST_MOVE;
      if (goesOn || mayBeMeant || isSmall) return;
      this.#add(
        "no-time-to-move",
        last,
        () =>
          `Channel ${channel}'s target of ${this.#width(target)} was replaced by ${this.#width(next.target)} after ${held()}. A pulse leaves only every ${Math.round(this.#periodMs)} ms, so the servo never goes there. Wait longer between them.`,
      );
      return;
    }
    // In a sketch, a race or a show cuts moves short on purpose.
    if (this.#isSketch) return;
    const left = Math.abs(target - next.from);
    // Sending a servo its own position is the way to stop it.
    const isHold = Math.abs(next.target - next.from) < NEAR;
    if (
      left < Math.max(NEAR, NEAR_SHARE * Math.abs(way)) ||
      isHold ||
      (goesOn && heldMs < STREAM_MS)
    )
      return;
    this.#add(
      "move-cut-short",
      last,
      () =>
        `Channel ${channel}'s move from ${last.from} to ${target} was cut short at ${next.from} by the next target, ${held()} later. Wait longer, wait for "get_moving_state", or raise its speed and acceleration.`,
    );
  }
}
