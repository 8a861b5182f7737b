import { addSound } from "@maestro-servo/project";
import { quoted } from "@maestro-servo/project/internal";
import { monoSound, SHOW_LIMITS } from "@maestro-servo/show";
import { computed, effect, signal } from "@preact/signals";
import type { Workspace } from "../../../state/workspace.ts";
import type { ShowDocument } from "./document.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  document: ShowDocument;
}

/** Enough for a waveform and a jaw, and small enough to hold an hour. The file itself is what is played. */
export const SAMPLE_RATE = 8000;

export interface Sound {
  url: string;
  lengthMs: number;
  /** Mono. */
  samples: Float32Array;
  /** As in the file: left, right and any others. */
  channels: Float32Array[];
}

type Decoded = Pick<Sound, "samples" | "channels">;

async function decode(blob: Blob, name: string): Promise<Decoded> {
  const context = new OfflineAudioContext(1, 1, SAMPLE_RATE);
  const buffer = await context.decodeAudioData(await blob.arrayBuffer()).catch(() => {
    throw new Error(`${quoted(name)} is not a sound that this browser can read. Try a WAV or MP3.`);
  });
  const channels = Array.from({ length: buffer.numberOfChannels }, (_, channel) =>
    buffer.getChannelData(channel),
  );
  return { samples: monoSound(channels, SAMPLE_RATE, { side: "both" }).samples, channels };
}

const lengthOf = (samples: Float32Array): number =>
  Math.ceil((samples.length / SAMPLE_RATE) * 1000);

interface AddedSound {
  name: string;
  lengthMs: number;
}

const isSameSound = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

/** The open show's sound, decoded. */
export class ShowSound {
  readonly #editor: Needs;
  readonly #workspace: Workspace;

  /** The open show's sound, once it has been read. */
  readonly sound = signal<Sound | undefined>(undefined);
  readonly soundProblem = signal<string | undefined>(undefined);

  readonly #soundName = computed(() => this.#editor.document.show.value?.sound);
  readonly #bytes = computed(() => this.#bytesOf(this.#soundName.value));
  /** The sound that was last added, which need not be decoded twice. */
  #latest: { bytes: Uint8Array; decoded: Decoded } | undefined;

  constructor(editor: Needs) {
    this.#editor = editor;
    this.#workspace = editor.workspace;

    effect(() => this.#load(this.#soundName.value, this.#bytes.value));
  }

  #bytesOf(name: string | undefined): Uint8Array | undefined {
    const bytes = this.#workspace.project.sounds.value.find((each) => each.name === name)?.bytes;
    return bytes?.length ? bytes : undefined;
  }

  /** Decodes a sound. The function that it returns lets go of the sound. */
  #load(name: string | undefined, bytes: Uint8Array | undefined): (() => void) | undefined {
    this.sound.value = undefined;
    this.soundProblem.value =
      name && !bytes ? `${quoted(name)} is not in this project. ` : undefined;
    if (name === undefined || !bytes) return undefined;
    const blob = blobOf(bytes);
    const url = URL.createObjectURL(blob);
    let isWanted = true;
    Promise.resolve(this.#latest?.bytes === bytes ? this.#latest.decoded : decode(blob, name)).then(
      (decoded) => {
        if (isWanted) this.sound.value = { url, ...decoded, lengthMs: lengthOf(decoded.samples) };
      },
      (error: Error) => {
        if (isWanted) this.soundProblem.value = error.message;
      },
    );
    return () => {
      isWanted = false;
      URL.revokeObjectURL(url);
    };
  }

  soundFile(name: string): File {
    const bytes = this.#bytesOf(name);
    if (!bytes) throw new Error(`${quoted(name)} is not in this project.`);
    return new File([blobOf(bytes)], name);
  }

  /** `wanted`, or that with a number if another sound has the name. */
  #nameFor(wanted: string, bytes: Uint8Array): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? wanted : wanted.replace(/(\.\w+)?$/, ` (${count})$1`);
      const there = this.#bytesOf(name);
      if (!there || isSameSound(there, bytes)) return name;
    }
  }

  /** Checks a sound file and adds it to the project. */
  async storeSound(file: File): Promise<AddedSound> {
    if (file.size > SHOW_LIMITS.soundBytes)
      throw new Error(
        `${quoted(file.name)} is larger than ${SHOW_LIMITS.soundBytes / 2 ** 20} MB.`,
      );
    const decoded = await decode(file, file.name);
    const lengthMs = lengthOf(decoded.samples);
    if (lengthMs > SHOW_LIMITS.lengthMs)
      throw new Error(`${quoted(file.name)} is longer than a show can be, which is an hour.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const name = this.#nameFor(file.name, bytes);
    this.#latest = { bytes, decoded };
    if (!this.#bytesOf(name))
      this.#workspace.project.transform("add the sound", (old) => addSound(old, name, bytes));
    return { name, lengthMs };
  }

  /** Gives the open show a sound. A show with no keys takes its length, and no other is cut short. */
  async chooseSound(file: File): Promise<void> {
    const wanted = this.#editor.document.openShow().name;
    const { name, lengthMs } = await this.storeSound(file);
    // Reading takes a while, in which the user may edit the show or open another.
    const before =
      this.#workspace.project.shows.value.find((each) => each.name === wanted) ??
      this.#editor.document.openShow();
    const least = before.tracks.length > 0 ? before.lengthMs : 0;
    const after = { ...before, sound: name, lengthMs: Math.max(least, lengthMs) };
    this.#editor.document.change("load the sound", [{ before, after }]);
  }
}
