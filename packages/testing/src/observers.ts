import type { Clock } from "@maestro-servo/core";
import type { Command } from "@maestro-servo/core/protocol";
import type { Board } from "./board/board.ts";
import type { Action } from "./board/script/processor.ts";
import type { TrafficEvent } from "./explain/events.ts";
import { Explainer } from "./explain/explainer.ts";
import type { Wiring } from "./links/wiring.ts";
import { Timeline } from "./timeline.ts";

/** Something that the script did. */
export type ScriptAction = Action & {
  timeMs: number;
  /** The instruction's. */
  address: number;
  /** Return addresses, outermost first. */
  callStack: readonly number[];
};

/** Arithmetic whose result did not fit in the script's 16 bits. */
export interface ScriptOverflow extends Pick<ScriptAction, "timeMs" | "address" | "callStack"> {
  /** The result before it wrapped round. */
  exact: number;
}

type Place = Pick<ScriptAction, "timeMs" | "address" | "callStack">;

/** The listeners of a fake. The board reports an event only once something listens for it. */
export class Observers {
  readonly #board: Board;
  readonly #wiring: Wiring;
  readonly #commandListeners = new Set<(command: Command) => void>();
  readonly #timelines = new Set<Timeline>();
  readonly #actionListeners = new Set<(action: ScriptAction) => void>();
  readonly #overflowListeners = new Set<(exact: number) => void>();

  readonly #jumpListeners = new Set<() => void>();

  constructor(board: Board, wiring: Wiring) {
    this.#board = board;
    this.#wiring = wiring;
  }

  /** A time of the board's, on the fake's clock. */
  clockMs(boardUs: number): number {
    return (boardUs - this.#wiring.skewUs) / 1000;
  }

  onCommand(listener: (command: Command) => void): () => void {
    this.#commandListeners.add(listener);
    return () => this.#commandListeners.delete(listener);
  }

  tellCommand(command: Command): void {
    for (const listener of this.#commandListeners) listener(command);
  }

  onScriptAction(listener: (action: ScriptAction) => void): () => void {
    this.#wiring.catchUp();
    const { processor } = this.#board.script;
    this.#actionListeners.add(listener);
    processor.report = (action) => {
      const placed = this.#place(action);
      for (const each of this.#actionListeners) each(placed);
    };
    return () => {
      this.#wiring.catchUp();
      this.#actionListeners.delete(listener);
      if (this.#actionListeners.size === 0) processor.report = undefined;
    };
  }

  onOverflow(
    addresses: ReadonlySet<number>,
    listener: (overflow: ScriptOverflow) => void,
  ): () => void {
    this.#wiring.catchUp();
    const { processor } = this.#board.script;
    const filtered = (exact: number): void => {
      if (addresses.has(processor.lastAddress)) listener(this.#place({ exact }));
    };
    this.#overflowListeners.add(filtered);
    processor.reportOverflow ??= (exact) => {
      for (const each of this.#overflowListeners) each(exact);
    };
    return () => {
      this.#wiring.catchUp();
      this.#overflowListeners.delete(filtered);
    };
  }

  onJump(addresses: ReadonlySet<number>, listener: (address: number) => void): () => void {
    this.#wiring.catchUp();
    const { processor } = this.#board.script;
    const filtered = (): void => {
      if (addresses.has(processor.lastAddress)) listener(processor.lastAddress);
    };
    this.#jumpListeners.add(filtered);
    processor.reportJump ??= () => {
      for (const each of this.#jumpListeners) each();
    };
    return () => {
      this.#wiring.catchUp();
      this.#jumpListeners.delete(filtered);
    };
  }

  /** Adds the current instruction's place to a new event. Spreading would take ten times as long. */
  #place<Event extends object>(event: Event): Event & Place {
    const { lastUs, lastAddress, calls } = this.#board.script.processor;
    const placed = event as Event & Place;
    placed.timeMs = this.clockMs(lastUs);
    placed.address = lastAddress;
    placed.callStack = calls.slice();
    return placed;
  }

  onTraffic(clock: Clock, listener: (event: TrafficEvent) => void): () => void {
    const board = this.#board;
    this.#wiring.catchUp();
    const explainer = new Explainer(board, listener, {
      clock,
      boardMs: () => this.clockMs(board.timeUs),
      neighbours: () => this.#wiring.neighbours.map(({ settings }) => settings),
    });
    board.serial.monitors.add(explainer);
    return () => {
      this.#wiring.catchUp();
      if (board.serial.monitors.delete(explainer)) explainer.finish();
    };
  }

  record(maxSamples: number): Timeline {
    const board = this.#board;
    const catchUp = (): void => this.#wiring.catchUp();
    catchUp();
    const timeline: Timeline = new Timeline(maxSamples, catchUp, () => {
      catchUp();
      this.#timelines.delete(timeline);
      if (this.#timelines.size === 0) board.observer = undefined;
    });
    this.#timelines.add(timeline);
    board.observer = () => {
      const sample = {
        timeMs: this.clockMs(board.timeUs),
        positions: board.channels.positions(),
      };
      for (const each of this.#timelines) each.add(sample);
    };
    board.observer();
    return timeline;
  }
}
