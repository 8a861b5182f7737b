import type { Clock } from "@maestro-servo/core";
import { isSameBaudRate } from "@maestro-servo/core/internal";
import type { Board } from "../board/board.ts";
import { Alarm } from "./alarm.ts";
import { Pacer } from "./pacer.ts";
import { FakePort } from "./port.ts";

export type PortRole = "command" | "ttl" | "uart" | "bootloader";

/** What happens to one reply on its way to the host. */
export interface ReplyFault {
  delayMs?: number | undefined;
  /** Bytes lost from its start. */
  lose?: number | undefined;
  /** The time between its bytes. */
  gapMs?: number | undefined;
}

/** Carries serial bytes between a board, its ports, its RX and TX pins, and boards chained to it. */
export class Wiring {
  readonly replyFaults: ReplyFault[] = [];
  /** The boards whose RX is on this one's TX. Their TX comes back on this one's RX. */
  readonly downstream: Wiring[] = [];
  upstream: Wiring | undefined;
  /** The board's own time less the clock's, in µs. A restored snapshot changes it. */
  skewUs = 0;
  readonly #board: Board;
  readonly #clock: Clock;
  readonly #open = new Map<FakePort, PortRole>();
  /** Of several open ports with one role, the one that gets the board's bytes. */
  readonly #listening = new Map<PortRole, FakePort>();
  readonly #pacer: Pacer;
  readonly #alarm: Alarm;
  #detectedBaud: number | undefined;
  #isCatchingUp = false;

  constructor(board: Board, clock: Clock) {
    this.#board = board;
    this.#clock = clock;
    this.#pacer = new Pacer(clock);
    this.#alarm = new Alarm(board, clock, () => this.catchUp());
  }

  /** Counts an exchange with a host. Gives a promise to wait for, if that host is polling flat out. */
  pace(): Promise<void> | undefined {
    return this.#pacer.pace();
  }

  open(
    role: PortRole,
    baudRate: number | undefined,
    onWrite: (bytes: Uint8Array) => void,
  ): FakePort {
    // What the script sent before now is not for this port.
    this.catchUp();
    const port: FakePort = new FakePort(this.#clock, this.#pacer, baudRate, (bytes) => {
      this.#listening.set(role, port);
      onWrite(bytes);
    });
    this.#open.set(port, role);
    this.#listening.set(role, port);
    void port.closed.then(() => this.#open.delete(port));
    // With a listener, the script's next byte needs an alarm.
    this.catchUp();
    return port;
  }

  /** Takes away every port but the UART, whose wires stay. */
  dropUsb(cause: Error): void {
    for (const [port, role] of this.#open) if (role !== "uart") port.end(cause);
    this.replyFaults.length = 0;
  }

  /** Bytes that a host wrote. */
  fromHost(role: PortRole, bytes: Uint8Array, baudRate?: number): void {
    const mode = this.#board.settings.serialMode;
    if (role === "uart") {
      this.#rx([...bytes], baudRate);
      // Boards chained to one that a UART drives hear the same wire.
      if (this.#isUart) for (const board of this.downstream) board.#rx([...bytes], baudRate);
    } else if (role === "ttl") {
      if (mode === "dual-port") this.transmit([...bytes], baudRate);
      else this.#board.serial.dropWrite([...bytes], "wrong-port");
    } else if (this.#isUart) {
      this.#board.serial.dropWrite([...bytes], "wrong-port");
    } else {
      this.#board.serial.receive(bytes);
      if (mode === "chained") this.transmit([...bytes], baudRate);
    }
  }

  /** The parser's answer to a query. */
  reply(bytes: number[]): void {
    if (this.#isUart) this.#toTxListeners(bytes);
    else this.#toHost("command", bytes);
  }

  /** Bytes on the TX pin that are not replies. */
  transmit(bytes: number[], baudRate?: number): void {
    for (const board of this.downstream) board.#rx(bytes, baudRate);
    this.#toTxListeners(bytes);
  }

  /** Sends bytes to the host that has a port open, with no fault applied. */
  emit(role: PortRole, bytes: readonly number[]): void {
    this.#listening.get(role)?.toHost(bytes, { background: this.#head.#isCatchingUp });
  }

  /** The port on which the board takes commands. */
  get commandRole(): PortRole {
    return this.#isUart ? "uart" : "command";
  }

  /** The other boards on this one's serial line. */
  get neighbours(): Board[] {
    const head = this.#head;
    return [head, ...head.downstream].filter((each) => each !== this).map((each) => each.#board);
  }

  get #isUart(): boolean {
    return this.#board.settings.serialMode.startsWith("uart");
  }

  #toTxListeners(bytes: number[]): void {
    this.#toHost("uart", bytes);
    const { upstream } = this;
    if (!upstream) return;
    // Behind a UART board, TX goes into its TXIN and out on its TX. Behind a USB one, into its RX.
    if (upstream.#isUart) upstream.#toTxListeners(bytes);
    else upstream.#rx(bytes, undefined);
  }

  #rx(bytes: number[], baudRate: number | undefined): void {
    const board = this.#board;
    const { serialMode } = board.settings;
    if (board.state.mode !== "running") return;
    if (!this.#isUart) {
      this.#toHost(serialMode === "dual-port" ? "ttl" : "command", bytes);
      return;
    }
    // A script upstream may be sending, and this board has to catch up with it first.
    if (this.upstream)
      board.runTo(this.upstream.#board.timeUs - this.upstream.skewUs + this.skewUs);
    if (board.state.awaitingBaud) this.#detectedBaud = baudRate;
    const expected = serialMode === "uart-fixed" ? board.settings.baudRate : this.#detectedBaud;
    if (baudRate && expected && !isSameBaudRate(baudRate, expected)) {
      board.serial.dropWrite(bytes, "wrong-baud");
      return;
    }
    this.emit("command", bytes);
    board.serial.receive(bytes);
  }

  #toHost(role: PortRole, bytes: number[]): void {
    const port = this.#listening.get(role);
    if (!port?.isOpen) return;
    const { delayMs = 0, lose = 0, gapMs = 0 } = this.replyFaults.shift() ?? {};
    const kept = bytes.slice(lose);
    const passage = { delayMs, background: this.#head.#isCatchingUp };
    if (!gapMs) port.toHost(kept, passage);
    else
      for (const [index, byte] of kept.entries())
        port.toHost([byte], { ...passage, gapMs: index ? gapMs : 0 });
  }

  /** Brings every board on the chain up to the clock's time, each after the one that feeds it. */
  catchUp(): void {
    const head = this.#head;
    // A listener that looks at the board sees it as it is at that instruction.
    if (head.#isCatchingUp) return;
    const chain = [head, ...head.downstream];
    const clockUs = Math.round(this.#clock.now() * 1000);
    head.#isCatchingUp = true;
    try {
      for (const wiring of chain) wiring.#board.runTo(clockUs + wiring.skewUs);
    } finally {
      head.#isCatchingUp = false;
    }
    const isChainHeard = chain.length > 1 && chain.some((wiring) => wiring.#open.size > 0);
    for (const wiring of chain)
      wiring.#alarm.reset(isChainHeard || wiring.#listening.get("uart")?.isOpen === true);
  }

  get #head(): Wiring {
    return this.upstream ?? this;
  }
}
