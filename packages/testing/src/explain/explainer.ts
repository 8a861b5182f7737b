// Turns what a board's parser does into events, and explains the bytes that went wrong.
//
// Bytes are reported as the parser handles them. An explanation waits for a short pause, because
// one mistake often reaches the parser as several pieces, in several writes.

import { type Clock, ERROR_FLAGS, type ErrorFlag } from "@maestro-servo/core";
import { type Command, MINI_SSC_START, POLOLU_START } from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";
import type { Board } from "../board/board.ts";
import type { DropReason } from "../board/parser.ts";
import type { SerialMonitor } from "../board/serial-input.ts";
import { diagnose, LOOKAHEAD, type Piece } from "./diagnose.ts";
import {
  type BytesEvent,
  commandText,
  type Explanation,
  type ProblemCode,
  replyText,
  type TrafficEvent,
} from "./events.ts";
import { parseFirst } from "./packets.ts";
import { explainAccepted } from "./values.ts";

/** A pause of this length ends a burst of bytes. */
const PAUSE_MS = 100;
/** The longest wait for the end of a packet, or for a pause. */
const MAX_WAIT_MS = 600;
const MAX_PIECES = 8 * LOOKAHEAD;

const DROP_TEXT: Record<DropReason, string> = {
  stray: "outside any packet",
  "cut-short": "cut short by the next command byte",
  "unknown-command": "not a command of this model",
  "bad-crc": "wrong CRC",
  "bad-argument": "no such channel or value",
  "other-device": "for another device",
  skipped: "the rest of a dropped packet",
  "baud-byte": "sets the baud rate",
  "awaiting-baud": "the board is waiting to detect the baud rate",
  "wrong-baud": "wrong baud rate",
  "wrong-port": "the serial mode does not use this port",
};

export interface Surroundings {
  clock: Clock;
  /** The board's time on the clock, which is behind `clock.now()` while the board catches up. */
  boardMs(): number;
  /** The settings of the other boards on the serial line. */
  neighbours(): Settings[];
}

export class Explainer implements SerialMonitor {
  readonly #board: Board;
  readonly #emit: (event: TrafficEvent) => void;
  readonly #surroundings: Surroundings;
  /** The pieces that have yet to be explained, or that the next piece may show to be wrong. */
  #pieces: Piece[] = [];
  /** Dropped bytes are held until their write ends, so that a run of them is one event. */
  #dropped: { event: BytesEvent; reason: DropReason } | undefined;
  #isSkippingForNeighbour = false;
  #hasBeenAddressed = false;
  #hasExplainedUnfinished = false;
  #lastCommand: Command | undefined;
  #lastMistake: ProblemCode | undefined;
  #lastWriteMs = 0;
  #cancelTimer: (() => void) | undefined;

  constructor(board: Board, emit: (event: TrafficEvent) => void, surroundings: Surroundings) {
    this.#board = board;
    this.#emit = emit;
    this.#surroundings = surroundings;
  }

  accepted(bytes: readonly number[], command: Command): void {
    this.#emitDropped();
    this.#emit({ ...this.#event("command", bytes, commandText(command)), command });
    this.#hasBeenAddressed ||= bytes[0] === POLOLU_START;
    this.#lastCommand = command;
    const explanation = explainAccepted(
      { bytes: [...bytes], command },
      this.#board.settings,
      this.#lastMistake,
    );
    this.#lastMistake = explanation?.code ?? this.#lastMistake;
    this.#add({ bytes, explanation });
  }

