import { Option } from "commander";
import { parseOptionalNumber } from "./values.ts";

/** The flag of every command that fits shows to a board, alone or in a sketch. */
export const scriptSpeedOption = (): Option =>
  new Option(
    "--instructions-per-second <n>",
    "the board's script speed to plan shows for, as probe prints it (default: 10000, with a check at 3000)",
  );

export const parseScriptSpeed = (text: string | undefined): number | undefined =>
  parseOptionalNumber("--instructions-per-second", text);
