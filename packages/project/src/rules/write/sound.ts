// The lines of a sketch that start and stop the shows' sounds.
import type { SerialModule } from "@maestro-servo/show/internal";
import { PULSE_MS, readyMs, serialSpec, soundOf, starterOf } from "../../sound/modules.ts";
import type { Prop } from "../prop.ts";
import { ofKind, playedBy } from "../rules.ts";
import type { Rule } from "../types.ts";
import { indent, type Lines } from "./lines.ts";

/** The sketch's name for a serial module. Every name that is made from a user's has a suffix. */
const PLAYER = "speaker";

const pause = (ms: number): string[] => (ms > 0 ? [`await sleep(${ms});`] : []);

export class SoundCode {
  readonly #prop: Prop;
  readonly #spec: SerialModule | undefined;
  readonly #output: (channel: number) => string;
  readonly #hasHost: boolean;
  /** By a show's name: its sound's track number, or its trigger pin. */
  readonly #starters = new Map<string, number>();

  /** `output` gives the sketch's name for a channel's output. */
  constructor(rules: readonly Rule[], prop: Prop, output: (channel: number) => string) {
    this.#prop = prop;
    this.#spec = serialSpec(prop.soundModule);
    this.#output = output;
    this.#hasHost = ofKind(rules, "host").length > 0;
    for (const name of rules.flatMap(playedBy)) {
      const sound = soundOf(name, prop);
      const starter = sound === undefined ? undefined : starterOf(sound, prop);
      if (starter !== undefined) this.#starters.set(name, starter);
    }
  }

  declarations(code: string): string[] {
    const declaration = `const ${PLAYER} = soundModule("${this.#prop.soundModule?.kind}");`;
    return code.includes(`${PLAYER}.`) ? [declaration] : [];
  }

  /** Runs once at power-up. `wait` gives the code for a time in which the module is not ready. */
  powerUp(wait: (ms: number) => Lines): Lines {
    const module = this.#prop.soundModule;
    if (!module || this.#starters.size === 0) return false;
    return [
      "// The sound module takes a while to start.",
      wait(readyMs(module)),
      !this.#hasHost && this.#volume(),
    ];
  }

  #volume(): Lines {
    const module = this.#prop.soundModule;
    const volume = module?.kind === "pins" ? undefined : module?.volume;
    return volume !== undefined && [`${PLAYER}.volume(${volume});`, this.#gap()];
  }

  #gap(): string[] {
    return pause(this.#spec?.gapMs ?? 0);
  }

  /** Starts the sound of a show, if it has one, and then runs `motion`. */
  before(name: string, motion: Lines): Lines {
    const starter = this.#starters.get(name);
    if (starter === undefined) return motion;
    const delayMs = this.#prop.soundModule?.delayMs ?? 0;
    if (this.#spec) {
      // A host's call can cut the power-up code short, so with a host each sound sets the volume.
      const volume = this.#hasHost && this.#volume();
      return [volume, `${PLAYER}.play(${starter});`, pause(delayMs), motion];
    }
    const pin = this.#output(starter);
    const release = [pause(PULSE_MS), `${pin}.write(true);`];
    if (delayMs >= PULSE_MS)
      return [`${pin}.write(false);`, release, pause(delayMs - PULSE_MS), motion];
    const task = (...body: Lines[]): Lines => ["async () => {", indent(body), "},"];
    const both = ["await all(", indent(task(release), task(pause(delayMs), motion)), ");"];
    return [`${pin}.write(false);`, both];
  }

  /** Stops the sounds of these shows where the module can, and ends any trigger pulse. */
  silence(names: Iterable<string> = this.#starters.keys()): string[] {
    const starters = [
      ...new Set(Array.from(names).flatMap((name) => this.#starters.get(name) ?? [])),
    ];
    if (!this.#spec) return starters.map((pin) => `${this.#output(pin)}.write(true);`);
    return starters.length > 0 && this.#spec.stop ? [`${PLAYER}.stop();`] : [];
  }

  /** Follows a show that is cut short. The next show's sound may come straight after. */
  cutShort(name: string): string[] {
    const stop = this.silence([name]);
    return stop.length > 0 ? [...stop, ...this.#gap()] : [];
  }

  /** Comes first in a host's call, which cannot know what was playing. A new track replaces the old. */
  beforeCall(played: readonly string[]): string[] {
    return this.#spec && played.some((name) => this.#starters.has(name)) ? [] : this.silence();
  }
}
