import { spec } from "@maestro-servo/spec";
import { expect, test } from "vitest";

test("has everything that the guide lists", () => {
  expect(spec.models.map(({ channels }) => channels)).toEqual([6, 12, 18, 24]);
  expect(spec.serialCommands).toHaveLength(14);
  expect(new Set(spec.usbRequests.map(({ code }) => code)).size).toBe(18);
  expect(spec.opcodes.map(({ code }) => code)).toEqual([...Array(55).keys()]);
  expect(spec.errors.map(({ bit }) => bit)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  expect(spec.performanceFlags).toHaveLength(3);
});

test("is plain data, so that its JSON loses nothing", () => {
  expect(JSON.parse(JSON.stringify(spec))).toStrictEqual(spec);
});
