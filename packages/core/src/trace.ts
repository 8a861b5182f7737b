/** One packet or transfer, for the `trace` option. */
export interface TraceEvent {
  direction: "send" | "receive";
  /** The bytes on the wire. A USB request is its 8-byte setup packet, then any data. */
  bytes: Uint8Array;
  /** The same in words, such as `setTarget channel=0 target=6000`. */
  text: string;
  timeMs: number;
}

export type Trace = (event: TraceEvent) => void;

/** A command or request in words. */
export function describe({ name, ...fields }: { name: string }): string {
  return [name, ...Object.entries(fields).map(([key, value]) => `${key}=${value}`)].join(" ");
}

/** Calls the hook outside the link's own work, so that one that throws cannot strand a command. */
export function emitTrace(
  trace: Trace,
  direction: TraceEvent["direction"],
  bytes: ArrayLike<number>,
  text: string,
  timeMs: number,
): void {
  const event = { direction, bytes: Uint8Array.from(bytes), text, timeMs };
  queueMicrotask(() => trace(event));
}

/** One line for a log: `> 84 00 70 2e  setTarget channel=0 target=6000`. */
export function formatTrace({ direction, bytes, text }: TraceEvent): string {
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  return `${direction === "send" ? ">" : "<"} ${hex}  ${text}`;
}
