import { FakeMaestro, FakeWebSerial, FakeWebUsb } from "@maestro-servo/testing";
import {
  browserStore,
  openSerialPort,
  reopenSerial,
  reopenUsb,
  requestSerial,
  requestUsb,
} from "@maestro-servo/web";
import { expect, test } from "vitest";
import { code } from "#rigs";

test.each([requestSerial, requestUsb, reopenSerial, reopenUsb])(
  "with no browser API, %o says which browser to use",
  async (connect) => {
    await expect(connect()).rejects.toMatchObject({
      code: "unsupported",
      message: expect.stringContaining("Chrome"),
    });
  },
);

test("a chosen port gives the model, is released on close, and reopens with no chooser", async () => {
  const fake = new FakeMaestro({ model: "mini18" });
  const serial = new FakeWebSerial(fake);
  expect(await reopenSerial({ serial })).toBeUndefined();
  const maestro = await requestSerial({ serial });
  await maestro.servo(17).moveTo({ us: 1200 }, { from: { us: 1000 }, usPerSecond: 25 });
  await expect(requestSerial({ serial })).rejects.toMatchObject(code("busy"));
  await maestro.close();
  expect((await (await reopenSerial({ serial })).getPositions())[17]).toBe(4800);
});

test("the TTL Port gets a clear message, and a cancelled chooser another", async () => {
  const fake = new FakeMaestro();
  const serial = new FakeWebSerial(fake, {
    choose: (ports) => ports.find(({ role }) => role === "ttl"),
  });
  await expect(requestSerial({ serial })).rejects.toThrow("probably the TTL Port");
  expect((await serial.getPorts())[0].readable).toBeNull();
  await expect(
    requestUsb({ usb: new FakeWebUsb(fake, { choose: () => undefined }) }),
  ).rejects.toMatchObject(code("not-found"));
});

test.each([
  ["serial", FakeWebSerial, requestSerial, reopenSerial],
  ["usb", FakeWebUsb, requestUsb, reopenUsb],
])(
  "over %s, an unplug is noticed while idle, and the board can come back",
  async (key, StandIn, request, reopen) => {
    const fake = new FakeMaestro();
    const options = { [key]: new StandIn(fake) };
    const maestro = await request(options);
    fake.faults.unplug();
    expect([(await maestro.closed).code, await reopen(options)]).toEqual([
      "disconnected",
      undefined,
    ]);
    fake.faults.plugIn();
    expect(await (await reopen(options)).getPosition(0)).toBe(0);
  },
);

test("reading goes on with a new stream after a framing error", async () => {
  const streams = [
    new ReadableStream({
      start: (controller) => controller.error(Object.assign(new Error(), { name: "FramingError" })),
    }),
    new ReadableStream({
      start: (controller) => setTimeout(() => controller.enqueue(Uint8Array.of(7))),
    }),
  ];
  let reads = 0;
  const port = {
    open: async () => {},
    close: async () => {},
    writable: new WritableStream(),
    get readable() {
      return streams[Math.min(reads++, 1)];
    },
  };
  const transport = await openSerialPort(port);
  expect([...(await new Promise((resolve) => transport.onData(resolve)))]).toEqual([7]);
  await transport.close();
  expect([...streams, port.writable].map(({ locked }) => locked)).toEqual([false, false, false]);
});

test("the browser store keeps names for the next visit", async () => {
  const items = new Map();
  const store = browserStore({
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => items.set(key, text),
  });
  const usb = new FakeWebUsb([new FakeMaestro(), new FakeMaestro({ serialNumber: "00000002" })], {
    granted: true,
  });
  await (await reopenUsb({ usb, store, serialNumber: "00000002" })).updateSettings({
    channels: { 1: { name: "tilt" } },
  });
  expect([...items.keys()]).toEqual(["maestro-servo/boards/00000002"]);
  expect((await reopenUsb({ usb, store, serialNumber: "00000002" })).channel("tilt")).toBe(1);
});
