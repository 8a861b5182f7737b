import { MaestroError } from "@maestro-servo/core";
import { fromEeprom } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { FakeMaestro } from "@maestro-servo/testing";
import { type InputChange, parseInput } from "../../inputs.ts";

/** Puts levels on a running fake's inputs. Each method gives what the user should be told. */
export class Levels {
  readonly #fake: FakeMaestro;
  readonly #hasSettings: boolean;

  /** `settings` are those that the user gave, if any. */
  constructor(fake: FakeMaestro, settings: Settings | undefined) {
    this.#fake = fake;
    this.#hasSettings = settings !== undefined;
  }

  /** The changes of `--input`, which makes each of its channels an input. */
  start(changes: readonly InputChange[]): string[] {
    const others = new Set(changes.map(({ channel }) => channel).filter((n) => !this.#isInput(n)));
    for (const channel of others) this.#fake.makeInput(channel);
    for (const change of changes) this.#apply(change);
    if (!this.#hasSettings) return [];
    return [...others].map(
      (channel) =>
        `warning: The settings do not have channel ${channel} as an input. It is one here, but would not be on a board.`,
    );
  }

  /** A line such as `5=high 5=low@200ms`. If a part of it is wrong, none of it is done. */
  take(line: string): string[] {
    const words =
      line
        .replace(/#.*/, "")
        .replace(/\s*([=@])\s*/g, "$1")
        .match(/[^\s,;]+/g) ?? [];
    try {
      const changes = words.map((word) => this.#parse(word));
      const others = new Set(
        changes.map(({ channel }) => channel).filter((n) => !this.#isInput(n)),
      );
      for (const channel of others) this.#checkSpare(channel);
      this.start(changes);
      return [...others].map((channel) => `Channel ${channel} was unused, and is made an input.`);
    } catch (error) {
      if (!(error instanceof MaestroError)) throw error;
      return [error.message];
    }
  }

  #parse(word: string): InputChange {
    if (/^\d+=\w/.test(word)) return parseInput(word.toLowerCase(), this.#fake.model);
    throw new MaestroError(
      "invalid-argument",
      `"${word.slice(0, 20)}" is not CHANNEL=LEVEL, such as 5=high, 5=low or 0=512.`,
    );
  }

  /** Refuses to make an input of a channel that may be in use, in case its number was mistyped. */
  #checkSpare(channel: number): void {
    if (!this.#hasSettings && this.#fake.targets[channel] === 0) return;
    throw new MaestroError(
      "invalid-argument",
      `Channel ${channel} is not an input. To make it one, start with --input ${channel}=low.`,
    );
  }

  #isInput(channel: number): boolean {
    const { memory, model } = this.#fake;
    return fromEeprom(memory.eeprom, model).channels[channel]?.mode === "input";
  }

  #apply({ channel, level, timeMs }: InputChange): void {
    const set = (): void => {
      // A program on USB/IP may have changed the channel's mode since.
      if (this.#isInput(channel)) this.#fake.setInput(channel, level);
    };
    if (timeMs === 0) set();
    else this.#fake.clock.setTimer(set, timeMs, { background: true });
  }
}
