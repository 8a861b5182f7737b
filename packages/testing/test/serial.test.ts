import { FakeMaestro } from "@maestro-servo/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toHex } from "#fixtures";
import { wire } from "#rigs";

function board(options) {
  const fake = new FakeMaestro(options);
  return { fake, send: wire(fake.commandPort()) };
}

describe("the parser", () => {
  test.each([
    ["84 00 70 2e", 0, 6000],
    ["aa 0c 04 00 20 1f", 0, 4000],
    ["ff 00 7f", 0, 6000],
    ["9f 02 03 00 00 70 2e", 4, 6000],
    ["aa 0d 04 00 70 2e", 0, 0],
    ["80 01 04 00 70 2e", 0, 0],
    ["ff 30 7f", 0, 0],
  ])("after %s, channel %i is at %i with no error", async (bytes, channel, position) => {
    const { fake, send } = board();
    for (const byte of bytes.split(" ")) await send(byte);
    expect([fake.positions[channel], fake.errors]).toEqual([position, 0]);
  });

  test.each([
    ["83 01", "mini24"],
    ["05", "mini24"],
    ["84 06 70 2e", "micro6"],
    ["9f 01 00 70 2e", "micro6"],
    ["8a 00 00 00 00", "micro6"],
    ["9f 02 17 00 00 00 00", "mini24"],
    ["ff 00 ff", "mini24"],
  ])("%s is a protocol error on a %s, and sends channels home", async (bytes, model) => {
    const { fake, send } = board({
      model,
      settings: { channels: { 1: { homeMode: "goto", home: 5000 }, 2: { homeMode: "ignore" } } },
    });
    await send(`84 00 70 2e 84 01 70 2e 84 02 70 2e ${bytes}`);
    expect([fake.positions.slice(0, 3), fake.redLed]).toEqual([[0, 5000, 6000], true]);
    expect([await send("a1"), fake.redLed]).toEqual(["1000", false]);
  });

  test("field report 7: 0xFF swallows two bytes, and any other cut packet lets the next run", async () => {
    const { send } = board();
    expect([await send("ff a1 a1"), await send("a1"), await send("84 00 a1")]).toEqual([
      "",
      "0000",
      "1000",
    ]);
  });

  test("with CRC on, a wrong one drops the packet, and Mini SSC needs none", async () => {
    const { fake, send } = board({ settings: { crc: true } });
    expect(await send("84 00 70 2e 2b 90 00 65")).toBe("7017");
    await send("84 00 70 2e 2a");
    expect([fake.positions[0], await send("ff 00 7f a1 1b"), fake.positions[0]]).toEqual([
      0,
      "0800",
      6000,
    ]);
  });

  test("the timeout counts from the last valid command", async () => {
    const { fake, send } = board({ settings: { serialTimeoutMs: 100 } });
    await send("84 00 70 2e");
    await fake.advance(99);
    await send("aa 0d 2e");
    expect(fake.errors).toBe(0);
    await fake.advance(1);
    expect([fake.errors, fake.positions[0]]).toEqual([0x20, 0]);
  });

  test("survives any bytes, and answers again afterwards", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom("micro6", "mini24"),
        fc.uint8Array({ size: "large" }),
        async (model, bytes) => {
          const { fake, send } = board({ model });
          await send(`${toHex(bytes)}0000`);
          await fake.advance(50);
          expect(
            fake.positions.every(
              (position) => position === 0 || (position >= 3968 && position <= 8000),
            ),
          ).toBe(true);
          expect(await send("ae")).toBe("01");
        },
      ),
      { seed: 8, numRuns: 500 },
    );
  });
});

// Each row: the mode, where a probe is written, and what then comes out of the three ports.
test.each([
  ["dual-port", "command", { command: "01", ttl: "", uart: "" }],
  ["dual-port", "ttl", { command: "", ttl: "", uart: "aa0c2e" }],
  ["dual-port", "uart", { command: "", ttl: "aa0c2e", uart: "" }],
  ["chained", "command", { command: "01", ttl: "", uart: "aa0c2e" }],
  ["chained", "ttl", { command: "", ttl: "", uart: "" }],
  ["chained", "uart", { command: "aa0c2e", ttl: "", uart: "" }],
  ["uart-fixed", "command", { command: "", ttl: "", uart: "" }],
  ["uart-fixed", "uart", { command: "aa0c2e", ttl: "", uart: "01" }],
  ["uart-detect", "uart", { command: "aa0c2e", ttl: "", uart: "01" }],
])("routing in %s mode, from the %s port", async (serialMode, from, expected) => {
  const fake = new FakeMaestro({ settings: { serialMode } });
  const ports = {
    command: wire(fake.commandPort()),
    ttl: wire(fake.ttlPort()),
    uart: wire(fake.uartPort()),
  };
  const first = await ports[from]("aa0c2e");
  expect({
    command: await ports.command(),
    ttl: await ports.ttl(),
    uart: await ports.uart(),
    [from]: first,
  }).toEqual(expected);
});

test("field report 2: there are no pulses until the baud rate is detected", async () => {
  const fake = new FakeMaestro({
    factory: true,
    settings: { channels: { 0: { homeMode: "goto", home: 6000 } } },
  });
  expect([fake.positions[0], fake.pulses[0]]).toEqual([6000, 0]);
  expect([await wire(fake.uartPort())("aa ae"), fake.pulses[0], fake.errors]).toEqual([
    "01",
    6000,
    0,
  ]);
});

test("a UART at the wrong rate raises the signal error", async () => {
  const fake = new FakeMaestro({ settings: { serialMode: "uart-fixed" } });
  await fake.uartPort({ baudRate: 19200 }).write(Uint8Array.of(0xae));
  await fake.advance(10);
  expect(fake.errors).toBe(1);
});

test("chains work behind a TTL Port, behind a UART, and from a script", async () => {
  for (const [serialMode, role] of [
    ["dual-port", "ttlPort"],
    ["uart-fixed", "uartPort"],
  ]) {
    const first = new FakeMaestro({ settings: { serialMode } });
    const third = first
      .chain({ settings: { deviceNumber: 2 } })
      .chain({ settings: { deviceNumber: 3 } });
    expect([
      await wire(first[role]())("aa 03 04 00 70 2e aa 03 10 00"),
      third.pulses[0],
      first.pulses[0],
    ]).toEqual(["7017", 6000, 0]);
  }
  const master = new FakeMaestro({
    script: "500 delay 127 0 255 serial_send_byte serial_send_byte serial_send_byte",
  });
  const timeline = master.chain({ settings: { serialMode: "uart-fixed" } }).record();
  await master.advance(2000);
  expect(timeline.channel(0).map(({ timeMs, position }) => [Math.floor(timeMs), position])).toEqual(
    [
      [0, 0],
      [500, 6000],
    ],
  );
});

test("USB stalls on a request that the model lacks, and shares its state with serial", async () => {
  const { fake, send } = board({ model: "micro6" });
  const device = fake.usbDevice();
  await device.open();
  const setup = (request, value = 0, index = 0) => ({
    requestType: "vendor",
    recipient: "device",
    request,
    value,
    index,
  });
  for (const request of [0x87, 0x88, 0x89, 0x91])
    expect((await device.controlTransferIn(setup(request), 8)).status).toBe("stall");
  expect((await device.controlTransferOut(setup(0x8a))).status).toBe("stall");
  await device.controlTransferOut(setup(0x85, 6000, 5));
  expect(await send("90 05")).toBe("7017");
  expect((await device.controlTransferIn(setup(0x83), 140)).data.getUint16(98 + 5 * 7, true)).toBe(
    6000,
  );
});
