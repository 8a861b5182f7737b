// The leaves of a value are the numbers in it that the board computes: the inputs of a fraction, the
// numbers in a text, or the computed items and properties of an array or an object.

import * as b from "../build.ts";
import { mapNodes } from "../fractions/fraction.ts";
import type { Bounds, Node, NodeOf, Type, Variable } from "../tree.ts";
import { canCompute, codeOf, computed, isRecord, partsOf, typeOf, type Value } from "./values.ts";

/** Gives the code that replaces a leaf. Without `bounds`, the new leaf must take any value of its type. */
type MapLeaf = (code: Node, type: Type, bounds?: Bounds) => Node;

/** Whether a value has no variable and no code in it. */
export function isConstantData(value: Value): boolean {
  if (!isRecord(value)) return value.kind === "constant" || value.kind === "channel";
  return !("prototype" in value) && partsOf(value).every(([, part]) => isConstantData(part));
}

/** What a fraction's input reads. Inputs that read the same variable are one leaf. */
export const sourceOf = (node: Node): unknown => (node.kind === "get" ? node.variable : node);

/**
 * Whether a constant in an array or object counts as a leaf. Numbers do, beside computed ones, so that
 * `{ step: 1, level }` and `{ step: 2, level }` have one shape.
 */
export const isLeafIn = (record: Value, part: Value): boolean =>
  typeOf(part) === "number" && canCompute(part) && !isConstantData(record);

/** A copy of a value with other leaves. What has a path is not copied, but goes through `mapNamed`. */
export function mapLeaves(value: Value, map: MapLeaf, mapNamed = (named: Value) => named): Value {
  const each = (part: Value): Value =>
    mapLeaves(
      isRecord(value) && isLeafIn(value, part) ? computed(codeOf(part)) : part,
      map,
      mapNamed,
    );
  if ("path" in value && value.path) return mapNamed(value);
  switch (value.kind) {
    case "computed":
      return computed(map(value.code, value.type), value.type);
    case "fraction": {
      const mapped = new Map<unknown, Node>();
      return mapNodes(value, (node) => {
        const bounds = { range: b.rangeOf(node), likely: node.likely };
        if (!mapped.has(sourceOf(node))) mapped.set(sourceOf(node), map(node, "number", bounds));
        return mapped.get(sourceOf(node)) as Node;
      });
    }
    case "text":
      return {
        ...value,
        parts: value.parts.map((part) => (typeof part === "string" ? part : map(part, "number"))),
      };
    case "union": {
      const tag = map(value.tag, "number", { range: [0, value.members.length - 1] });
      return { ...value, tag, members: value.members.map(each) };
    }
    case "array":
      return { ...value, isCopy: true, items: value.items.map(each) };
    case "object": {
      const fields = new Map(partsOf(value).map(([name, field]) => [name, each(field)]));
      return { ...value, isCopy: true, fields };
    }
    default:
      return value;
  }
}

export function leavesOf(value: Value): Node[] {
  const leaves: Node[] = [];
  mapLeaves(value, (code) => {
    leaves.push(code);
    return code;
  });
  return leaves;
}

/** The variables beside a union's tag that hold a member. A member that is not a copy has none. */
export function payloadsOf(member: Value): Variable[] {
  const isCopy = isRecord(member) ? member.isCopy : /computed|fraction|text/.test(member.kind);
  return isCopy ? leavesOf(member).map((leaf) => (leaf as NodeOf<"get">).variable) : [];
}
