// A call expression: finds what is called, evaluates the arguments, and hands them on.

import type * as t from "@babel/types";
import * as b from "../build.ts";
import { bare } from "../check/scopes.ts";
import { ownerOf } from "../desugar/syntax.ts";
import { callLibrary, callMethod, METHODS } from "../library/library.ts";
import { callMath } from "../library/math.ts";
import { refuse } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Use } from "./activation.ts";
import { callArrayMethod } from "./array-methods.ts";
import { callBuiltin, callStringMethod } from "./builtins.ts";
import { callBack } from "./callbacks.ts";
import { callCollectionMethod } from "./collections.ts";
import type { Context } from "./context.ts";
import { asArray, hasOneLength } from "./iterables.ts";
import { lowerList } from "./literals.ts";
import { keyOf, plainMember } from "./members.ts";
import { withThis } from "./objects.ts";
import { lowerPromiseAll } from "./promises.ts";
import { visitsOf } from "./selections.ts";
import { forAllCases, forEachCase, withOperand, withOperands } from "./unions.ts";
import {
  type Argument,
  alternatives,
  effect,
  effectOf,
  isNullish,
  prepared,
  stringIn,
  typeOf,
  UNDEFINED,
  type Value,
} from "./values.ts";
import { snapshot } from "./variables.ts";

interface Site {
  node: t.CallExpression;
  use: Use;
  awaited: boolean;
}

/**
 * Runs `lower`, giving it a function that lowers a list of arguments. The statements that those
 * arguments need run before the result.
 */
function withList(
  lower: (list: (cx: Context, nodes: readonly t.Node[]) => Argument[], setup: Node[]) => Value,
): Value {
  const setup: Node[] = [];
  const value = lower((cx, nodes) => lowerList(cx, nodes, setup), setup);
  return prepared(setup, value);
}

function callValue(cx: Context, callee: Argument, site: Site): Value {
  const { value } = callee;
  const { node, use, awaited } = site;
  return withList((list) => {
    if (value.kind === "function")
      return cx.lower.invoke(cx, value, list(cx, node.arguments), node, use, awaited);
    if (value.kind !== "builtin") return cx.wrongType(callee, "a function");
    const { name } = value;
    if (name === "Promise.all") return lowerPromiseAll(cx, node, use, awaited);
    if (name.startsWith("Math.")) return callMath(cx, name, node, list);
    if (!/^[A-Z]/.test(name)) return callLibrary(cx, name, { ...site, list });
    // These need an object or an array. `String` and the others also take null and undefined.
    const withArguments = /^Object\.(?!freeze)|Array/.test(name) ? withOperands : forAllCases;
    return withArguments(cx, list(cx, node.arguments), (args) => callBuiltin(cx, name, node, args));
  });
}

/** Calls `callee`, or each function that it may be. With `?.`, a missing one gives undefined. */
function callEach(cx: Context, callee: Argument, site: Site, object?: Value): Value {
  const call = ({ value, at }: Argument): Value => {
    if (site.node.optional && isNullish(value)) return UNDEFINED;
    const bound = object && value.kind === "function" ? withThis(cx, value, object) : value;
    return callValue(cx, { value: bound, at }, site);
  };
  return (site.node.optional ? forEachCase : withOperand)(cx, callee, call);
}

function callOnArray(cx: Context, owner: Argument, key: Argument, { node, use }: Site): Value {
  return withList((list, setup) => {
    const array = asArray(cx, owner, setup);
    const args = list(cx, node.arguments).map(({ value, at }) => ({
      value: snapshot(cx, value, setup),
      at,
    }));
    return callArrayMethod(key, { cx, array, owner: owner.at, args, at: node, use });
  });
}

function callOn(cx: Context, owner: Argument, key: Argument, site: Site): Value {
  const { node } = site;
  const { value } = owner;
  const name = stringIn(key.value);
  if (name && value.kind === "array") return callOnArray(cx, owner, key, site);
  if (name && (value.kind === "map" || value.kind === "set"))
    return withList((list) => {
      const args = list(cx, node.arguments);
      return callCollectionMethod(cx, value, owner, key, args, node);
    });
  // Desugaring took `filter(…).length` for an array's, but this object has a `filter` of its own.
  if (name === "#count" && value.kind === "object")
    refuse(
      "unsupported",
      key.at,
      'Put this call\'s result in a "const", and take the length of that.',
    );
  if (name === "forEach" && value.kind === "selection" && node.arguments[0]) {
    const callback = cx.argument(node.arguments[0]);
    const visits = visitsOf(cx, value, owner.at, (args) =>
      effectOf(callBack(cx, callback, args, "effect")),
    );
    return effect(b.block(visits.map((lower) => lower())));
  }
  if (name === "bind" && value.kind === "function" && node.arguments.length === 1)
    return withOperand(cx, cx.argument(node.arguments[0] as t.Node), (object) =>
      object.value.kind === "object"
        ? { ...withThis(cx, value, object.value), path: undefined }
        : cx.wrongType(object, "an object"),
    );
  if (name && stringIn(owner.value) !== undefined)
    return withList((list) =>
      withOperands(cx, list(cx, node.arguments), (args) =>
        callStringMethod(cx, owner, key, args, node),
      ),
    );
  if (name && METHODS.get(typeOf(owner.value) ?? "")?.includes(name))
    return withList((list, setup) => {
      // The statements of a spread argument must not run before the channel is evaluated.
      const spreads = node.arguments.some(({ type }) => type === "SpreadElement");
      const channel = spreads ? snapshot(cx, value, setup) : value;
      return callMethod(cx, { ...owner, value: channel }, name, { ...site, list });
    });
  const callee = bare(node.callee) as t.MemberExpression;
  return callEach(
    cx,
    { value: plainMember(cx, owner, key, callee), at: callee },
    site,
    owner.value,
  );
}

export function lowerCall(cx: Context, site: Site): Value {
  const callee = bare(site.node.callee);
  if (callee.type !== "MemberExpression") return callEach(cx, cx.argument(callee), site);
  if (
    ["then", "catch", "finally"].some((name) => ownerOf(callee, name)?.type === "CallExpression")
  ) {
    const message =
      'The board cannot chain promises. Await the call and then go on, in an async function: "async () => { await a(); b(); }". To catch an error, put "try" around the "await".';
    refuse("unsupported", callee.property, message);
  }
  const from = (owner: Argument): Value => {
    const key = keyOf(cx, callee);
    // The rows of a table, as in `poses[i].map(…)`, share one copy of the callback for each column.
    const areRows =
      alternatives(owner.value).every((each) => each.kind === "array" && !each.typed) &&
      hasOneLength(owner.value);
    if (areRows && !callee.computed && !/^(fill|reverse|sort)$/.test(stringIn(key.value) ?? ""))
      return callOnArray(cx, owner, key, site);
    return withOperands(cx, [owner, key], ([object, name]) =>
      callOn(cx, object as Argument, name as Argument, site),
    );
  };
  const owner = cx.argument(callee.object);
  if (!callee.optional) return from(owner);
  return forEachCase(cx, owner, (each) => (isNullish(each.value) ? UNDEFINED : from(each)));
}
