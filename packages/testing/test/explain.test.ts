import { readFileSync } from "node:fs";
import { connectSerial } from "@maestro-servo/core";
import { encodeCommand, frame } from "@maestro-servo/core/internal";
import { explainBytes, FakeMaestro, VirtualClock } from "@maestro-servo/testing";
import { FloodLimiter, formatTraffic, parseBytes } from "@maestro-servo/testing/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const hex = (text) => [...Buffer.from(text.replaceAll(" ", ""), "hex")];
const ascii = (text) => [...Buffer.from(text, "latin1")];
const problemsOf = (events) => events.filter((event) => "code" in event);

/** Sends bytes to a Mini 12 in writes of `size`, 20 ms apart, and gives the events. */
async function send(bytes, { size = Infinity, port = "commandPort", ...options } = {}) {
  const fake = new FakeMaestro({ model: "mini12", ...options });
  const events = [];
  fake.onTraffic((event) => events.push(event));
  const transport = fake[port]();
  for (let at = 0; at < bytes.length; at += size) {
    await transport.write(Uint8Array.from(bytes.slice(at, at + size)));
    await fake.advance(20);
  }
  await fake.advance(1000);
  return events;
}

const CRC = { settings: { crc: true } };
const MICRO = { model: "micro6" };
const CENTRE = "84 00 70 2E";

// What was written, the bytes that it sends, the code, the bytes meant, and the board.
const MISTAKES = [
  ["Serial.print of each number", ascii("132011246"), "text", CENTRE],
  ["Serial.print in HEX", ascii("840702E"), "text", CENTRE],
  ["Serial.println of each number", ascii("132\r\n0\r\n112\r\n46\r\n"), "text", CENTRE],
  ["write, and then print", [0x84, ...ascii("011246")], "text", CENTRE],
  ["a channel as a character", hex("84 30 70 2E"), "text", CENTRE],
  ["hex typed in a terminal", ascii("84 00 70 2E\r"), "text", CENTRE],
  ["Python's hex(), joined", ascii("0xaa0xc0x040x00x700x2e"), "text", "AA 0C 04 00 70 2E"],
  ["str() of a list", ascii("[132, 0, 112, 46]"), "text", CENTRE],
  ["str() of bytes", ascii("b'\\x84\\x00p.'"), "text", CENTRE],
  ["echo with no -e", ascii("\\x84\\x00\\x70\\x2e\n"), "text", CENTRE],
  ["echo -e in dash", ascii("-e \\x84\\x00\\x70\\x2e\n"), "text", CENTRE],
  ["echo with no quotes", ascii("x84x00x70x2e\n"), "text", CENTRE],
  ["a debugging message", ascii("Moving now\r\n"), "text"],
  ["a modem probe", ascii("AT\r"), "text"],
  ["echo's own line ending", hex(`${CENTRE} 0A`), "line-ending"],
  ["a tty that is not raw", hex("84 0D 0A 70 2E"), "line-ending", "84 0A 70 2E"],
  ["chr() and encode()", hex("C2 84 00 70 2E"), "text-encoding", CENTRE],
  ["the same, addressed", hex("C2 AA 0C 04 00 70 2E"), "text-encoding", "AA 0C 04 00 70 2E"],
  ["the same, in Mini SSC", hex("C3 BF 00 C3 88"), "text-encoding", "FF 00 C8"],
  ["an ASCII string", hex("3F 00 70 2E"), "text-encoding", CENTRE],
  ["\\0x for \\x", ascii("\x84\0x02\0x70\0x2E"), "bad-escape", "84 02 70 2E"],
  ["write(0x84) in Python", Array(132).fill(0), "zero-bytes"],
  ["an array of int", hex("84 00 01 00 70 00 2E 00"), "wide-integers", "84 01 70 2E"],
  ["a zero dropped by the shell", hex("84 70 2E"), "zero-byte-lost", CENTRE],
  ["a speed in one byte", hex("87 01 0A"), "zero-byte-lost", "87 01 0A 00"],
  ["strlen of a packet", hex("84"), "incomplete"],
  ["1500 for 1500 µs", hex("84 00 5C 0B"), "microseconds", CENTRE],
  ["2400 for 2400 µs", hex("84 00 60 12"), "microseconds", "84 00 00 4B"],
  ["µs in several targets", hex("9F 02 00 5C 0B 68 07"), "microseconds", "9F 02 00 70 2E 20 1F"],
  ["90 for 90 degrees", hex("84 00 5A 00"), "degrees"],
  ["the high half first", hex("84 00 2E 70"), "swapped-halves", CENTRE],
  ["the high half first, in µs", hex("84 00 0B 5C"), "swapped-halves", CENTRE],
  ["lowByte and highByte", hex("84 00 70 17"), "eight-bit-halves", CENTRE],
  ["the same, with a top bit set", hex("84 00 A0 0F"), "eight-bit-halves", "84 00 20 1F"],
  ["the same, making Get Position", hex("84 00 90 1A"), "eight-bit-halves", "84 00 10 35"],
  ["the same, in µs", hex("84 00 DC 05"), "eight-bit-halves", CENTRE],
  ["the same, big-endian", hex("84 00 0F A0"), "eight-bit-halves", "84 00 20 1F"],
  ["the same, for a speed", hex("87 05 8C 00"), "eight-bit-halves", "87 05 0C 01"],
  ["a mask of 0xFF", hex("84 00 A0 1F"), "eight-bit-halves", "84 00 20 1F"],
  ["a true 2250 µs", hex("84 00 28 46"), "clamped"],
  ["an acceleration of 300", hex("89 00 2C 02"), "clamped"],
  ["0x12 for device 12", hex("AA 12 04 00 70 2E"), "other-device", "AA 0C 04 00 70 2E"],
  ["another Mini SSC address", hex("FF 20 7F"), "other-device"],
  ["0x84 after the device", hex("AA 0C 84 00 70 2E"), "bad-header", "AA 0C 04 00 70 2E"],
  ["no device number", hex("AA 04 00 70 2E"), "bad-header", "AA 0C 04 00 70 2E"],
  ["0x04 with no header", hex("04 00 70 2E"), "bad-header", CENTRE],
  ["the older servo controllers", hex("80 01 04 00 17 38"), "other-protocol", CENTRE],
  ["a Jrk's Set Target", hex("C5 40"), "unknown-command"],
  ["channels counted from 1", hex("84 0C 70 2E"), "bad-channel"],
  ["Mini SSC's 255", hex("FF 00 FF"), "bad-value", "FF 00 FE"],
  ["no CRC", hex(CENTRE), "missing-crc", `${CENTRE} 2B`, CRC],
  [
    "a CRC without the header",
    hex("AA 0C 04 00 70 2E 2B"),
    "wrong-crc",
    "AA 0C 04 00 70 2E 22",
    CRC,
  ],
  ["a CRC that is not wanted", hex(`${CENTRE} 2B`), "unexpected-crc", CENTRE],
  [
    "several targets on a Micro",
    hex("9F 02 03 00 00 70 2E"),
    "mini-only",
    "84 03 00 00 84 04 70 2E",
    MICRO,
  ],
  ["PWM on a Micro", hex("8A 00 01 00 02"), "mini-only", undefined, MICRO],
  ["PWM on a servo", hex("8A 00 01 00 02"), "channel-mode"],
  ["a factory-fresh board's port", hex(CENTRE), "wrong-port", undefined, { factory: true }],
  [
    "no AA first",
    hex(CENTRE),
    "awaiting-baud",
    `AA ${CENTRE}`,
    { factory: true, port: "uartPort" },
  ],
];

