import type { ErrorFlag } from "@maestro-servo/core";
import {
  COMMAND_BIT,
  COMMAND_DECODERS,
  type Command,
  crc7,
  FOREIGN_START,
  MINI_SSC_START,
  POLOLU_START,
} from "@maestro-servo/core/protocol";
import type { Settings } from "@maestro-servo/core/settings";

export interface ParserState {
  /** The bytes of the packet in progress. */
  packet: number[];
  /** Data bytes are being passed over, as they belong to a packet that is not for this board. */
  skipping: boolean;
  /** The packet in progress is just the byte that set the baud rate, so it may be left there. */
  detecting: boolean;
}

export interface ParserHost {
  readonly settings: Settings;
  raise(error: ErrorFlag): void;
  run(command: Command): void;
}

export const idleParser = (): ParserState => ({ packet: [], skipping: false, detecting: false });

/** Takes one byte, as the firmware's serial parser does. */
export function parseByte(state: ParserState, byte: number, host: ParserHost): void {
  // The two bytes after 0xFF are data, whatever they look like.
  const isData = byte < COMMAND_BIT || state.packet[0] === MINI_SSC_START;
  if (!isData) {
    if (state.packet.length > 0 && !state.detecting) host.raise("serial-protocol");
    state.packet = [];
    state.skipping = byte === FOREIGN_START;
  } else if (state.packet.length === 0 && !state.skipping) {
    host.raise("serial-protocol");
    return;
  }
  state.detecting = false;
  if (state.skipping) return;
  state.packet.push(byte);
  const outcome = read(state.packet, host.settings);
  if (outcome === "incomplete") return;
  state.packet = [];
  state.skipping = outcome === "foreign" || outcome === "serial-protocol";
  if (typeof outcome === "object") host.run(outcome);
  else if (outcome !== "foreign") host.raise(outcome);
}

function read(
  packet: readonly number[],
  { model, deviceNumber, crc }: Settings,
): Command | "incomplete" | "foreign" | "serial-protocol" | "serial-crc" {
  const isAddressed = packet[0] === POLOLU_START;
  if (isAddressed && packet.length > 1 && packet[1] !== deviceNumber) return "foreign";
  const start = isAddressed ? 3 : 1;
  if (packet.length < start) return "incomplete";
  const code = (packet[start - 1] as number) | COMMAND_BIT;
  const decoder = COMMAND_DECODERS.get(code);
  if (!decoder?.models.includes(model) || (isAddressed && code === MINI_SSC_START))
    return "serial-protocol";
  const data = packet.slice(start);
  const hasCrc = crc && code !== MINI_SSC_START;
  if (data.length < decoder.length(data) + Number(hasCrc)) return "incomplete";
  if (hasCrc && crc7(packet.slice(0, -1)) !== packet.at(-1)) return "serial-crc";
  return decoder.decode(data);
}
