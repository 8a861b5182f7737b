import { execFile } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { fileStore, openSerial, openUsb, systemClock, writeFileAtomic } from "@maestro-servo/node";
import { FakeMaestro } from "@maestro-servo/testing";
import { servePty } from "@maestro-servo/testing/node";
import { SerialPort } from "serialport";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { code } from "#rigs";
import { scratch } from "#scratch";

const hardware = vi.hoisted(() => ({ ports: [], usb: [] }));
vi.mock("../src/discovery/ports.ts", () => ({ listPorts: async () => hardware.ports }));
vi.mock("../src/discovery/usb.ts", () => ({ listUsbDevices: async () => hardware.usb }));

/** A Mini 12 on two ptys, which discovery then finds. */
async function plugIn(options = {}) {
  const fake = new FakeMaestro({ model: "mini12", clock: systemClock, ...options });
  const ptys = [await servePty(fake), await servePty(fake, { port: "ttl" })];
  hardware.ports = ptys.map(({ path }, index) => ({
    path,
    vendorId: 0x1ffb,
    productId: 0x8a,
    serialNumber: "00000001",
    device: "a",
    interfaceNumber: index * 2,
  }));
  hardware.usb = [fake.usbDevice()];
  const unplug = () => Promise.all(ptys.map((pty) => pty.close()));
  onTestFinished(unplug);
  return { fake, command: ptys[0].path, ttl: ptys[1].path, unplug };
}

describe.skipIf(process.platform === "win32")("on a pty", () => {
  test("a board opens by path, by serial number or alone, with its model and stored names", async () => {
    const store = fileStore(scratch()());
    const { command } = await plugIn();
    await using usb = await openUsb("00000001", { store });
    await usb.updateSettings({ channels: { 2: { name: "jaw" } } });
    for (const target of [command, "00000001", undefined]) {
      await using maestro = await openSerial(target, { store });
      expect([maestro.model, maestro.serialNumber, maestro.channel("jaw")]).toEqual([
        "mini12",
        "00000001",
        2,
      ]);
    }
    await expect(openSerial(command, { model: "mini24" })).rejects.toThrow("is a Mini Maestro 12");
  });

  test("field report 4: it reconnects by serial number under a new name", async () => {
    const first = await plugIn();
    await using maestro = await openSerial(first.command, { reconnect: true });
    await maestro.setTarget(0, 7000);
    const pending = maestro.sleep(30_000).catch((error) => error.code);
    const second = await plugIn();
    await first.unplug();
    expect(await pending).toBe("disconnected");
    await maestro.setTarget(1, 5000);
    expect([await maestro.getPositions([0, 1]), second.fake.positions[1]]).toEqual([
      [0, 5000],
      5000,
    ]);
  });

  test("a missing, busy, wrong or silent port names the cause, and is let go", async () => {
    const path = scratch();
    const { command, ttl } = await plugIn({ factory: true });
    writeFileSync(path("file"), "");
    await expect(openSerial(path("none"))).rejects.toMatchObject({
      code: "not-found",
      message: expect.stringContaining("maestroctl list"),
    });
    await expect(openSerial(path("file"))).rejects.toThrow("not a serial port");
    await expect(openSerial(ttl, { timeoutMs: 20 })).rejects.toThrow(
      `Its Command Port is ${command}`,
    );
    await expect(openSerial(command, { timeoutMs: 20 })).rejects.toThrow("serial mode");
    await using _held = await openSerial(command, { probe: false });
    await expect(openSerial(command)).rejects.toMatchObject(code("busy"));
  });

  test("the pty is raw for a shell, and outlives its clients", async () => {
    const link = scratch()("maestro");
    const fake = new FakeMaestro();
    await using pty = await servePty(fake, { link });
    const shell = (script) => promisify(execFile)("sh", ["-c", script, "sh", pty.path]);
    // 0x0A and 0x0D are the bytes that a tty would translate.
    await shell(String.raw`printf '\204\012\012\056' > "$1"; printf '\204\015\015\056' > "$1"`);
    const { stdout } = await shell(
      String.raw`printf '\220\012\220\015\241' > "$1"; head -c 6 "$1" | od -An -tx1`,
    );
    expect(stdout.trim().split(/\s+/)).toEqual(["0a", "17", "0d", "17", "00", "00"]);
    await expect(servePty(fake, { link })).rejects.toMatchObject(code("busy"));
  });
});

test("a forbidden port names the cure", async () => {
  const open = vi
    .spyOn(SerialPort.binding, "open")
    .mockRejectedValue(new Error("Error: Permission denied, cannot open x"));
  onTestFinished(() => open.mockRestore());
  await expect(openSerial("x")).rejects.toMatchObject({
    code: "permission-denied",
    message: expect.stringContaining("dialout"),
  });
});

test("files are replaced whole, through links, and only inside the store's folder", async () => {
  const path = scratch();
  await fileStore(path("boards")).write("../../x", "text");
  expect([readdirSync(path("boards")), await fileStore(path("boards")).read("../../x")]).toEqual([
    ["______x.txt"],
    "text",
  ]);
  writeFileSync(path("real"), "old");
  symlinkSync(path("real"), path("link"));
  expect(() => writeFileAtomic(path("link"), undefined)).toThrow("Cannot write");
  expect([readFileSync(path("real"), "utf8"), readdirSync(path())]).toEqual([
    "old",
    ["boards", "link", "real"],
  ]);
  writeFileAtomic(path("link"), "new");
  expect(readFileSync(path("real"), "utf8")).toBe("new");
});