describe.each(MISTAKES)("%s", (_, bytes, code, meant, options) => {
  test(`is explained once as ${code}, in one write or in many`, async () => {
    for (const size of code === "wrong-port" ? [Infinity] : [Infinity, 1, 3]) {
      if (size === 1 && bytes.length > 25) continue;
      const problems = problemsOf(
        await send(bytes, { ...options, size: bytes.length > 99 ? 99 : size }),
      );
      expect(problems.map((each) => [each.code, each.meant])).toEqual([
        [code, meant && hex(meant)],
      ]);
    }
  });

  test("is explained in the same way when a loop repeats it", async () => {
    const problems = problemsOf(await send([...bytes, ...bytes, ...bytes], options));
    expect(new Set(problems.map((each) => each.code))).toEqual(new Set([code]));
  });
});

test.each([
  ["as-text", /31 33 32 20.*text "132 4 32 31\\n", not the bytes.*meant: 84 04 20 1F/s],
  ["microseconds", /clamped to 992 µs.*microseconds.*multiply by 4.*meant: 84 02 50 28/s],
  ["other-device", /ignored.*for device 11\. This board is device 12.*meant: AA 0C 27 02/s],
  ["ssc-range", /1024 to 1976 µs.*704 to 2304 µs.*range setting/s],
  ["stray", /35 00 78 32 30 00 78 33 36.*outside any packet.*serial-protocol error/s],
  ["swapped", /clamped to 2000 µs.*other way round.*meant: 84 03 60 2B/s],
])("the case %s gets its right result", (name, pattern) => {
  const text = readFileSync(new URL(`../../../fixtures/cases/bytes/${name}.txt`, import.meta.url));
  const settings = { channels: { 4: { min: 2816, max: 9216 } } };
  const problems = problemsOf(explainBytes(`${text}`, { model: "mini12", settings }));
  expect(problems.map(formatTraffic)).toEqual([expect.stringMatching(pattern)]);
});

