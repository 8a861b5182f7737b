import { systemClock } from "@maestro-servo/core";
import { openSerialPort } from "@maestro-servo/node";
import { FakeMaestro, FakeWebSerial } from "@maestro-servo/testing";
import { servePty } from "@maestro-servo/testing/node";
import { openSerialPort as openWebPort } from "@maestro-servo/web";
import { describe, test } from "vitest";
import { CONTRACT, READ_ONLY } from "../fixtures/transport-contract.ts";

describe.each(Object.entries(CONTRACT))("a transport %s", (_name, check) => {
  test("in memory", async () => {
    const fake = new FakeMaestro();
    await check(
      async () => fake.commandPort(),
      () => fake.faults.unplug(),
    );
  });

  test("on the Web Serial stand-in", async () => {
    const fake = new FakeMaestro();
    const port = await new FakeWebSerial(fake).requestPort();
    await check(
      () => openWebPort(port),
      () => fake.faults.unplug(),
    );
  });

  test.skipIf(process.platform === "win32")("on a pty, through serialport", async () => {
    await using pty = await servePty(new FakeMaestro({ clock: systemClock }));
    await check(
      () => openSerialPort(pty.path),
      () => pty.close(),
    );
  });
});

describe.skipIf(!process.env.MAESTRO_PORT)("the real board that MAESTRO_PORT names", () => {
  test.each(Object.entries(READ_ONLY))("%s", (_name, check) =>
    check(() => openSerialPort(process.env.MAESTRO_PORT)),
  );
});
