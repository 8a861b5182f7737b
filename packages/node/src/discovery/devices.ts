import { MaestroError, MODELS, type Model, type UsbDevice } from "@maestro-servo/core";
import {
  COMMAND_PORT_INTERFACE,
  modelOf,
  TTL_PORT_INTERFACE,
  VENDOR_ID,
} from "@maestro-servo/core/protocol";
import { listPorts, type PortRecord } from "./ports.ts";
import { listUsbDevices } from "./usb.ts";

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
  ports: readonly PortRecord[],
  native: readonly Pick<UsbDevice, "productId" | "serialNumber">[] = [],
): DeviceInfo[] {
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

/** The board with a serial number, or else the only one. */
export function chooseDevice<Device extends { serialNumber?: string | null | undefined }>(
  devices: readonly Device[],
  serialNumber: string | undefined,
): Device {
  const wanted = serialNumber?.replace(/^#/, "");
  const [device, another] = devices.filter(
    (entry) => wanted === undefined || entry.serialNumber === wanted,
  );
  if (device && !another) return device;
  const found = devices
    .map((entry) => entry.serialNumber ?? "one with no serial number")
    .join(", ");
  if (another)
    throw new MaestroError(
      "invalid-argument",
      `There are several Maestros (${found}). Choose one by its serial number.`,
    );
  if (found)
    throw new MaestroError(
      "not-found",
      `No Maestro has the serial number ${wanted}. Attached: ${found}.`,
    );
  throw new MaestroError(
    "not-found",
    "No Maestro was found. Check that its USB cable carries data and that its green LED is on.",
  );
}
