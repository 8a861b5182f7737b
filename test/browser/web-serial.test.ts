// Chromium's real Web Serial, onto a fake's pty. umockdev shows the pty to Chromium as a Maestro's
// port, and the profile holds a grant for it, since a headless browser has no chooser.
import { spawnSync } from "node:child_process";
import {
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { openSerialPort } from "@maestro-servo/node";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "#scratch";
import { serve } from "../../fixtures/programs.ts";
import { MOVING, READ_ONLY, UNPLUGGING } from "../../fixtures/transport-contract.ts";
import { loadTty } from "../../packages/node/src/serial/tty.ts";
import { CHROME_FLAGS } from "../../scripts/chrome.js";
import { chrome, profileFolder, skipWebSerial } from "./chrome.ts";

async function browserWithBoard() {
  const bed = scratch();
  const board = await serve(["simulate", "--model", "micro6", "--link", bed("port")]);
  const server = await serve(["ui", "--listen", "0"]);
  const device = "sys/devices/maestro/tty/ttyACM0";
  for (const folder of [device, "sys/class/tty", "sys/bus"])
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
  const profile = profileFolder();
  mkdirSync(`${profile}/Default`);
  writeFileSync(
    `${profile}/Default/Preferences`,
    JSON.stringify({ profile: { content_settings: { exceptions } } }),
  );

  // Root passes through a port's lock, so the browser gives up that right, and is as a user's is.
  const asUser = process.getuid() === 0 ? "setpriv --bounding-set -sys_admin" : "";
  writeFileSync(bed("chrome"), `#!/bin/sh\nexec ${asUser} "${chrome}" "$@"\n`, { mode: 0o755 });
  // Chromium leaves its lock on at the close. A real port then loses it, but a pty does not.
  const [tty, fd] = [await loadTty(), openSync(bed("port"), constants.O_RDWR | constants.O_NOCTTY)];
  onTestFinished(() => closeSync(fd));

  const context = await chromium.launchPersistentContext(profile, {
    executablePath: bed("chrome"),
    // Under umockdev, the fork that starts Chromium's network service can deadlock, and no page loads.
    args: [...CHROME_FLAGS, "--enable-features=NetworkServiceInProcess2"],
    env: { ...process.env, LD_PRELOAD: "libumockdev-preload.so.0", UMOCKDEV_DIR: bed() },
  });
  onTestFinished(() => Promise.all([context.close(), board.stop("SIGKILL"), server.stop()]));
  const page = await context.newPage();
  await page.goto(server.line, { timeout: 90_000 });
  await page.exposeFunction("clearLock", () => tty.unlock(fd));
  return {
    page,
    path: bed("port"),
    unplug: () => board.stop(),
    stall: () => void board.stop("SIGSTOP"),
  };
}

/** Gives the page the contract and the transport, as `suite`. */
async function addSuite(page) {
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
}

describe.skipIf(skipWebSerial)("real Web Serial in Chromium", () => {
  test("keeps the transport contract", async () => {
    const { page, unplug } = await browserWithBoard();
    await addSuite(page);
    await page.exposeFunction("unplug", unplug);
    for (const name of Object.keys({ ...READ_ONLY, ...MOVING, ...UNPLUGGING })) {
      const outcome = await page.evaluate(async (name) => {
        const [port] = await navigator.serial.getPorts();
        const open = () => clearLock().then(() => suite.openSerialPort(port));
        return await suite.CONTRACT[name](open, globalThis.unplug).then(() => "kept", String);
      }, name);
      expect([name, outcome]).toEqual([name, "kept"]);
    }
  });

  test("takes turns with Node, and lets go of a board that takes no bytes", async () => {
    const { page, path, stall } = await browserWithBoard();
    await addSuite(page);
    const openInPage = () =>
      page.evaluate(async () => {
        const [port] = await navigator.serial.getPorts();
        return await suite.openSerialPort(port).then(
          (transport) => Object.assign(globalThis, { transport }) && "open",
          (error) => error.code,
        );
      });
    const inNode = await openSerialPort(path);
    expect(await openInPage()).toBe("busy");
    await inNode.close();

    expect(await openInPage()).toBe("open");
    await expect(openSerialPort(path)).rejects.toMatchObject({ code: "busy" });

    stall();
    await page.evaluate(async () => {
      transport.write(new Uint8Array(1 << 20)).catch(() => {});
      await transport.close();
    });
    // Whoever may pass the lock can see that it is only left over.
    if (spawnSync("sh", ["-c", ': <> "$0"', path]).status === 0)
      await (await openSerialPort(path)).close();
    await page.evaluate("clearLock()");
    expect(await openInPage()).toBe("open");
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
