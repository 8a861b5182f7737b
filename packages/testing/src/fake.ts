import { type Clock, MaestroError, type Model, type SerialTransport } from "@maestro-servo/core";
import { checkChannel, checkInteger, delay, requireProgram } from "@maestro-servo/core/internal";
import {
  type Command,
  firmwareBcd,
  INPUT_MAX,
  modelInfo,
  OUTPUT_HIGH,
  PWM_CLOCK_HZ,
} from "@maestro-servo/core/protocol";
import type { Program } from "@maestro-servo/core/script";
import { isServo } from "@maestro-servo/core/settings";
import { Board } from "./board/board.ts";
import type { ScriptSnapshot } from "./board/script/machine.ts";
import { load, type Snapshot, save } from "./board/snapshot.ts";
import type { TrafficEvent } from "./explain/events.ts";
import { Faults } from "./faults.ts";
import { Plug, type Presence } from "./links/plug.ts";
import type { FakeUsbDevice, UsbHost } from "./links/usb-device.ts";
import { type PortRole, Wiring } from "./links/wiring.ts";
import { Observers, type ScriptAction, type ScriptOverflow } from "./observers.ts";
import { burnScript, type FakeOptions, loadMemories, makeInput, paceOf } from "./options.ts";
import type { Timeline } from "./timeline.ts";
import { VirtualClock } from "./virtual-clock.ts";

export interface PortOptions {
  /** With it, bytes take their time on the wire, and a UART at another rate reports an error. */
  baudRate?: number | undefined;
}

/** A Maestro in software. It takes the same bytes and USB requests as a real one. */
export class FakeMaestro {
  readonly model: Model;
  readonly serialNumber: string;
  readonly clock: Clock;
  readonly faults: Faults;
  readonly #board: Board;
  readonly #wiring: Wiring;
  readonly #plug: Plug;
  readonly #firmware: number;
  readonly #observers: Observers;

