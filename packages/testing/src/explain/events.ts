import { type ErrorFlag, errorFlags, toUs } from "@maestro-servo/core";
import { count, hexBytes } from "@maestro-servo/core/internal";
import type { Command } from "@maestro-servo/core/protocol";

/** Serial bytes that a board received or sent. Each byte is in exactly one such event. */
export interface BytesEvent {
  /** `refused` bytes raise an error, and `ignored` bytes do not. `sent` bytes are the script's. */
  type: "command" | "refused" | "ignored" | "reply" | "sent";
  timeMs: number;
  bytes: number[];
  /** The bytes in words. */
  message: string;
  /** The command that was carried out, or that the reply answers. */
  command?: Command;
  /** The value of a reply. */
  value?: number;
}

/** The likely mistake. Where no mistake is recognised, the code names what the board did. */
export type ProblemCode =
  | "text"
  | "text-encoding"
  | "bad-escape"
  | "line-ending"
  | "wide-integers"
  | "zero-bytes"
  | "zero-byte-lost"
  | "microseconds"
  | "degrees"
  | "swapped-halves"
  | "eight-bit-halves"
  | "other-device"
  | "other-protocol"
  | "bad-header"
  | "missing-crc"
  | "wrong-crc"
  | "unexpected-crc"
  | "mini-only"
  | "mini-ssc-range"
  | "clamped"
  | "channel-mode"
  | "bad-channel"
  | "bad-value"
  | "unknown-command"
  | "incomplete"
  | "stray-bytes"
  | "parser-reset"
  | "awaiting-baud"
  | "wrong-port"
  | ErrorFlag;

/** An explanation of bytes that a board refused, ignored or clamped, or of an error that it raised. */
export interface ProblemEvent {
  /** A `note` is about traffic that may well be right, such as a packet for the next board. */
  type: "warning" | "note";
  timeMs: number;
  /** Stable. The message is not. */
  code: ProblemCode;
  message: string;
  /** The bytes that are explained. Empty for an error that no bytes caused. */
  bytes: number[];
  /** The errors that the board raised. */
  errors: ErrorFlag[];
  /** The bytes that were probably meant. */
  meant?: number[];
  /** Set where a flood was folded: the number of problems with this code that the event stands for. */
  repeats?: number;
}

export type TrafficEvent = BytesEvent | ProblemEvent;

/** What one of the recognisers makes of the first `length` bytes that it was given. */
export interface Explanation extends Pick<ProblemEvent, "code" | "message"> {
  length: number;
  meant?: number[] | undefined;
  /** Default `warning`. With `none`, the bytes are right after all and no event is given. */
  level?: "note" | "none";
}

const SHOWN_BYTES = 56;

export const inUs = (quarters: number): string => `${toUs(quarters)} µs`;

const targetText = (target: number): string => (target ? inUs(target) : "off");

/** Such as `setTarget 0 6000 (channel 0 to 1500 µs)`. */
export function commandText(command: Command): string {
  const { name, ...fields } = command;
  const text = [name, ...Object.values(fields)].join(" ");
  if (command.name === "setTarget")
    return `${text} (channel ${command.channel} to ${targetText(command.target)})`;
  if (command.name === "setMultipleTargets")
    return `${text} (from channel ${command.firstChannel}: ${command.targets.map(targetText).join(", ")})`;
  const names = Object.keys(fields).join(", ");
  return names ? `${text} (${names})` : text;
}

export function replyText({ name }: Command, value: number): string {
  const meanings: Partial<Record<Command["name"], string>> = {
    getErrors: errorFlags(value).join(", ") || "none",
    getMovingState: value ? "moving" : "not moving",
    getScriptStatus: value ? "stopped" : "running",
  };
  return `${name}: ${value}${meanings[name] ? ` (${meanings[name]})` : ""}`;
}

/** One line for bytes, and a few lines for a problem. */
export function formatTraffic(event: TrafficEvent): string {
  const { type, bytes, message } = event;
  if (!("code" in event))
    return `${type === "reply" || type === "sent" ? "<" : ">"} ${hexBytes(bytes)}  ${message}`;
  const { code, errors, meant, repeats } = event;
  const more = bytes.length > SHOWN_BYTES ? ` … (${bytes.length} bytes)` : "";
  const shown = hexBytes(bytes.slice(0, SHOWN_BYTES)) + more;
  if (repeats) {
    const last = bytes.length > 0 ? `, the last with ${shown}` : "";
    return `${type} ${code}: ${count(repeats, "more time")}${last}`;
  }
  const raised = errors.map((error) => `a ${error} error`).join(" and ");
  return [
    `${type} ${code}: ${shown}`.trimEnd(),
    message,
    ...(raised ? [`This raised ${raised}: the red LED is on, and the channels went home.`] : []),
    ...(meant ? [`Probably meant: ${hexBytes(meant)}`] : []),
  ].join("\n  ");
}
