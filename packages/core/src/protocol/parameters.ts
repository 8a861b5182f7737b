import { MODELS, type Model } from "../generated/models.ts";
import { PARAMETERS, type ParameterName } from "../generated/parameters.ts";

/** One copy of a stored parameter: a channel's own, or the only one. */
export interface ParameterSlot {
  name: ParameterName;
  index: number;
  address: number;
  size: 1 | 2;
}

export function parameterSlot(name: ParameterName, index = 0): ParameterSlot {
  const { address, stride, size } = PARAMETERS[name];
  return { name, index, address: address + index * stride, size };
}

/** Every parameter that a model stores. */
export function parameterSlots(model: Model): ParameterSlot[] {
  return (Object.keys(PARAMETERS) as ParameterName[]).flatMap((name) => {
    const { count, models } = PARAMETERS[name];
    const length = count === "channels" ? MODELS[model].channels : count;
    return models.includes(model)
      ? Array.from({ length }, (_, index) => parameterSlot(name, index))
      : [];
  });
}

/** The value of a parameter in an image of the EEPROM. */
export function readParameter(eeprom: Uint8Array, { address, size }: ParameterSlot): number {
  return (eeprom[address] ?? 0) | (size === 2 ? (eeprom[address + 1] ?? 0) << 8 : 0);
}

export function writeParameter(
  eeprom: Uint8Array,
  { address, size }: Pick<ParameterSlot, "address" | "size">,
  value: number,
): void {
  eeprom[address] = value;
  if (size === 2) eeprom[address + 1] = value >> 8;
}
