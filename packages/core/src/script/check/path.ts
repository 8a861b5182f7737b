/**
 * A value that only a run would tell. All that is computed from one reading is the same object.
 * `testedAt` is the path's level when it first branched on that reading.
 */
export interface Unknown {
  readonly testedAt?: number;
}

export type Value = number | Unknown;

/** More than any stack holds, so that a level tells call depth from stack depth. */
const LEVELS_PER_CALL = 1000;

/** One way through a script, with the values that are known on it. */
export class Path {
  address: number;
  stack: Value[] = [];
  /** Addresses of the calls in progress. */
  calls: number[] = [];
  /** Values taken from below the start of the path: a subroutine's arguments. */
  taken = 0;
  /** False once the path may be one that never runs, so that its depths prove nothing. */
  sure = true;
  /** For each backward jump: the depth when it was last taken, and how often that rose. */
  loops = new Map<number, { depth: number; rises: number }>();

  constructor(address: number) {
    this.address = address;
  }

  get level(): number {
    return this.stack.length - this.taken + this.calls.length * LEVELS_PER_CALL;
  }

  /** Equal for two paths that have the same future. */
  get key(): string {
    const values = this.stack.map((value) =>
      typeof value === "number" ? value : `?${value.testedAt ?? ""}`,
    );
    return `${this.address};${this.sure};${this.taken};${this.calls};${values}`;
  }

  fork(address: number): Path {
    const { taken, sure } = this;
    return Object.assign(new Path(address), {
      taken,
      sure,
      stack: [...this.stack],
      calls: [...this.calls],
      loops: new Map(this.loops),
    });
  }

  /** Supplies unknown values from below, so that the stack holds `count`. */
  deepen(count: number): void {
    while (this.stack.length < count) {
      this.stack.unshift({});
      this.taken++;
    }
  }

  /** A value that was known, or could have been, but that the analysis has let go of. */
  forgotten(): Unknown {
    return { testedAt: this.level };
  }

  forgetValues(): void {
    this.stack = this.stack.map(() => this.forgotten());
  }

  /** Goes on without trusting the stack. */
  doubt(): void {
    this.sure = false;
    this.stack = [];
    this.taken = 0;
  }
}
