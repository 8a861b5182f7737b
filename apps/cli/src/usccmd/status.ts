import { ERROR_FLAGS, type Status } from "@maestro-servo/core";
import { hexWord } from "../display.ts";

const columns = (values: readonly (string | number)[]): string =>
  values.map((value) => String(value).padStart(8)).join("");

/** The text of UscCmd's `--status`. */
export function statusLines({ channels, errors, errorFlags, script }: Status): string[] {
  return [
    ` #${columns(["target", "speed", "accel", "pos"])}`,
    ...channels.map(
      ({ target, speed, acceleration, position }, index) =>
        String(index).padStart(2) + columns([target, speed, acceleration, position]),
    ),
    ["errors:", hexWord(errors), ...errorFlags.map((flag) => ERROR_FLAGS[flag].pololuName)].join(
      " ",
    ),
    script.state === "running" ? "SCRIPT RUNNING" : "SCRIPT DONE",
    `program counter: ${script.programCounter}`,
    `stack:          ${columns(script.stack)}`,
    `call stack:     ${columns(script.callStack)}`,
  ];
}