  dropped(bytes: readonly number[], reason: DropReason, error: ErrorFlag | undefined): void {
    const held = this.#dropped;
    const continues =
      reason === "skipped" || (reason === held?.reason && /stray|awaiting/.test(reason));
    if (held && continues) {
      held.event.bytes.push(...bytes);
    } else {
      this.#emitDropped();
      const type = error ? "refused" : "ignored";
      const message = `${type}: ${DROP_TEXT[reason]}${error ? ` (${error} error)` : ""}`;
      this.#dropped = { event: this.#event(type, bytes, message), reason };
    }
    if (reason !== "skipped")
      this.#isSkippingForNeighbour = reason === "other-device" && this.#isForNeighbour(bytes);
    if (reason !== "baud-byte" && !this.#isSkippingForNeighbour)
      this.#add({ bytes, trouble: reason, error });
  }

  writeEnded(): void {
    this.#emitDropped();
    this.#lastWriteMs = this.#surroundings.clock.now();
    this.#hasExplainedUnfinished = false;
    if (!this.#cancelTimer) this.#waitForPause();
  }

  replied(bytes: readonly number[], command: Command, value: number): void {
    this.#emit({ ...this.#event("reply", bytes, replyText(command, value)), command, value });
  }

  transmitted(byte: number): void {
    this.#emit(this.#event("sent", [byte], "sent on TX by the script"));
  }

  raised(error: ErrorFlag): void {
    const { doc, cure } = ERROR_FLAGS[error];
    const { flash, model } = this.#board;
    const last = this.#lastCommand;
    const isMissing =
      error === "script-program-counter" &&
      last &&
      "subroutine" in last &&
      flash.subroutine(last.subroutine) >= model.scriptBytes;
    const message = isMissing
      ? `The script has no subroutine ${last.subroutine}. Subroutines are numbered from 0, in the order of the script.`
      : `${doc} ${cure}`;
    const timeMs = this.#surroundings.boardMs();
    this.#emit({ type: "warning", timeMs, code: error, message, bytes: [], errors: [error] });
  }

  /** Explains all that is left, with no more waiting. */
  finish(): void {
    this.#cancelTimer?.();
    const unfinished = this.#openPacket;
    this.#emitDropped();
    if (unfinished.length > 0)
      this.#emit(this.#event("ignored", unfinished, "the start of a packet, with no end yet"));
    this.#addUnfinished();
    this.#explain(this.#pieces.length);
  }

  #event(type: BytesEvent["type"], bytes: readonly number[], message: string): BytesEvent {
    return { type, timeMs: this.#surroundings.boardMs(), bytes: [...bytes], message };
  }

  #emitDropped(): void {
    const held = this.#dropped;
    this.#dropped = undefined;
    if (held) this.#emit(held.event);
  }

  #isForNeighbour(bytes: readonly number[]): boolean {
    const neighbours = this.#surroundings.neighbours();
    return neighbours.some((settings) => parseFirst(bytes, settings) !== "other-device");
  }

  get #openPacket(): readonly number[] {
    return this.#board.state.parser.packet;
  }

  get #isUnfinished(): boolean {
    const { detecting } = this.#board.state.parser;
    return this.#openPacket.length > 0 && !detecting && !this.#hasExplainedUnfinished;
  }

  #addUnfinished(): void {
    if (this.#isUnfinished) this.#add({ bytes: [...this.#openPacket], trouble: "unfinished" });
    this.#hasExplainedUnfinished = true;
  }

  #add(piece: Omit<Piece, "timeMs">): void {
    this.#pieces.push({ ...piece, timeMs: this.#surroundings.boardMs() });
    if (this.#pieces.length > MAX_PIECES) this.#explain(MAX_PIECES - LOOKAHEAD);
  }

  #waitForPause(): void {
    const { clock } = this.#surroundings;
    const check = (): void => {
      this.#cancelTimer = undefined;
      const now = clock.now();
      if (now - this.#lastWriteMs >= MAX_WAIT_MS) this.#addUnfinished();
      const hasPaused = now - this.#lastWriteMs >= PAUSE_MS && !this.#isUnfinished;
      if (!hasPaused) this.#waitForPause();
      // With no pause, a piece is explained once the piece after it has had its wait too.
      const fresh = this.#pieces.findIndex(({ timeMs }) => now - timeMs < MAX_WAIT_MS);
      const isDue = hasPaused || fresh < 0;
      if (hasPaused || !this.#isUnfinished || fresh > 0)
        this.#explain(isDue ? this.#pieces.length : fresh - 1);
    };
    this.#cancelTimer = clock.setTimer(check, PAUSE_MS / 2, { background: true });
  }

  /** Explains the first `count` pieces. A last piece that seems right is kept for the next one. */
  #explain(count: number): void {
    const pieces = this.#pieces;
    const problems: TrafficEvent[] = [];
    let at = 0;
    while (at < count) {
      const piece = pieces[at] as Piece;
      const isRight = !piece.trouble && !piece.explanation;
      if (isRight && at === pieces.length - 1) break;
      const found =
        isRight && !pieces[at + 1]?.trouble
          ? undefined
          : diagnose(pieces.slice(at, at + LOOKAHEAD), this.#board.settings);
      const start = at++;
      if (!found) continue;
      for (let length = piece.bytes.length; length < found.length && at < pieces.length; at++)
        length += (pieces[at] as Piece).bytes.length;
      if (found.level !== "none") problems.push(this.#problem(found, pieces.slice(start, at)));
    }
    this.#pieces = pieces.slice(at);
    for (const problem of problems) this.#emit(problem);
  }

  #problem({ code, message, meant, level }: Explanation, pieces: Piece[]): TrafficEvent {
    const bytes = pieces.flatMap((piece) => piece.bytes);
    // A host that addresses this board too, or uses chained mode, probably has more boards.
    const mayBeChained =
      code === "other-device" &&
      (this.#board.settings.serialMode === "chained" ||
        (this.#hasBeenAddressed && bytes[0] !== MINI_SSC_START));
    return {
      type: level === "note" || mayBeChained ? "note" : "warning",
      timeMs: (pieces[0] as Piece).timeMs,
      code,
      message: mayBeChained ? `${message} That is right if such a board is chained.` : message,
      bytes,
      errors: [...new Set(pieces.flatMap(({ error }) => error ?? []))],
      ...(meant && { meant }),
    };
  }
}
