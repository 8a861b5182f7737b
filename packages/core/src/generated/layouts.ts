// Generated from packages/spec by `pnpm generate`. Do not edit.

/** The live state of one channel. */
export interface ChannelStatus {
  /** Quarter-µs, or 0 to 1023 for an input. */
  position: number;
  /** Quarter-µs; 0 is off. */
  target: number;
  /** The speed limit; 0 is unlimited. */
  speed: number;
  /** The acceleration limit; 0 is unlimited. */
  acceleration: number;
}

/** The size of a ChannelStatus. */
export const CHANNEL_STATUS_BYTES = 7;

export function readChannelStatus(view: DataView, at = 0): ChannelStatus {
  return {
    position: view.getUint16(at, true),
    target: view.getUint16(at + 2, true),
    speed: view.getUint16(at + 4, true),
    acceleration: view.getUint8(at + 6),
  };
}

export function writeChannelStatus(view: DataView, value: ChannelStatus, at = 0): void {
  view.setUint16(at, value.position, true);
  view.setUint16(at + 2, value.target, true);
  view.setUint16(at + 4, value.speed, true);
  view.setUint8(at + 6, value.acceleration);
}

/** A Mini's answer to getVariables. */
export interface MiniVariables {
  /** The number of values on the stack. */
  stackDepth: number;
  /** The number of calls in progress. */
  callDepth: number;
  /** The error register. */
  errors: number;
  /** The address of the next instruction. */
  programCounter: number;
  /** A script state's code. */
  scriptState: number;
  /** Missed deadlines. */
  performanceFlags: number;
}

/** The size of a MiniVariables. */
export const MINI_VARIABLES_BYTES = 8;

export function readMiniVariables(view: DataView, at = 0): MiniVariables {
  return {
    stackDepth: view.getUint8(at),
    callDepth: view.getUint8(at + 1),
    errors: view.getUint16(at + 2, true),
    programCounter: view.getUint16(at + 4, true),
    scriptState: view.getUint8(at + 6),
    performanceFlags: view.getUint8(at + 7),
  };
}

export function writeMiniVariables(view: DataView, value: MiniVariables, at = 0): void {
  view.setUint8(at, value.stackDepth);
  view.setUint8(at + 1, value.callDepth);
  view.setUint16(at + 2, value.errors, true);
  view.setUint16(at + 4, value.programCounter, true);
  view.setUint8(at + 6, value.scriptState);
  view.setUint8(at + 7, value.performanceFlags);
}

/** A Micro's answer to getVariables. */
export interface MicroVariables {
  /** The number of values on the stack. */
  stackDepth: number;
  /** The number of calls in progress. */
  callDepth: number;
  /** The error register. */
  errors: number;
  /** The address of the next instruction. */
  programCounter: number;
  /** Bottom first. */
  stack: number[];
  /** Return addresses, outermost first. */
  callStack: number[];
  /** A script state's code. */
  scriptState: number;
  /** Every channel. */
  channels: ChannelStatus[];
}

/** The size of a MicroVariables. */
export const MICRO_VARIABLES_BYTES = 140;

export function readMicroVariables(view: DataView, at = 0): MicroVariables {
  return {
    stackDepth: view.getUint8(at),
    callDepth: view.getUint8(at + 1),
    errors: view.getUint16(at + 2, true),
    programCounter: view.getUint16(at + 4, true),
    stack: Array.from({ length: 32 }, (_, i) => view.getInt16(at + 12 + i * 2, true)),
    callStack: Array.from({ length: 10 }, (_, i) => view.getUint16(at + 76 + i * 2, true)),
    scriptState: view.getUint8(at + 96),
    channels: Array.from({ length: 6 }, (_, i) => readChannelStatus(view, at + 98 + i * 7)),
  };
}

export function writeMicroVariables(view: DataView, value: MicroVariables, at = 0): void {
  view.setUint8(at, value.stackDepth);
  view.setUint8(at + 1, value.callDepth);
  view.setUint16(at + 2, value.errors, true);
  view.setUint16(at + 4, value.programCounter, true);
  for (const [i, item] of value.stack.entries()) view.setInt16(at + 12 + i * 2, item, true);
  for (const [i, item] of value.callStack.entries()) view.setUint16(at + 76 + i * 2, item, true);
  view.setUint8(at + 96, value.scriptState);
  for (const [i, item] of value.channels.entries()) writeChannelStatus(view, item, at + 98 + i * 7);
}
