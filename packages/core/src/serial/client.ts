import { checkChannel, checkInteger, checkNumber, invalid, modelInfo } from "../check.ts";
import { type Clock, MAX_WAIT_MS, systemClock } from "../clock.ts";
import { MaestroError } from "../errors.ts";
import { type Command, REPLIES } from "../generated/commands.ts";
import {
  DEFAULT_PERIOD_MS,
  MAX_BAUD_RATE,
  MAX_CHANNELS,
  MAX_DEVICE_NUMBER,
  MICRO_CHANNELS,
  MIN_BAUD_RATE,
} from "../generated/constants.ts";
import { encodeCommand } from "../generated/encoders.ts";
import { MODELS, type Model } from "../generated/models.ts";
import { Maestro } from "../maestro.ts";
import type { Trace } from "../trace.ts";
import { abortable, throwIfAborted, type WaitOptions } from "../wait.ts";
import { frame } from "./framing.ts";
import { SerialLine } from "./line.ts";
import type { Packet, Station } from "./request.ts";
import type { SerialTransport } from "./transport.ts";

const DEFAULT_TIMEOUT_MS = 500;

/** What is particular to one board on a line. */
export interface BoardOptions extends WaitOptions {
  /** Serial cannot ask for it. With it, channels and commands are checked against the model. */
  model?: Model;
  /** The board's period, which sets the units of speed and acceleration. Default 20. */
  periodMs?: number;
  /** Selects the Pololu protocol. Without it, packets are compact and every board obeys them. */
  deviceNumber?: number;
  /** Ends each packet with a CRC byte. It must match the board's setting. */
  crc?: boolean;
  /** The time allowed for a reply, beyond its time on the wire. Default 500. */
  timeoutMs?: number;
  /** False skips the check that the board answers, as for a line with no return wire. */
  probe?: boolean;
  /** Channel names, by channel number. */
  names?: readonly string[];
  /** The board's serial number, if it is known. */
  serialNumber?: string;
  trace?: Trace;
}

export interface SerialOptions extends BoardOptions {
  /** The line's speed. Default: the transport's. */
  baudRate?: number;
  /** First sends a harmless packet from which a board in `uart-detect` mode takes its rate. */
  detectBaud?: boolean;
  /** Opens the port again. After a disconnection, each new call tries it. */
  reconnect?: () => Promise<SerialTransport>;
  /** Default: the transport's, or real time. */
  clock?: Clock;
}

/** A Maestro on a serial line. */
export class SerialMaestro extends Maestro {
  readonly link = "serial";
  readonly model: Model | undefined;
  readonly periodMs: number;
  readonly channelNames: readonly string[];
  readonly serialNumber: string | undefined;
  readonly #line: SerialLine;
  readonly #station: Station;
  readonly #crc: boolean;

  /** @internal */
  constructor(line: SerialLine, options: BoardOptions) {
    super(line.options.clock);
    const { model, deviceNumber, crc = false, timeoutMs = line.options.timeoutMs, trace } = options;
    for (const other of line.stations) {
      if (deviceNumber === undefined || [undefined, deviceNumber].includes(other.deviceNumber)) {
        throw invalid(
          "deviceNumber",
          "given, and different, for each board on a line",
          deviceNumber,
        );
      }
    }
    this.model = model;
    this.periodMs = options.periodMs ?? DEFAULT_PERIOD_MS;
    this.channelNames = options.names ?? [];
    this.serialNumber = options.serialNumber;
    this.#line = line;
    this.#crc = crc;
    this.#station = {
      deviceNumber,
      timeoutMs,
      trace,
      packet: (command) => ({
        command,
        bytes: frame(encodeCommand(command, model), deviceNumber, crc),
      }),
      lost: (error, final) => this.lose(error, final),
    };
    line.stations.add(this.#station);
  }

  /** A client for another board on this line. The port closes with the last client. */
  async chain(options: BoardOptions & { deviceNumber: number }): Promise<SerialMaestro> {
    this.checkOpen();
    checkSerialOptions(options);
    return await new SerialMaestro(this.#line, { trace: this.#station.trace, ...options }).start(
      options,
    );
  }

