import type { ModelInfo } from "@maestro-servo/core";
import { BOOTLOADER } from "@maestro-servo/core/protocol";

const END_RECORD = ":00000001FF";

/** The dialogue of a firmware upgrade, as far as it is known. It cannot decrypt what it is sent. */
export class Bootloader {
  /** The last file that it was sent. */
  image = "";
  /** False from the erase until a whole file for this family has arrived. */
  hasFirmware = true;
  readonly #model: ModelInfo;
  #stage: "hello" | "ready" | "loading" = "hello";
  #heard = "";

  constructor(model: ModelInfo) {
    this.#model = model;
  }

  reset(): void {
    this.#stage = "hello";
    this.#heard = "";
  }

  /** Takes one byte. It gives the reply, or true when it is told to start the firmware. */
  receive(byte: number): string | true {
    const character = String.fromCharCode(byte);
    if (this.#stage === "loading") return this.#load(character);
    this.#heard = (this.#heard + character).slice(-BOOTLOADER.hello.length);
    if (this.#heard === BOOTLOADER.hello) {
      this.#stage = "ready";
      return BOOTLOADER.helloReply;
    }
    if (this.#stage === "hello") return "";
    if (character !== BOOTLOADER.erase) return character === BOOTLOADER.restart || "";
    this.#stage = "loading";
    this.image = "";
    this.hasFirmware = false;
    return BOOTLOADER.eraseReply;
  }

  #load(character: string): string {
    this.image += character;
    this.#heard = character === ":" ? character : this.#heard + character.toUpperCase();
    if (this.#heard !== END_RECORD) return character === "\n" ? "." : "";
    const firstData = this.image.split(":")[2] ?? "";
    this.hasFirmware = Number.parseInt(firstData.slice(2, 6), 16) === this.#model.firmwareAddress;
    this.#stage = "ready";
    return BOOTLOADER.doneReply;
  }
}
