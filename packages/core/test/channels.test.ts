import {
  calibrate,
  callSubroutine,
  connectSerial,
  keepAlive,
  moveTogether,
  startPwm,
  startSubroutine,
  stopPwm,
  streamTarget,
} from "@maestro-servo/core";
import { FakeMaestro } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { code, serialRig, usbRig } from "#rigs";

const IO = {
  settings: { channels: { 3: { mode: "output" }, 5: { mode: "input" }, 12: { mode: "output" } } },
};

describe.each([
  ["serial", serialRig],
  ["USB", usbRig],
])("over %s", (_link, rig) => {
  test("field report 12: a first move jumps, unless it is told where the servo is", async () => {
    const { fake, maestro } = await rig();
    const start = fake.clock.now();
    expect(await maestro.servo(0).moveTo({ us: 1800 }, { usPerSecond: 500 })).toEqual({
      us: 1800,
      reason: "arrived",
    });
    expect(fake.clock.now()).toBe(start);
    await maestro.servo(1).moveTo({ us: 1800 }, { usPerSecond: 500, from: { us: 1300 } });
    expect(Math.abs(fake.clock.now() - start - 1000)).toBeLessThanOrEqual(20);
  });

  test.each(["micro6", "mini12"])(
    "field reports 11 and 13: on a %s, a move past a limit ends there",
    async (model) => {
      const { fake, maestro } = await rig({ model });
      fake.faults.misreportMoving(Infinity);
      expect(
        await maestro.servo(0).moveTo({ us: 2400 }, { usPerSecond: 250, from: { us: 1500 } }),
      ).toEqual({ us: 2000, reason: "limit" });
    },
  );

  test("field report 15: an aborted move holds, and release stops the pulses", async () => {
    const { fake, maestro } = await rig();
    const controller = new AbortController();
    const move = maestro
      .servo(0)
      .moveTo({ us: 2000 }, { usPerSecond: 100, from: { us: 1000 }, signal: controller.signal });
    await fake.advance(2000);
    controller.abort();
    await expect(move).rejects.toMatchObject(code("aborted"));
    await fake.advance(5000);
    expect(fake.positions[0]).toBe(4800);
    await maestro.servo(0).release();
    expect(fake.pulses[0]).toBe(0);
  });

  test("a move says when it was replaced, or sent home by an error", async () => {
    const { fake, maestro } = await rig();
    const slow = { usPerSecond: 100, from: { us: 1000 } };
    const moves = Promise.all([0, 1].map((n) => maestro.servo(n).moveTo({ us: 2000 }, slow)));
    await fake.advance(500);
    await maestro.servo(0).hold();
    await fake.advance(100);
    fake.faults.raiseError("serial-signal");
    expect((await moves).map(({ reason }) => reason)).toEqual(["interrupted", "off"]);
  });

  test("the gentlest ramp is not taken for a stop, even as it turns round", async () => {
    const { fake, maestro } = await rig();
    await maestro.setTarget(0, 6000);
    await maestro.servo(0).setLimits({ usPerSecondSquared: 1 });
    await maestro.setTarget(0, 8000);
    await fake.advance(500);
    expect(await maestro.servo(0).moveTo({ us: 1200 })).toEqual({ us: 1200, reason: "arrived" });
  });

  test("a move that a script fights ends in a timeout", async () => {
    const { maestro } = await rig({
      script: "begin 5000 0 servo 30 delay 7000 0 servo 30 delay repeat",
    });
    await expect(
      maestro
        .servo(0)
        .moveTo({ us: 1500 }, { usPerSecond: 50, from: { us: 1250 }, timeoutMs: 300 }),
    ).rejects.toMatchObject(code("timeout"));
  });

  test("servos with very different distances arrive together", async () => {
    const { fake, maestro } = await rig();
    const timeline = fake.record();
    const start = fake.clock.now();
    const moves = [2000, 1300, 1030].map((us, servo) => ({
      servo,
      from: { us: 1000 },
      to: { us },
    }));
    expect((await moveTogether(maestro, moves, { durationMs: 3000 })).map(({ us }) => us)).toEqual([
      2000, 1300, 1030,
    ]);
    for (const channel of [0, 1, 2])
      expect(Math.abs(timeline.channel(channel).at(-1).timeMs - start - 3000)).toBeLessThanOrEqual(
        40,
      );
    expect(Math.abs(timeline.at(start + 1500)[2] - 4060)).toBeLessThanOrEqual(2);
  });

  test("an abort and then a close, as on Ctrl-C, still holds", async () => {
    const { fake, maestro } = await rig();
    const controller = new AbortController();
    const options = { usPerSecond: 100, from: { us: 1000 }, signal: controller.signal };
    const moves = Promise.allSettled([
      maestro.servo(0).moveTo({ us: 2000 }, options),
      moveTogether(maestro, [{ servo: 1, to: { us: 2000 }, ...options }], options),
    ]);
    await fake.advance(1000);
    controller.abort();
    await Promise.all([maestro.close(), moves]);
    await fake.advance(20_000);
    expect(fake.positions.slice(0, 2)).toEqual([4400, 4400]);
  });

  test("a move that is aborted before it starts leaves another alone", async () => {
    const { maestro } = await rig();
    await maestro.setTarget(0, 4000);
    const move = maestro.servo(0).moveTo({ us: 2000 }, { usPerSecond: 100 });
    await expect(
      maestro.servo(0).moveTo({ us: 1200 }, { signal: AbortSignal.abort() }),
    ).rejects.toMatchObject(code("aborted"));
    expect((await move).reason).toBe("arrived");
  });

  test("an error on the board ends a group move, and a servo that went home is not at a limit", async () => {
    const { fake, maestro } = await rig({
      settings: { channels: { 1: { homeMode: "goto", home: 4800 } } },
    });
    const moves = Promise.all([
      moveTogether(maestro, [{ servo: 0, from: { us: 1000 }, to: { us: 2000 } }], {
        durationMs: 5000,
      }),
      maestro.servo(1).moveTo({ us: 1900 }, { usPerSecond: 100 }),
    ]);
    await fake.advance(1005);
    fake.faults.raiseError("serial-protocol");
    expect((await moves).flat()).toEqual([
      { us: 0, reason: "off" },
      { us: 1200, reason: "interrupted" },
    ]);
  });

  test("a long move holds off the serial timeout", async () => {
    const { maestro } = await rig({ settings: { serialTimeoutMs: 1000 } });
    expect(
      (await maestro.servo(0).moveTo({ us: 2000 }, { from: { us: 1000 }, usPerSecond: 200 }))
        .reason,
    ).toBe("arrived");
  });

  test("outputs, inputs and PWM", async () => {
    const { fake, maestro } = await rig(IO);
    await maestro.output(3).write(true);
    fake.setInput(5, 700);
    expect([
      fake.outputs[3],
      await maestro.output(3).read(),
      await maestro.input(5).read(),
      await maestro.input(5).isHigh(),
    ]).toEqual([true, true, 700, true]);
    await expect(maestro.input(3).read()).rejects.toThrow("not an input");
    expect(await startPwm(maestro, { frequencyHz: 10_000, duty: 0.25 })).toEqual({
      frequencyHz: 10_000,
      duty: 0.25,
    });
    expect(fake.pwm).toEqual({ frequencyHz: 10_000, duty: 0.25 });
    for (const period of [1024, 1026, 4096, 16380]) {
      await startPwm(maestro, { frequencyHz: 48e6 / period, duty: 1 });
      expect(fake.pwm.duty).toBe(1);
    }
    await stopPwm(maestro);
    expect(fake.pwm).toBeUndefined();
  });

  test("field report 16: a keep-alive holds off the serial timeout until it stops", async () => {
    const { fake, maestro } = await rig({ settings: { serialTimeoutMs: 300 } });
    await maestro.setTarget(0, 7000);
    keepAlive(maestro, { intervalMs: 100 });
    await fake.advance(10_000);
    expect([fake.errors, fake.pulses[0]]).toEqual([0, 7000]);
    await maestro.close();
    await fake.advance(301);
    expect([fake.errors, fake.pulses[0]]).toEqual([0x20, 0]);
  });

  test("the guide's other commands", async () => {
    const { fake, maestro } = await rig({
      settings: {
        miniSscOffset: 12,
        channels: { 1: { homeMode: "goto", home: 5000 }, 2: { homeMode: "ignore" } },
      },
    });
    await Promise.all([
      maestro.miniSscSetTarget(12, 0),
      maestro.miniSscSetTarget(13, 254),
      maestro.miniSscSetTarget(14, 127),
      maestro.miniSscSetTarget(0, 9),
    ]);
    expect(await maestro.getPositions([0, 1, 2])).toEqual([4095, 7905, 6000]);
    await maestro.setSpeed(1, 10);
    await maestro.goHome();
    expect(await maestro.getMovingState()).toBe(1);
    await fake.advance(3000);
    expect([await maestro.getPositions([0, 1, 2]), await maestro.getMovingState()]).toEqual([
      [0, 5000, 6000],
      0,
    ]);
    fake.faults.raiseError("serial-crc");
    expect([await maestro.getErrors(), await maestro.getErrors()]).toEqual([8, 0]);
  });

  test("field report 17: a subroutine is called by name, with a parameter, and awaited", async () => {
    const { fake, maestro } = await rig();
    const program = fake.loadScript("quit sub other quit sub look 0 servo 30000 delay quit");
    await callSubroutine(maestro, "Look", { program, parameter: 7000 });
    expect([fake.positions[0], fake.clock.now() > 30_000, await maestro.isScriptRunning()]).toEqual(
      [7000, true, false],
    );
    await expect(startSubroutine(maestro, 2, { program })).rejects.toThrow("other, look");
    await expect(
      callSubroutine(maestro, 1, { parameter: 7000, timeoutMs: 100 }),
    ).rejects.toMatchObject(code("timeout"));
  });
});

