// Writes a plan as script. The time of the last wait stays on top of the stack, as a Micro has
// nowhere else to keep it. A packed move is three numbers under that, from a list that is pushed in
// one go, and a call of its channel's helper: four bytes. A plain move takes up to twelve bytes, but
// a quarter of the time, so it is used where the board would fall behind.

import {
  formatWords,
  gatherArguments,
  SCRIPT_SPEED,
  sizeOfWords,
  subroutineNames,
  type Word,
  type WordWithArgs,
} from "@maestro-servo/core/internal";
import { MAX_PICK, SCRIPT_MAX, TABLE_SUBROUTINES } from "@maestro-servo/core/protocol";
import type { ChannelSettings } from "@maestro-servo/core/settings";
import { plain, seconds } from "../model/text.ts";
import type { PlannedShow, Planner, ShowMove, ShowPlan, ShowStep } from "./plan.ts";
import { BYTE_MAX, codeOf, type Scale } from "./scale.ts";
import { SLOT_MS, type Timing } from "./timing.ts";

export interface Written {
  /** All but the first instruction, which is what runs at power-up. */
  subroutines: string;
  bytes: number;
  shows: { subroutine: string; bytes: number }[];
}

/** A line of script, or a comment. */
type Line = readonly Word[] | { comment: string };

type Board = Pick<Planner, "model" | "settings" | "timings" | "instructionsPerSecond">;

/** Instructions, as the helpers below take them. */
const COST = { wait: 17, packed: 12, plain: 3 };
/** The longest wait, in slots, that the wrapping clock can tell from being late. */
const LONGEST_WAIT = Math.floor((SCRIPT_MAX - 100) / SLOT_MS);
/** How late a slow board may get on the way. */
const MAX_LAG_MS = 500;
/** With more servos than this, a helper for each would not have them all in place in time. */
const MAX_HELPED_STARTS = 8;
/** The values that one plain move pushes. */
const MOVE_VALUES = 4;
const LINE_WIDTH = 96;

const wordsOf = (lines: readonly Line[]): Word[] =>
  lines.flatMap((line) => ("comment" in line ? [] : line));

const textOf = (lines: readonly Line[]): string =>
  lines
    .map((line) => ("comment" in line ? `  # ${line.comment}\n` : formatWords(line, LINE_WIDTH)))
    .join("");

const setting = (word: string, value: number, channel: number): WordWithArgs => ({
  word,
  args: [value, channel],
});

export function writeScript(plan: ShowPlan, board: Board): Written {
  const bodies = plan.shows.map((show, index) =>
    new ShowWriter(plan.scales, board, board.timings[index] as Timing).write(show),
  );
  const used = new Set(bodies.flat(2));
  const helpers = helpersOf(plan.scales).filter(
    ({ name, also }) => used.has(name) || used.has(also ?? ""),
  );
  const helperNames = helpers.map(({ name }) => name);
  const titles = plan.shows.map(({ name }) => plain(name.slice(0, 80)));
  const names = subroutineNames(titles, helperNames);
  const farCalls = new Set(helperNames.slice(Math.max(0, TABLE_SUBROUTINES - names.length)));
  const shows = bodies.map((lines, index) => ({
    subroutine: names[index] as string,
    bytes: sizeOfWords(wordsOf(lines), farCalls),
  }));
  const text = [
    ...bodies.map(
      (lines, index) => `# ${index}: ${titles[index]}\nsub ${names[index]}\n${textOf(lines)}`,
    ),
    ...helpers.map(({ name, lines }) => `sub ${name}\n${textOf(lines)}`),
  ];
  const shared = sizeOfWords(
    helpers.flatMap(({ lines }) => wordsOf(lines)),
    farCalls,
  );
  return {
    subroutines: text.join("\n"),
    bytes: shows.reduce((sum, { bytes }) => sum + bytes, 1 + shared),
    shows,
  };
}

const isExact = (scales: ShowPlan["scales"]): boolean =>
  scales.some((scale) => scale && scale.top > BYTE_MAX);

