import type { Entry, Field, FlagSpec, Spec } from "@maestro-servo/spec";
import { hex } from "../text.ts";

type Cell = string | number;

function table(head: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const line = (cells: readonly Cell[]): string =>
    `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

const code = (text: string): string => `\`${text}\``;
const range = ({ name, min, max }: Field): string => `${code(name)} ${min}…${max}`;

function modelsOf(spec: Spec, { models }: Entry): string {
  return models.length === spec.models.length ? "all" : models.join(", ");
}

function modelsPage({ models }: Spec): string[] {
  const row = (title: string, cell: (model: Spec["models"][number]) => Cell): Cell[] => [
    title,
    ...models.map(cell),
  ];
  return [
    "# Models",
    table(
      ["", ...models.map(({ id }) => code(id))],
      [
        row("Name", (model) => model.name),
        row("Board code", (model) => model.boardCode),
        row("USB product id", (model) => hex(model.productId, 4)),
        row("Bootloader product id", (model) => hex(model.bootloaderProductId, 4)),
        row("Channels", (model) => model.channels),
        row("Analog channels", (model) => model.analogChannels),
        row("Pulse width, µs", (model) => `${model.minPulseUs}…${model.maxPulseUs}`),
        row("Period, ms", (model) => `${model.minPeriodMs}…${model.maxPeriodMs}`),
        row("Script memory, bytes", (model) => model.scriptBytes),
        row("Stack", (model) => model.stackSize),
        row("Call stack", (model) => model.callStackSize),
        row("PWM channel", (model) => model.pwmChannel ?? "none"),
        row("Pull-ups", (model) => model.pullupChannels.join(", ") || "none"),
      ],
    ),
  ];
}

function serialPage(spec: Spec): string[] {
  return [
    "# Serial commands",
    "Each is a method of every client. The Pololu protocol sends 0xAA, the device number, and the code without its top bit.",
    table(
      ["Method", "Code", "Arguments", "Reply", "Models", "Meaning"],
      spec.serialCommands.map((command) => [
        code(command.name),
        hex(command.code),
        command.fields.map(range).join(", "),
        command.reply?.doc ?? "",
        modelsOf(spec, command),
        command.doc,
      ]),
    ),
  ];
}

function usbPage(spec: Spec): string[] {
  return [
    "# Native USB",
    "## Requests",
    "Each is a vendor control transfer to the device.",
    table(
      ["Request", "Code", "Direction", "Arguments", "Models", "Meaning"],
      spec.usbRequests.map((request) => [
        code(request.name),
        hex(request.code) + (request.indexFlag ? `, index + ${hex(request.indexFlag)}` : ""),
        request.read === undefined ? "out" : "in",
        request.fields
          .map(
            (field) => `${range(field)} in ${field.in}${field.shift ? ` << ${field.shift}` : ""}`,
          )
          .join(", "),
        modelsOf(spec, request),
        request.doc,
      ]),
    ),
    ...spec.layouts.flatMap(({ name, doc, size, fields }) => [
      `## ${name}`,
      `${doc} ${size} bytes, little-endian.`,
      table(
        ["Offset", "Field", "Type", "Meaning"],
        fields.map((field) => [
          field.offset,
          code(field.name),
          field.type + (field.count ? ` × ${field.count}` : ""),
          field.doc,
        ]),
      ),
    ]),
  ];
}

function parametersPage(spec: Spec): string[] {
  return [
    "# Stored parameters",
    table(
      ["Parameter", "Address", "Bytes", "Range", "Default", "Models", "Meaning"],
      spec.parameters.map((entry) => [
        code(entry.name),
        entry.stride ? `${entry.address} + ${entry.stride}n` : entry.address,
        entry.size,
        `${entry.min}…${entry.max}`,
        entry.default,
        modelsOf(spec, entry),
        entry.doc,
      ]),
    ),
    ...spec.enums.flatMap(({ name, doc, values }) => [
      `## ${name}`,
      doc,
      table(
        ["Name", "Code", "In a file", "Meaning"],
        values.map((value) => [code(value.name), value.code, value.fileName ?? "", value.doc]),
      ),
    ]),
  ];
}

function scriptPage(spec: Spec): string[] {
  return [
    "# Script words",
    "## Keywords",
    table(
      ["Word", "Meaning"],
      spec.keywords.map(({ name, doc }) => [code(name), doc]),
    ),
    "## Instructions",
    "The top of the stack is on the right. An instruction with an operand cannot be written as a word.",
    table(
      ["Code", "Word", "Operand", "Stack", "Models", "Meaning"],
      spec.opcodes.map((opcode) => [
        opcode.code,
        code(opcode.name),
        opcode.operand ?? "",
        [...opcode.pops, "→", ...opcode.pushes].join(" "),
        modelsOf(spec, opcode),
        opcode.doc,
      ]),
    ),
  ];
}

function errorsPage({ errors, performanceFlags }: Spec): string[] {
  const flags = (entries: readonly FlagSpec[]): string =>
    table(
      ["Mask", "Name", "Meaning", "Cure"],
      entries.map(({ bit, name, doc, cure }) => [hex(1 << bit, 4), code(name), doc, cure]),
    );
  return [
    "# Error and performance flags",
    "## Errors",
    "Every error lights the red LED and sends the channels home. A bit stays set until it is cleared.",
    flags(errors),
    "## Performance flags",
    "Only a Mini has them. Reading them over USB clears them.",
    flags(performanceFlags),
  ];
}

/** The reference pages, by file name, each as a list of paragraphs. */
export const pages: Record<string, (spec: Spec) => string[]> = {
  "models.md": modelsPage,
  "serial-commands.md": serialPage,
  "usb.md": usbPage,
  "parameters.md": parametersPage,
  "script-words.md": scriptPage,
  "errors.md": errorsPage,
};
