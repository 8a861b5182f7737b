// A sound module in software, wired to a fake board.
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import {
  hearsBaudRate,
  type Packet,
  packetBytes,
  type SerialModule,
} from "@maestro-servo/show/internal";
import type { FakeMaestro, ScriptAction } from "@maestro-servo/testing";
import type { Project, SoundModule } from "../types.ts";
import { seconds } from "../words.ts";
import { pinSpec, readyMs, serialSpec, specOf, triggerChannels, triggerPins } from "./modules.ts";

/** What a simulated module did. `timeMs` is on the fake's clock. */
export type SoundEvent = { timeMs: number } & (
  | { kind: "start"; name: string; track: number | undefined }
  | { kind: "stop" }
  /** From 0 to 1. */
  | { kind: "volume"; level: number }
  /** The board asked for something, and the module stayed silent. */
  | { kind: "ignored"; code: string; message: string }
);

/** More than any packet has. */
const KEPT_BYTES = 16;

/** The value in a packet, if the last bytes received are that packet. */
function valueIn(spec: SerialModule, packet: Packet, received: number[]): number | undefined {
  const bytes = received.slice(-packet.length);
  const [high = 0, low = 0] = [packet.indexOf("value-high"), packet.indexOf("value-low")].map(
    (index) => bytes[index],
  );
  const signed = (((high << 8) | low) << 16) >> 16;
  return `${packetBytes(spec, packet, signed)}` === `${bytes}` ? signed : undefined;
}

/**
 * Listens to what a fake's script sends on TX, or to its trigger pins, as the project's module would.
 * The module powers up with the board. It is silent before it is ready, and at a wrong baud rate.
 */
export class SimulatedSoundModule {
  /** Stops listening. */
  readonly detach: () => void;
  readonly #fake: FakeMaestro;
  readonly #module: SoundModule;
  readonly #sounds: Project["sounds"];
  readonly #emit: (event: SoundEvent) => void;
  #received: number[] = [];
  /** The trigger pins that are low: since when, and whether that has started the sound yet. */
  readonly #low = new Map<number, { sinceMs: number; hasFired: boolean }>();

  constructor(
    fake: FakeMaestro,
    { soundModule, sounds }: { soundModule: SoundModule; sounds: Project["sounds"] },
    listener: (event: SoundEvent) => void,
  ) {
    this.#fake = fake;
    this.#module = soundModule;
    this.#sounds = sounds;
    this.#emit = listener;
    this.detach = fake.onScriptAction((action) => this.#see(action));
    this.#readPins(fake.startedMs ?? fake.clock.now());
  }

  /** Brings the fake up to its clock, and emits the events that are due. Call it now and then. */
  update(): void {
    this.#readPins(this.#fake.clock.now());
  }

  get #readyAtMs(): number {
    return (this.#fake.startedMs ?? Infinity) + readyMs(this.#module);
  }

  #ignore(timeMs: number, code: string, reason: string): void {
    const message = `The ${specOf(this.#module).title} stayed silent: ${reason}`;
    this.#emit({ kind: "ignored", timeMs, code, message });
  }

  #tooEarly(timeMs: number): void {
    const reason = `it is not ready until ${seconds(readyMs(this.#module))} after power-up.`;
    this.#ignore(timeMs, "sound-not-ready", reason);
  }

  #see(action: ScriptAction): void {
    const spec = serialSpec(this.#module);
    if (spec && action.kind === "byte") this.#receive(spec, action.byte, action.timeMs);
    else if (!spec && action.kind === "target")
      this.#setPin(action.channel, action.target >= OUTPUT_HIGH, action.timeMs);
  }

  #receive(spec: SerialModule, byte: number, timeMs: number): void {
    const { baudRate } = this.#fake;
    if (baudRate === undefined || !hearsBaudRate(spec, baudRate)) {
      const actual = baudRate === undefined ? "has no fixed baud rate" : `sends at ${baudRate}`;
      this.#ignore(
        timeMs,
        "sound-baud-rate",
        `it needs ${spec.baudRate} baud, and the board ${actual}.`,
      );
    } else if (timeMs < this.#readyAtMs) {
      this.#tooEarly(timeMs);
    } else {
      this.#received = [...this.#received, byte].slice(-KEPT_BYTES);
      if (this.#obey(spec, timeMs)) this.#received = [];
    }
  }

  /** Carries out the command that the last byte completed, if any. */
  #obey(spec: SerialModule, timeMs: number): boolean {
    const [track, stop, volume] = [spec.play, spec.stop, spec.volume].map(
      (packet) => packet && valueIn(spec, packet, this.#received),
    );
    if (track !== undefined) {
      const name = this.#sounds.find((sound) => sound.track === track)?.name;
      if (name === undefined) this.#ignore(timeMs, "sound-missing", `no sound is track ${track}.`);
      else this.#emit({ kind: "start", timeMs, name, track });
    } else if (volume !== undefined) {
      const [quiet, loud] = spec.volumeRange;
      const level = Math.min(1, Math.max(0, (volume - quiet) / (loud - quiet)));
      this.#emit({ kind: "volume", timeMs, level });
    } else if (stop !== undefined) {
      this.#emit({ kind: "stop", timeMs });
    }
    return (track ?? volume ?? stop) !== undefined;
  }

  /** Catches what no instruction of the script did, such as a restart or a host's command. */
  #readPins(timeMs: number): void {
    const { outputs, startedMs } = this.#fake;
    if (startedMs === undefined) {
      this.#low.clear();
      return;
    }
    for (const pin of triggerChannels(this.#module))
      this.#setPin(pin, outputs[pin] ?? true, timeMs);
  }

  #setPin(pin: number, isHigh: boolean, timeMs: number): void {
    const module = this.#module;
    const [name] = triggerPins(module).find(([, channel]) => channel === pin) ?? [];
    if (name === undefined || module.kind !== "pins") return;
    const low = this.#low.get(pin);
    if (isHigh) this.#low.delete(pin);
    else if (!low) this.#low.set(pin, { sinceMs: timeMs, hasFired: false });
    if (!low || low.hasFired) return;
    const { leastLowMs } = pinSpec(module.board);
    const heardFromMs = Math.max(low.sinceMs, this.#readyAtMs);
    if (timeMs - heardFromMs > leastLowMs) {
      low.hasFired = true;
      const track = this.#sounds.find((sound) => sound.name === name)?.track;
      this.#emit({ kind: "start", timeMs: heardFromMs, name, track });
    } else if (isHigh && low.sinceMs < heardFromMs) {
      this.#tooEarly(low.sinceMs);
    } else if (isHigh) {
      const reason = `channel ${pin} must stay low for more than ${leastLowMs} ms.`;
      this.#ignore(low.sinceMs, "sound-pulse-short", reason);
    }
  }
}
