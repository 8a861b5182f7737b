import { connectUsb, errorFlags, MaestroError, startSubroutine, toUs } from "@maestro-servo/core";
import {
  checkNumber,
  findChannel,
  invalid,
  isScriptError,
  SCRIPT_TIMEOUT_MS,
} from "@maestro-servo/core/internal";
import type { Program } from "@maestro-servo/core/script";
import { FakeMaestro, type FakeOptions } from "@maestro-servo/testing";
import { findExport } from "./exports.ts";
import { readVariables } from "./inspect.ts";
import { watchOverflows } from "./overflow.ts";
import { positionInSketch } from "./signposts.ts";
import type { SketchResult } from "./types.ts";

/** How often `call` checks whether the function has ended. */
const CALL_POLL_MS = 10;

/** Something that went wrong while a sketch ran. */
export interface SketchProblem {
  /** A `fault`, such as a bad index, stops the sketch. After an `overflow` it goes on with a wrong number. */
  kind: "fault" | "overflow";
  message: string;
  /** The line of the sketch, from 1, and its text. */
  line: number | undefined;
  text: string | undefined;
}

/** A fake board that is running a sketch, and that a test can ask in the sketch's own terms. */
export class SketchBoard extends FakeMaestro {
  readonly #sketch: SketchResult;
  readonly #program: Program;
  readonly #names: readonly string[];
  readonly #overflows: SketchProblem[] = [];

  /** Use `runSketch`. */
  constructor(sketch: SketchResult, names: readonly string[], options: FakeOptions) {
    super(options);
    this.#sketch = sketch;
    this.#names = names;
    this.#program = this.loadScript(sketch.script ?? "");
    watchOverflows(this, this.#program, ({ message, line, text }) =>
      this.#overflows.push({ kind: "overflow", message, line, text }),
    );
  }

  /** Lets time pass, and rejects with `script-failed` if the sketch has had a problem. */
  async run(ms: number): Promise<void> {
    await this.advance(ms);
    const [problem] = this.problems;
    if (!problem) return;
    const { line, text, message } = problem;
    const where = line ? `Line ${line} of the sketch: ${message}\n  ${line} | ${text}` : message;
    throw new MaestroError("script-failed", where, { line });
  }

  /** Starts an exported function, as a host would. */
  async start(name: string, parameter?: number): Promise<void> {
    const { number } = findExport(this.#sketch.subroutines, name, parameter);
    const host = await connectUsb(this.usbDevice());
    try {
      await startSubroutine(host, number, { parameter });
    } finally {
      await host.close();
    }
  }

  /** Starts an exported function, and runs until it ends. The default time limit is ten minutes. */
  async call(
    name: string,
    parameter?: number,
    { timeoutMs = SCRIPT_TIMEOUT_MS }: { timeoutMs?: number | undefined } = {},
  ): Promise<void> {
    checkNumber("timeoutMs", timeoutMs, 0, Number.MAX_SAFE_INTEGER);
    await this.start(name, parameter);
    const deadline = this.clock.now() + timeoutMs;
    do {
      if (this.clock.now() > deadline)
        throw new MaestroError(
          "timeout",
          `${name}() was still running after ${timeoutMs} ms. For a function that never ends, use start() and run().`,
        );
      await this.run(CALL_POLL_MS);
    } while (this.script.running);
  }

  /** The overflows so far, and then the fault that has stopped the sketch, if one has. */
  get problems(): SketchProblem[] {
    const { script, errors } = this;
    const problems = [...this.#overflows];
    if (script.running) return problems;
    const { line, text, fault } = positionInSketch(this.#program, script) ?? {};
    const crash = errorFlags(errors).find(isScriptError);
    const message = fault ?? (crash && `The board raised a ${crash} error.`);
    return message ? [...problems, { kind: "fault", message, line, text }] : problems;
  }

  /** A servo's position in µs, or 0 while it is off. Takes a channel's number or name. */
  us(channel: number | string): number {
    return toUs(this.positions[this.#channel(channel)] as number);
  }

  /** Whether an output is high. */
  isHigh(channel: number | string): boolean {
    return this.outputs[this.#channel(channel)] as boolean;
  }

  override setInput(channel: number | string, level: number | boolean | null): void {
    super.setInput(this.#channel(channel), level);
  }

  /** A variable's value now. The board holds a variable only while the sketch may still read it. */
  variable(name: string): number | boolean | string {
    const held = readVariables(this.#sketch, this.script);
    // Of two with one name, the later declaration is the inner one.
    const found = held.findLast((variable) => variable.name === name);
    if (found) {
      const { line, value } = found;
      const declared = this.#sketch.variables.find(
        (each) => each.name === name && each.line === line,
      );
      return declared?.strings?.[Number(value)] ?? value;
    }
    const names = held.map((variable) => variable.name).join(", ") || "none";
    throw invalid("variable", `one that the board holds now (${names})`, name);
  }

  #channel(channel: number | string): number {
    return findChannel(channel, this.#names, this.model);
  }
}