/** `also` is a helper whose use needs this one too. */
function helpersOf(scales: ShowPlan["scales"]): { name: string; also?: string; lines: Line[] }[] {
  const forChannel = (scale: Scale | undefined, channel: number) => {
    if (!scale) return [];
    const times = scale.step > 1 ? [scale.step, "times"] : [];
    const decode = isExact(scales) ? [] : [...times, scale.base, "plus"];
    return [
      {
        name: `first_${channel}`,
        lines: [[channel, 0, channel, 0, channel, "acceleration", "speed", "servo", "return"]],
      },
      { name: `then_${channel}`, lines: [["swap", "pause", `ramp_${channel}`, "return"]] },
      {
        name: `ramp_${channel}`,
        also: `then_${channel}`,
        lines: [["swap", channel, "speed", "swap", ...decode, channel, "servo", "return"]],
      },
    ];
  };
  return [
    {
      name: "start_clock",
      lines: [
        { comment: "Leaves only the time on the stack, rounded up so that no move is early." },
        ["begin", "depth", "while", "drop", "repeat", "get_ms", 1, "plus", "return"],
      ],
    },
    {
      name: "pause",
      also: "start_clock",
      lines: [
        { comment: `Adds some steps of ${SLOT_MS} ms to that time, and waits for it.` },
        [SLOT_MS, "times", "plus", "dup", "get_ms", "minus"],
        // What a board does with a delay of 0 or less is not known.
        ["dup", "positive", "if", "delay", "return", "endif", "drop", "return"],
      ],
    },
    ...scales.flatMap(forChannel),
  ];
}

class ShowWriter {
  readonly #scales: ShowPlan["scales"];
  readonly #board: Board;
  readonly #timing: Timing;
  /** The largest number in the list. One above a byte would double the size of them all. */
  readonly #maxValue: number;
  readonly #listSize: number;
  readonly #lines: Line[] = [];
  /** The list that is being filled, in the order of use, and the lines that use it. */
  #list: number[] = [];
  #calls: Word[] = [];
  #listMs = 0;
  #nowMs = 0;
  readonly #speeds = new Map<number, number | undefined>();

  constructor(scales: ShowPlan["scales"], board: Board, timing: Timing) {
    this.#scales = scales;
    this.#board = board;
    this.#timing = timing;
    this.#maxValue = isExact(scales) ? LONGEST_WAIT : BYTE_MAX;
    this.#listSize = Math.min(MAX_PICK, board.model.stackSize - 1 - MOVE_VALUES);
  }

  write({ steps: [first, ...steps], lengthMs }: PlannedShow): Line[] {
    const servos = first?.moves.filter(({ speed }) => speed !== undefined) ?? [];
    this.#start(servos, first?.moves.filter(({ speed }) => speed === undefined) ?? []);
    const packs = this.#choosePacked(steps, lengthMs);
    for (const [index, step] of steps.entries()) this.#step(step, packs[index] as boolean);
    this.#pause(lengthMs);
    this.#flush();
    this.#lines.push(["drop", ...this.#restore(servos), "quit"]);
    return this.#lines;
  }

  #start(servos: ShowMove[], outputs: ShowMove[]): void {
    const line: Word[] = ["start_clock"];
    for (const { channel } of servos) this.#speeds.set(channel, 0);
    if (servos.length <= MAX_HELPED_STARTS) {
      line.push(...servos.map(({ target }) => target).reverse());
      line.push(...servos.map(({ channel }) => `first_${channel}`), ...this.#plain(outputs));
    } else {
      const free = servos.flatMap(({ channel }) => [
        setting("acceleration", 0, channel),
        setting("speed", 0, channel),
      ]);
      line.push(...gatherArguments(free), ...this.#plain([...servos, ...outputs]));
    }
    this.#lines.push(line);
  }

  /** Puts back the stored speeds and accelerations. */
  #restore(servos: ShowMove[]): Word[] {
    return gatherArguments(
      servos.flatMap(({ channel }) => {
        const { speed, acceleration } = this.#board.settings.channels[channel] as ChannelSettings;
        const sets = speed === this.#speeds.get(channel) ? [] : [setting("speed", speed, channel)];
        return acceleration ? [...sets, setting("acceleration", acceleration, channel)] : sets;
      }),
    );
  }

