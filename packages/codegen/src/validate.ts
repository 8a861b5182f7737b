import type { Entry, ModelSpec, ParameterSpec, SerialField, Spec } from "@maestro-servo/spec";
import { fieldSize } from "./emit/layouts.ts";

const WIRE_MAX: Record<SerialField["type"], number> = {
  u7: 0x7f,
  u8: 0xff,
  u14: 0x3fff,
  "u14-list": 0x3fff,
};

/** Throws an error that lists every inconsistency in the spec. */
export function validate(spec: Spec): void {
  const problems = [
    ...duplicates(spec),
    ...unknownModels(spec),
    ...ranges(spec),
    ...parameterOverlaps(spec),
    ...layoutOverlaps(spec),
  ];
  if (problems.length > 0) throw new Error(`The spec is inconsistent:\n- ${problems.join("\n- ")}`);
}

function* usedTwice<T extends { name: string }>(
  what: string,
  entries: readonly T[],
  key: (entry: T) => unknown,
): Generator<string> {
  const seen = new Map<unknown, string>();
  for (const entry of entries) {
    const earlier = seen.get(key(entry));
    if (earlier) yield `${what} ${key(entry)} is used twice: ${earlier} and ${entry.name}`;
    seen.set(key(entry), entry.name);
  }
}

function* duplicates(spec: Spec): Generator<string> {
  for (const [table, entries] of Object.entries<readonly { name: string }[]>({ ...spec })) {
    yield* usedTwice(`in ${table}, the name`, entries, ({ name }) => name);
  }
  yield* usedTwice("product id", spec.models, ({ productId }) => productId);
  yield* usedTwice("serial command code", spec.serialCommands, ({ code }) => code);
  yield* usedTwice("USB request code", spec.usbRequests, ({ code, indexFlag }) =>
    indexFlag ? `${code} with flag ${indexFlag}` : code,
  );
  yield* usedTwice("opcode", spec.opcodes, ({ code }) => code);
  yield* usedTwice("error bit", spec.errors, ({ bit }) => bit);
  yield* usedTwice("performance flag bit", spec.performanceFlags, ({ bit }) => bit);
  for (const { name, values } of spec.enums)
    yield* usedTwice(`${name} code`, values, ({ code }) => code);
}

function* unknownModels(spec: Spec): Generator<string> {
  const entries: Entry[] = [
    ...spec.serialCommands,
    ...spec.usbRequests,
    ...spec.parameters,
    ...spec.opcodes,
  ];
  for (const { name, models } of entries) {
    for (const model of models) {
      if (!spec.models.some(({ id }) => id === model))
        yield `${name} names an unknown model ${model}`;
    }
  }
}

function* ranges(spec: Spec): Generator<string> {
  const constant = (name: string): number =>
    Number(spec.constants.find((entry) => entry.name === name)?.value);
  const reserved = [constant("POLOLU_START"), constant("FOREIGN_START")];
  for (const { name, code, fields } of spec.serialCommands) {
    if (code < constant("COMMAND_BIT") || code > 0xff || reserved.includes(code))
      yield `${name} has code ${code}, which cannot be a command byte`;
    for (const field of fields) {
      if (field.min < 0 || field.min > field.max || field.max > WIRE_MAX[field.type])
        yield `the range of ${name}.${field.name} does not fit ${field.type}`;
    }
  }
  for (const { name, code } of spec.opcodes) {
    if (code >= constant("FIRST_CALL_OPCODE")) yield `opcode ${name} collides with the calls`;
  }
  for (const { name, min, max, size, default: value } of spec.parameters) {
    if (max >= 256 ** size || value < min || value > max)
      yield `the range or default of parameter ${name} does not fit`;
  }
}

function bytesOf(parameter: ParameterSpec, model: ModelSpec): number[] {
  const { address, size, count = 1, stride = 0 } = parameter;
  const copies = count === "channels" ? model.channels : count;
  return Array.from({ length: copies }, (_, copy) => span(address + copy * stride, size)).flat();
}

function span(start: number, length: number): number[] {
  return Array.from({ length }, (_, index) => start + index);
}

function* parameterOverlaps(spec: Spec): Generator<string> {
  for (const model of spec.models) {
    const bytes = spec.parameters
      .filter(({ models }) => models.includes(model.id))
      .flatMap((entry) => bytesOf(entry, model).map((byte) => ({ name: entry.name, byte })));
    yield* usedTwice(`parameters overlap on ${model.id}: address`, bytes, ({ byte }) => byte);
  }
}

function* layoutOverlaps(spec: Spec): Generator<string> {
  for (const layout of spec.layouts) {
    const bytes = layout.fields.flatMap((field) =>
      span(field.offset, fieldSize(spec, field) * (field.count ?? 1)).map((byte) => ({
        name: field.name,
        byte,
      })),
    );
    yield* usedTwice(`fields overlap in ${layout.name}: byte`, bytes, ({ byte }) => byte);
    if (bytes.some(({ byte }) => byte >= layout.size))
      yield `a field runs past the end of ${layout.name}`;
  }
}
