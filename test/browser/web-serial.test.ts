// Chromium's real Web Serial, onto a fake's pty. umockdev shows the pty to Chromium as a Maestro's
// port, and the profile holds a grant for it, since a headless browser has no chooser.
import { mkdirSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "#scratch";
import { serve } from "../../fixtures/programs.ts";
import { MOVING, READ_ONLY, UNPLUGGING } from "../../fixtures/transport-contract.ts";
import { CHROME_FLAGS } from "../../scripts/chrome.js";
import { chrome, skipWebSerial } from "./chrome.ts";

async function browserWithBoard() {
  const bed = scratch();
  const board = await serve(["simulate", "--model", "micro6", "--link", bed("port")]);
  const server = await serve(["ui", "--listen", "0"]);
  const device = "sys/devices/maestro/tty/ttyACM0";
  for (const folder of [device, "sys/class/tty", "sys/bus", "profile/Default"])
    mkdirSync(bed(folder), { recursive: true });
  const properties = {
    DEVNAME: readlinkSync(bed("port")),
    MAJOR: 4,
    MINOR: 64,
    SUBSYSTEM: "tty",
    ID_VENDOR_ID: "1ffb",
    ID_MODEL_ID: "0089",
    ID_MODEL_ENC: "Maestro",
    ID_SERIAL_SHORT: "00012345",
  };
  writeFileSync(
    bed(device, "uevent"),
    Object.entries(properties)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(""),
  );
  symlinkSync("../../../../class/tty", bed(device, "subsystem"));
  symlinkSync("../../devices/maestro/tty/ttyACM0", bed("sys/class/tty/ttyACM0"));
  const grant = {
    setting: {
      "chosen-objects": [
        { name: "Maestro", vendor_id: 0x1ffb, product_id: 0x89, serial_number: "00012345" },
      ],
    },
  };
  const exceptions = { serial_chooser_data: { [`${new URL(server.line).origin},*`]: grant } };
  writeFileSync(
    bed("profile/Default/Preferences"),
    JSON.stringify({ profile: { content_settings: { exceptions } } }),
  );

  const context = await chromium.launchPersistentContext(bed("profile"), {
    executablePath: chrome,
    args: CHROME_FLAGS,
    env: { ...process.env, LD_PRELOAD: "libumockdev-preload.so.0", UMOCKDEV_DIR: bed() },
  });
  onTestFinished(() => Promise.all([context.close(), board.stop(), server.stop()]));
  const page = await context.newPage();
  await page.goto(server.line);
  return { page, unplug: () => board.stop() };
}

describe.skipIf(skipWebSerial)("real Web Serial in Chromium", () => {
  test("keeps the transport contract", async () => {
    const { page, unplug } = await browserWithBoard();
    const contents =
      'export { CONTRACT } from "./fixtures/transport-contract.ts"; export { openSerialPort } from "@maestro-servo/web";';
    const [{ text }] = buildSync({
      stdin: { contents, resolveDir: process.cwd() },
      tsconfig: "tsconfig.json",
      bundle: true,
      write: false,
      globalName: "suite",
      target: "es2022",
    }).outputFiles;
    await page.evaluate(`${text}; globalThis.suite = suite;`);
    await page.exposeFunction("unplug", unplug);
    for (const name of Object.keys({ ...READ_ONLY, ...MOVING, ...UNPLUGGING })) {
      const outcome = await page.evaluate(async (name) => {
        const [port] = await navigator.serial.getPorts();
        return await suite.CONTRACT[name](() => suite.openSerialPort(port), globalThis.unplug).then(
          () => "kept",
          String,
        );
      }, name);
      expect([name, outcome]).toEqual([name, "kept"]);
    }
  });

  test("carries the Control Center, which notices an unplug", async () => {
    const { page, unplug } = await browserWithBoard();
    await page.getByRole("button", { name: "Reconnect" }).click();
    await page.getByRole("heading", { name: "Micro Maestro 6" }).waitFor();
    await page.getByLabel("Channel 5 target", { exact: true }).fill("1234");
    await expect
      .poll(() => page.getByLabel("Channel 5 position").textContent(), { timeout: 15_000 })
      .toBe("1234");
    await unplug();
    await page.getByText("The board was unplugged").waitFor();
  });
});
