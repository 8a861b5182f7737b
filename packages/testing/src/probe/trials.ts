// The experiments that take more than running a script and reading its stack.

import { MAX_ACCELERATION, MAX_LIVE_SPEED, MAX_PICK } from "@maestro-servo/core/protocol";
import { type Bench, outcomeText, type Trial } from "./bench.ts";

const COUNT_MS = 500;
/** In each turn of the loop that counts. */
const TURN_INSTRUCTIONS = 11;

export const speed: Trial = {
  script: `0 get_ms begin get_ms over minus ${COUNT_MS} less_than while swap 1 plus swap repeat drop`,
  assumed: "10,000 a second",
  async measure(bench, figures) {
    // Questions over USB would take some of the board's time.
    await bench.start();
    await bench.sleep(COUNT_MS);
    const outcome = await bench.finish();
    const [turns] = outcome.stack;
    if (turns === undefined || outcomeText(outcome) !== `${turns}`) return outcomeText(outcome);
    // The set-up and the test that ends the loop take about one more turn.
    const perSecond = (((turns & 0xffff) + 1) * TURN_INSTRUCTIONS * 1000) / COUNT_MS;
    // Rounded down to two digits, since a plan for too quick a board runs late.
    const step = 10 ** (String(Math.floor(perSecond)).length - 2);
    figures.instructionsPerSecond = Math.floor(perSecond / step) * step;
    return `${figures.instructionsPerSecond.toLocaleString("en")} a second`;
  },
};

export const shortDelay: Trial = {
  script: "get_ms 0 delay -5 delay get_ms swap minus",
  assumed: "no wait",
  async measure(bench) {
    const outcome = await bench.run();
    // A slow board takes 2 ms or so over the instructions themselves.
    const ms = outcome.stack[0];
    if (ms === undefined || outcomeText(outcome) !== `${ms}`) return outcomeText(outcome);
    return ms < 5 ? "no wait" : `${ms} ms`;
  },
};

export const deepPick: Trial = {
  script: `77 ${"1 ".repeat(MAX_PICK)}${MAX_PICK} pick ${MAX_PICK + 1} pick`,
  minisOnly: true,
  assumed: `77 at ${MAX_PICK}, 0 at ${MAX_PICK + 1}`,
  async measure(bench) {
    const outcome = await bench.run();
    const [near, far] = outcome.stack.slice(MAX_PICK + 1);
    if (outcomeText(outcome) !== outcome.stack.join(" ")) return outcomeText(outcome);
    return `${near} at ${MAX_PICK}, ${far} at ${MAX_PICK + 1}`;
  },
};

/** Whether the script, once stopped, stops in the same place again when it is resumed. */
async function staysPut(bench: Bench, address: number): Promise<string> {
  await bench.board.resumeScript();
  const { programCounter } = await bench.finish();
  return programCounter === address ? "stays on it" : "goes on";
}

export const failure: Trial = {
  script: "7 plus 8 9",
  assumed: "error script-stack, leaves 7, stays on it",
  async measure(bench) {
    const outcome = await bench.run();
    const left = outcome.stack.join(" ") || "nothing";
    return `${outcomeText(outcome)}, leaves ${left}, ${await staysPut(bench, outcome.programCounter)}`;
  },
};

export const quit: Trial = {
  script: "7 quit 8",
  assumed: "leaves 7, stays on it",
  async measure(bench) {
    const outcome = await bench.run();
    return `leaves ${outcomeText(outcome)}, ${await staysPut(bench, outcome.programCounter)}`;
  },
};

/** Stops the script in its first wait, steps it, and lets it go on. */
const cutDelay = (script: string, steps: number): Trial => ({
  script,
  assumed: "the wait is dropped",
  async measure(bench) {
    await bench.start();
    await bench.sleep(100);
    await bench.board.stopScript();
    for (let step = 0; step < steps; step++) {
      await bench.board.stepScript();
      await bench.sleep(20);
    }
    await bench.board.resumeScript();
    const { state } = await bench.finish(500);
    return state === "running" ? "the wait goes on" : "the wait is dropped";
  },
});

export const stopInDelay = cutDelay("30000 delay", 0);
export const stepOverDelay = cutDelay("30000 delay 30000 delay", 2);

export const stacksAtRestart: Trial = {
  script: "1 2 3 stop_here",
  assumed: "0 of 3 values and 0 of 1 calls are left",
  async measure(bench) {
    const before = await bench.run();
    await bench.startNothing();
    const { stack, callStack } = await bench.finish();
    return `${stack.length} of ${before.stack.length} values and ${callStack.length} of ${before.callStack.length} calls are left`;
  },
};

export const clockAtRestart: Trial = {
  script: "get_ms",
  assumed: "starts again",
  async measure(bench) {
    const { clock } = bench.board;
    // By now, a clock that went on through the restart is well ahead of one that did not.
    await bench.sleep(1000);
    const restartedAt = clock.now();
    await bench.board.restart();
    const [ms = -1] = (await bench.run()).stack;
    const sinceMs = Math.round(clock.now() - restartedAt);
    return ms >= 0 && ms <= sinceMs + 100 ? "starts again" : `${ms}, ${sinceMs} ms after a restart`;
  },
};

export const highLimits: Trial = {
  script: "16000 0 speed 300 0 acceleration",
  assumed: `${MAX_LIVE_SPEED} and ${MAX_ACCELERATION}`,
  async measure(bench) {
    const [channel] = (await bench.run()).channels;
    return `${channel?.speed} and ${channel?.acceleration}`;
  },
};

export const storedSpeed: Trial = {
  assumed: "waits for a restart",
  async measure(bench) {
    const live = async (): Promise<number | undefined> => (await bench.look()).channels[0]?.speed;
    await bench.storeSpeed(11, { restart: true });
    // An input or an output stores no speed.
    if ((await live()) !== 11) return "not tried: channel 0 is no servo";
    await bench.storeSpeed(22, { restart: false });
    return (await live()) === 11 ? "waits for a restart" : "applies at once";
  },
};

export const errorsAtRestart: Trial = {
  script: "drop",
  assumed: "cleared",
  async measure(bench) {
    if (!(await bench.run()).errorFlags.includes("script-stack")) return "no error to clear";
    await bench.board.restart();
    return (await bench.look()).errorFlags.includes("script-stack") ? "kept" : "cleared";
  },
};
