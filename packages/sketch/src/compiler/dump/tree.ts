// The tree of tree.ts as indented text.

import { ANY, isEmpty, within } from "../build.ts";
import type { Code, LinkRequest, Node, NodeOf, Routine, Sketch, Variable } from "../tree.ts";
import { rootsOf, walkCalls } from "../walk.ts";
import { Names } from "../words.ts";

const indent = (lines: readonly string[]): string => lines.join("\n").replace(/^/gm, "  ");

const codeText = (code: Code): string =>
  code.map((word) => (typeof word === "object" ? word.name : word)).join(" ");

function requestText(request: LinkRequest): string {
  if (request.kind === "call-template") return request.template.name;
  return request.kind === "set-limit" ? `set-${request.limit}` : request.kind;
}

class TreePrinter {
  readonly #names = new Names();
  readonly #variables = new Map<Variable, string>();

  /** Variables that have the same name are told apart by a number. */
  #name(variable: Variable): string {
    const name = this.#variables.get(variable) ?? this.#names.take(variable.name);
    this.#variables.set(variable, name);
    return name;
  }

  declaration(variable: Variable): string {
    const { range } = variable;
    return this.#name(variable) + (within(ANY, range) ? "" : `: ${range.join("..")}`);
  }

  braces(nodes: readonly Node[]): string {
    const lines = nodes.filter((node) => !isEmpty(node)).map((node) => this.#node(node));
    return lines.length > 0 ? `{\n${indent(lines)}\n}` : "{}";
  }

  routine(
    kind: string,
    { name, parameters, body }: Pick<Routine, "name" | "parameters" | "body">,
  ): string {
    const list = parameters.map((parameter) => this.declaration(parameter)).join(", ");
    return `${kind} ${name}(${list}) ${this.braces([body])}`;
  }

  #arguments(nodes: readonly Node[]): string {
    return `(${nodes.map((node) => this.#node(node)).join(", ")})`;
  }

  #block({ body, label, idle }: NodeOf<"block">): string {
    const [only] = body;
    if (only && body.length === 1 && only.kind !== "let" && !label && !idle)
      return this.#node(only);
    return `${label ? `${label.name}: ` : ""}${idle ? `watch ${this.#name(idle)} ` : ""}${this.braces(body)}`;
  }

  #node(node: Node): string {
    switch (node.kind) {
      case "number":
        return String(node.value);
      case "get":
        return this.#name(node.variable);
      case "let":
        return `let ${this.declaration(node.variable)} = ${this.#node(node.value)}`;
      case "set":
        return `${this.#name(node.variable)} = ${this.#node(node.value)}`;
      case "op":
        return `[${codeText(node.code)}]${this.#arguments(node.args)}`;
      case "if":
        return `if ${this.#node(node.test)} ${this.braces([node.yes])} else ${this.braces([node.no])}`;
      case "block":
        return this.#block(node);
      case "exit":
        return `exit ${node.label.name}${node.value ? ` with ${this.#node(node.value)}` : ""}`;
      case "loop":
        return `loop ${this.braces(node.body)}`;
      case "while":
        return `while ${this.#node(node.test)}`;
      case "call":
        return node.routine.name + this.#arguments(node.args);
      case "pause":
        return node.deadline ? `pause until ${this.#node(node.deadline)}` : "pause";
      case "fork":
        return `${node.race ? "race" : "all"}\n${indent(node.tasks.map((task) => this.routine("task", task)))}`;
      case "placeholder":
        return `<${requestText(node.request)}>${this.#arguments(node.args)}`;
    }
  }
}

export function treeText(sketch: Sketch): string {
  const printer = new TreePrinter();
  const routines = new Set<Routine>();
  walkCalls(rootsOf(sketch), (node) => {
    if (node.kind === "call") routines.add(node.routine);
  });
  return [
    ...Array.from(sketch.globals.keys(), (variable) => `global ${printer.declaration(variable)}`),
    `main ${printer.braces(sketch.main)}`,
    ...sketch.entries.map((entry) =>
      printer.routine("export", { ...entry, parameters: entry.parameter ? [entry.parameter] : [] }),
    ),
    ...Array.from(routines, (routine) =>
      printer.routine(routine.pauses ? "coroutine" : "function", routine),
    ),
  ].join("\n");
}
