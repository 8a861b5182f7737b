// The project's sound module, simulated: it listens to the simulator and plays through this page.
import { SimulatedSoundModule, type SoundEvent } from "@maestro-servo/project";
import { moduleOf, quoted } from "@maestro-servo/project/internal";
import { computed, effect, signal, untracked } from "@preact/signals";
import type { Workspace } from "./workspace.ts";

const POLL_MS = 30;
const KEPT_LINES = 5;
/** A hidden tab learns of sounds late. One that started longer ago than this is not played. */
const STALE_MS = 2000;

export interface HeardLine {
  id: number;
  text: string;
  isProblem: boolean;
}

export class Speaker {
  readonly #workspace: Workspace;
  #audio: HTMLAudioElement | undefined;
  #volume = 1;
  #count = 0;

  /** What the module did lately, oldest first. */
  readonly heard = signal<readonly HeardLine[]>([]);
  readonly module = computed(() =>
    moduleOf(this.#workspace.project.current.value, this.#workspace.build.result.value),
  );

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    const fake = computed(() => workspace.board.link.value?.fake);
    // As text, so that an edit of something else does not interrupt a sound.
    const wiring = computed(() => JSON.stringify([workspace.project.id.value, this.module.value]));
    effect(() => {
      const [board, sounds] = [fake.value, workspace.project.sounds.value, wiring.value];
      const soundModule = this.module.peek();
      this.heard.value = [];
      this.#volume = 1;
      if (!board || !soundModule) return;
      const wiredMs = board.clock.now();
      const hear = (event: SoundEvent): void => {
        if (event.timeMs >= wiredMs) untracked(() => this.#hear(event, board.clock.now()));
      };
      const module = new SimulatedSoundModule(board, { soundModule, sounds }, hear);
      const timer = setInterval(() => module.update(), POLL_MS);
      return () => {
        clearInterval(timer);
        module.detach();
        this.#stop();
      };
    });
  }

  #note(text: string, isProblem = false): void {
    const lines = this.heard.peek();
    if (isProblem && lines.at(-1)?.text === text) return;
    this.heard.value = [...lines, { id: this.#count++, text, isProblem }].slice(-KEPT_LINES);
  }

  #hear(event: SoundEvent, nowMs: number): void {
    if (event.kind === "ignored") {
      this.#note(event.message, true);
    } else if (event.kind === "volume") {
      this.#volume = event.level;
      if (this.#audio) this.#audio.volume = event.level;
    } else if (event.kind === "stop") {
      if (this.#audio && !this.#audio.ended) this.#note("Stopped the sound.");
      this.#stop();
    } else {
      this.#stop();
      this.#note(`Started ${quoted(event.name)}.`);
      if (nowMs - event.timeMs < STALE_MS) this.#play(event.name);
    }
  }

  #play(name: string): void {
    const sounds = this.#workspace.project.sounds.peek();
    const bytes = sounds.find((sound) => sound.name === name)?.bytes ?? new Uint8Array();
    this.#audio = new Audio(URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>])));
    this.#audio.volume = this.#volume;
    this.#audio.play().catch((error: Error) => {
      if (error.name === "NotAllowedError")
        this.#note("The browser plays no sound until you have clicked on this page.", true);
      else if (error.name !== "AbortError")
        this.#note(`This browser cannot play ${quoted(name)}.`, true);
    });
  }

  #stop(): void {
    this.#audio?.pause();
    if (this.#audio) URL.revokeObjectURL(this.#audio.src);
    this.#audio = undefined;
  }
}