  /**
   * Sends Pololu's `00 00 A1`, which ends a half Mini SSC packet in the board and clears its
   * errors. The zeros can complete that packet and so move a servo.
   */
  async resetParser(options?: WaitOptions): Promise<void> {
    const zeros = { command: { name: "resetParser" }, bytes: [0, 0] };
    await Promise.all([this.#submit([zeros], undefined, options), this.getErrors(options)]);
  }

  /** @internal */
  async start(options: BoardOptions): Promise<this> {
    if (options.probe === false) return this;
    try {
      this.#line.distrust();
      await this.#submit([], REPLIES.getScriptStatus, options);
      return this;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** @internal */
  greeting(): { station: Station; packets: Packet[] } {
    // A whole packet, since a lone 0xAA is a protocol error once the rate is known. It goes to
    // a number that is not this board's, so that it needs no reply.
    const command = { name: "getScriptStatus" } as const;
    const nobody = MAX_DEVICE_NUMBER - Number(this.#station.deviceNumber === MAX_DEVICE_NUMBER);
    const bytes = frame(encodeCommand(command), nobody, this.#crc);
    return { station: this.#station, packets: [{ command: { name: "detectBaud" }, bytes }] };
  }

  protected send(command: Command, options?: WaitOptions): Promise<number> {
    const packets = this.#expand(command).map(this.#station.packet);
    return this.#submit(packets, REPLIES[command.name], options).then(([value = 0]) => value);
  }

  /** Set Multiple Targets is an error on a Micro, which sends every servo home. */
  #expand(command: Command): Command[] {
    if (command.name !== "setMultipleTargets") return [command];
    const { firstChannel, targets } = command;
    // An unknown board is no Micro if the call names a channel that a Micro lacks.
    const mayBeMicro = this.model
      ? MODELS[this.model].family === "micro"
      : firstChannel + targets?.length <= MICRO_CHANNELS;
    if (!mayBeMicro) return [command];
    encodeCommand(command);
    return targets.map((target, index) => ({
      name: "setTarget",
      channel: firstChannel + index,
      target,
    }));
  }

  protected async readPositions(
    channels: readonly number[],
    options?: WaitOptions,
  ): Promise<number[]> {
    for (const channel of channels) checkChannel(channel, this.model);
    const packets = channels.map((channel) =>
      this.#station.packet({ name: "getPosition", channel }),
    );
    const parts: Promise<number[]>[] = [];
    for (let at = 0; at < packets.length; at += MAX_CHANNELS) {
      parts.push(this.#submit(packets.slice(at, at + MAX_CHANNELS), REPLIES.getPosition, options));
    }
    return await (parts.length === 1
      ? (parts[0] as Promise<number[]>)
      : Promise.all(parts).then((all) => all.flat()));
  }

  protected wireMs(commands: readonly Command[]): number {
    const packets = commands.flatMap((command) => this.#expand(command)).map(this.#station.packet);
    return this.#line.wireMs(packets.reduce((sum, { bytes }) => sum + bytes.length, 0));
  }

  protected feedTimeout(): Promise<unknown> {
    return this.getScriptStatus();
  }

  protected release(error: MaestroError): Promise<void> {
    return this.#line.leave(this.#station, error);
  }

  #submit(
    packets: Packet[],
    reply: (typeof REPLIES)["getPosition"],
    options?: WaitOptions,
  ): Promise<number[]> {
    const signal = options?.signal;
    this.checkOpen();
    throwIfAborted(signal);
    return abortable(this.#line.submit(this.#station, packets, reply, signal), signal);
  }
}

/** Checks options before a port is opened with them. */
export function checkSerialOptions({
  model,
  periodMs,
  deviceNumber,
  timeoutMs,
  baudRate,
  signal,
}: SerialOptions): void {
  if (model !== undefined) modelInfo(model);
  if (periodMs !== undefined) checkNumber("periodMs", periodMs, 1, MODELS.mini24.maxPeriodMs);
  if (deviceNumber !== undefined) checkInteger("deviceNumber", deviceNumber, 0, MAX_DEVICE_NUMBER);
  if (timeoutMs !== undefined) checkNumber("timeoutMs", timeoutMs, 1, MAX_WAIT_MS);
  if (baudRate !== undefined) checkInteger("baudRate", baudRate, MIN_BAUD_RATE, MAX_BAUD_RATE);
  throwIfAborted(signal);
}

const lines = /* @__PURE__ */ new WeakMap<SerialTransport, SerialLine>();

/**
 * Makes a client on an open port, and checks that the board answers. It moves nothing and leaves
 * the board's errors as they are. The client owns the port, and closes it if the check fails.
 */
export async function connectSerial(
  transport: SerialTransport,
  options: SerialOptions = {},
): Promise<SerialMaestro> {
  checkSerialOptions(options);
  const shared = lines.get(transport);
  if (shared?.stations.size === 0)
    throw new MaestroError("closed", "This port was closed. Open it again.");
  if (shared) return await new SerialMaestro(shared, options).start(options);
  const line = new SerialLine({
    clock: options.clock ?? transport.clock ?? systemClock,
    timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS,
    baudRate: options.baudRate ?? transport.baudRate,
    reconnect: options.reconnect,
    greeting: () => (options.detectBaud ? maestro.greeting() : undefined),
  });
  const maestro: SerialMaestro = new SerialMaestro(line, options);
  lines.set(transport, line);
  line.attach(transport, true);
  return await maestro.start(options);
}