// The guide: at the default period, speed 4 is 100 µs/s and acceleration 4 is 1250 µs/s².
test.each([
  ["mini12", 20, 100, 1250, 4, 4],
  ["micro6", 10, 100, 1250, 4, 4],
  ["mini12", 5, 100, 2500, 2, 2],
  ["mini12", 40, 100, 1250, 8, 16],
  ["mini12", 20, 0.001, 0.001, 1, 1],
  ["mini12", 20, Infinity, Infinity, 0, 0],
])(
  "limits on a %s at %i ms: %f µs/s and %f µs/s²",
  async (model, periodMs, usPerSecond, usPerSecondSquared, speed, acceleration) => {
    const { maestro, writes } = await serialRig({ model }, { periodMs });
    await maestro.servo(0).setLimits({ usPerSecond, usPerSecondSquared });
    expect([...Buffer.from(writes[0], "hex")]).toEqual([
      0x87,
      0,
      speed,
      0,
      0x89,
      0,
      acceleration,
      0,
    ]);
  },
);

test.each([
  [{ us: 6000 }, {}],
  [{ us: 0 }, {}],
  [{ us: NaN }, {}],
  [{ degrees: 90 }, {}],
  [1500, {}],
  [{ us: 1500 }, { usPerSecond: 0 }],
  [{ us: 1500 }, { usPerSecond: 100, usPerSecondSquared: 1e6 }],
  [{ us: 1500 }, { from: { us: 9 } }],
])("moveTo(%j, %j) is refused, and sends nothing", async (position, options) => {
  const { maestro, writes } = await serialRig();
  await expect(maestro.servo(0).moveTo(position, options)).rejects.toMatchObject(
    code("invalid-argument"),
  );
  expect(writes).toEqual([]);
});

