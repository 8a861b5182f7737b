// What the board would do with the open show by itself, worked out in a worker after each edit.

import type { Show, Track } from "@maestro-servo/show";
import type { Settings } from "@maestro-servo/web/settings";
import { computed, effect, signal } from "@preact/signals";
import type { Workspace } from "../../../state/workspace.ts";
import { isSame } from "../../../storage/merge.ts";
import { playable } from "../model/lanes.ts";
import type { ShowDocument } from "./document.ts";
import type { OnBoard } from "./fit-worker.ts";

/** What this file uses of the editor. */
interface Needs {
  workspace: Workspace;
  document: ShowDocument;
}

const PAUSE_MS = 300;

interface Job {
  show: Show;
  settings: Settings;
  instructionsPerSecond: number | undefined;
}

export interface Fit extends Job {
  result?: OnBoard;
  problem?: string;
}

export class Fitting {
  readonly #editor: Needs;
  readonly #workspace: Workspace;

  /** The last that was finished, which may be for the show as it was. */
  readonly fit = signal<Fit | undefined>(undefined);

  #lastJob: Job | undefined;
  readonly #job = computed((): Job | undefined => {
    const settings = {
      ...this.#workspace.project.fitted.value.settings,
      script: "",
      sequences: [],
    };
    const wanted = this.#editor.document.show.value && {
      show: playable(this.#editor.document.show.value, settings.channels),
      settings,
      instructionsPerSecond: this.#workspace.project.current.value.instructionsPerSecond,
    };
    if (!isSame(wanted, this.#lastJob)) this.#lastJob = wanted;
    return this.#lastJob?.show.tracks.length ? this.#lastJob : undefined;
  });

  readonly isFitting = computed(
    () => this.#job.value !== undefined && this.#job.value.show !== this.fit.value?.show,
  );

  readonly #texts = new WeakMap<Track, string>();

  constructor(editor: Needs) {
    this.#editor = editor;
    this.#workspace = editor.workspace;
  }

  /** A track as cached JSON, since copying thousands of keys to a worker would hold up the page. */
  #textOf(track: Track): string {
    const text = this.#texts.get(track) ?? JSON.stringify(track);
    this.#texts.set(track, text);
    return text;
  }

  /** Keeps `fit` current until the function that it returns is called. */
  keepFitting(): () => void {
    let idle: Worker | undefined;
    const stop = effect(() => {
      const wanted = this.#job.value;
      if (wanted?.show.name !== this.fit.peek()?.show.name) this.fit.value = undefined;
      if (!wanted || wanted.show === this.fit.peek()?.show) return undefined;
      let busy: Worker | undefined;
      const timer = setTimeout(() => {
        busy = idle ?? new Worker(new URL("./fit-worker.ts", import.meta.url), { type: "module" });
        idle = undefined;
        busy.onmessage = ({ data }) => {
          [idle, busy] = [busy, undefined];
          this.fit.value = { ...wanted, ...data };
        };
        busy.onerror = () => {
          this.fit.value = {
            ...wanted,
            problem: "The part of this page that works it out did not load.",
          };
        };
        busy.postMessage({
          ...wanted,
          show: { ...wanted.show, tracks: wanted.show.tracks.map((track) => this.#textOf(track)) },
        });
      }, PAUSE_MS);
      // A long show takes many seconds, and nobody wants the answer for an older one.
      return () => {
        clearTimeout(timer);
        busy?.terminate();
      };
    });
    return () => {
      stop();
      idle?.terminate();
    };
  }
}
