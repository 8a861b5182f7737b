// Tagged unions. The board has only numbers, so a value that it chooses among strings, rows, functions or
// large constants is a tag: the index of one member in a list that is known at compile time. An operation
// on a union is applied to each member, and the tag selects among the results. A member that the board
// computes, as in `number | null`, is a variable beside the tag: its payload. See also shapes.ts.

import * as b from "../build.ts";
import { refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import { contains } from "../walk.ts";
import { runCase } from "./cases.ts";
import type { Context } from "./context.ts";
import { join, UNREACHABLE } from "./flow.ts";
import { leavesOf, payloadsOf } from "./leaves.ts";
import { meet, trackBranch } from "./likely.ts";
import { shapeOf, withPayloads } from "./shapes.ts";
import {
  type Argument,
  canCompute,
  codeOf,
  commonType,
  computed,
  effect,
  effectOf,
  isKnown,
  isNullish,
  prepared,
  type Union,
  unprepared,
  type Value,
} from "./values.ts";
import { markFixed, reachedVariables, snapshot } from "./variables.ts";

export function isSame(x: Value, y: Value): boolean {
  if (x.kind === "constant" && y.kind === "constant") return Object.is(x.value, y.value);
  if (x.kind === "channel" && y.kind === "channel")
    return x.role === y.role && x.channel === y.channel;
  return x === y;
}

/** Code that evaluates `value` and gives its tag in `members`. `tagOf` finds the member that stands for a value. */
export function encode(
  cx: Context,
  value: Value,
  members: readonly Value[],
  tagOf: (value: Value) => number,
): Node {
  const inner = (part: Value): Node => encode(cx, part, members, tagOf);
  if (value.kind === "prepared") return b.blockValue(value.setup, inner(value.value));
  if (value.kind === "union") return runCase(cx, value.tag, value.members.map(inner), "tags");
  const tag = tagOf(value);
  const payloads = payloadsOf(members[tag] as Value);
  const codes = canCompute(value) ? [codeOf(value)] : payloads.length > 0 ? leavesOf(value) : [];
  const stores = payloads.map((payload, index) => b.set(payload, codes[index] as Node));
  return b.blockValue(stores, b.number(tag));
}

/** The values of several branches, made into numbers so that the branches can join. */
export interface Merged {
  /** For each branch, code that evaluates its value and gives a number. */
  codes: Node[];
  /** The value of the whole, given code that runs one of `codes`. */
  decode(code: Node): Value;
}

/** Each choice in a template multiplies its values, and merging takes time by their square. */
const MOST_MERGED = 1000;

export function merge(cx: Context, branches: readonly Argument[]): Merged {
  const values = branches.map(({ value }) => value);
  const type = commonType(values);
  if (type) return { codes: values.map(codeOf), decode: (code) => computed(code, type) };
  const members: Value[] = [];
  const setup: Node[] = [];
  const shapes: (string | undefined)[] = [];
  const tagOf = (value: Value, at: Argument["at"]): number => {
    if (value.kind === "void" || value.kind === "invalid") cx.wrongType({ value, at }, "a value");
    // The variables of a branch end with it, so a computed value is copied to payloads.
    const shape = leavesOf(value).length > 0 ? shapeOf(cx, value) : undefined;
    const found = shape ? shapes.indexOf(shape) : members.findIndex((each) => isSame(each, value));
    if (found >= 0) return found;
    if (members.length === MOST_MERGED) {
      const message = `This can have more different values than the limit of ${MOST_MERGED}. Choose fewer things at once.`;
      refuse("too-complex", at, message);
    }
    const member = shape ? withPayloads(cx, value, setup) : value;
    for (const payload of payloadsOf(member)) markFixed(cx, payload);
    shapes.push(shape);
    return members.push(member) - 1;
  };
  const codes = branches.map(({ value, at }) =>
    encode(cx, value, members, (each) => tagOf(each, at)),
  );
  const decode = (tag: Node): Value => {
    requireLasting(cx, members, tag, branches[0]?.at ?? {});
    return prepared(setup, select(cx, tag, members));
  };
  return { codes, decode };
}

/** Refuses members that use a variable which goes out of scope at the end of `code`. */
function requireLasting(cx: Context, members: readonly Value[], code: Node, at: Span): void {
  const used = reachedVariables(cx, members);
  if (!contains(code, (node) => node.kind === "let" && used.has(node.variable))) return;
  const message =
    'These are made here, and hold something that changes or a function, so the board cannot choose between them. Make one, and choose each value in it, as in "{ us: open ? a : b }".';
  refuse("not-constant", at, message);
}

/** One of `members`, which are a union's or need no code. It is a union only if it cannot be a number. */
function select(cx: Context, tag: Node, members: readonly Value[], name?: string): Value {
  const [first] = members as [Value];
  if (tag.kind === "number") return members[tag.value] as Value;
  if (members.every((member) => isSame(member, first))) return prepared([b.discard(tag)], first);
  const type = commonType(members);
  if (type) return computed(runCase(cx, tag, members.map(codeOf), name), type);
  return { kind: "union", tag: { ...tag, range: [0, members.length - 1] }, members };
}

/** The value of `branches[index]`. Only that branch's code runs. */
export function chooseByIndex(
  cx: Context,
  index: Node,
  branches: readonly Argument[],
  name?: string,
): Value {
  const values = branches.map(({ value }) => value);
  if (values.every(isKnown)) return select(cx, index, values, name);
  if (values.some(({ kind }) => kind === "void")) {
    const cases = values.map(effectOf);
    return effect(runCase(cx, index, cases));
  }
  const { codes, decode } = merge(cx, branches);
  return decode(runCase(cx, index, codes, name));
}

/** Applies `lower` to each member, as to the branches of an `if`, and selects among the results. */
export function dispatch(
  cx: Context,
  { tag, members }: Pick<Union, "tag" | "members">,
  at: Argument["at"],
  lower: (member: Value) => Value,
): Value {
  cx.spend(members.length, at);
  const before = cx.flow;
  let after = UNREACHABLE;
  const results = members.map((member) => {
    cx.flow = before;
    const result = trackBranch(cx, () => lower(member));
    after = join(after, cx.flow);
    return result;
  });
  cx.flow = after;
  meet(cx, ...results.map(([, outcome]) => outcome));
  const branches = results.map(([value]) => ({ value, at }));
  return chooseByIndex(cx, tag, branches, at.type === "Identifier" ? at.name : undefined);
}

/** A union without some members, for code that runs only if the tag names one of the others. */
export function narrow(cx: Context, union: Union, keeps: (member: Value) => boolean): Value {
  const standIn = union.members.find(keeps);
  const members = union.members.map((member) => (keeps(member) ? member : (standIn ?? member)));
  return select(cx, union.tag, members);
}

/**
 * Takes null and undefined out of a union that is used as a number, an object or a function. Good
 * TypeScript has tested for them by then. If it has not, the script stops.
 */
export function withoutNullish(cx: Context, argument: Argument): Argument {
  const [setup, value] = unprepared(argument.value);
  if (value.kind !== "union" || !value.members.some(isNullish)) return argument;
  const flags = value.members.map((member) => b.number(Number(isNullish(member))));
  const tag = b.withTemp(value.tag, (held) =>
    b.blockValue([b.ifElse(runCase(cx, held, flags), b.fault())], held),
  );
  const present = narrow(cx, { ...value, tag }, (member) => !isNullish(member));
  return { ...argument, value: prepared(setup, present) };
}

const isPlain = ({ value }: Argument): boolean =>
  value.kind !== "union" && value.kind !== "prepared";

/** Calls `lower` with what `argument` may be: once for each member of a union, and after any setup. */
export function forEachCase(
  cx: Context,
  argument: Argument,
  lower: (it: Argument) => Value,
): Value {
  const { value, at } = argument;
  const inner = (part: Value): Value => forEachCase(cx, { value: part, at }, lower);
  if (value.kind === "prepared") return prepared(value.setup, inner(value.value));
  return value.kind === "union" ? dispatch(cx, value, at, inner) : lower(argument);
}

/** As `forEachCase`, for several arguments that are evaluated in order. */
export function forAllCases(
  cx: Context,
  args: readonly Argument[],
  lower: (args: Argument[]) => Value,
): Value {
  if (args.every(isPlain)) return lower([...args]);
  const setup: Node[] = [];
  const isAlone = args.filter(({ value }) => !isKnown(value)).length === 1;
  const held = args.map(({ value, at }) => ({
    value: isAlone ? value : snapshot(cx, value, setup),
    at,
  }));
  const from = (done: Argument[]): Value => {
    const next = held[done.length];
    return next ? forEachCase(cx, next, (each) => from([...done, each])) : lower(done);
  };
  return prepared(setup, from([]));
}

/** As `forAllCases`, for an operation that cannot take null or undefined. */
export function withOperands(
  cx: Context,
  args: readonly Argument[],
  lower: (args: Argument[]) => Value,
): Value {
  const present = args.map((argument) => withoutNullish(cx, argument));
  return forAllCases(cx, present, lower);
}

export function withOperand(
  cx: Context,
  argument: Argument,
  lower: (it: Argument) => Value,
): Value {
  return withOperands(cx, [argument], ([only]) => lower(only as Argument));
}

/** A number with a range of at most this many values can be treated as a union of them. */
const MOST_ENUMERATED = 64;

/** A computed number or boolean as a union of constants, if it has few. Any other value stays as it is. */
export function enumerated(value: Value): Value {
  if (value.kind !== "computed" || (value.type !== "number" && value.type !== "boolean"))
    return value;
  const [low, high] = b.rangeOf(value.code);
  if (high - low >= MOST_ENUMERATED) return value;
  const members = Array.from({ length: high - low + 1 }, (_, index): Value => {
    const each = low + index;
    return { kind: "constant", value: value.type === "boolean" ? each !== 0 : each };
  });
  return { kind: "union", tag: b.minus(value.code, low), members };
}
