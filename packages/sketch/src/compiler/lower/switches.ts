// `switch`: a chain of `if`s where no case falls through, and otherwise jumps.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import type { Node, Range } from "../tree.ts";
import type { JumpTarget } from "./activation.ts";
import { hoist } from "./bindings.ts";
import { lowerBranches } from "./branches.ts";
import type { Context } from "./context.ts";
import { join } from "./flow.ts";
import { breakable, jumpTarget, leave } from "./jumps.ts";
import { binary } from "./operators.ts";
import { isSame } from "./unions.ts";
import { type Argument, alternatives, numberIn, variableIn } from "./values.ts";
import { snapshot } from "./variables.ts";

/** Lowers a case's test. */
type Matches = (test: t.Expression) => Node;

/** A longer chain would nest too deep. */
const LONGEST_CHAIN = 32;

const JUMPS = ["BreakStatement", "ContinueStatement", "ReturnStatement", "ThrowStatement"];

function endsInJump(body: readonly t.Statement[]): boolean {
  const last = body.at(-1);
  return last?.type === "BlockStatement" ? endsInJump(last.body) : JUMPS.includes(last?.type ?? "");
}

function withoutBreak(body: readonly t.Statement[]): t.Statement[] {
  const [rest, last] = [body.slice(0, -1), body.at(-1)];
  if (last?.type === "BlockStatement") return [...rest, { ...last, body: withoutBreak(last.body) }];
  return last?.type === "BreakStatement" && !last.label ? rest : [...body];
}

/** A literal, a name or an enum's member. */
const isName = (node: t.Node): boolean =>
  node.type === "MemberExpression"
    ? !node.computed && isName(node.object)
    : ["NumericLiteral", "BooleanLiteral", "StringLiteral", "Identifier"].includes(node.type);

/** Whether at most one case runs, and `default` can be what is left after the others. */
function isChain(cases: readonly t.SwitchCase[]): boolean {
  const closed = ({ test, consequent }: t.SwitchCase): boolean => !!test && endsInJump(consequent);
  return cases.length <= LONGEST_CHAIN && cases.slice(0, -1).every(closed);
}

/** Lowers a case's statements. */
type Body = (statements: readonly t.Statement[]) => Node[];

/** As `if` and `else if`, which needs no jumps to the cases. */
function chain(
  cx: Context,
  [first, ...rest]: readonly t.SwitchCase[],
  matches: Matches,
  lower: Body,
): Node {
  if (!first) return b.NOTHING;
  const body = (): Node => b.block(lower(withoutBreak(first.consequent)));
  if (!first.test) return body();
  const test = matches(first.test);
  if (test.kind === "number") return test.value ? body() : chain(cx, rest, matches, lower);
  return b.ifElse(test, ...lowerBranches(cx, body, () => chain(cx, rest, matches, lower), test));
}

/** Each case starts at the end of a block, so that the tests can jump to it, and it can fall through. */
function jumps(
  cx: Context,
  all: readonly t.SwitchCase[],
  matches: Matches,
  lower: Body,
  end: JumpTarget,
): Node[] {
  const cases = all.map((each) => ({ ...each, start: jumpTarget(each.test ? "case" : "default") }));
  const { reachable } = cx.flow;
  // With a constant subject some cases are dead code. They are skipped, as they may not compile for
  // that subject.
  const isRuledOut = (): boolean => reachable && !cx.flow.reachable;
  const choice = cases.flatMap(({ test, start }) => {
    if (!test || isRuledOut()) return [];
    const same = matches(test);
    if (same.kind === "number") return same.value ? leave(cx, start) : [];
    const [jump] = lowerBranches(
      cx,
      () => leave(cx, start),
      () => undefined,
    );
    return b.ifElse(same, jump);
  });
  const fallback = cases.find(({ test }) => !test)?.start;
  let code = [...choice, leave(cx, fallback ?? end)];
  for (const { start, consequent } of cases) {
    cx.flow = join(cx.flow, start.flow);
    code = [b.block(code, start), ...lower(isRuledOut() ? [] : consequent)];
  }
  return code;
}

/** Whether there is a case for every value of the subject, or for every member of the first case's enum. */
function coversAll(cx: Context, subject: Argument, cases: readonly t.SwitchCase[]): boolean {
  const tests = cases.flatMap(({ test }) => (test && isName(test) ? test : []));
  const members = alternatives(subject.value);
  if (members.every(({ kind }) => kind === "constant")) {
    const cased = tests.map((test) => cx.argument(test).value);
    return members.every((member) => cased.some((value) => isSame(value, member)));
  }
  const named = new Set(tests.flatMap((test) => numberIn(cx.argument(test).value) ?? []));
  const areNamed = ([low, high]: Range): boolean =>
    [...named].filter((each) => Number.isInteger(each) && each >= low && each <= high).length >
    high - low;
  if (subject.value.kind !== "computed") return false;
  const { range, likely } = b.boundsOf(subject.value.code);
  const [first] = tests;
  const owner = first?.type === "MemberExpression" ? cx.argument(first.object).value : undefined;
  const fields = owner?.kind === "object" ? [...owner.fields.values()].map(numberIn) : [undefined];
  return areNamed(range) || [...fields, ...(likely ?? [])].every((each) => named.has(each ?? NaN));
}

export function lowerSwitch(cx: Context, node: t.SwitchStatement): Node {
  const { discriminant, cases } = node;
  const target = { labels: [], plain: true, end: jumpTarget("switch_end") };
  const subject = cx.argument(discriminant);
  return breakable(cx, target, () => {
    const declarations = cases.flatMap(({ consequent }) => consequent);
    hoist(cx, declarations);
    const start: Node[] = [];
    // A variable needs no copy, unless a test could change it.
    const isStable = variableIn(subject.value) && cases.every(({ test }) => !test || isName(test));
    const compared = isStable ? subject : { ...subject, value: snapshot(cx, subject.value, start) };
    if (coversAll(cx, compared, cases)) cx.exhaustiveSwitches.push(node);
    const matches: Matches = (test) =>
      cx.truth({ value: binary(cx, "===", compared, cx.argument(test), test), at: test });
    let runsOffCase = false;
    const lower: Body = (statements) => {
      const code = cx.scoped(() => cx.lower.statements(cx, statements));
      // In a chain, reaching the end of any case leaves the switch. With jumps, cases fall through, so
      // only the last counts.
      runsOffCase = cx.flow.reachable || (runsOffCase && isChain(cases));
      return code;
    };
    const unmatched = jumpTarget("switch_end");
    const code = isChain(cases)
      ? chain(cx, cases, matches, lower)
      : b.block(jumps(cx, cases, matches, lower, unmatched), unmatched);
    cx.flow = join(cx.flow, unmatched.flow);
    if (runsOffCase || target.end.flow.reachable) cx.switchesThatReturn.delete(node);
    else cx.switchesThatReturn.add(node);
    return [...start, code];
  });
}
