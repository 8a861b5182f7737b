import { readFileSync } from "node:fs";
import { MaestroError } from "@maestro-servo/core";
import { FakeMaestro } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { vectors } from "#fixtures";
import { attached, cli } from "./run.ts";

const VECTOR = vectors("configure")[0];
const SIM = "--sim micro6";

test("check, diff, apply, get and reset", async () => {
  const { run, json, file, path } = cli();
  const input = file("robot.txt", VECTOR.file);
  expect(await run(`settings check ${input}`)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("is stored as"),
  });
  expect((await run(`${SIM} settings diff ${input}`)).stdout).toContain(
    "Channel 0 (pan) min: 992 µs → 880 µs",
  );
  expect(await json(`${SIM} settings apply ${input}`)).toMatchObject({ restarted: true });
  expect(await json(`${SIM} settings apply --trust-crc ${input}`)).toMatchObject({
    restarted: false,
  });
  expect((await run(`${SIM} settings diff ${input}`)).stdout).toBe("No differences.\n");
  await run(`${SIM} settings get ${path("out.txt")}`);
  expect(readFileSync(path("out.txt"), "utf8")).toBe(VECTOR.readBack);
  await run(`${SIM} settings reset`);
  expect(await json(`${SIM} settings get`)).toMatchObject({ deviceNumber: 12, script: "" });
});

test("a malformed file gives its name, line and cause", async () => {
  const { run, file } = cli();
  const { status, stderr } = await run(
    `${SIM} settings apply ${file("bad.txt", VECTOR.file.replace('min="2568"', 'min="l000"'))}`,
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/bad.txt: Line 11: min must be .* not "l000"/),
  ]);
  expect((await run("settings check nowhere.txt")).stderr).toContain("no such file");
});

test("set takes real units and names, and keeps a script that it does not know", async () => {
  const fake = new FakeMaestro({ model: "mini12", script: "begin 100 delay repeat" });
  const { flash } = fake.memory;
  const { run, json } = cli(attached(fake));
  await run(
    "settings set --channel 3 name jaw min 1008 home 1200 speed 100 period 20 serial-timeout 1.5s",
  );
  await run("settings set --channel JAW max 1600");
  expect(await json("settings get")).toMatchObject({
    serialTimeoutMs: 1500,
    script: null,
    channels: { 3: { name: "jaw", min: 4032, max: 6400, home: 4800, speed: 4 } },
  });
  expect([(await run("settings get")).stderr, fake.memory.flash]).toEqual([
    expect.stringContaining("would erase"),
    flash,
  ]);
  for (const line of [
    "min 1000",
    "colour red",
    "crc maybe",
    "pullups on",
    "device-number 200",
    "period 1",
    "--channel 0 max 8000",
  ])
    expect((await run(`settings set ${line}`)).status).toBe(2);
});

describe("doctor", () => {
  const findings = async (source, line = "doctor") =>
    (await cli(source).json(line)).findings.filter(({ level }) => level !== "ok");

  test("field reports 1 and 2: the command that it gives makes a new board usable", async () => {
    const fake = new FakeMaestro({ factory: true });
    const { run } = cli(attached(fake));
    const { status, stdout } = await run("doctor");
    expect([status, stdout, (await run("status")).stdout]).toEqual([
      1,
      expect.stringContaining("no pulses"),
      expect.stringContaining("no pulses"),
    ]);
    await run(/Run: maestroctl (.*)/.exec(stdout)[1]);
    expect([
      (await run("doctor")).status,
      (await run("--port command set 0 1500")).status,
      fake.pulses[0],
    ]).toEqual([0, 0, 6000]);
  });

  test("field reports 1 and 5: it names CRC, the TTL Port and an old error, and clears nothing", async () => {
    const fake = new FakeMaestro({ settings: { crc: true } });
    fake.faults.strayToBoard([0x41]);
    expect((await findings(attached(fake), "--port ttl doctor")).map(({ code }) => code)).toEqual(
      expect.arrayContaining(["ttl-port", "crc", "serial-protocol"]),
    );
    expect(fake.errors).toBe(0x10);
  });

  test.runIf(process.platform === "linux")(
    "for a permission error it gives the udev rule",
    async () => {
      const source = {
        ...attached(new FakeMaestro()),
        openUsb: () => Promise.reject(new MaestroError("permission-denied", "no")),
      };
      expect((await findings(source))[0].fix).toContain("--udev-rule | sudo tee");
      expect((await cli().run("doctor --udev-rule")).stdout).toMatch(
        /idVendor}=="1ffb".*MODE="0666".*ID_MM_DEVICE_IGNORE/,
      );
    },
  );
});

test("sequences are listed, played, turned into script, exported and imported", async () => {
  const { run, json, file, path } = cli();
  const input = file("robot.txt", VECTOR.file);
  expect(await json(`sequence list ${input}`)).toEqual([
    { number: 0, name: "Open & close 0", frames: 7, durationMs: 3300 },
  ]);
  expect((await run(`sequence to-script ${input}`)).stdout).toBe(VECTOR.subroutineScript);
  await run(`sequence export 0 --file ${input} -o ${path("wave.csv")}`);
  expect((await run(`${SIM} sequence import ${path("wave.csv")}`)).status).toBe(0);
  expect((await run(`${SIM} sequence import ${path("wave.csv")}`)).stderr).toContain("--replace");
  await run(`${SIM} sequence play wave`);
  expect((await json(`${SIM} status`)).positions).toEqual([5603, 6410, 6730, 6494, 5999, 5114]);
  await run(`sequence import ${path("wave.csv")} --file ${input}`);
  expect((await json(`sequence export wave --file ${input}`)).frames).toEqual(
    (await json(`sequence export 0 --file ${input}`)).frames,
  );

  await run(`${SIM} sequence to-script --compact --startable -o ${path("show.txt")}`);
  await run(`${SIM} script upload ${path("show.txt")}`);
  expect([
    (await run(`${SIM} script call wave`)).status,
    (await json(`${SIM} status`)).positions[3],
  ]).toEqual([0, 6494]);
});
