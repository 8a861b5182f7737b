import type { ModelId, ModelSpec } from "./types.ts";

export const MICRO: readonly ModelId[] = ["micro6"];
export const MINIS: readonly ModelId[] = ["mini12", "mini18", "mini24"];
export const ALL: readonly ModelId[] = [...MICRO, ...MINIS];

export const micro: ModelSpec = {
  id: "micro6",
  name: "Micro Maestro 6",
  family: "micro",
  boardCode: "usc02a",
  productId: 0x0089,
  bootloaderProductId: 0x0088,
  firmwareAddress: 0x1000,
  latestFirmware: 0x0104,
  channels: 6,
  analogChannels: 6,
  minPulseUs: 64,
  maxPulseUs: 3280,
  minPeriodMs: 10,
  maxPeriodMs: 30,
  scriptBytes: 1024,
  stackSize: 32,
  callStackSize: 10,
  subroutineTableBlock: 64,
  pwmChannel: null,
  pullupChannels: [],
};

export const mini = {
  family: "mini",
  firmwareAddress: 0x2000,
  latestFirmware: 0x0103,
  analogChannels: 12,
  minPulseUs: 64,
  maxPulseUs: 4080,
  minPeriodMs: 3,
  maxPeriodMs: 1000,
  scriptBytes: 8192,
  stackSize: 126,
  callStackSize: 126,
  subroutineTableBlock: 512,
} as const;

export const models: readonly ModelSpec[] = [
  micro,
  {
    id: "mini12",
    name: "Mini Maestro 12",
    ...mini,
    boardCode: "usc03a",
    productId: 0x008a,
    bootloaderProductId: 0x008d,
    channels: 12,
    pwmChannel: 8,
    pullupChannels: [],
  },
  {
    id: "mini18",
    name: "Mini Maestro 18",
    ...mini,
    boardCode: "usc03b",
    productId: 0x008b,
    bootloaderProductId: 0x008e,
    channels: 18,
    pwmChannel: 12,
    pullupChannels: [],
  },
  {
    id: "mini24",
    name: "Mini Maestro 24",
    ...mini,
    boardCode: "usc03c",
    productId: 0x008c,
    bootloaderProductId: 0x008f,
    channels: 24,
    pwmChannel: 12,
    pullupChannels: [18, 19, 20],
  },
];

/** One value for each model. */
export function perModel(value: (model: ModelSpec) => number): Record<ModelId, number> {
  const entries = models.map((model) => [model.id, value(model)]);
  return Object.fromEntries(entries) as Record<ModelId, number>;
}
