import type { Program } from "@maestro-servo/core/script";
import { watchOverflows } from "@maestro-servo/sketch/internal";
import { positionInSketch } from "@maestro-servo/sketch/source";
import type { FakeMaestro } from "@maestro-servo/testing";
import { FloodLimiter, formatTraffic } from "@maestro-servo/testing/internal";
import type { Session } from "../../session.ts";

const FAULT_POLL_MS = 100;

/** Tells what goes wrong on a simulated board as it happens, and with `--trace` every byte. */
export class Commentary {
  /** Called before each message, so that a live view can get out of its way. */
  beforeMessage: (() => void) | undefined;
  readonly #session: Session;
  readonly #stops: (() => void)[];

  /** `sketch` is the board's program, if that was compiled from a sketch. */
  constructor(session: Session, fake: FakeMaestro, sketch: Program | undefined) {
    this.#session = session;
    const limiter = new FloodLimiter(
      (event) => this.#tell(event, formatTraffic(event)),
      fake.clock,
    );
    const stop = fake.onTraffic((event) => {
      if (session.options.trace || "code" in event) limiter.add(event);
    });
    this.#stops = [
      stop,
      () => limiter.finish(),
      ...(sketch ? this.#watchSketch(fake, sketch) : []),
    ];
  }

  /** Reports the problems that are still waiting, and stops listening. */
  close(): void {
    for (const stop of this.#stops) stop();
  }

  #tell(event: object, text: string): void {
    this.beforeMessage?.();
    if (this.#session.options.json) this.#session.result(event, []);
    else this.#session.note(text);
  }

  #watchSketch(fake: FakeMaestro, program: Program): (() => void)[] {
    const warn = (code: string, line: number | undefined, message: string): void =>
      this.#tell(
        { type: "warning", timeMs: fake.clock.now(), code, message, bytes: [], errors: [], line },
        `warning ${code}: line ${line} of the sketch\n  ${message}`,
      );
    let toldStopMs: number | undefined;
    const timer = setInterval(() => {
      const { script } = fake;
      if (script.running || script.lastInstructionMs === toldStopMs) return;
      toldStopMs = script.lastInstructionMs;
      const { line, fault } = positionInSketch(program, script) ?? {};
      if (fault) warn("sketch-fault", line, fault);
    }, FAULT_POLL_MS);
    return [
      watchOverflows(fake, program, ({ line, message }) => warn("overflow", line, message)),
      () => clearInterval(timer),
    ];
  }
}
