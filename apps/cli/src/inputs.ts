import type { Model } from "@maestro-servo/core";
import { checkChannel, checkInteger } from "@maestro-servo/core/internal";
import { INPUT_MAX } from "@maestro-servo/core/protocol";
import { usage } from "./failure.ts";
import { parseDuration, parseNumber } from "./values.ts";

export interface InputChange {
  channel: number;
  level: number;
  timeMs: number;
}

/** Reads `5=high`, `0=512` or `5=low@2s`. */
export function parseInput(text: string, model: Model): InputChange {
  const [, channel, level, time = "0"] = /^(\d+)=(\w+)(?:@(.+))?$/.exec(text) ?? [];
  if (!channel || !level)
    throw usage(`--input must be CHANNEL=LEVEL@TIME, such as 5=high@2s, not "${text}".`);
  const change = {
    channel: Number(channel),
    level:
      level === "high" ? INPUT_MAX : level === "low" ? 0 : parseNumber("An input's level", level),
    timeMs: parseDuration("An input's time", time),
  };
  checkChannel(change.channel, model);
  checkInteger("An input's level", change.level, 0, INPUT_MAX);
  return change;
}