  /**
   * Packs each step that can be unpacked within the latency at full speed, while a slow board can
   * still end on time. Going backwards, a step may use the time that plain steps before it would leave.
   */
  #choosePacked(steps: ShowStep[], lengthMs: number): boolean[] {
    const slowSpeed = Math.min(SCRIPT_SPEED.slow, this.#board.instructionsPerSecond);
    const slowMs = (instructions: number): number =>
      ((COST.wait + instructions) * 1000) / slowSpeed;
    let free = 0;
    const starts = steps.map(({ timeMs, moves }) => {
      const start = Math.max(free, timeMs);
      free = start + slowMs(moves.length * COST.plain);
      return start;
    });
    const packs: boolean[] = [];
    let deadline = lengthMs + 2 * SLOT_MS;
    for (let index = steps.length - 1; index >= 0; index--) {
      const { timeMs, moves } = steps[index] as ShowStep;
      const cost = moves.reduce(
        (sum, move) => sum + (this.#code(move) === undefined ? COST.plain : COST.packed),
        0,
      );
      deadline = Math.min(deadline, timeMs + MAX_LAG_MS);
      packs[index] =
        cost <= this.#timing.packedMoves * COST.packed &&
        (starts[index] as number) + slowMs(cost) <= deadline;
      deadline -= slowMs(packs[index] ? cost : moves.length * COST.plain);
    }
    return packs;
  }

  /** What stands for a move's target in the list, if the move can be packed. */
  #code({ channel, target, speed }: ShowMove): number | undefined {
    const scale = this.#scales[channel];
    if (!scale || speed === undefined || speed > this.#maxValue) return undefined;
    return this.#maxValue > BYTE_MAX ? target : codeOf(scale, target);
  }

  #step({ timeMs, moves }: ShowStep, packs: boolean): void {
    const packed = packs ? moves.filter((move) => this.#code(move) !== undefined) : [];
    if (packed.length === 0 || timeMs - this.#nowMs > this.#maxValue * SLOT_MS) this.#pause(timeMs);
    const room = this.#listSize - this.#list.length;
    // A new list is pushed ahead of the wait, where it makes no move late.
    if (packed.length > 0 && 1 + 2 * packed.length > room) this.#flush();
    for (const move of packed) {
      const slots = (timeMs - this.#nowMs) / SLOT_MS;
      const values = [...(slots ? [slots] : []), move.speed as number, this.#code(move) as number];
      if (this.#list.length === 0) this.#listMs = timeMs;
      this.#list.push(...values);
      this.#calls.push(`${slots ? "then" : "ramp"}_${move.channel}`);
      this.#speeds.set(move.channel, move.speed);
      this.#nowMs = timeMs;
    }
    this.#calls.push(...this.#plain(moves.filter((move) => !packed.includes(move))));
  }

  /** Moves in as few lists as the stack has room for, above the list of packed ones. */
  #plain(moves: ShowMove[]): Word[] {
    const sets = moves.flatMap(({ channel, target, speed }): WordWithArgs[] => {
      const isSame = speed === this.#speeds.get(channel);
      this.#speeds.set(channel, speed);
      const aim = setting("servo", target, channel);
      return isSame ? [aim] : [setting("speed", speed as number, channel), aim];
    });
    const room = Math.floor((this.#board.model.stackSize - 1 - this.#listSize) / 2);
    const words: Word[] = [];
    while (sets.length > 0) words.push(...gatherArguments(sets.splice(0, room)));
    return words;
  }

  #pause(untilMs: number): void {
    while (this.#nowMs < untilMs) {
      const slots = Math.min((untilMs - this.#nowMs) / SLOT_MS, LONGEST_WAIT);
      this.#calls.push(slots, "pause");
      this.#nowMs += slots * SLOT_MS;
    }
  }

  /** Pushes the list, brings the time up from under it, and makes the calls. */
  #flush(): void {
    const { length } = this.#list;
    if (length > 0)
      this.#lines.push({ comment: seconds(this.#listMs) }, [
        ...this.#list.reverse(),
        length,
        "roll",
      ]);
    if (this.#calls.length > 0) this.#lines.push(this.#calls);
    this.#list = [];
    this.#calls = [];
  }
}
