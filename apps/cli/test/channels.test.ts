import { mkdirSync, writeFileSync } from "node:fs";
import { FakeMaestro } from "@maestro-servo/testing";
import { expect, test } from "vitest";
import { attached, cli } from "./run.ts";

test("the simulator keeps its state between commands, and each model its own", async () => {
  const { run, json } = cli();
  expect((await run("--sim mini12 --trace set 0 1500 1 1200.25")).stderr).toContain(
    "> 84 00 70 2e  setTarget channel=0 target=6000",
  );
  expect((await json("--sim mini12 get 0 1")).map(({ us }) => us)).toEqual([1500, 1200.25]);
  expect((await run("--sim micro6 get 0")).stdout).toBe("0  off\n");
  expect([
    (await run("--sim mini12 speed 0 110")).stdout,
    (await run("--sim mini12 accel 0 1250")).stdout,
  ]).toEqual(["Channel 0: 100 µs/s\n", "Channel 0: 1250 µs/s²\n"]);
  expect((await json("--sim mini12 status")).channels[0]).toMatchObject({
    position: 6000,
    speed: 4,
    acceleration: 4,
  });
  expect(await run("--sim mini12 set 0 2400 --wait")).toMatchObject({
    status: 1,
    stdout: "Channel 0: 2000 µs\n",
    stderr: expect.stringContaining("stored limit"),
  });
  await run("--sim mini12 home");
  expect([
    (await json("--sim mini12 get")).length,
    await json("--sim mini12 errors"),
    (await json("--sim mini12 list"))[0].serialNumber,
  ]).toEqual([12, { errors: 0, errorFlags: [] }, "00000001"]);
});

test.each([
  ["set 0 6000", "Did you mean 1500?"],
  ["set 0 4000", "write 4000us"],
  ["set 0 abc", "must be a number"],
  ["set 0 10", "from 64"],
  ["set 0 1500 12 1500", "from 0 to 11"],
  ["set 0.5 1500", "whole number"],
  ["set jaw 1500", "name"],
  ["set 0", "pairs"],
  ["speed 0 -5", "above 0"],
  ["accel 0 1000000", "79687.5"],
  ["pwm 10000 25", "25%"],
  ["frobnicate", "unknown command"],
  ["--sim mini13 get", "micro6, mini12"],
  ["--port command settings get", "native USB"],
])("%s is wrong usage, and moves nothing", async (line, hint) => {
  const source = attached(new FakeMaestro({ model: "mini12" }));
  expect(await cli(source).run(line)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(hint),
  });
  expect(source.transfers().filter(([type]) => type === 0x40)).toEqual([]);
});

test("PWM says what it needs, and then runs", async () => {
  const fake = new FakeMaestro({ model: "mini12" });
  const { run } = cli(attached(fake));
  expect((await run("pwm 10000 25%")).stderr).toContain("settings set --channel 8 mode output");
  await run("settings set --channel 8 mode output");
  expect([(await run("pwm 10000 25%")).status, fake.pwm]).toEqual([
    0,
    { frequencyHz: 10_000, duty: 0.25 },
  ]);
  await run("pwm off");
  expect(fake.pwm).toBeUndefined();
});

test("a device number goes over serial, so that it reaches the chained board", async () => {
  const fake = new FakeMaestro({ settings: { serialMode: "chained" } });
  const second = fake.chain({ settings: { deviceNumber: 13 } });
  await cli(attached(fake)).run("--device-number 13 set 0 1500");
  expect([fake.positions[0], second.positions[0]]).toEqual([0, 6000]);
});

test("on a real port the demo makes small, slow moves, and leaves the servos as they were", async () => {
  const fake = new FakeMaestro({
    model: "micro6",
    settings: { channels: { 0: { homeMode: "goto", home: 5000 }, 1: { mode: "input" } } },
  });
  fake.setInput(1, 500);
  const timeline = fake.record();
  const { status, stdout } = await cli(attached(fake)).run("--port command demo", {
    screen: { columns: 80, rows: 24 },
  });
  const steps = timeline.channel(0).map(({ position }) => position);
  expect([status, Math.min(...steps), Math.max(...steps), fake.positions, fake.errors]).toEqual([
    0,
    4800,
    5200,
    [5000, 500, 0, 0, 0, 0],
    0,
  ]);
  expect(steps.every((position, n) => Math.abs(position - (steps[n - 1] ?? position)) <= 2)).toBe(
    true,
  );
  expect(stdout).toContain("█");
});

test("status --watch prints until it is interrupted, and leaves the errors set", async () => {
  const fake = new FakeMaestro();
  fake.faults.raiseError("serial-crc");
  const controller = new AbortController();
  fake.clock.setTimer(() => controller.abort(), 1200, { background: true });
  const { status, stdout } = await cli(attached(fake)).run("--json status --watch", controller);
  expect([
    status,
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).errors),
  ]).toEqual([0, [8, 8, 8]]);
});

test("a damaged simulator state is named, not replaced", async () => {
  const { run, path } = cli();
  mkdirSync(path("home/sim/mini12"), { recursive: true });
  writeFileSync(path("home/sim/mini12/state.json"), "{");
  expect(await run("--sim mini12 get")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("state.json"),
  });
});

test("set reports what the board will really do, and refuses a channel in the wrong mode", async () => {
  const fake = new FakeMaestro({
    settings: { channels: { 3: { mode: "input" }, 4: { mode: "output" } } },
  });
  const { run } = cli(attached(fake));
  expect(await run("set 0 2500 4 high")).toEqual({
    status: 0,
    stdout: "Channel 0: 2000 µs\nChannel 4: high\n",
    stderr: expect.stringContaining("stored limit"),
  });
  expect([
    (await run("set 3 1500")).status,
    (await run("set 1 high")).status,
    fake.positions[1],
  ]).toEqual([2, 2, 0]);
  expect((await run("--port command set 20 1500")).stderr).toContain("--model");
});
