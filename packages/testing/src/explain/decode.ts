import { MaestroError, type Model } from "@maestro-servo/core";
import { checkInteger } from "@maestro-servo/core/internal";
import { POLOLU_START } from "@maestro-servo/core/protocol";
import type { Settings, SettingsPatch } from "@maestro-servo/core/settings";
import { FakeMaestro } from "../fake.ts";
import { VirtualClock } from "../virtual-clock.ts";
import type { TrafficEvent } from "./events.ts";
import { FloodLimiter } from "./flood.ts";
import { parseBytes } from "./notation.ts";

const MAX_BYTES = 65_536;

export interface ExplainOptions {
  /** Default: that of `settings`, or `mini24`. */
  model?: Model | undefined;
  /** The board's settings, or those that differ from the factory's. The script is not used. */
  settings?: Settings | SettingsPatch | undefined;
}

/**
 * Says what a board would make of the bytes that a host sends, and what is wrong with them. Text is
 * read as people paste it: `84 00`, `0x84, 0x00`, `\x84\x00` or decimals. The events are those of
 * `FakeMaestro.onTraffic`, with the problems last, floods folded, and no replies.
 */
export function explainBytes(
  input: string | ArrayLike<number>,
  { model, settings }: ExplainOptions = {},
): TrafficEvent[] {
  const bytes = typeof input === "string" ? parseBytes(input) : Array.from(input);
  if (bytes.length > MAX_BYTES)
    throw new MaestroError(
      "invalid-argument",
      `There are ${bytes.length} bytes, and at most ${MAX_BYTES} can be explained at once.`,
    );
  for (const byte of bytes) checkInteger("A byte", byte, 0, 0xff);
  // A capture may start at power-up with the byte that sets the baud rate, or at any later time.
  const serialMode = bytes[0] === POLOLU_START ? "uart-detect" : "dual-port";
  const fake = new FakeMaestro({
    model,
    settings: { ...settings, serialMode, script: "", runScriptAtStartup: false },
    clock: new VirtualClock({ auto: false }),
  });
  const events: TrafficEvent[] = [];
  const limiter = new FloodLimiter((event) => events.push(event));
  const stop = fake.onTraffic(limiter.add);
  fake.faults.strayToBoard(bytes);
  stop();
  limiter.finish();
  // Replies and script errors would be this fake's, and say nothing of the real board.
  const isOwn = (event: TrafficEvent): boolean =>
    "code" in event ? event.bytes.length === 0 : event.type === "reply";
  return events
    .filter((event) => !isOwn(event))
    .sort((a, b) => Number("code" in a) - Number("code" in b));
}
