import { readFileSync } from "node:fs";
import { FakeMaestro } from "@maestro-servo/testing";
import { expect, test, vi } from "vitest";
import { vectors } from "#fixtures";
import { replay } from "#rigs";
import { attached, cli } from "./run.ts";

test.each(vectors("usccmd"))(
  "$args on a $model does what UscCmd does",
  async ({ model, args, script, replies, transfers, stdout }) => {
    const fake = new FakeMaestro({ model });
    const expected = replay(transfers, fake.memory);
    const source = attached(fake, replies);
    const { usccmd, file } = cli(source);
    expect(await usccmd(script ? [args[0], file(args[1], script)] : args)).toEqual({
      status: 0,
      stdout,
      stderr: "",
    });
    if (!script) {
      expect(source.transfers()).toEqual(transfers);
      return;
    }
    // Unlike UscCmd, ours also sets the CRC. This script's is in configure.jsonl.
    expect(fake.memory).toMatchObject(replay([[0x40, 0x82, 7524, 0x216]], expected));
  },
);

test("--configure and --getconf work on the simulator, across commands", async () => {
  const { usccmd, file, path } = cli();
  const vector = vectors("configure")[9];
  vi.stubEnv("MAESTRO_SIM", vector.model);
  expect(await usccmd(["--configure", file("in.txt", vector.file)])).toMatchObject({
    status: 0,
    stdout: "",
  });
  await usccmd(["--getconf", path("out.txt")]);
  expect(readFileSync(path("out.txt"), "utf8")).toBe(vector.readBack);
  expect((await usccmd("--stop --device 00000002")).status).toBe(1);
});

test("a script that does not fit, or a bad file, leaves the board untouched", async () => {
  const source = attached(new FakeMaestro({ model: "micro6" }));
  const { usccmd, file } = cli(source);
  const bad = vectors("configure")[0].file.replace('max="9099"', 'max="19099"');
  expect(await usccmd(["--program", file("big.txt", "dup ".repeat(1025))])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("1025 bytes"),
  });
  expect(await usccmd(["--configure", file("bad.txt", bad)])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("19099"),
  });
  expect(source.transfers().filter(([type]) => type === 0x40)).toEqual([]);
});

test.each([
  "--servo",
  "--servo 1",
  "--servo 1,x",
  "--servo 6,6000",
  "--accel 0,256",
  "--stop --start",
  "--frob",
  "stop",
  "--device 1",
])("%s is wrong usage", async (line) => {
  expect(await cli(attached(new FakeMaestro({ model: "micro6" }))).usccmd(line)).toMatchObject({
    status: 2,
    stdout: "",
  });
});
