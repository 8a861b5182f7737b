import type { LayoutField, Spec } from "@maestro-servo/spec";
import { addConstant, type Emitter, upperSnake } from "../text.ts";

const SCALARS: Record<string, { size: number; accessor: string; endian: string }> = {
  u8: { size: 1, accessor: "Uint8", endian: "" },
  u16: { size: 2, accessor: "Uint16", endian: ", true" },
  s16: { size: 2, accessor: "Int16", endian: ", true" },
};

/** The size in bytes of one element of a field. */
export function fieldSize(spec: Spec, { name, type }: LayoutField): number {
  const size = (SCALARS[type] ?? spec.layouts.find((layout) => layout.name === type))?.size;
  if (size === undefined) throw new Error(`Layout field ${name} has an unknown type ${type}`);
  return size;
}

function address(spec: Spec, field: LayoutField): string {
  const start = field.offset ? `at + ${field.offset}` : "at";
  return field.count ? `${start} + i * ${fieldSize(spec, field)}` : start;
}

function read(spec: Spec, field: LayoutField): string {
  const scalar = SCALARS[field.type];
  const at = address(spec, field);
  const one = scalar
    ? `view.get${scalar.accessor}(${at}${scalar.endian})`
    : `read${field.type}(view, ${at})`;
  return field.count ? `Array.from({ length: ${field.count} }, (_, i) => ${one})` : one;
}

function write(spec: Spec, field: LayoutField): string {
  const scalar = SCALARS[field.type];
  const at = address(spec, field);
  const item = field.count ? "item" : `value.${field.name}`;
  const one = scalar
    ? `view.set${scalar.accessor}(${at}, ${item}${scalar.endian});`
    : `write${field.type}(view, ${item}, ${at});`;
  return field.count ? `for (const [i, item] of value.${field.name}.entries()) ${one}` : one;
}

export const emitLayouts: Emitter = (file, spec) => {
  const view = { name: "view", type: "DataView" };
  const at = { name: "at", initializer: "0" };
  for (const { name, doc, size, fields } of spec.layouts) {
    const properties = fields.map((field) => ({
      name: field.name,
      type: (SCALARS[field.type] ? "number" : field.type) + (field.count ? "[]" : ""),
      docs: [field.doc],
    }));
    file.addInterface({ isExported: true, name, docs: [doc], properties });
    addConstant(file, `${upperSnake(name)}_BYTES`, `The size of a ${name}.`, `${size}`);
    file.addFunction({
      isExported: true,
      name: `read${name}`,
      parameters: [view, at],
      returnType: name,
      statements: `return {\n${fields.map((field) => `${field.name}: ${read(spec, field)}`).join(",")} };`,
    });
    file.addFunction({
      isExported: true,
      name: `write${name}`,
      parameters: [view, { name: "value", type: name }, at],
      returnType: "void",
      statements: fields.map((field) => write(spec, field)),
    });
  }
};
