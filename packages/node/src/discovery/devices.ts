import { MODELS, type Model } from "@maestro-servo/core";
import { bootloaderModelOf } from "@maestro-servo/core/internal";
import {
  COMMAND_PORT_INTERFACE,
  modelOf,
  TTL_PORT_INTERFACE,
  VENDOR_ID,
} from "@maestro-servo/core/protocol";
import { chooseDevice } from "./choose.ts";
import { listPorts, type PortRecord } from "./ports.ts";
import { withSerialNumbers } from "./serial-numbers.ts";
import { listUsbDevices, type NativeRecord } from "./usb.ts";

/** One attached board. A port is undefined where the system has made none for it. */
export interface DeviceInfo {
  serialNumber: string | undefined;
  model: Model;
  commandPort: string | undefined;
  ttlPort: string | undefined;
  /** Set only while the board is in its bootloader, when it has no other port. */
  bootloaderPort: string | undefined;
}

function describe(ports: PortRecord[]): DeviceInfo[] {
  const { vendorId, productId, serialNumber } = ports[0] as PortRecord;
  const model = Object.values(MODELS).find(
    (entry) => entry.productId === productId || entry.bootloaderProductId === productId,
  );
  if (vendorId !== VENDOR_ID || !model) return [];
  const info = {
    serialNumber,
    model: model.id,
    commandPort: undefined,
    ttlPort: undefined,
    bootloaderPort: undefined,
  };
  if (productId === model.bootloaderProductId) return [{ ...info, bootloaderPort: ports[0]?.path }];
  // With no interface numbers, the Command Port is the lower of the two. One alone could be either.
  const sorted =
    ports.length === 2
      ? ports.toSorted((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }))
      : [];
  const find = (wanted: number, place: number): string | undefined =>
    ports.find((port) =>
      port.interfaceNumber === undefined ? port === sorted[place] : port.interfaceNumber === wanted,
    )?.path;
  return [
    { ...info, commandPort: find(COMMAND_PORT_INTERFACE, 0), ttlPort: find(TTL_PORT_INTERFACE, 1) },
  ];
}

/** Groups ports into boards, and adds any board that has only its native interface. */
export function devicesFrom(
  listed: readonly PortRecord[],
  native: readonly NativeRecord[] = [],
): DeviceInfo[] {
  const ports = withSerialNumbers(listed, native);
  const keys = new Set(ports.map(({ device, productId }) => `${productId} ${device}`));
  const devices = [...keys].flatMap((key) =>
    describe(ports.filter(({ device, productId }) => `${productId} ${device}` === key)),
  );
  for (const { productId, serialNumber } of native) {
    const model = modelOf(VENDOR_ID, productId);
    const isListed = devices.some(
      (device) =>
        device.model === model &&
        (!device.serialNumber || !serialNumber || device.serialNumber === serialNumber),
    );
    if (model && !isListed)
      devices.push({
        serialNumber: serialNumber ?? undefined,
        model,
        commandPort: undefined,
        ttlPort: undefined,
        bootloaderPort: undefined,
      });
  }
  return devices.sort((a, b) => (a.serialNumber ?? "").localeCompare(b.serialNumber ?? ""));
}

/** Every attached Maestro, by serial number. It sends nothing to any of them. */
export async function listDevices(): Promise<DeviceInfo[]> {
  return devicesFrom(await listPorts(), await listUsbDevices().catch(() => []));
}

/** The board with a serial number, or else the only one. The error says why there is none. */
export function findBoard(
  serialNumber: string | undefined,
  ports: readonly PortRecord[],
  native: readonly NativeRecord[],
): DeviceInfo {
  const devices = devicesFrom(ports, native);
  const withPorts = devices.filter(({ bootloaderPort }) => bootloaderPort);
  // With no driver, a bootloader has no port.
  const onBus = native.flatMap((device) => {
    const model = bootloaderModelOf(VENDOR_ID, device.productId);
    return model ? { model, serialNumber: device.serialNumber } : [];
  });
  return chooseDevice(
    devices.filter(({ bootloaderPort }) => !bootloaderPort),
    serialNumber,
    onBus.length > 0 ? onBus : withPorts,
  );
}
