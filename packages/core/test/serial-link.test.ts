import {
  connectChained,
  connectSerial,
  errorFlags,
  resetParser,
  streamTarget,
} from "@maestro-servo/core";
import { FakeMaestro, VirtualClock } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { code, serialRig, tap } from "#rigs";

/** Channel n is at 5000 + 100n, so that a reading names its channel. */
async function marked(options = {}) {
  const rig = await serialRig({ model: "mini12" }, options);
  await rig.maestro.setMultipleTargets(
    0,
    Array.from({ length: 12 }, (_, n) => 5000 + 100 * n),
  );
  rig.writes.length = 0;
  return rig;
}
const outcomes = async (promises) =>
  (await Promise.allSettled(promises)).map(({ value, reason }) => reason?.code ?? value);

describe("the queue", () => {
  test("commands of one tick leave in one write, in order", async () => {
    const { maestro, writes } = await marked();
    expect(
      await Promise.all([
        maestro.getPosition(0),
        maestro.setTarget(0, 6000),
        maestro.getPosition(0),
      ]),
    ).toEqual([5000, undefined, 6000]);
    expect(writes).toEqual(["90008400702e9000"]);
  });

  test("queries are pipelined within a window", async () => {
    const { maestro, writes } = await marked();
    const channels = Array.from({ length: 100 }, (_, n) => n % 12);
    expect(await Promise.all(channels.map((n) => maestro.getPosition(n)))).toEqual(
      channels.map((n) => 5000 + 100 * n),
    );
    expect(writes.map(({ length }) => length / 4)).toEqual([32, 32, 32, 4]);
  });

  test("is bounded", async () => {
    const { maestro } = await marked();
    const results = await outcomes(
      Array.from({ length: 20_000 }, () => maestro.setTarget(0, 6000)),
    );
    expect(results.indexOf("queue-full")).toBe(16_384);
  });

  test("a command does not wait for a reply that is overdue", async () => {
    const { fake, maestro } = await marked();
    fake.faults.loseReply();
    const query = outcomes([maestro.getPosition(0)]);
    await fake.advance(1);
    await maestro.setTarget(0, 0);
    expect([fake.positions[0], fake.clock.now() < 100]).toEqual([0, true]);
    expect(await query).toEqual(["timeout"]);
  });

  test("field report 10: a command issued from a reply's callback completes", async () => {
    const { maestro } = await marked();
    expect(
      await maestro
        .getPosition(1)
        .then((p) => maestro.setTarget(0, p))
        .then(() => maestro.getPosition(0)),
    ).toBe(5100);
  });
});

describe("field report 9: readings never belong to the wrong channel", () => {
  test("a split reply is put together", async () => {
    const { fake, maestro } = await marked();
    fake.faults.splitReply(100);
    expect(await Promise.all([maestro.getPosition(1), maestro.getPosition(2)])).toEqual([
      5100, 5200,
    ]);
  });

  test("one lost byte fails the whole batch", async () => {
    const { fake, maestro } = await marked();
    fake.faults.loseReply(1);
    expect(await outcomes([1, 2, 3].map((n) => maestro.getPosition(n)))).toEqual([
      "timeout",
      "timeout",
      "timeout",
    ]);
    expect(await maestro.getPosition(4)).toBe(5400);
    expect(fake.errors).toBe(0);
  });

  test.each([501, 520, 700, 999, 1040, 1500, 2600, 9000])(
    "a reply that is %i ms late is not taken for the next",
    async (ms) => {
      const { fake, maestro } = await marked();
      fake.faults.delayReply(ms);
      const results = [];
      for (let n = 0; n < 12; n++) results.push(...(await outcomes([maestro.getPosition(n)])));
      expect(
        results.filter((result, n) => result !== "timeout" && result !== 5000 + 100 * n),
      ).toEqual([]);
      expect([results[0], results[11]]).toEqual(["timeout", 6100]);
    },
  );

  test("a line on which every reply lags past the time limit gives only errors", async () => {
    for (const lag of [510, 700, 990, 1100, 1600]) {
      const { fake, maestro } = await marked();
      for (let n = 0; n < 500; n++) fake.faults.delayReply(lag);
      for (let n = 0; n < 10; n++)
        await expect(
          n % 2 ? maestro.getPosition(n) : maestro.getMovingState(),
        ).rejects.toMatchObject({ name: "MaestroError" });
    }
  });

  test("bytes that nobody asked for are dropped", async () => {
    const { fake, maestro, writes } = await marked();
    fake.faults.strayToHost([0x12]);
    await fake.advance(1);
    expect(await maestro.getPosition(3)).toBe(5300);
    expect(writes).toEqual(["ae", "9003"]);
  });

  test("a stray byte that comes with a reply fails the query", async () => {
    const { fake, maestro } = await marked();
    const query = maestro.getPosition(3);
    fake.faults.strayToHost([0x12]);
    await expect(query).rejects.toMatchObject(code("bad-reply"));
    expect(await maestro.getPosition(3)).toBe(5300);
  });

  test("a cancelled query still consumes its reply", async () => {
    const { fake, maestro } = await marked();
    const controller = new AbortController();
    fake.faults.delayReply(100);
    const cancelled = outcomes([maestro.getPosition(1, { signal: controller.signal })]);
    await fake.advance(10);
    controller.abort();
    expect(await maestro.getPosition(2)).toBe(5200);
    expect(await cancelled).toEqual(["aborted"]);
  });

  test("a command that is cancelled before it leaves is not sent", async () => {
    const { maestro, writes } = await marked();
    const controller = new AbortController();
    const sent = maestro.setTarget(0, 7000, { signal: controller.signal });
    controller.abort();
    await expect(sent).rejects.toMatchObject(code("aborted"));
    expect(writes).toEqual([]);
  });

  test("a line that never stops talking gives an error", async () => {
    const { fake, maestro } = await marked();
    const babble = () => {
      fake.faults.strayToHost([1]);
      fake.clock.setTimer(babble, 5, { background: true });
    };
    babble();
    await fake.advance(10);
    await expect(maestro.getPosition(0)).rejects.toMatchObject(code("bad-reply"));
  });
});

