import { MaestroError, type UsbDevice } from "@maestro-servo/core";
import { bootloaderModelOf } from "@maestro-servo/core/internal";
import { modelOf } from "@maestro-servo/core/protocol";

/** What discovery takes from the `usb` package's device. */
export interface NativeRecord extends Pick<UsbDevice, "productId" | "serialNumber"> {
  /** The socket of each hub on the way to the device. */
  readonly ports?: readonly number[];
}

/** Every Maestro and bootloader on the bus. The `usb` package is loaded only here, when called. */
export async function listUsbDevices(): Promise<UsbDevice[]> {
  const { usb } = await import("usb").catch((cause) => {
    throw new MaestroError(
      "unsupported",
      `The usb package cannot be loaded on this system (${cause.message}). Use a serial link.`,
      { cause },
    );
  });
  // This rejects on a machine with no USB bus, such as a container. Never add a "connect"
  // listener to `usb`: there, that kills the process.
  const devices = await usb.getDevices().catch(() => []);
  return (devices as unknown as UsbDevice[]).filter(
    ({ vendorId, productId }) =>
      modelOf(vendorId, productId) ?? bootloaderModelOf(vendorId, productId),
  );
}
