import type { ErrorFlag, PerformanceFlag } from "@maestro-servo/core";
import { checkInteger, checkNumber } from "@maestro-servo/core/internal";
import { PERFORMANCE_FLAG_MASKS } from "@maestro-servo/core/protocol";
import type { Board } from "./board/board.ts";
import type { Plug } from "./links/plug.ts";
import type { ReplyFault, Wiring } from "./links/wiring.ts";

const LARGE = 2 ** 31;

/** Things that go wrong with real boards. Each reply fault takes the next reply that has none. */
export class Faults {
  readonly #board: Board;
  readonly #wiring: Wiring;
  readonly #plug: Plug;

  /** @internal */
  constructor(board: Board, wiring: Wiring, plug: Plug) {
    this.#board = board;
    this.#wiring = wiring;
    this.#plug = plug;
  }

  /** The reply comes `ms` late. Those behind it wait. */
  delayReply(ms: number): void {
    this.#add("ms", ms, { delayMs: ms });
  }

  /** The reply loses its first bytes, or all of them. */
  loseReply(bytes = LARGE): void {
    this.#add("bytes", bytes, { lose: bytes });
  }

  /** The reply's bytes come `gapMs` apart. */
  splitReply(gapMs = 1): void {
    this.#add("gapMs", gapMs, { gapMs });
  }

  /** Bytes that nobody asked for reach the host now. */
  strayToHost(bytes: readonly number[]): void {
    this.#wiring.emit(this.#wiring.commandRole, bytes);
  }

  /** Bytes from noise or another program reach the board's parser now. */
  strayToBoard(bytes: readonly number[]): void {
    this.#wiring.catchUp();
    this.#board.serial.receive(bytes);
  }

  /** The next `count` answers to serial Get Moving State are 0 in mid-move, as a Micro's can be. */
  misreportMoving(count = 1): void {
    checkNumber("count", count, 0, Infinity);
    this.#board.falseStops = count;
  }

  /** Sets an error bit, which sends the channels home. */
  raiseError(error: ErrorFlag): void {
    this.#wiring.catchUp();
    this.#board.raise(error);
  }

  raisePerformanceFlag(flag: PerformanceFlag): void {
    this.#board.state.performanceFlags |= PERFORMANCE_FLAG_MASKS[flag];
  }

  /** Pulls the USB cable: now, or in place of a transfer once `afterTransfers` more have been made. */
  unplug({ afterTransfers }: { afterTransfers?: number | undefined } = {}): void {
    if (afterTransfers === undefined) {
      this.#plug.pull();
      return;
    }
    checkInteger("afterTransfers", afterTransfers, 0, LARGE);
    this.#plug.transfersLeft = afterTransfers;
  }

  /** Puts the cable back. Ports and devices from before stay dead, so open new ones. */
  plugIn(): void {
    this.#plug.transfersLeft = Infinity;
    this.#plug.insert();
  }

  /** The supply dips: the board drops off the bus, restarts and comes back. */
  brownOut(): void {
    this.#plug.pull(true);
    this.#plug.insert();
  }

  #add(name: string, value: number, fault: ReplyFault): void {
    checkNumber(name, value, 0, LARGE);
    this.#wiring.replyFaults.push(fault);
  }
}
