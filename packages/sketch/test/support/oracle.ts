// Runs a sketch as JavaScript, in virtual time, with a library that records what the channels do.
import { AsyncLocalStorage } from "node:async_hooks";
import { transformSync } from "esbuild";

const AsyncFunction = (async () => {}).constructor;
const settle = () => new Promise(setImmediate);

/**
 * `complete` is false if the run was cut where a board could rightly differ: at a number that is out
 * of range, or where two things happen so close together that the time of instructions decides.
 * `check(value)` in the sketch marks the numbers that must be in range.
 */
export async function runAsJavaScript(
  source,
  { untilMs = 1e9, changes = [], closeMs = () => 0, afterwards } = {},
) {
  const [events, timers, watchers, levels] = [[], [], new Set(), new Map()];
  const tasks = new AsyncLocalStorage();
  const isLive = (task) => !task || (!task.stopped && isLive(task.parent));
  let [now, wakes, cut, returned, failure] = [0, 0, false, false, undefined];
  const log = (what, channel, value) => {
    if (!cut) events.push({ what, channel, value: value + 0, timeMs: now, wakes });
  };
  const after = (ms, fire, task = tasks.getStore()) => {
    const timer = { at: now + ms, fire, task };
    timers.push(timer);
    return timer;
  };
  const start = (functions) => {
    const task = { parent: tasks.getStore(), stopped: false };
    const run = (each) => (typeof each === "function" ? tasks.run(task, async () => each()) : each);
    return [task, functions.map(run)];
  };
  const level = (channel) => levels.get(channel) ?? 0;
  const library = {
    servo: (channel) => ({
      set: (us) => log("servo", channel, us * 4),
      off: () => log("servo", channel, 0),
      // Servos have no ramps here, so a move takes only the time that it is given.
      moveTo(us, { ms = 0 } = {}) {
        log("servo", channel, us * 4);
        return library.sleep(ms);
      },
    }),
    output: (channel) => ({ write: (high) => log("servo", channel, high ? 6000 : 0) }),
    input: (channel) => ({
      read: () => level(channel),
      isHigh: () => level(channel) >= 512,
      isLow: () => level(channel) < 512,
    }),
    led: (on) => log("led", undefined, on ? 1 : 0),
    send(...data) {
      const bytes = data
        .flat()
        .flatMap((each) => (typeof each === "string" ? [...Buffer.from(each)] : each));
      for (const byte of bytes) log("send", undefined, byte);
    },
    pwm: (_frequencyHz, duty) => log("pwm", undefined, duty),
    scale: (value, inLow, inHigh, outLow, outHigh) =>
      outLow + ((value - inLow) * (outHigh - outLow)) / (inHigh - inLow),
    sleep: (ms) => new Promise((resolve) => after(Math.max(0, ms), resolve)),
    until: (condition, { forMs = 0 } = {}) =>
      !forMs && condition()
        ? Promise.resolve()
        : new Promise((resolve) =>
            watchers.add({ condition, forMs, resolve, task: tasks.getStore() }),
          ),
    all: (...functions) => Promise.all(start(functions)[1]),
    race: (...functions) => {
      const [task, promises] = start(functions);
      const finish = (index) => () => {
        task.stopped = true;
        return index;
      };
      return Promise.race(promises.map((promise, index) => promise.then(finish(index))));
    },
    check: (value) => {
      if (Number.isInteger(value) && Math.abs(value + 0.5) < 32768) return value;
      cut = true;
      // Not thrown: in a call that nothing awaits, as a last line `main();` is, that would end the process.
      return 0;
    },
  };
  const { code } = transformSync(
    `${source.replace(/^import .*|^export /gm, "")}\n${afterwards ?? ""}`,
    {
      loader: "ts",
      format: "esm",
    },
  );
  for (const { timeMs, channel, value } of changes)
    after(timeMs, () => levels.set(channel, value), null);
  new AsyncFunction(...Object.keys(library), code)(...Object.values(library)).then(
    () => (returned = true),
    (error) => (failure = error),
  );

  // A last line `main();` runs on after the top level has returned. Input changes belong to no task.
  const hasEnded = () =>
    returned && ![...timers, ...watchers].some(({ task }) => task !== null && isLive(task));

  for (await settle(); !hasEnded() && !cut && !failure; await settle()) {
    const ready = [];
    for (const watcher of watchers) {
      const finish = () => watchers.delete(watcher) && watcher.resolve();
      if (!isLive(watcher.task)) watchers.delete(watcher);
      else if (!watcher.condition()) {
        if (watcher.timer) watcher.timer.task = { stopped: true };
        watcher.timer = undefined;
      } else if (watcher.forMs) watcher.timer ??= after(watcher.forMs, finish, watcher.task);
      else ready.push(finish);
    }
    if (ready.length > 0) {
      cut = ready.length > 1;
      wakes++;
      ready[0]();
      continue;
    }
    const [next, following] = timers.filter(({ task }) => isLive(task)).sort((a, b) => a.at - b.at);
    if (!next || next.at > untilMs) return { events, complete: true, ended: false, endMs: untilMs };
    if (following && following.at - next.at < closeMs(wakes)) break;
    timers.splice(timers.indexOf(next), 1);
    now = next.at;
    wakes++;
    next.fire();
  }
  if (failure && !cut) throw failure;
  const ended = hasEnded() && !cut;
  return { events, complete: ended, ended, endMs: now };
}
