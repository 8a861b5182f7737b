import type { ErrorFlag } from "@maestro-servo/core";
import { type Command, POLOLU_START, REPLIES } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import { type DropReason, type ParserHost, type ParserState, parseByte } from "./parser.ts";
import { type Board as CommandTarget, runCommand } from "./serial-commands.ts";

/** Where the firmware's bytes go. */
export interface BoardOutputs {
  reply(bytes: number[]): void;
  transmit(bytes: number[]): void;
  command(command: Command): void;
}

/** Follows a board's serial bytes and errors, in order. */
export interface SerialMonitor {
  /** Called before the command is carried out. */
  accepted(bytes: readonly number[], command: Command): void;
  dropped(bytes: readonly number[], reason: DropReason, error: ErrorFlag | undefined): void;
  /** The last byte of one write has been handled. */
  writeEnded(): void;
  replied(bytes: readonly number[], command: Command, value: number): void;
  /** The script sent a byte on TX. */
  transmitted(byte: number): void;
  /** An error that no dropped bytes caused. */
  raised(error: ErrorFlag): void;
}

/** The error that dropped bytes raise. For the other reasons, the board ignores them in silence. */
const DROP_ERRORS: Partial<Record<DropReason, ErrorFlag>> = {
  stray: "serial-protocol",
  "cut-short": "serial-protocol",
  "unknown-command": "serial-protocol",
  "bad-argument": "serial-protocol",
  "bad-crc": "serial-crc",
  "wrong-baud": "serial-signal",
};

/** The parts of the board that serial bytes reach. */
type Board = CommandTarget & {
  readonly state: { mode: string; awaitingBaud: boolean; parser: ParserState };
  readonly outputs: BoardOutputs;
  readonly observer: (() => void) | undefined;
  setError(error: ErrorFlag): void;
  feedTimeout(): void;
};

/** The firmware's serial input. It parses bytes, carries out the commands, and tells the monitors. */
export class SerialInput implements ParserHost {
  readonly monitors = new Set<SerialMonitor>();
  readonly #board: Board;

  constructor(board: Board) {
    this.#board = board;
  }

  get settings(): Settings {
    return this.#board.settings;
  }

  /** Gives bytes to the serial parser. */
  receive(bytes: Iterable<number>): void {
    const { state } = this.#board;
    if (state.mode !== "running") return;
    for (const byte of bytes) {
      if (state.awaitingBaud && byte !== POLOLU_START) {
        this.drop([byte], "awaiting-baud");
        continue;
      }
      parseByte(state.parser, byte, this);
      state.parser.detecting = state.awaitingBaud;
      state.awaitingBaud = false;
    }
    for (const monitor of this.monitors) monitor.writeEnded();
  }

  /** Drops a whole write that cannot reach the parser. */
  dropWrite(bytes: readonly number[], reason: DropReason): void {
    this.drop(bytes, reason);
    for (const monitor of this.monitors) monitor.writeEnded();
  }

  drop(bytes: readonly number[], reason: DropReason): void {
    const error = DROP_ERRORS[reason];
    if (error) this.#board.setError(error);
    for (const monitor of this.monitors) monitor.dropped(bytes, reason, error);
  }

  run(command: Command, bytes: readonly number[]): void {
    for (const monitor of this.monitors) monitor.accepted(bytes, command);
    this.#board.feedTimeout();
    const value = runCommand(this.#board, command);
    const reply = REPLIES[command.name];
    if (reply) {
      const answer = reply.bytes === 1 ? [value] : [value & 0xff, value >> 8];
      for (const monitor of this.monitors) monitor.replied(answer, command, value);
      this.#board.outputs.reply(answer);
    }
    this.#board.observer?.();
    this.#board.outputs.command(command);
  }
}
