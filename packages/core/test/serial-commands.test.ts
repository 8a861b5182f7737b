import {
  connectSerial,
  formatTrace,
  MaestroError,
  setTargets,
  startPwm,
  startSubroutine,
  streamTarget,
  us,
} from "@maestro-servo/core";
import { FakeMaestro } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { vectors } from "#fixtures";
import { code, serialRig, tap, usbRig } from "#rigs";

test.each(vectors("serial"))(
  "$command $args, device $deviceNumber, CRC $crc",
  async ({ command, args, deviceNumber, crc, bytes }) => {
    const { fake, maestro, writes } = await serialRig(
      { settings: { crc, deviceNumber: deviceNumber ?? 12 } },
      { crc, deviceNumber: deviceNumber ?? undefined },
    );
    const decoded = [];
    fake.onCommand(({ name, ...fields }) => decoded.push([name, ...Object.values(fields)]));
    await maestro[command](...args);
    expect(writes).toEqual([bytes]);
    // A Mini SSC address past the last channel is another board's.
    expect(decoded).toEqual(
      command === "miniSscSetTarget" && args[0] > 23 ? [] : [[command, ...args]],
    );
  },
);

test("field report 8: the CRC covers 0xAA and the device number", async () => {
  const { maestro, writes } = await serialRig(
    { settings: { crc: true, deviceNumber: 1 } },
    { crc: true, deviceNumber: 1 },
  );
  await maestro.getPosition(0);
  expect(writes).toEqual(["aa0110006b"]);
});

describe.each([
  ["serial", serialRig],
  ["USB", usbRig],
])("bad input over %s sends nothing", (_link, rig) => {
  test.each([
    ["setTarget", [6, 6000]],
    ["setTarget", [-1, 6000]],
    ["setTarget", [0, 16384]],
    ["setTarget", [0, NaN]],
    ["setTarget", [0, 1500.5]],
    ["setTarget", [0, "6000"]],
    ["setTarget", [0]],
    ["setSpeed", [0, -1]],
    ["setAcceleration", [0, 256]],
    ["getPosition", [6]],
    ["miniSscSetTarget", [0, 255]],
    ["setMultipleTargets", [4, [1, 2, 3]]],
    ["setMultipleTargets", [0, []]],
    ["setMultipleTargets", [0, [1, NaN]]],
    ["setMultipleTargets", [0]],
    ["restartScriptAtSubroutine", [128]],
    ["getPositions", [[0, 9]]],
    ["setTargets", [{ 0: 6000, 7: 6000 }]],
    ["streamTarget", [0, Infinity]],
    ["startSubroutine", ["wave"]],
    ["sleep", [-1]],
  ])("%s %j", async (method, args) => {
    const { maestro, writes = [], transfers = [] } = await rig({ model: "micro6" });
    const call = { setTargets, streamTarget, startSubroutine }[method];
    await expect(call ? call(maestro, ...args) : maestro[method](...args)).rejects.toMatchObject(
      code("invalid-argument"),
    );
    await maestro.close();
    expect([...writes, ...transfers.filter(([type]) => type === 0x40)]).toEqual([]);
  });
});

test.each([
  { model: "mini6" },
  { deviceNumber: 128 },
  { timeoutMs: 0 },
  { periodMs: NaN },
  { baudRate: 9600.5 },
])("refuses the option %j", async (options) => {
  await expect(connectSerial(new FakeMaestro().commandPort(), options)).rejects.toMatchObject(
    code("invalid-argument"),
  );
});

describe("field report 14: commands that a Micro lacks", () => {
  test.each(["micro6", undefined])(
    "several targets go singly in one write when the model is %s",
    async (model) => {
      const { fake, maestro, writes } = await serialRig({ model: "micro6" }, { model });
      await maestro.setMultipleTargets(3, [0, 6000]);
      expect(writes).toEqual(["840300008404702e"]);
      expect(fake.redLed).toBe(false);
    },
  );

  test("PWM is refused", async () => {
    const { maestro, writes } = await serialRig({ model: "micro6" });
    await expect(maestro.setPwm(100, 200)).rejects.toMatchObject(code("unsupported"));
    await expect(startPwm(maestro, { frequencyHz: 10_000, duty: 0.5 })).rejects.toMatchObject(
      code("unsupported"),
    );
    expect(writes).toEqual([]);
  });
});

test("24 consecutive targets are one write of 51 bytes", async () => {
  const { fake, maestro, writes } = await serialRig();
  await setTargets(
    maestro,
    Object.fromEntries(Array.from({ length: 24 }, (_, channel) => [channel, 5000 + channel])),
  );
  expect(writes.map(({ length }) => length / 2)).toEqual([51]);
  expect(fake.positions[23]).toBe(5023);
});

test("all positions take one write, and need the model or a list", async () => {
  const { maestro, writes } = await serialRig({ model: "mini12" });
  await maestro.setTarget(11, us(1500));
  expect(await maestro.getPositions()).toEqual([...Array(11).fill(0), 6000]);
  expect(writes).toHaveLength(2);
  const unknown = await connectSerial(new FakeMaestro().commandPort());
  await expect(unknown.getPositions()).rejects.toThrow("model");
  expect(await unknown.getPositions(Array(100).fill(3))).toHaveLength(100);
});

test("the trace shows each packet as bytes and as words", async () => {
  const lines = [];
  const { maestro } = await serialRig(
    {},
    { probe: false, trace: (event) => lines.push(formatTrace(event)) },
  );
  await Promise.all([maestro.setTarget(2, 6000), maestro.getPosition(2)]);
  expect(lines).toEqual([
    "> 84 02 70 2e  setTarget channel=2 target=6000",
    "> 90 02  getPosition channel=2",
    "< 70 17  getPosition channel=2: 6000",
  ]);
});

test("baud detection wakes a new board's UART, and is harmless a second time", async () => {
  const fake = new FakeMaestro({ factory: true });
  await expect(connectSerial(fake.uartPort({ baudRate: 57600 }))).rejects.toThrow("detectBaud");
  for (const target of [5000, 7000]) {
    const { transport, writes } = tap(fake.uartPort({ baudRate: 57600 }));
    const maestro = await connectSerial(transport, { detectBaud: true });
    await maestro.setTarget(0, target);
    expect(await maestro.getPosition(0)).toBe(target);
    expect(writes[0]).toMatch(/^aa/);
    await maestro.close();
  }
  expect([fake.errors, fake.pulses[0]]).toEqual([0, 7000]);
});

test("an error from another copy of the package is still a MaestroError", () => {
  expect(Object.assign(new Error(), { name: "MaestroError" })).toBeInstanceOf(MaestroError);
  expect(new Error()).not.toBeInstanceOf(MaestroError);
});
