import { POLL_MS } from "./channels/arrival.ts";
import { type Input, input, type Output, output, type Pwm, pwm } from "./channels/io.ts";
import { findChannel } from "./channels/names.ts";
import { type Calibration, type MoveResult, Servo } from "./channels/servo.ts";
import { TargetBook, type TargetMap, targetCommands } from "./channels/targets.ts";
import { type Move, moveTogether, type TogetherOptions } from "./channels/together.ts";
import { checkInteger, checkNumber, invalid } from "./check.ts";
import { MAX_WAIT_MS } from "./clock.ts";
import { Connected } from "./connected.ts";
import { MaestroError } from "./errors.ts";
import { errorFlags } from "./flags.ts";
import type { Command } from "./generated/commands.ts";
import { MAX_CHANNELS, MAX_TARGET } from "./generated/constants.ts";
import type { ErrorFlag } from "./generated/flags.ts";
import { MODELS, type Model } from "./generated/models.ts";
import { findSubroutine, type ScriptWaitOptions, type SubroutineOptions } from "./subroutines.ts";
import type { WaitOptions } from "./wait.ts";

const SCRIPT_TIMEOUT_MS = 600_000;

/** What every client can do, over serial or USB. */
export abstract class Maestro extends Connected {
  abstract readonly link: "serial" | "usb";
  /** Undefined on a serial link where it was neither given nor discovered. */
  abstract readonly model: Model | undefined;
  abstract readonly serialNumber: string | undefined;
  abstract readonly periodMs: number;
  /** By channel number. A channel with no name has an empty one, or none. */
  abstract readonly channelNames: readonly string[];
  readonly #book = new TargetBook((targets) => this.#stream(targets));

  /** Checks a command, throwing at once if it is wrong, and queues it. */
  protected abstract send(command: Command, options?: WaitOptions): Promise<number>;
  protected abstract readPositions(
    channels: readonly number[],
    options?: WaitOptions,
  ): Promise<number[]>;
  /** The time that commands take to reach the board after they are written. */
  protected abstract wireMs(commands: readonly Command[]): number;

  protected execute(command: Command, options?: WaitOptions): Promise<number> {
    const sent = this.send(command, options);
    if (command.name === "setTarget") this.#book.claim(command.channel);
    else if (command.name === "setMultipleTargets")
      this.claim(command.firstChannel, command.targets.length);
    else if (command.name === "goHome") this.claim();
    return sent;
  }

  /** Ends the moves and streams of some channels, or of all. */
  protected claim(first = 0, count: number = MAX_CHANNELS): void {
    for (let index = 0; index < count; index++) this.#book.claim(first + index);
  }

  protected override lose(error: Error, final: boolean): void {
    this.#book.drop(error);
    super.lose(error, final);
  }

  /** The number of a channel, from its number or its name. */
  channel(channel: number | string): number {
    return findChannel(channel, this.channelNames, this.model);
  }

  servo(channel: number | string, calibration?: Calibration): Servo {
    return new Servo(this, this.#book, this.channel(channel), calibration);
  }

  output(channel: number | string): Output {
    return output(this, this.channel(channel));
  }

  input(channel: number | string): Input {
    return input(this, this.channel(channel));
  }

  pwm(): Pwm {
    return pwm(this);
  }

  /** Reads positions in one round trip: those listed, or every channel if the model is known. */
  async getPositions(
    channels?: readonly (number | string)[],
    options?: WaitOptions,
  ): Promise<number[]> {
    if (Array.isArray(channels))
      return await this.readPositions(
        channels.map((channel) => this.channel(channel)),
        options,
      );
    if (channels || !this.model)
      throw invalid("channels", "a list, unless the model was given when connecting", channels);
    return await this.readPositions([...Array(MODELS[this.model].channels).keys()], options);
  }

  /** Sets targets in quarter-µs, by channel number or name, in one write. */
  async setTargets(
    targets: Readonly<Record<number | string, number>>,
    options?: WaitOptions,
  ): Promise<void> {
    const checked: TargetMap = new Map();
    for (const [channel, target] of Object.entries(targets)) {
      checkInteger("target", target, 0, MAX_TARGET);
      checked.set(this.channel(channel), target);
    }
    await Promise.all(
      targetCommands(checked).map(async (command) => this.execute(command, options)),
    );
  }

  /**
   * Sets a target as soon as the link is free, unless a newer one replaces it first. Call it as
   * often as you like: lag never builds up. It resolves when this value or a newer one has gone.
   */
  async streamTarget(channel: number | string, target: number): Promise<void> {
    const number = this.channel(channel);
    checkInteger("target", target, 0, MAX_TARGET);
    this.checkOpen();
    this.#book.claim(number);
    await this.#book.stream(number, target);
  }

  async #stream(targets: TargetMap): Promise<void> {
    const commands = targetCommands(targets);
    await Promise.all(commands.map(async (command) => this.send(command)));
    const ms = this.wireMs(commands);
    if (ms) await new Promise<void>((resolve) => this.clock.setTimer(resolve, ms));
  }

  /**
   * Moves servos so that they start and arrive together. It sets each one's speed limit and
   * removes its acceleration limit; both stay so afterwards. If it is aborted, they hold.
   */
  moveTogether(moves: readonly Move[], options: TogetherOptions): Promise<MoveResult[]> {
    return moveTogether(this, this.#book, moves, options);
  }

  /** The names of the error bits that are set. As `getErrors` does, it clears them. */
  async getErrorFlags(options?: WaitOptions): Promise<ErrorFlag[]> {
    return errorFlags(await this.getErrors(options));
  }

  async isScriptRunning(options?: WaitOptions): Promise<boolean> {
    return (await this.getScriptStatus(options)) === 0;
  }

  /** Starts the script at a subroutine, by number or name. It must end in QUIT, not RETURN. */
  async startSubroutine(name: number | string, options: SubroutineOptions = {}): Promise<void> {
    const subroutine = findSubroutine(name, options.program);
    const { parameter } = options;
    if (parameter === undefined) await this.restartScriptAtSubroutine(subroutine, options);
    else await this.restartScriptAtSubroutineWithParameter(subroutine, parameter, options);
  }

  /** Resolves when the script has stopped. */
  async waitForScript(options: ScriptWaitOptions = {}): Promise<void> {
    const { timeoutMs = SCRIPT_TIMEOUT_MS } = options;
    checkNumber("timeoutMs", timeoutMs, 0, MAX_WAIT_MS);
    const deadline = this.clock.now() + timeoutMs;
    while (await this.isScriptRunning(options)) {
      if (this.clock.now() >= deadline)
        throw new MaestroError("timeout", `The script was still running after ${timeoutMs} ms.`);
      await this.sleep(POLL_MS, options);
    }
  }

  /** Starts a subroutine and waits for it to end. If the call is aborted, the script is stopped. */
  async callSubroutine(
    name: number | string,
    options: SubroutineOptions & ScriptWaitOptions = {},
  ): Promise<void> {
    checkNumber("timeoutMs", options.timeoutMs ?? 0, 0, MAX_WAIT_MS);
    await this.startSubroutine(name, options);
    try {
      await this.waitForScript(options);
    } catch (error) {
      // The call's own error is the one to report.
      if (options.signal?.aborted) await this.stopScript().catch(() => {});
      throw error;
    }
  }
}
