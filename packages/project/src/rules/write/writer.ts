// The pieces that a sketch is written from. It notes which channels are used, to declare them.
import { INPUT_MAX } from "@maestro-servo/core/protocol";
import { movedBy, type Prop, restsHigh } from "../prop.ts";
import { MIDDLE_LEVEL, ofKind, playedBy } from "../rules.ts";
import type { Condition, Rule } from "../types.ts";
import { Limp } from "./limp.ts";
import { comment, type Lines, oneLine } from "./lines.ts";
import { channelWord, pascalCase, uniqueNames, upperFirst } from "./names.ts";
import { SoundCode } from "./sound.ts";

/** Longer than a switch bounces, and shorter than a tap. */
export const DEBOUNCE_MS = 30;
/** How far back a level must come before it can be passed again, so that noise passes it once. */
const MARGIN = 10;

export const NOTHING = "Playing.Nothing";
export const LET_GO = "Playing.LetGo";
export const UNTIL_FREE = `await until(() => playing === ${NOTHING});`;

/** One thing that one rule plays. The sketch's `playing` holds its place in the list, from 1. */
export interface Cue {
  rule: Rule;
  name: string;
  /** Its name in the enum. */
  member: string;
  /** The expression for it. */
  value: string;
}

export class Writer {
  readonly rules: readonly Rule[];
  readonly prop: Prop;
  readonly cues: Cue[];
  readonly limp: Limp;
  readonly sound: SoundCode;
  readonly unique = uniqueNames();
  /**
   * True if a press can be waiting beside two held inputs. Only the player may then set `playing` to
   * Nothing, or the second held input would go ahead of the press.
   */
  readonly hasQueue: boolean;
  readonly #describe: (rule: Rule) => string;
  readonly #channels = new Map<string, { name: string; channel: number }>();

  constructor(rules: readonly Rule[], prop: Prop, describe: (rule: Rule) => string) {
    this.rules = rules;
    this.prop = prop;
    this.#describe = describe;
    const unique = uniqueNames("Nothing", "LetGo");
    this.cues = rules.flatMap((rule, index) =>
      playedBy(rule).map((name) => {
        const member = unique(pascalCase(name) || `Rule${index + 1}`);
        return { rule, name, member, value: `Playing.${member}` };
      }),
    );
    this.limp = new Limp(rules, prop, (channel) => this.channel("servo", channel));
    this.sound = new SoundCode(rules, prop, (channel) => this.channel("output", channel));
    const presses = [...ofKind(rules, "trigger"), ...ofKind(rules, "cycle")];
    this.hasQueue =
      ofKind(rules, "held").length > 1 && presses.some(({ interrupts }) => interrupts === false);
  }

  valuesOf(rule: Rule): string[] {
    return this.cues.filter((cue) => cue.rule === rule).map(({ value }) => value);
  }

  about(rule: Rule): Lines {
    return comment(`Rule ${this.rules.indexOf(rule) + 1}. ${this.#describe(rule)}`);
  }

  channel(role: "servo" | "input" | "output", channel: number): string {
    const call = `${role}(${channel})`;
    const name =
      this.#channels.get(call)?.name ?? this.unique(channelWord(this.prop.settings, channel, role));
    this.#channels.set(call, { name, channel });
    return name;
  }

  /** A new name for a function or a variable that belongs to an input, such as `watchButtonInput`. */
  nameFor(word: string, input: number): string {
    return this.unique(word + upperFirst(this.channel("input", input)));
  }

  /** The declarations of the channels that `code` uses. */
  declarations(code: string): string[] {
    return [...this.#channels]
      .filter(([, { name }]) => code.includes(`${name}.`))
      .sort(([, a], [, b]) => a.channel - b.channel)
      .map(([call, { name }]) => `const ${name} = ${call};`);
  }

  /** The one place where a sequence or a show is played. */
  play(name: string): Lines {
    const motion = `await play(${oneLine(name)});`;
    return [this.limp.wake(movedBy(name, this.prop)), this.sound.before(name, motion)];
  }

  /** The one place for what follows when `play` is cut short. */
  cutShort(name: string): string[] {
    return [...this.restOutputs(movedBy(name, this.prop)), ...this.sound.cutShort(name)];
  }

  /** What follows when a rule has finished with something that it played. */
  finished(rule: Rule, name: string): string[] {
    return this.limp.relax(rule, movedBy(name, this.prop));
  }

  playThrough(rule: Rule, name: string): Lines {
    return [this.play(name), this.finished(rule, name)];
  }

  moversOf(channel: number): Cue[] {
    return this.cues.filter(({ name }) => movedBy(name, this.prop).includes(channel));
  }

  /** Puts the outputs among `channels` as they are at start-up, so that no valve is left open. */
  restOutputs(channels: readonly number[]): string[] {
    return channels.flatMap((channel) => {
      const settings = this.prop.settings.channels[channel];
      if (settings?.mode !== "output") return [];
      return `${this.channel("output", channel)}.write(${restsHigh(settings)});`;
    });
  }

  test({ channel, is, level = MIDDLE_LEVEL }: Condition, state: "active" | "resting"): string {
    const [active, resting] = {
      low: ["isLow()", "isHigh()"],
      high: ["isHigh()", "isLow()"],
      above: [`read() > ${level}`, `read() <= ${Math.max(level - MARGIN, level >> 1)}`],
      below: [
        `read() < ${level}`,
        `read() >= ${Math.min(level + MARGIN, (level + INPUT_MAX + 1) >> 1)}`,
      ],
    }[is];
    return `${this.channel("input", channel)}.${state === "active" ? active : resting}`;
  }

  /** A wait for the input to be steadily active, or steadily at rest. */
  until(when: Condition, state: "active" | "resting"): string {
    return `until(() => ${this.test(when, state)}, { forMs: ${DEBOUNCE_MS} })`;
  }

  /** A wait for the input to change, so that one that is stuck counts once at most. */
  untilPressed(when: Condition): Lines {
    return [`await ${this.until(when, "resting")};`, `await ${this.until(when, "active")};`];
  }
}