describe("right traffic gets no warning", () => {
  const channel = fc.nat(11);
  const target = fc.oneof(fc.constant(0), fc.integer({ min: 3968, max: 8000 }));
  const named = (name, fields = {}) => fc.record({ name: fc.constant(name), ...fields });
  const command = fc.oneof(
    named("setTarget", { channel, target }),
    named("miniSscSetTarget", { address: channel, value: fc.nat(254) }),
    named("setMultipleTargets", {
      firstChannel: fc.nat(5),
      targets: fc.array(target, { minLength: 1, maxLength: 6 }),
    }),
    named("setSpeed", { channel, speed: fc.nat(16383) }),
    named("setAcceleration", { channel, acceleration: fc.nat(255) }),
    named("getPosition", { channel }),
    ...["getMovingState", "getErrors", "goHome", "stopScript", "getScriptStatus"].map((n) =>
      named(n),
    ),
  );

  test("in any mix of protocols, with or without CRC, however it is split", async () => {
    const packets = fc.array(fc.tuple(command, fc.constantFrom(undefined, 12)), { maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(
        packets,
        fc.boolean(),
        fc.integer({ min: 1, max: 30 }),
        async (list, crc, size) => {
          const bytes = list.flatMap(([each, device]) => frame(encodeCommand(each), device, crc));
          const events = await send(bytes, { size, settings: { crc } });
          expect(
            events.filter(({ type }) => type !== "reply").map((event) => event.command),
          ).toEqual(list.map(([each]) => each));
        },
      ),
    );
  });

  test("on a chain, for any of its boards", async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(command, fc.boolean())), async (list) => {
        const first = new FakeMaestro({ model: "mini12", factory: true });
        const second = first.chain({ settings: { deviceNumber: 13, miniSscOffset: 12 } });
        const events = [];
        const stops = [first, second].map((fake) => fake.onTraffic((event) => events.push(event)));
        const bytes = list.flatMap(([each, isSecond]) => {
          const address = each.address + (isSecond ? 12 : 0);
          return frame(encodeCommand({ ...each, address }), isSecond ? 13 : 12, false);
        });
        await first.uartPort().write(Uint8Array.of(0x80, 0xaa, ...bytes));
        await first.advance(1000);
        for (const stop of stops) stop();
        expect(problemsOf(events)).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ["micro6", {}],
    ["mini24", { crc: true, deviceNumber: 12 }],
    ["mini12", { detectBaud: true }],
  ])("from our own client, on a %s with %j", async (model, options) => {
    const factory = options.detectBaud;
    const fake = new FakeMaestro({ model, factory, settings: { crc: options.crc } });
    const events = [];
    fake.onTraffic((event) => events.push(event));
    const port = factory ? fake.uartPort() : fake.commandPort();
    const maestro = await connectSerial(port, { model, ...options });
    await maestro.setMultipleTargets(0, [4000, 6000]);
    await maestro.servo(0).moveTo({ us: 1800 }, { usPerSecond: 2000 });
    await maestro.getPositions();
    await maestro.goHome();
    await maestro.close();
    await fake.advance(1000);
    expect(events.length).toBeGreaterThan(10);
    expect(problemsOf(events)).toEqual([]);
  });
});

test("any bytes are all listed once and in order, and every error is explained", () => {
  const byte = fc.oneof(
    fc.nat(255),
    fc.nat(57),
    fc.constantFrom(0, 12, 0x80, 0x84, 0x87, 0x9f, 0xaa, 0xff),
  );
  const board = fc.record({
    model: fc.constantFrom("micro6", "mini24"),
    settings: fc.record({ crc: fc.boolean() }),
  });
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 60, size: "max" }), board, (bytes, options) => {
      const events = explainBytes(bytes, options);
      const problems = problemsOf(events);
      expect(events.flatMap((event) => ("code" in event ? [] : event.bytes))).toEqual(bytes);
      expect(problems.some(({ errors }) => errors.length > 0)).toBe(
        events.some(({ type }) => type === "refused"),
      );
      for (const { message } of problems) expect(message).not.toMatch(/undefined|NaN|[^ -~µ±…]/);
    }),
    { numRuns: 200 },
  );
});

