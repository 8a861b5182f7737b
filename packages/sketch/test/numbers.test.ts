// Fractions and large numbers in the library's calls. Their arithmetic is in differential-fractions.test.ts.
import { FakeMaestro } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { StrictMachine } from "./support/machine.ts";
import { compile, machineFor, many, tryCompile, widths } from "./support/sketches.ts";

const valuesOf = ({ events }, kind) =>
  events.flatMap(({ what, value }) => (what === kind ? value : []));
const ledTimes = ({ events }) =>
  events.flatMap(({ what, timeMs }) => (what === "led" ? timeMs : []));
const inTask = (code) => `await all(async () => { ${code} }, async () => {});`;

describe.each(["micro6", "mini24"])("on a %s", (model) => {
  test.each([
    "1000 + (angle * 1000) / 180",
    "1000 + Math.trunc((angle * 1000) / 180)",
    "1000 + angle * (1000 / 180)",
    "degrees(angle)",
    "1000 + scaled(angle) / 180",
    "1000 + angle * Math.PI * (1000 / 180 / Math.PI + 1e-7)",
  ])("%s is right within 1 µs for every angle, with no warning", (width) => {
    const { program, diagnostics } = compile(
      `function degrees(a: number) { const span = a * 1000; return 1000 + span / 180; }
      function scaled(a: number) { return a * 1000; }
      for (let angle = 0; angle <= 180; angle++) { servo(0).set(${width}); servo(1).set(${width}); }`,
      { model },
    );
    const errors = widths(new StrictMachine(program).run(1e5)).map((us, angle) =>
      Math.abs(us - 1000 - (angle * 1000) / 180),
    );
    expect([errors.length, Math.max(...errors) < 1, diagnostics]).toEqual([181, true, []]);
    expect(program.bytecode.length).toBeLessThan(200);
  });

  describe.each([
    ["alone", (code) => code],
    ["in a task", inTask],
  ])("a long computed sleep %s", (_name, as) => {
    test.each([
      ["n * 1000", [0, 1, 32, 33, 60, 95, -5, -40]],
      ["n * 60_000", [0, 2, -1]],
      ["n * 1000 + 250", [0, 45]],
      ["n * 1000 + n", [3, 70]],
      ["(n * 60_000) / 1023", [1, 558, 559, 1023]],
      ["Math.floor(((n & 1023) / 1023) * 50_000) + 10_000", [0, 1, 700, 1023]],
      ["30_000 + (n > 0 ? 9000 : 1000)", [0, 1]],
      ["30_000 + (n > 0) * 7000 + (n > 1) * 500", [0, 1, 2]],
      ["n * 1.5", [1, 30_001]],
      ["60_000 / n", [1, 2, 7, 120]],
      ["Math.min(n * 1.5, 20_000)", [100, 30_000]],
    ])("of %s lasts that long", (time, values) => {
      const { program } = compile(
        `export async function run(n: number) { const ms = ${time}; ${as("await sleep(ms); led(true);")} }`,
        { model },
      );
      for (const n of values) {
        const expected = Math.max(0, new Function("n", `return ${time}`)(n));
        const [at] = ledTimes(
          new StrictMachine(program, { clockStart: 30_000 }).restart(0, n).run(2e5),
        );
        expect(at - expected, `n = ${n}`).toBeGreaterThan(-1);
        expect(at - expected, `n = ${n}`).toBeLessThan(120);
      }
    });
  });

  test.each([
    [10_000, 60_000],
    [40_000, 41_000],
    [0, 3_600_000],
  ])("sleep(random(%i, %i)) spreads its waits over the whole range", (low, high) => {
    const body = `for (let i = 0; i < 1000; i++) { led(true); await sleep(random(${low}, ${high})); } led(true);`;
    const times = ledTimes(machineFor(body, { model, rate: 100_000 }).run(Infinity));
    const shares = times
      .slice(1)
      .map((time, index) => (time - times[index] - low) / (high + 15 - low));
    const fifths = many(
      5,
      (fifth) => shares.filter((share) => Math.floor(share * 5) === fifth).length,
    );
    expect(fifths.reduce((a, b) => a + b)).toBe(1000);
    expect(Math.min(...fifths)).toBeGreaterThan(150);
  });

  test("Math.random() gives every value about equally often", () => {
    const body = "for (let i = 0; i < 1400; i++) servo(0).set(1 + Math.floor(Math.random() * 7));";
    const drawn = widths(machineFor(body, { model }).run(Infinity));
    const counts = many(7, (n) => drawn.filter((value) => value === n + 1).length);
    expect([counts.reduce((a, b) => a + b), Math.min(...counts) > 150]).toEqual([1400, true]);
  });

  test("a fraction is a speed, and the time of a move", async () => {
    const body = `const n = input(5).read() + 3; servo(1).speed(n / 100); servo(1).set(1000); servo(1).set(2000);
      servo(0).set(1000); await servo(0).moveTo(2000, { ms: (n * 1000) / 3 }); led(true);`;
    const machine = machineFor(body, { model }).run(5000);
    expect([valuesOf(machine, "speed")[0], Math.round(ledTimes(machine)[0] / 100)]).toEqual([
      1, 10,
    ]);
  });
});

