export {
  /** @deprecated A helper of this project's own packages. It keeps working. */
  bootloaderModelOf,
} from "./firmware/bootloader.ts";
export { checkFirmware, type FirmwareFile } from "./firmware/file.ts";
export {
  type FirmwareProgress,
  type UpgradeOptions,
  type UpgradeResult,
  upgradeFirmware,
  upgradeWarnings,
} from "./firmware/upgrade.ts";
