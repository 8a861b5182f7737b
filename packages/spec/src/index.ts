import { constants } from "./constants.ts";
import { enums } from "./enums.ts";
import { errors, performanceFlags } from "./flags.ts";
import { layouts } from "./layouts.ts";
import { limits } from "./limits.ts";
import { models } from "./models.ts";
import { keywords, opcodes } from "./opcodes.ts";
import { parameters } from "./parameters.ts";
import { serialCommands } from "./serial-commands.ts";
import type { Spec } from "./types.ts";
import { usbRequests } from "./usb-requests.ts";

export type * from "./types.ts";

/** Everything that the SDK knows about the Maestro's protocols, as plain data. */
export const spec: Spec = {
  models,
  serialCommands,
  usbRequests,
  parameters,
  layouts,
  opcodes,
  keywords,
  errors,
  performanceFlags,
  enums,
  constants: [...constants, ...limits],
};
