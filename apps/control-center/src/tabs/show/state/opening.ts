// Files that are dropped or picked: sounds, and shows of our own or from other programs.

import { quoted } from "@maestro-servo/project/internal";
import {
  type ParsedShows,
  type ParseShowsOptions,
  parseShows,
  SHOW_LIMITS,
  type ValueRange,
} from "@maestro-servo/show";
import { suggestedRange } from "@maestro-servo/show/internal";
import { MaestroError } from "@maestro-servo/web";
import { signal } from "@preact/signals";
import type { Workspace } from "../../../state/workspace.ts";
import { bytesOf } from "../../../work/file-bytes.ts";
import type { ShowDocument } from "./document.ts";
import { newShowWithSound } from "./library.ts";
import type { ShowSound } from "./sound.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  document: ShowDocument;
  audio: ShowSound;
}

export interface ShowFile {
  name: string;
  bytes: Uint8Array;
  /** Undefined for a Blender file that cannot be read until the user says what its numbers mean. */
  parsed: ParsedShows | undefined;
  /** Why `parsed` is undefined, if it is. */
  whyUnread: string | undefined;
  /** For that Blender file, a range that suits its numbers. */
  suggested?: ValueRange | undefined;
}

type Reading = Pick<ShowFile, "parsed" | "whyUnread" | "suggested">;

/** What a file gives with the options that the user has chosen, or why it gives nothing. */
export function readAgain({ bytes }: ShowFile, options: ParseShowsOptions): Reading {
  try {
    return { parsed: parseShows(bytes, options), whyUnread: undefined };
  } catch (error) {
    return { parsed: undefined, whyUnread: (error as Error).message };
  }
}

function readFirst(bytes: Uint8Array): Reading {
  try {
    return { parsed: parseShows(bytes), whyUnread: undefined };
  } catch (error) {
    // The file is good, but needs an option.
    if (!(error instanceof MaestroError) || error.code !== "invalid-argument") throw error;
    return { parsed: undefined, whyUnread: error.message, suggested: suggestedRange(error) };
  }
}

export const isSound = ({ type, name }: File): boolean =>
  /^(audio|video)\//.test(type) || /\.(wav|mp3|ogg|opus|flac|m4a|aac)$/i.test(name);

export async function readShowFile(file: File): Promise<ShowFile> {
  try {
    const bytes = await bytesOf(file, SHOW_LIMITS.fileBytes);
    const read = readFirst(bytes);
    if (read.parsed?.shows.length === 0) throw new Error("It has no shows in it.");
    return { name: file.name, bytes, ...read };
  } catch (error) {
    throw new Error(`${quoted(file.name)} cannot be opened. ${(error as Error).message}`);
  }
}

export class Opening {
  readonly #editor: Needs;
  readonly #workspace: Workspace;

  /** The files that wait for the user to place their tracks. The first is in the dialog. */
  readonly waiting = signal<readonly ShowFile[]>([]);

  constructor(editor: Needs) {
    this.#editor = editor;
    this.#workspace = editor.workspace;
  }

  askToImport(file: ShowFile): void {
    this.waiting.value = [...this.waiting.value, file];
  }

  /** A sound by itself goes to the open show. With other files, it is only kept, for the shows that name it. */
  async openFiles(files: readonly File[]): Promise<void> {
    for (const file of files) {
      await this.#workspace.messages.attempt(async () => {
        if (!isSound(file)) this.askToImport(await readShowFile(file));
        else if (files.length === 1)
          await (this.#editor.document.show.value
            ? this.#editor.audio.chooseSound(file)
            : newShowWithSound(this.#editor, file));
        else
          this.#workspace.messages.notify(
            "done",
            `${quoted((await this.#editor.audio.storeSound(file)).name)} is among your sounds.`,
          );
      });
    }
  }
}