test.each([
  [3000, 100],
  [5000, 255],
  [11_719, 1023],
  [46_875, 100],
])("a computed duty at %i Hz, in %i steps, is right and is clamped", async (hz, steps) => {
  const { script, memory } = compile(
    `export function set(level: number) { pwm(${hz}, level / ${steps}); }\nset(input(0).read() - 50);`,
  );
  expect(memory.bytes.used).toBeLessThan(200);
  for (const level of [-50, 0, 1, 33, 100, 255, 973]) {
    const channels = { 0: { mode: "input" }, 12: { mode: "output" } };
    const fake = new FakeMaestro({ settings: { channels } });
    fake.setInput(0, level + 50);
    fake.loadScript(script);
    await fake.advance(100);
    expect(fake.pwm.duty).toBeCloseTo(Math.min(Math.max(level / steps, 0), 1), 2);
    expect(fake.pwm.frequencyHz / hz).toBeCloseTo(1, 1);
  }
});

test("a duty on a curve is within one step of the exact one", () => {
  const body = "for (let level = 0; level <= 1023; level += 3) pwm(5000, (level / 1023) ** 2);";
  const onTimes = valuesOf(machineFor(body, { model: "mini12" }).run(Infinity), "pwm");
  // The period is 9600, in which the on-time goes up in steps of 16.
  const errors = onTimes.map((onTime, step) => Math.abs(onTime - 9600 * (step / 341) ** 2));
  expect([errors.length, Math.max(...errors) < 16]).toEqual([342, true]);
});

test.each([
  ['send("t", 1);', [116, 1]],
  ["send([0x7e, n]);", [0x7e, 7]],
  ['send("AT\\r\\n", [n, n + 1], n * 50);', [65, 84, 13, 10, 7, 8, 350 & 255]],
  ["const frame = [1, 2, 3]; frame[n - 6] = 9; send(frame); send(...frame);", [1, 9, 3, 1, 9, 3]],
  ['send(["no", "yes"][n & 1]);', [121, 101, 115]],
  ["function next() { send(0); return ++n; } send(n, next(), [n]);", [0, 7, 8, 8]],
])("%s sends its bytes in order", (code, bytes) => {
  const machine = machineFor(`let n = input(5).read() + 7; ${code}`, { model: "mini12" });
  expect(valuesOf(machine.run(1000), "send")).toEqual(bytes);
});

test("a product stays in 16 bits, with a warning, only where nothing else fits the board", () => {
  const sketch = (count) =>
    `let n = 0; n += input(5).read(); ${many(count, (i) => `servo(0).set(${1000 + i});`).join("\n")}
    servo(1).set(Math.trunc((n * n) / 1001));`;
  const codes = (count) =>
    tryCompile(sketch(count), { model: "micro6" }).diagnostics.map(({ message }) =>
      message.slice(0, 16),
    );
  expect([codes(100), codes(430)]).toEqual([[], ["To fit the board"]]);
});
