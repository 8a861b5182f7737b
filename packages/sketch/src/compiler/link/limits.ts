// Timed moves and shows replace a servo's speed and acceleration limits, so the servo's usual limits are
// restored before a sequence and after a show. A script cannot read a limit back. Where the sketch gives
// a servo only one limit, that constant is restored. Otherwise a variable remembers the latest.

import { isServo, type Settings } from "@maestro-servo/core/settings";
import * as b from "../build.ts";
import type { Target } from "../target.ts";
import type { Limit, Node, NodeOf, Variable } from "../tree.ts";

/** A remembered limit's value after a host has started a function: an earlier run may have set any. */
const UNKNOWN = -1;

const keyOf = (limit: Limit, channel: number): string => `${limit}_${channel}`;

export class Limits {
  /** The top-level variables that remember limits, by name. */
  readonly variables = new Map<string, { variable: Variable; initial: number }>();
  /** The values that the sketch sets each limit to. Undefined stands for one that is computed. */
  readonly #given = new Map<string, Set<number | undefined>>();
  /** The servos whose limits are restored somewhere. */
  readonly #restored = new Set<number>();
  readonly #timedServos: readonly number[];
  readonly #hasExports: boolean;
  readonly #settings: Settings | undefined;

  constructor(
    placeholders: readonly NodeOf<"placeholder">[],
    timedServos: readonly number[],
    hasExports: boolean,
    { settings }: Target,
  ) {
    this.#timedServos = timedServos;
    this.#hasExports = hasExports;
    this.#settings = settings;
    for (const { request, args } of placeholders) {
      if (request.kind === "set-limit") this.#note(request.limit, args[0] as Node, args[1] as Node);
      else if (request.kind === "limits-before-sequence")
        for (const servo of timedServos) this.#restored.add(servo);
      else if (request.kind === "limits-after-show")
        for (const servo of request.servos) this.#restored.add(servo);
    }
  }

  #note(limit: Limit, units: Node, channel: Node): void {
    const constant = units.kind === "number" && channel.channelMask ? units.value : undefined;
    for (const each of b.channelsOf(channel)) {
      const key = keyOf(limit, each);
      this.#given.set(key, (this.#given.get(key) ?? new Set()).add(constant));
    }
  }

  #stored(limit: Limit, channel: number): number {
    return this.#settings?.channels[channel]?.[limit] ?? 0;
  }

  /** The one constant that the sketch sets a limit to, or the stored limit if the sketch sets none. */
  #constant(limit: Limit, channel: number): number | undefined {
    const given = [...(this.#given.get(keyOf(limit, channel)) ?? [this.#stored(limit, channel)])];
    return given.length === 1 ? given[0] : undefined;
  }

  #variable(limit: Limit, channel: number): Variable {
    const name = keyOf(limit, channel);
    const initial = this.#hasExports ? UNKNOWN : this.#stored(limit, channel);
    const found = this.variables.get(name) ?? { variable: b.hiddenGlobal(name, initial), initial };
    this.variables.set(name, found);
    return found.variable;
  }

  /** `ifUnknown` runs if the sketch has not set the limit since a host started it. */
  #restore(limit: Limit, channel: number, ifUnknown: Node): Node {
    const constant = this.#constant(limit, channel);
    if (constant !== undefined) return b.command([limit], constant, channel);
    const latest = b.get(this.#variable(limit, channel));
    const restore = b.command([limit], latest, channel);
    return this.#hasExports
      ? b.ifElse(b.compare("!=", latest, UNKNOWN), restore, ifUnknown)
      : restore;
  }

  /** Sets a limit, and remembers it if it is restored somewhere. `channel` must be a constant or a variable. */
  set(limit: Limit, units: Node, channel: Node): Node {
    const channels = b.channelsOf(channel);
    const remembered = channels.filter(
      (each) => this.#restored.has(each) && this.#constant(limit, each) === undefined,
    );
    return b.withTemp(units, (value) => {
      const stores = remembered.map((each) => {
        const store = b.set(this.#variable(limit, each), value);
        return channels.length === 1 ? store : b.ifElse(b.compare("==", channel, each), store);
      });
      return b.block([...stores, b.command([limit], value, channel)]);
    });
  }

  /**
   * Restores the usual limits before a sequence, which would crawl under those left by a slow timed
   * move.
   */
  beforeSequence(): Node {
    const servos = this.#timedServos.filter((channel) => {
      const settings = this.#settings?.channels[channel];
      return settings && isServo(settings);
    });
    return b.block(
      servos.flatMap((servo) => [
        this.#restore("speed", servo, b.NOTHING),
        this.#restore("acceleration", servo, b.NOTHING),
      ]),
    );
  }

  /** A show has certainly replaced the limits, so an unknown limit falls back to the stored one. */
  afterShow(servos: readonly number[]): Node {
    const restore = (limit: Limit, servo: number): Node =>
      this.#restore(limit, servo, b.command([limit], this.#stored(limit, servo), servo));
    return b.block(
      servos.flatMap((servo) => [restore("acceleration", servo), restore("speed", servo)]),
    );
  }
}
