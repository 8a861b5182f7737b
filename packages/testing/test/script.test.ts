import { OPCODES } from "@maestro-servo/core/script";
import { FakeMaestro } from "@maestro-servo/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { wire } from "#rigs";

async function run(script, model = "mini24", ms = 1000) {
  const fake = new FakeMaestro({
    model,
    script,
    settings: { channels: model === "mini24" ? { 12: { mode: "output" } } : {} },
  });
  await fake.advance(ms);
  return fake;
}

const RESULTS = [
  ["1 2 3 depth", [1, 2, 3, 3]],
  ["1 2 drop dup", [1, 1]],
  ["1 2 over", [1, 2, 1]],
  ["1 2 swap", [2, 1]],
  ["1 2 3 rot", [2, 3, 1]],
  ["5 6 7 2 pick 0 pick", [5, 6, 7, 5, 5]],
  ["1 2 3 4 3 roll 0 roll", [2, 3, 4, 1]],
  ["5 6 7 0 peek", [5, 6, 7, 5]],
  ["5 6 9 0 poke", [9, 6]],
  ["5 bitwise_not 12 10 bitwise_and 12 10 bitwise_or 12 10 bitwise_xor", [-6, 8, 14, 6]],
  ["40 2 shift_right 3 15 shift_left", [10, -32768]],
  [
    "0 logical_not 7 logical_not 2 4 logical_and 2 0 logical_and 0 4 logical_or 0 0 logical_or",
    [1, 0, 1, 0, 1, 0],
  ],
  ["5 negate -32768 negate", [-5, -32768]],
  ["32767 1 plus -32768 1 minus 300 300 times", [-32768, 32767, 24464]],
  ["-7 2 divide -7 2 mod 7 -2 mod", [-3, -1, 1]],
  ["1 positive 0 positive -1 negative 0 negative -3 nonzero 0 nonzero", [1, 0, 1, 0, 1, 0]],
  [
    "2 2 equals 2 2 not_equals -1 2 min -1 2 max -1 2 less_than -1 2 greater_than",
    [1, 0, -1, 2, 1, 0],
  ],
  ["0 if 1 else 2 endif 3 if 4 endif", [2, 4]],
  ["3 begin dup while dup 1 minus repeat", [3, 2, 1, 0]],
  ["4 f 9 quit sub f dup times return", [16, 9]],
  ["get_ms 250 delay get_ms swap minus", [250]],
  ["6000 0 servo 0 get_position 254 1 servo_8bit 1 get_position", [6000, 7905]],
  [
    "4000 0 servo 1 0 speed 1 0 acceleration get_moving_state 8000 0 servo get_moving_state",
    [0, 1],
  ],
  // Choices, where the firmware's result is not known.
  [
    "7 0 divide 7 0 mod -8 1 shift_right 1 16 shift_left -5 delay 99 get_position",
    [0, 0, -4, 0, 0],
  ],
];

test.each(RESULTS)("%s leaves %j", async (script, stack) => {
  const fake = await run(script);
  expect([fake.script.stack, fake.script.running, fake.errors]).toEqual([stack, false, 0]);
});

test("the LED, PWM, serial output and far calls", async () => {
  const fake = new FakeMaestro({ settings: { channels: { 12: { mode: "output" } } } });
  const tx = wire(fake.uartPort());
  const subroutines = Array.from({ length: 130 }, (_, n) => `sub s${n} ${n} return`).join(" ");
  fake.loadScript(
    `led_on 1200 4800 pwm s129 serial_send_byte 50 delay led_off quit ${subroutines}`,
  );
  await fake.advance(10);
  expect([fake.redLed, fake.pwm, await tx()]).toEqual([
    true,
    { frequencyHz: 10_000, duty: 0.25 },
    "81",
  ]);
  await fake.advance(100);
  expect(fake.redLed).toBe(false);
});

test("the cases above use every word", () => {
  const used = `${RESULTS.map(([script]) => script).join(" ")} led_on led_off pwm serial_send_byte`
    .toUpperCase()
    .split(" ");
  expect(OPCODES.filter(({ name, operand }) => !operand && !used.includes(name))).toEqual([]);
});

test.each([
  ["micro6", "drop", 0x40, 0, 0],
  ["micro6", "begin 1 repeat", 0x40, 32, 0],
  ["mini12", "begin 1 repeat", 0x40, 126, 0],
  ["mini12", "1 1 pick", 0x40, 2, 0],
  ["micro6", "sub f f", 0x80, 0, 10],
  ["mini12", "sub f f", 0x80, 0, 126],
  ["micro6", "return", 0x80, 0, 0],
  ["micro6", "led_on ".repeat(1024), 0x100, 0, 0],
])(
  "on a %s, script %# stops with error %i and goes home",
  async (model, script, errors, depth, calls) => {
    const fake = await run(script.length > 100 ? script : `6000 0 servo ${script}`, model);
    expect([
      fake.errors,
      fake.script.running,
      fake.script.stack.length,
      fake.script.callStack.length,
      fake.positions[0],
    ]).toEqual([errors, false, depth, calls, 0]);
  },
);

test("GET_MS wraps, and a loop with no delay does not hang the host", async () => {
  expect((await run("30000 delay 3000 delay get_ms", "micro6", 40_000)).script.stack).toEqual([
    33_000 - 65_536,
  ]);
  expect((await run("begin repeat", "micro6", 60_000)).script).toMatchObject({
    running: true,
    instructionsRun: 600_000,
  });
});

test("field report 19: a stack that grows stops a show after minutes", async () => {
  const fake = await run("begin 1 20000 delay repeat", "micro6", 600_000);
  expect(fake.errors).toBe(0);
  await fake.advance(60_000);
  expect(fake.errors).toBe(0x40);
});

test("serial commands start and stop subroutines; one that returns, or is not there, is an error", async () => {
  const fake = await run("1 2 quit sub a 1000 delay quit sub b return");
  const send = wire(fake.commandPort());
  expect([await send("a8 00 7f 7f ae"), fake.script.stack, await send("a4 ae")]).toEqual([
    "00",
    [16383],
    "01",
  ]);
  for (const [subroutine, errors] of [
    ["01", "8000"],
    ["02", "0001"],
  ]) {
    await send(`a7 ${subroutine}`);
    await fake.advance(5);
    expect(await send("a1")).toBe(errors);
  }
});

test("any bytes in flash run without a crash", async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ minLength: 16, maxLength: 16, max: 56 }), async (bytes) => {
      const fake = new FakeMaestro({ model: "mini12" });
      const device = fake.usbDevice();
      await device.open();
      const send = (request, data) =>
        device.controlTransferOut(
          { requestType: "vendor", recipient: "device", request, value: 0, index: 0 },
          data,
        );
      await send(0xa0);
      await send(0xa1, Uint8Array.of(4, 3, 1, 2, 3, ...bytes.subarray(5)));
      await send(0xa2);
      await fake.advance(100);
      expect([fake.script.stack.length <= 126, fake.positions.every(Number.isInteger)]).toEqual([
        true,
        true,
      ]);
    }),
    { seed: 10, numRuns: 1000 },
  );
});