describe("connecting", () => {
  test.each([
    ["the factory mode", { factory: true }, "commandPort", {}],
    ["the TTL Port", {}, "ttlPort", {}],
    ["CRC", { settings: { crc: true } }, "commandPort", {}],
    ["another device number", {}, "commandPort", { deviceNumber: 13 }],
  ])(
    "field report 1: with %s, it times out and names the causes",
    async (_cause, fakeOptions, role, options) => {
      const port = new FakeMaestro(fakeOptions)[role]();
      await expect(connectSerial(port, options)).rejects.toMatchObject({
        code: "timeout",
        message: expect.stringMatching(/serial mode.*TTL Port.*CRC.*device number/),
      });
      expect(await port.closed).toBeUndefined();
    },
  );

  test("field report 5: old errors stay readable, and only the probe is sent", async () => {
    const fake = new FakeMaestro();
    fake.faults.strayToBoard([...Buffer.from("AT\r")]);
    const { transport, writes } = tap(fake.commandPort());
    const maestro = await connectSerial(transport);
    expect(writes).toEqual(["ae"]);
    await maestro.setTarget(0, 6000);
    expect(errorFlags(await maestro.getErrors())).toEqual(["serial-protocol"]);
  });

  test("field report 7: the link recovers from a stray 0xFF", async () => {
    const { fake, maestro } = await marked();
    fake.faults.strayToBoard([0xff]);
    await expect(maestro.getErrors()).rejects.toMatchObject(code("timeout"));
    expect(await maestro.getErrors()).toBe(0);
    fake.faults.strayToBoard([0xff]);
    expect(await (await connectSerial(fake.commandPort())).getPosition(1)).toBe(5100);
  });

  test("00 00 A1 is sent only on request", async () => {
    const { fake, maestro, writes } = await marked();
    fake.faults.strayToBoard([0xff]);
    await resetParser(maestro);
    expect(writes).toEqual(["0000a1"]);
  });
});

