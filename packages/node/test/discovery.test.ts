import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratch } from "#scratch";
import { chooseDevice, devicesFrom } from "../src/discovery/devices.ts";
import { portsFromList, portsFromSysfs } from "../src/discovery/ports.ts";

const summary = (devices) =>
  devices.map((device) => Object.values(device).filter(Boolean).join(" "));

describe("field report 3: boards are listed by serial number, model and port role", () => {
  test("on Linux, from sysfs, whatever order the ports came in", () => {
    const sys = scratch();
    const ports = [
      ["ttyACM0", "1-1", "02", "1ffb", "008a", "00000222"],
      ["ttyACM1", "1-2", "00", "1ffb", "0089", "00000111"],
      ["ttyACM2", "1-2", "02", "1ffb", "0089", "00000111"],
      ["ttyACM3", "1-1", "00", "1ffb", "008a", "00000222"],
      ["ttyACM4", "1-3", "00", "2341", "008a", "arduino"],
      ["ttyACM5", "1-4", "00", "1ffb", "008f", "00000333"],
    ];
    for (const [name, device, bInterfaceNumber, idVendor, idProduct, serial] of ports) {
      const folder = sys("devices", device, `${device}:1.${bInterfaceNumber}`);
      for (const path of [folder, sys("class/tty", name)]) mkdirSync(path, { recursive: true });
      symlinkSync(folder, sys("class/tty", name, "device"));
      writeFileSync(`${folder}/bInterfaceNumber`, `${bInterfaceNumber}\n`);
      for (const [file, text] of Object.entries({ idVendor, idProduct, serial }))
        writeFileSync(sys("devices", device, file), `${text}\n`);
    }
    const devices = devicesFrom(portsFromSysfs(sys()));
    expect(summary(devices)).toEqual([
      "00000111 micro6 /dev/ttyACM1 /dev/ttyACM2",
      "00000222 mini12 /dev/ttyACM3 /dev/ttyACM0",
      "00000333 mini24 /dev/ttyACM5",
    ]);
    expect([
      devices[2].commandPort,
      devices[2].bootloaderPort,
      portsFromSysfs(sys("nothing")),
    ]).toEqual([undefined, "/dev/ttyACM5", []]);
  });

  test("on macOS, by the order of the names", () => {
    const port = (name, serialNumber) => ({
      path: `/dev/tty.${name}`,
      vendorId: "1ffb",
      productId: "008c",
      serialNumber,
    });
    const listed = [
      port("usbmodem001234563", "00123456"),
      { path: "/dev/tty.Bluetooth" },
      port("usbmodem001234561", "00123456"),
      port("usbmodem91", "9"),
    ];
    expect(summary(devicesFrom(portsFromList(listed)))).toEqual([
      "00123456 mini24 /dev/cu.usbmodem001234561 /dev/cu.usbmodem001234563",
      "9 mini24",
    ]);
  });

  test("on Windows, by the interface in the device id", () => {
    const port = (path, mi, serialNumber) => ({
      path,
      vendorId: "1FFB",
      productId: "008B",
      serialNumber,
      pnpId: `USB\\VID_1FFB&PID_008B&MI_${mi}\\6&2A3B4C5D&0&00${mi}`,
    });
    expect(
      summary(
        devicesFrom(
          portsFromList([port("COM3", "02", "00000007"), port("COM9", "00", "00000007")]),
        ),
      ),
    ).toEqual(["00000007 mini18 COM9 COM3"]);
    expect(
      summary(
        devicesFrom(
          portsFromList([
            port("COM3", "02", "6&2A3B4C5D&0&0002"),
            port("COM9", "00", "6&2A3B4C5D&0&0000"),
          ]),
        ),
      ),
    ).toEqual(["mini18 COM9 COM3"]);
  });

  test("a board with no ports is listed from its native interface", () => {
    expect(summary(devicesFrom([], [{ productId: 0x89, serialNumber: "00000005" }]))).toEqual([
      "00000005 micro6",
    ]);
  });
});

test("a board is chosen by serial number, and never guessed among several", () => {
  const boards = [{ serialNumber: "01" }, { serialNumber: "02" }];
  expect([chooseDevice(boards, "#02"), chooseDevice([boards[0]], undefined)]).toEqual([
    boards[1],
    boards[0],
  ]);
  expect(() => chooseDevice(boards, undefined)).toThrow("several Maestros (01, 02)");
  expect(() => chooseDevice(boards, "03")).toThrow("Attached: 01, 02");
  expect(() => chooseDevice([], undefined)).toThrow("No Maestro was found");
});
