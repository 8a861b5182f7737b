import { type Signal, signal } from "@preact/signals";
import { type Backend, type Transaction, uniqueId } from "./backend.ts";

/** Copying a large value takes time, so a run of edits is saved as one. */
const SAVE_DELAY_MS = 150;

export interface Rules<T> {
  /** The value while nothing is stored. */
  initial: T;
  /** Both sides' changes since `base`. */
  merge(base: T, mine: T, theirs: T): T;
  /** Throws, or gives false, for a stored value that this page cannot use. */
  isValid(value: T): boolean;
  /** Called when a change that was made elsewhere has come in. */
  onArrival?: ((before: T, after: T) => void) | undefined;
  /** Called when the stored value has gone or is damaged, and this tab is storing its own again. */
  onLoss?: ((value: T) => void) | undefined;
}

/** A change that waits under `pendingPrefix`, for whichever tab next looks at the value. */
export interface Pending<T> {
  base: T;
  value: T;
}

/** The store that a value is kept in. */
interface Store {
  backend: Backend;
  noteWrite(key: string, error?: unknown): void;
}

/** Whether a stored value is there and passes its check, which may throw for damaged data. */
export function isUsable<T>(value: T | undefined, isValid: (value: T) => boolean): value is T {
  try {
    return value !== undefined && isValid(value);
  } catch {
    return false;
  }
}

export const pendingPrefix = (key: string): string => `pending/${key}/`;

/**
 * A value that the browser keeps and that every tab shares. A save merges with whatever another
 * tab has saved meanwhile. If saving fails, the value lives on in the page and is tried again.
 */
export class Kept<T> {
  readonly #store: Store;
  readonly #key: string;
  readonly #rules: Rules<T>;
  readonly #value: Signal<T>;
  /** What is stored, as far as this tab knows. */
  #known: { value: T; revision: string | undefined };
  /** Pending changes that are in the value, though the write that removes them may have failed. */
  readonly #merged = new Set<string>();
  #queue: Promise<void> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Use `Store.keep`. */
  constructor(store: Store, key: string, rules: Rules<T>) {
    this.#store = store;
    this.#key = key;
    this.#rules = rules;
    this.#value = signal(rules.initial);
    this.#known = { value: rules.initial, revision: undefined };
  }

  get value(): T {
    return this.#value.value;
  }

  get #isSaved(): boolean {
    return this.#value.peek() === this.#known.value;
  }

  /** What is not stored yet, and the key to leave it under. */
  get unsaved(): [key: string, change: Pending<T>][] {
    const change = { base: this.#known.value, value: this.#value.peek() };
    return this.#isSaved ? [] : [[pendingPrefix(this.#key) + uniqueId(), change]];
  }

  set(value: T): void {
    this.#value.value = value;
    this.#timer ??= setTimeout(() => this.sync(), SAVE_DELAY_MS);
  }

  /** Saves this tab's changes, and takes in those of the others. It never rejects. */
  sync(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#queue = this.#queue.then(() => this.#sync());
    return this.#queue;
  }

  async #sync(): Promise<void> {
    try {
      const written = await this.#store.backend.transact((transaction) =>
        this.#exchange(transaction),
      );
      this.#store.noteWrite(this.#key);
      if (!written) return;
      this.#known = written;
      this.#store.backend.announce(this.#key);
    } catch (error) {
      this.#store.noteWrite(this.#key, error);
    }
  }

  async #exchange({
    get,
    keys,
    put,
  }: Transaction): Promise<{ value: T; revision: string } | undefined> {
    const { merge, isValid } = this.#rules;
    const revisionKey = `revisions/${this.#key}`;
    const stored = await get<string>(revisionKey);
    if (stored !== this.#known.revision) {
      const theirs = await get<T>(this.#key);
      if (isUsable(theirs, isValid)) {
        this.#takeIn(theirs, (mine) =>
          this.#isSaved ? theirs : merge(this.#known.value, mine, theirs),
        );
        this.#known = { value: theirs, revision: stored };
      } else {
        // The site's data was cleared, or this is damaged. What the page has takes its place.
        await put(`unreadable/${this.#key}/${stored}`, theirs);
        this.#known = { value: this.#rules.initial, revision: undefined };
        this.#rules.onLoss?.(this.#value.peek());
      }
    }
    const waiting = await keys(pendingPrefix(this.#key));
    for (const key of waiting.filter((key) => !this.#merged.has(key))) {
      const pending = await get<Pending<T>>(key);
      // It is later than what is stored, so it wins where the two differ.
      if (pending && isUsable(pending.base, isValid) && isUsable(pending.value, isValid))
        this.#takeIn(pending.value, (mine) => merge(pending.base, pending.value, mine));
      else await put(`unreadable/${key}`, pending);
      this.#merged.add(key);
    }
    await Promise.all(waiting.map((key) => put(key, undefined)));
    if (this.#isSaved) return undefined;
    const next = { value: this.#value.peek(), revision: uniqueId() };
    await Promise.all([put(this.#key, next.value), put(revisionKey, next.revision)]);
    return next;
  }

  #takeIn(arrived: T, combine: (mine: T) => T): void {
    const mine = this.#value.peek();
    this.#value.value = mine === this.#rules.initial ? arrived : combine(mine);
    this.#rules.onArrival?.(mine, this.#value.peek());
  }
}