test.each([
  ["microseconds", 1000, 2000, (value) => [value & 0x7f, value >> 7]],
  ["swapped-halves", 4000, 8000, (value) => [value >> 7, value & 0x7f]],
  ["eight-bit-halves", 4000, 8000, (value) => [value & 0xff, value >> 8]],
])("a sweep with %s is not taken for another mistake", async (code, from, to, halves) => {
  const values = Array.from({ length: 200 }, (_, step) => from + ((to - from) * step) / 200);
  const problems = problemsOf(await send(values.flatMap((value) => [0x84, 1, ...halves(value)])));
  expect(problems.filter((each) => each.code === code).length / problems.length).toBeGreaterThan(
    0.9,
  );
  expect(problems[0].code).toBe(code);
});

test("a reply follows its query, and errors with no bytes are told", async () => {
  const events = await send(hex(`${CENTRE} 90 00 A7 05`), { settings: { serialTimeoutMs: 500 } });
  expect(events.map(formatTraffic).join("\n")).toMatch(
    /^> 84 00 70 2E .*1500 µs.*> 90 00 .*< 70 17 {2}getPosition: 6000.*no subroutine 5.*serial-timeout/s,
  );
});

test("a mistake is told while right traffic goes on without a pause", async () => {
  const events = await send(hex(`84 00 5C 0B ${"87 00 00 00".repeat(60)}`), { size: 4 });
  expect(events.findIndex((event) => "code" in event)).toBeOneOf([31, 32, 33, 34, 35, 36]);
});

test("a packet for another device is only a note once this board has been addressed too", () => {
  expect(problemsOf(explainBytes("AA 0C 22 AA 0D 22"))).toMatchObject([{ type: "note" }]);
});

test("a flood is a few examples and then counts, and is shown again after it has ended", async () => {
  const clock = new VirtualClock();
  const fake = new FakeMaestro({ clock });
  const events = [];
  fake.onTraffic(new FloodLimiter((event) => events.push(event), clock).add);
  for (let turn = 0; turn < 500; turn++) {
    fake.faults.strayToBoard([0x84, turn % 24, 0x5c, 0x0b]);
    await fake.advance(20);
  }
  await fake.advance(60_000);
  const problems = problemsOf(events);
  expect(problems.length).toBeLessThan(8);
  expect(problems.reduce((sum, { repeats = 1 }) => sum + repeats, 0)).toBe(500);
  fake.faults.strayToBoard([0x84, 0, 0x5c, 0x0b]);
  await fake.advance(200);
  expect(events.at(-1)).not.toHaveProperty("repeats");
  expect(events.at(-1).code).toBe("microseconds");
});

test.each([
  "84 00 70 2E",
  "8400702e",
  "84:00:70:2e",
  "84-00-70-2E",
  "84 0 70 2E",
  "0x84, 0x00, 0x70, 0x2E",
  "0X84,0,112,46",
  "132 0 112 46",
  "132\r\n0\r\n112\r\n46\r\n",
  "\\x84\\x00\\x70\\x2e",
  "\\x84 \\x00 \\x70 \\x2e",
  "ser.write(b'\\x84\\x00p.')",
  "printf '\\204\\000\\160\\056' > /dev/ttyACM0",
  "uint8_t command[4] = {0x84, 0x00, 0x70, 0x2E}; // centre",
  "ser.write(bytes([132, 0, 112, 46]))",
  "Serial1.write(0x84);\nSerial1.write((byte)0);\nSerial1.write(0x70); Serial1.write(0x2E);",
  "Serial.write(0x84); Serial.write(0b00000000); Serial.write(0b01110000); Serial.write(46);",
  "$84 $00 70h 2Eh",
  "<Buffer 84 00 70 2e>",
  "00000000: 8400 702e                                ..p.",
  "00000000  84 00 70 2e                                       |..p.|\n00000004",
])("%j is read as four bytes", (text) => {
  expect(parseBytes(text)).toEqual(hex(CENTRE));
});

test.each([
  "84 0G",
  "132 0 6000",
  "132 256",
  "0x1770",
  "-1",
  "1.5",
  "840",
  "\\x84é",
  "{0x84, 0, highByte(200)}",
])("%j is refused, not guessed at", (text) => {
  expect(() => parseBytes(text)).toThrow(/is not a byte/);
});