  constructor(options: FakeOptions = {}) {
    const { settings, firmwareVersion } = options;
    const model = modelInfo(
      options.model ?? (settings && "model" in settings ? settings.model : "mini24"),
    );
    const pace = paceOf(options);
    this.model = model.id;
    this.serialNumber = options.serialNumber ?? "00000001";
    this.clock = options.clock ?? new VirtualClock();
    this.#firmware = firmwareVersion ? firmwareBcd(firmwareVersion) : model.latestFirmware;

    this.#board = new Board(model, pace, {
      reply: (bytes) => this.#wiring.reply(bytes),
      transmit: (bytes) => this.#wiring.transmit(bytes),
      command: (command) => this.#observers.tellCommand(command),
    });
    this.#wiring = new Wiring(this.#board, this.clock);
    this.#wiring.skewUs = -Math.round(this.clock.now() * 1000);
    this.#observers = new Observers(this.#board, this.#wiring);
    this.#plug = new Plug(this.#board, this.#wiring, options.externalPower ?? false);
    this.faults = new Faults(this.#board, this.#wiring, this.#plug);
    loadMemories(this.#board, options);
    this.#board.restart();
  }

  /** Opens the USB Command Port. */
  commandPort(options?: PortOptions): SerialTransport {
    return this.#open("command", options);
  }

  /** Opens the USB TTL Port. */
  ttlPort(options?: PortOptions): SerialTransport {
    return this.#open("ttl", options);
  }

  /** Wires a host's UART to the RX and TX pins. */
  uartPort(options?: PortOptions): SerialTransport {
    return this.#open("uart", options);
  }

  /** Opens the serial port that the board has while it is in its bootloader. */
  bootloaderPort(): SerialTransport {
    this.#plug.require("bootloader");
    return this.#wiring.open("bootloader", undefined, (bytes) => this.#plug.toBootloader(bytes));
  }

  /** The native USB interface, shaped like WebUSB's `USBDevice`. */
  usbDevice(host?: UsbHost): FakeUsbDevice {
    const { productId, name } = this.#board.model;
    return this.#plug.device(
      {
        productId,
        productName: `Pololu ${name}`,
        serialNumber: this.serialNumber,
        firmware: this.#firmware,
      },
      this.clock,
      host,
    );
  }

  /** Adds a board to this one's serial line, on the same clock. By default it detects the baud rate. */
  chain(options: Omit<FakeOptions, "clock"> = {}): FakeMaestro {
    const next = new FakeMaestro({ factory: true, ...options, clock: this.clock });
    const head = this.#wiring.upstream ?? this.#wiring;
    next.#wiring.upstream = head;
    head.downstream.push(next.#wiring);
    head.catchUp();
    return next;
  }

  /** Lets time pass, and clients that are waiting run. */
  async advance(ms: number): Promise<void> {
    if (this.clock instanceof VirtualClock) await this.clock.advance(ms);
    else await delay(this.clock, ms);
    this.#wiring.catchUp();
  }

  /** Compiles a script into flash and runs it from the top, unless `run` is false. */
  loadScript(
    source: string | Uint8Array,
    { run = true }: { run?: boolean | undefined } = {},
  ): Program {
    const program = requireProgram(source, this.model);
    const board = this.#now;
    burnScript(board, program);
    board.script.reset(0);
    if (run) board.script.resume();
    return program;
  }

  /** Makes a channel an input while the board runs. A real one would have to restart. */
  makeInput(channel: number): void {
    checkChannel(channel, this.model);
    makeInput(this.#now, channel);
    this.#board.observer?.();
  }

  /** Drives a pin: 0 to 1023, or true for high. Null leaves it undriven. */
  setInput(channel: number, level: number | boolean | null): void {
    checkChannel(channel, this.model);
    const value = typeof level === "boolean" ? Number(level) * INPUT_MAX : level;
    if (value !== null) checkInteger("level", value, 0, INPUT_MAX);
    const board = this.#now;
    if (board.settings.channels[channel]?.mode !== "input") {
      throw new MaestroError(
        "invalid-argument",
        `Channel ${channel} is not an input. Make it one: settings: { channels: { ${channel}: { mode: "input" } } }.`,
      );
    }
    board.channels.state.levels[channel] = value;
    board.observer?.();
  }

  /** What Get Position gives for each channel. */
  get positions(): number[] {
    return this.#now.channels.positions();
  }

  get targets(): number[] {
    return this.#now.channels.statuses().map(({ target }) => target);
  }

  /** The pulse really on each pin, in quarter-µs. There is none while a baud rate is awaited. */
  get pulses(): number[] {
    const { settings, state, model } = this.#now;
    const slots = model.family === "micro" ? settings.servosAvailable : model.channels;
    const { positions } = this;
    return settings.channels.map((channel, index) =>
      isServo(channel) && index < slots && !state.awaitingBaud ? (positions[index] as number) : 0,
    );
  }

  /** Whether each pin is an output that is high. */
  get outputs(): boolean[] {
    const { positions } = this;
    return this.#board.settings.channels.map(
      ({ mode }, index) => mode === "output" && (positions[index] as number) >= OUTPUT_HIGH,
    );
  }

  get pwm(): { frequencyHz: number; duty: number } | undefined {
    const { pwm } = this.#now.channels.state;
    return pwm
      ? { frequencyHz: PWM_CLOCK_HZ / pwm.period, duty: pwm.onTime / pwm.period }
      : undefined;
  }

  /** The rate on RX and TX. Undefined unless the board is in UART mode at a fixed baud rate. */
  get baudRate(): number | undefined {
    const { serialMode, baudRate } = this.#now.settings;
    return serialMode === "uart-fixed" ? baudRate : undefined;
  }

  /** When the board last powered up or restarted, on the fake's clock. Undefined while it is not running. */
  get startedMs(): number | undefined {
    const { mode, startedUs } = this.#now.state;
    return mode === "running" ? this.#observers.clockMs(startedUs) : undefined;
  }

  /** The error register. Looking does not clear it. */
  get errors(): number {
    return this.#now.state.errors;
  }

  get redLed(): boolean {
    return this.errors !== 0 || this.#board.state.led;
  }

  get script(): ScriptSnapshot & { instructionsRun: number; lastInstructionMs: number } {
    const { script } = this.#now;
    const lastInstructionMs = this.#observers.clockMs(script.processor.lastUs);
    return { ...script.state, instructionsRun: script.executed, lastInstructionMs };
  }

  /**
   * Pauses the script whenever it comes to one of these addresses, before the instruction there.
   * Step or resume it over USB. They replace the ones before, and outlast restarts and uploads.
   */
  setBreakpoints(addresses: Iterable<number>): void {
    const breakpoints = new Set(addresses);
    const board = this.#now;
    for (const address of breakpoints)
      checkInteger("A breakpoint's address", address, 0, board.model.scriptBytes);
    board.script.breakpoints = breakpoints;
  }

  /** Whether a breakpoint has paused the script. */
  get atBreakpoint(): boolean {
    return this.#now.script.atBreakpoint;
  }

  /** Copies of the stored parameters, the script memory, and the last file given to the bootloader. */
  get memory(): { eeprom: Uint8Array; flash: Uint8Array; firmware: string } {
    return {
      eeprom: this.#board.eeprom.slice(),
      flash: this.#board.flash.bytes.slice(),
      firmware: this.#plug.bootloader.image,
    };
  }

  /** What the board is on the USB bus now. */
  get presence(): Presence {
    return this.#plug.presence;
  }

  /** Listens for changes of `presence`. Returns a function that stops. */
  onPresence(listener: (presence: Presence) => void): () => void {
    this.#plug.listeners.add(listener);
    return () => this.#plug.listeners.delete(listener);
  }

  /** Listens for each serial command that the board carries out. Returns a function that stops. */
  onCommand(listener: (command: Command) => void): () => void {
    return this.#observers.onCommand(listener);
  }

  /**
   * Listens for every serial byte in both directions, decoded, and for an explanation of whatever
   * the board refused, ignored or clamped. An explanation follows within a second on the fake's
   * clock. Returns a function that gives those still due, and stops.
   */
  onTraffic(listener: (event: TrafficEvent) => void): () => void {
    return this.#observers.onTraffic(this.clock, listener);
  }

  /**
   * Listens for what the script does, in order, as the fake catches up with its clock. Of a loop that
   * repeats itself to no effect, only the first and last turns are heard. Returns a function that stops.
   */
  onScriptAction(listener: (action: ScriptAction) => void): () => void {
    return this.#observers.onScriptAction(listener);
  }

  /**
   * Listens for arithmetic that wraps round, in the instructions at `addresses`. Code that keeps time
   * wraps on purpose, hence the list. Returns a function that stops.
   */
  onOverflow(
    addresses: Iterable<number>,
    listener: (overflow: ScriptOverflow) => void,
  ): () => void {
    return this.#observers.onOverflow(new Set(addresses), listener);
  }

  /**
   * Listens for the script taking one of the jumps at `addresses`. Of a loop that repeats itself to
   * no effect, not every turn is heard. Returns a function that stops.
   */
  onJump(addresses: Iterable<number>, listener: (address: number) => void): () => void {
    return this.#observers.onJump(new Set(addresses), listener);
  }

  /** Starts to record positions. */
  record({ maxSamples = 100_000 }: { maxSamples?: number | undefined } = {}): Timeline {
    checkInteger("maxSamples", maxSamples, 1, 2 ** 31);
    return this.#observers.record(maxSamples);
  }

  snapshot(): Snapshot {
    return save(this.#now);
  }

  /** Puts the board back as it was. The clock goes on from where it is, and open ports stay open. */
  restore(snapshot: Snapshot): void {
    const board = this.#now;
    load(board, snapshot);
    this.#wiring.skewUs = board.timeUs - Math.round(this.clock.now() * 1000);
    if (board.state.mode === "off") this.#plug.pull();
    else this.#plug.insert();
  }

  /** The board, brought up to the clock's time. It does its work only when someone looks. */
  get #now(): Board {
    this.#wiring.catchUp();
    return this.#board;
  }

  #open(role: PortRole, { baudRate }: PortOptions = {}): SerialTransport {
    if (role !== "uart") this.#plug.require("maestro");
    return this.#wiring.open(role, baudRate, (bytes) => {
      this.#wiring.catchUp();
      this.#wiring.fromHost(role, bytes, baudRate);
    });
  }
}
