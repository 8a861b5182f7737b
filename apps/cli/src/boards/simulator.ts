import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  type Clock,
  connectSerial,
  connectUsb,
  type Maestro,
  MaestroError,
  type Model,
  type SerialMaestro,
  type SerialTransport,
  systemClock,
  type UsbMaestro,
  type UsbOptions,
} from "@maestro-servo/core";
import { fromEeprom } from "@maestro-servo/core/protocol";
import { periodMs, type Settings } from "@maestro-servo/core/settings";
import { type DeviceInfo, fileStore, maestroHome, writeFileAtomic } from "@maestro-servo/node";
import { FakeMaestro, type Snapshot, VirtualClock } from "@maestro-servo/testing";
import { matchesDevice } from "../values.ts";
import type { BoardSource, SerialChoices } from "./source.ts";

/** The most time that is made up between commands. A busy script would make more of it slow. */
const MAX_GAP_MS = 60_000;

/** The content of `state.json`. */
interface SavedState {
  /** Milliseconds since 1970. */
  savedAt: number;
  snapshot: Snapshot;
}

/** A clock that can start ahead, for the time that has passed since the last command. */
function headStart(clock: Clock): Clock & { skip(ms: number): void } {
  let skipped = 0;
  return {
    now: () => clock.now() + skipped,
    setTimer: (...args) => clock.setTimer(...args),
    skip(ms) {
      skipped += ms;
    },
  };
}

/** The board behind `--sim`. Its state lasts between commands, and time passes for it meanwhile. */
export class Simulator implements BoardSource {
  readonly clock: Clock;
  readonly folder: string;
  readonly #fake: FakeMaestro;
  #isUsed = false;

  /** Its time is virtual, so that waits cost nothing, unless someone is to watch it. */
  constructor(model: Model, { realTime = false }: { realTime?: boolean } = {}) {
    const clock = headStart(realTime ? systemClock : new VirtualClock());
    this.clock = clock;
    this.folder = join(maestroHome(), "sim", model);
    this.#fake = new FakeMaestro({ model, clock });
    if (!existsSync(this.#path)) return;
    try {
      const { savedAt, snapshot } = JSON.parse(readFileSync(this.#path, "utf8")) as SavedState;
      this.#fake.restore(snapshot);
      clock.skip(Math.min(Math.max(0, Date.now() - savedAt) || 0, MAX_GAP_MS));
    } catch (cause) {
      throw new MaestroError(
        "invalid-file",
        `The simulator's state in ${this.#path} cannot be read (${(cause as Error).message}). Delete that file to start afresh.`,
        { cause },
      );
    }
  }

  /** What the board stores, with no names or script. */
  get settings(): Settings {
    return fromEeprom(this.#fake.memory.eeprom, this.#fake.model);
  }

  async list(): Promise<DeviceInfo[]> {
    const { serialNumber, model, presence } = this.#fake;
    const port = (name: string, when: string): string | undefined =>
      presence === when ? `sim:${name}` : undefined;
    return [
      {
        serialNumber,
        model,
        commandPort: port("command", "maestro"),
        ttlPort: port("ttl", "maestro"),
        bootloaderPort: port("bootloader", "bootloader"),
      },
    ];
  }

  async openUsb(serialNumber: string | undefined, options: UsbOptions): Promise<UsbMaestro> {
    const fake = this.#use();
    if (!matchesDevice(serialNumber, fake.serialNumber)) {
      throw new MaestroError(
        "not-found",
        `No Maestro has the serial number ${serialNumber}. The simulator's is ${fake.serialNumber}.`,
      );
    }
    if (fake.presence === "bootloader")
      throw new MaestroError(
        "not-found",
        `The simulated board is in its bootloader. Give it a firmware file, or delete ${this.#path}.`,
      );
    return await connectUsb(fake.usbDevice(), { store: fileStore(this.folder), ...options });
  }

  async openSerial(_path: string | undefined, options: SerialChoices): Promise<SerialMaestro> {
    const fake = this.#use();
    return await connectSerial(fake.commandPort(), {
      ...options,
      model: fake.model,
      serialNumber: fake.serialNumber,
    });
  }

  /** Over the Command Port while the board listens to it, so that `--trace` shows serial packets. */
  async openEither(serialNumber: string | undefined, options: SerialChoices): Promise<Maestro> {
    const { settings } = this;
    if (settings.serialMode.startsWith("uart")) return await this.openUsb(serialNumber, options);
    const usb = await this.openUsb(serialNumber, {});
    await usb.close();
    return await this.openSerial(undefined, {
      ...options,
      crc: settings.crc,
      periodMs: periodMs(settings),
      names: usb.channelNames,
    });
  }

  async openBootloader(): Promise<SerialTransport> {
    return this.#use().bootloaderPort();
  }

  finish(): void {
    if (!this.#isUsed) return;
    const state: SavedState = { savedAt: Date.now(), snapshot: this.#fake.snapshot() };
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (cause) {
      throw new MaestroError(
        "io",
        `Cannot make the folder ${this.folder} for the simulator's state. Set MAESTRO_HOME to one that you can write.`,
        { cause },
      );
    }
    writeFileAtomic(this.#path, JSON.stringify(state));
  }

  get #path(): string {
    return join(this.folder, "state.json");
  }

  #use(): FakeMaestro {
    this.#isUsed = true;
    return this.#fake;
  }
}