test("a calibrated servo takes degrees, and a named one its name", async () => {
  const { fake, maestro } = await serialRig({}, { names: ["", "Jaw", "eye", "eye"] });
  const jaw = maestro.servo("jaw", calibrate({ degrees: [-45, 45], us: [2000, 1000] }));
  expect(await jaw.moveTo({ degrees: 9 })).toEqual({ us: 1400, degrees: 9, reason: "arrived" });
  expect(fake.positions[1]).toBe(5600);
  await expect(jaw.moveTo({ degrees: 46 })).rejects.toThrow("from -45 to 45");
  expect(() => maestro.servo("eye")).toThrow("just one channel");
});

test("a joystick on a 9600-baud line builds up no lag", async () => {
  const fake = new FakeMaestro({ settings: { serialMode: "uart-fixed" } });
  const maestro = await connectSerial(fake.uartPort({ baudRate: 9600 }), { model: "mini24" });
  for (let ms = 0; ms < 2000; ms++) {
    for (const channel of [0, 2, 4]) void streamTarget(maestro, channel, 4000 + ms);
    await fake.advance(1);
  }
  // Three packets take 12.5 ms, and at most one more batch is behind them.
  expect(5999 - fake.positions[4]).toBeLessThanOrEqual(26);
  await fake.advance(30);
  expect(fake.positions[4]).toBe(5999);
});

test("turning a servo off cancels a target that is waiting to be streamed", async () => {
  const { fake, maestro } = await serialRig({}, { baudRate: 9600 });
  const first = streamTarget(maestro, 0, 5000);
  await fake.advance(1);
  await Promise.all([first, streamTarget(maestro, 0, 7000), maestro.servo(0).release()]);
  expect(fake.positions[0]).toBe(0);
});
