// Instantiates each template once, for all the calls that a sketch makes of it. An argument that is the
// same constant in every call is built into the body. The others become parameters with the range of
// what is passed, so that guards which no call needs are folded away.

import * as b from "../build.ts";
import type { Target } from "../target.ts";
import type { Node, NodeOf, Routine, TemplateCall, Variable } from "../tree.ts";

interface Instance {
  routine: Routine;
  /** For each argument, whether it is passed on the stack rather than built in. */
  isPassed: boolean[];
}

type Arguments = readonly Node[];

const keyOf = ({ template, names }: TemplateCall): string => `${template.name} ${names}`;

function instantiate(
  { template, names }: TemplateCall,
  calls: readonly Arguments[],
  target: Target,
): Instance {
  const parameters: Variable[] = [];
  const values = names.map((name, index): Node => {
    const given = calls.map((args) => args[index] as Node);
    const { range } = given.map(b.boundsOf).reduce(b.joinBounds);
    const isConstant = range[0] === range[1] && given.every(({ kind }) => kind === "number");
    if (isConstant && name !== template.alwaysPassed) return b.number(range[0]);
    const parameter = b.local(name, range);
    parameters.push(parameter);
    return b.get(parameter);
  });
  const args = Object.fromEntries(names.map((name, index) => [name, values[index] as Node]));
  const body = template.body(args, target.timing);
  return {
    routine: { name: template.name, parameters, body, pauses: false, ends: true },
    isPassed: values.map(({ kind }) => kind === "get"),
  };
}

export class Templates {
  readonly #instances = new Map<string, Instance>();

  constructor(placeholders: readonly NodeOf<"placeholder">[], target: Target) {
    const uses = new Map<string, { request: TemplateCall; calls: Arguments[] }>();
    for (const { request, args } of placeholders) {
      if (request.kind !== "call-template") continue;
      const use = uses.get(keyOf(request)) ?? { request, calls: [] };
      use.calls.push(args);
      uses.set(keyOf(request), use);
    }
    for (const [key, { request, calls }] of uses)
      this.#instances.set(key, instantiate(request, calls, target));
  }

  call(request: TemplateCall, args: Arguments): Node {
    const { routine, isPassed } = this.#instances.get(keyOf(request)) as Instance;
    return { kind: "call", routine, args: args.filter((_, index) => isPassed[index]) };
  }
}
