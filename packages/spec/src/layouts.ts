import { ALL, MICRO, MINIS, micro } from "./models.ts";
import type { LayoutField, LayoutSpec } from "./types.ts";

const header: readonly LayoutField[] = [
  { name: "stackDepth", offset: 0, type: "u8", doc: "The number of values on the stack." },
  { name: "callDepth", offset: 1, type: "u8", doc: "The number of calls in progress." },
  { name: "errors", offset: 2, type: "u16", doc: "The error register." },
  { name: "programCounter", offset: 4, type: "u16", doc: "The address of the next instruction." },
];

const scriptState = { name: "scriptState", type: "u8", doc: "A script state's code." };

export const channelStatus: LayoutSpec = {
  name: "ChannelStatus",
  size: 7,
  models: ALL,
  doc: "The live state of one channel.",
  fields: [
    { name: "position", offset: 0, type: "u16", doc: "Quarter-µs, or 0 to 1023 for an input." },
    { name: "target", offset: 2, type: "u16", doc: "Quarter-µs; 0 is off." },
    { name: "speed", offset: 4, type: "u16", doc: "The speed limit; 0 is unlimited." },
    { name: "acceleration", offset: 6, type: "u8", doc: "The acceleration limit; 0 is unlimited." },
  ],
};

export const miniVariables: LayoutSpec = {
  name: "MiniVariables",
  size: 8,
  models: MINIS,
  doc: "A Mini's answer to getVariables.",
  fields: [
    ...header,
    { ...scriptState, offset: 6 },
    { name: "performanceFlags", offset: 7, type: "u8", doc: "Missed deadlines." },
  ],
};

export const microVariables: LayoutSpec = {
  name: "MicroVariables",
  size: 140,
  models: MICRO,
  doc: "A Micro's answer to getVariables.",
  fields: [
    ...header,
    { name: "stack", offset: 12, type: "s16", count: micro.stackSize, doc: "Bottom first." },
    {
      name: "callStack",
      offset: 76,
      type: "u16",
      count: micro.callStackSize,
      doc: "Return addresses, outermost first.",
    },
    { ...scriptState, offset: 96 },
    {
      name: "channels",
      offset: 98,
      type: channelStatus.name,
      count: micro.channels,
      doc: "Every channel.",
    },
  ],
};

export const layouts: readonly LayoutSpec[] = [channelStatus, miniVariables, microVariables];
