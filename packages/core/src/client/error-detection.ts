// An error on the board sends every servo home, which usually turns it off, and the board does not
// report this. Operations have to notice, or their next target would turn a servo on again.
//
// Over serial, reading the error register clears it, so the only sign is a servo that was on and is
// now off. Over USB the register can be read as well: see usb/error-monitor.ts.

import type { ErrorFlag } from "../generated/flags.ts";
import { errorFlags, isScriptError } from "../protocol/flags.ts";
import type { WaitOptions } from "../support/wait.ts";
import { type ChannelRecords, isOn } from "./channel-records.ts";
import type { Link } from "./link.ts";
import { POLL_MS, retry } from "./retry.ts";

/** Polls one operation's channels, and calls `onError` when the board has turned a servo off. */
export class ErrorDetector {
  /** How long the latest poll took. */
  pollMs = 0;
  /** A servo has just been turned on. Until a poll sees it on, an error would leave no trace. */
  isPollUrgent = false;
  readonly #link: Link;
  readonly #records: ChannelRecords;
  readonly #onError: () => void;
  /** One quick poll proves that the line is fast. A slow poll may only mean that the host was busy. */
  #isLineFast = false;

  constructor(link: Link, records: ChannelRecords, onError: () => void) {
    this.#link = link;
    this.#records = records;
    this.#onError = onError;
  }

  /** Reads positions. A late reply may be out of date, so it is asked for once more. */
  async poll(channels: readonly number[], options?: WaitOptions, tries = 2): Promise<number[]> {
    const { clock } = this.#link;
    const askedAt = clock.now();
    const readings = await this.#link.readChannels(channels, options);
    const usualMs = this.pollMs;
    this.pollMs = clock.now() - askedAt;
    const isLate = this.pollMs > 2 * (usualMs + POLL_MS);

    let wentOff = false;
    const expectedOn: number[] = [];
    for (const [index, reading] of readings.entries()) {
      const record = this.#records.get(channels[index] as number);
      wentOff ||= isOn(record.reading?.position) && reading.position === 0 && !record.isStopped;
      if (record.isTurnedOn) expectedOn.push(reading.position);
      record.reading = reading;
    }
    // While the line was held up, an error may have turned off servos that no poll ever saw on.
    wentOff ||= isLate && expectedOn.length > 0 && expectedOn.every((position) => position === 0);
    if (wentOff) this.#onError();
    if (isLate && tries > 1) return await this.poll(channels, options, tries - 1);
    return readings.map(({ position }) => position);
  }

  /**
   * Whether to poll a channel just ahead of its new target, in the same write. Otherwise the target
   * would hide that an error has turned the servo off since the latest poll. A link that can read
   * the error register has no need of this, and a slow line has no room for it.
   */
  needsPollBeforeWrite(channel: number): boolean {
    if (this.#link.capabilities.errorRegister) return false;
    if (!isOn(this.#records.get(channel).reading?.position)) return false;
    this.#isLineFast ||= this.pollMs < POLL_MS / 2;
    return this.#isLineFast;
  }

  /**
   * Queues a poll, which the caller follows at once with its targets. Gives the channels that the
   * poll found off, and that those targets have therefore turned on again after an error.
   */
  async pollBeforeWrite(channels: readonly number[], options: WaitOptions): Promise<number[]> {
    const readings = await this.#link.readChannels(channels, options);
    const wereOff = channels.filter(
      (channel, index) => this.#records.get(channel).isOwned && readings[index]?.position === 0,
    );
    if (wereOff.length > 0) this.#onError();
    return wereOff;
  }
}

/** What went wrong between two checks of a running subroutine. */
export type SubroutineFault =
  /** An error outside the script has sent the servos home, and the script is still running. */
  | { kind: "board"; turnedOff: number[] }
  /** The script has stopped with an error of its own. */
  | { kind: "script" };

/** Detects errors while a subroutine runs. A script may turn servos off, so that alone shows nothing. */
export class SubroutineErrorDetector {
  /** The channels that the script never turns off. Over serial, only these can show an error. */
  alwaysOn: number[] = [];
  readonly #link: Link;
  readonly #records: ChannelRecords;
  /** The error register at the latest check. Always 0 over serial. */
  #errors = 0;

  constructor(link: Link, records: ChannelRecords) {
    this.#link = link;
    this.#records = records;
  }

  /** The script error that was set at the latest check. */
  get scriptError(): ErrorFlag | undefined {
    return errorFlags(this.#errors).find(isScriptError);
  }

  /** Reads the register before the run. A bit left by an earlier run would hide the same error. */
  async start(clearErrors: () => Promise<unknown>, options: WaitOptions): Promise<void> {
    this.#errors = await this.#peek(options);
    if (!this.scriptError) return;
    await clearErrors();
    this.#errors = 0;
  }

  /** Looks for an error since the previous check. `poll` must read channels into the records. */
  async check(
    poll: (channels: number[]) => Promise<unknown>,
    options: WaitOptions,
  ): Promise<SubroutineFault | undefined> {
    const position = (channel: number): number | undefined =>
      this.#records.get(channel).reading?.position;
    const watched = this.#link.capabilities.errorRegister ? [] : this.alwaysOn;
    const wereOn = watched.filter((channel) => isOn(position(channel)));
    await poll(watched);
    const before = this.#errors;
    this.#errors = await this.#peek(options);
    const raised = errorFlags(this.#errors & ~before);
    const turnedOff = wereOn.filter((channel) => position(channel) === 0);
    if (turnedOff.length > 0 || !raised.every(isScriptError)) return { kind: "board", turnedOff };
    return raised.length > 0 ? { kind: "script" } : undefined;
  }

  #peek(options: WaitOptions): Promise<number> {
    const { errorRegister } = this.#link.capabilities;
    return retry(this.#link, async () => (await errorRegister?.peek(options)) ?? 0);
  }
}