describe("ending", () => {
  test("close sends commands already issued and rejects queries", async () => {
    const { fake, maestro } = await marked();
    const calls = outcomes([maestro.getPosition(0), maestro.setTarget(0, 0), maestro.sleep(1000)]);
    await Promise.all([maestro.close(), maestro[Symbol.asyncDispose]()]);
    expect(await calls).toEqual(["closed", undefined, "closed"]);
    expect([fake.positions[0], await maestro.closed]).toEqual([0, undefined]);
    await expect(maestro.goHome()).rejects.toMatchObject(code("closed"));
  });

  test("a write that never ends is an error, not a hang", async () => {
    const never = () => new Promise(() => {});
    const maestro = await connectSerial(
      { clock: new VirtualClock(), closed: never(), onData() {}, write: never, close: never },
      { probe: false },
    );
    await expect(maestro.setTarget(0, 6000)).rejects.toThrow("stopped taking bytes");
    await maestro.close();
  });

  test("field report 4: a brown-out rejects what is pending", async () => {
    const { fake, maestro } = await marked();
    const calls = outcomes([
      maestro.servo(0).moveTo({ us: 2000 }, { usPerSecond: 25 }),
      maestro.sleep(5000),
    ]);
    await fake.advance(100);
    fake.faults.brownOut();
    expect(await calls).toEqual(["disconnected", "disconnected"]);
    expect(await maestro.closed).toMatchObject(code("disconnected"));
  });

  test("field report 4: reconnecting never replays a target", async () => {
    const fake = new FakeMaestro();
    const maestro = await connectSerial(fake.commandPort(), {
      reconnect: async () => fake.commandPort(),
    });
    await maestro.setTarget(0, 7000);
    fake.faults.unplug();
    expect(await outcomes([maestro.setTarget(1, 7000), streamTarget(maestro, 2, 7000)])).toEqual([
      "disconnected",
      "disconnected",
    ]);
    await expect(maestro.setTarget(3, 7000)).rejects.toMatchObject(code("disconnected"));
    fake.faults.plugIn();
    expect(await maestro.getPositions([0, 1, 2, 3])).toEqual([0, 0, 0, 0]);
  });
});

describe("a daisy chain", () => {
  async function chain() {
    const first = new FakeMaestro({ settings: { serialMode: "chained" } });
    const second = first.chain({ model: "micro6", settings: { deviceNumber: 13 } });
    const { transport, writes } = tap(first.commandPort());
    const a = await connectSerial(transport, { deviceNumber: 12 });
    const b = await connectChained(a, { deviceNumber: 13, model: "micro6" });
    writes.length = 0;
    return { first, second, a, b, writes };
  }

  test("each board has its own client, and one is queried at a time", async () => {
    const { first, second, a, b, writes } = await chain();
    expect(
      await Promise.all([
        a.setTarget(0, 5000),
        b.setTarget(0, 7000),
        a.getPosition(0),
        b.getPosition(0),
      ]),
    ).toEqual([undefined, undefined, 5000, 7000]);
    expect(writes).toEqual(["aa0c04000827aa0d04005836aa0c1000", "aa0d1000"]);
    expect([first.errors, second.errors]).toEqual([0, 0]);
  });

  test("two clients that connect on one port at once share its line", async () => {
    const first = new FakeMaestro({ settings: { serialMode: "chained" } });
    first.chain({
      settings: { deviceNumber: 13, channels: { 0: { homeMode: "goto", home: 5000 } } },
    });
    const port = first.commandPort();
    const clients = await Promise.all(
      [12, 13].map((deviceNumber) => connectSerial(port, { deviceNumber })),
    );
    expect(await Promise.all(clients.map((client) => client.getPosition(0)))).toEqual([0, 5000]);
  });

  test("a silent or closed board leaves the others working", async () => {
    const { a, b } = await chain();
    await expect(connectChained(a, { deviceNumber: 14 })).rejects.toMatchObject(code("timeout"));
    await expect(connectChained(a, { deviceNumber: 13 })).rejects.toMatchObject(
      code("invalid-argument"),
    );
    await a.close();
    expect(await b.getPosition(0)).toBe(0);
  });
});

describe("a stray byte just as a reply is due", () => {
  test("is caught at once on a UART, where bytes come one at a time", async () => {
    const fake = new FakeMaestro({ settings: { serialMode: "uart-fixed" } });
    const maestro = await connectSerial(fake.uartPort({ baudRate: 9600 }));
    await maestro.setTarget(0, 6000);
    fake.faults.splitReply(0.1);
    const query = maestro.getPosition(0);
    fake.faults.strayToHost([0]);
    await expect(query).rejects.toMatchObject(code("bad-reply"));
    expect(await maestro.getPosition(0)).toBe(6000);
  });

  test("cannot shift the replies of a busy line for good", async () => {
    const { fake, maestro } = await marked();
    const results = [];
    for (let n = 0; n < 1000; n++) {
      if (n === 0) fake.faults.strayToHost([0]);
      fake.faults.splitReply(1);
      results.push(...(await outcomes([maestro.getPosition(10)])));
    }
    expect(new Set(results.slice(600))).toEqual(new Set([6000]));
  });
});

test("a board on a UART that resets is given its baud rate again", async () => {
  const fake = new FakeMaestro({ factory: true });
  const maestro = await connectSerial(fake.uartPort(), { detectBaud: true });
  fake.faults.brownOut();
  expect(await outcomes([maestro.getPosition(0)])).toEqual(["timeout"]);
  expect([await maestro.getPosition(0), fake.errors]).toEqual([0, 0]);
});
