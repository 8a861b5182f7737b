import { readFileSync } from "node:fs";
import { FakeMaestro } from "@maestro-servo/testing";
import { expect, test } from "vitest";

// Taken one second into: 4000 0 servo 10 0 speed 8000 0 servo 7 2000 delay led_on
test("a version 1 snapshot still opens, whole", async () => {
  const fake = new FakeMaestro({ model: "micro6" });
  fake.restore(JSON.parse(readFileSync("fixtures/stored/snapshot-v1.json", "utf8")));
  expect([fake.positions[0], fake.memory.eeprom[10], fake.redLed]).toEqual([5000, 33, false]);
  await fake.advance(1010);
  expect([fake.positions[0], fake.script.stack, fake.redLed]).toEqual([6010, [7], true]);
});
