// What can be iterated or spread: an array, a string, a Map, a Set, or a union of those with one length.

import { refuse, type Span } from "../report.ts";
import type { Node } from "../tree.ts";
import type { Context } from "./context.ts";
import { chooseByIndex, withoutNullish } from "./unions.ts";
import {
  type Argument,
  type ArrayValue,
  alternatives,
  commonType,
  constant,
  partsOf,
  stringIn,
  unprepared,
  type Value,
} from "./values.ts";
import { load, snapshot } from "./variables.ts";

/** An array that only shows parts of other values, and so cannot be assigned to. */
export const view = (items: readonly Value[]): ArrayValue => ({ kind: "array", items });

export const entriesOf = (keys: readonly Value[], values: readonly Value[]): Value[] =>
  keys.map((key, index) => view([key, values[index] as Value]));

/** Refuses a typed array, for an operation that does something else with one than with a plain array. */
export function requireUntyped(value: Value, at: Span): void {
  if (alternatives(value).some((each) => "typed" in each))
    refuse("unsupported", at, 'Copy a typed array first, as in "[...items]".');
}

function itemsOf(value: Value): readonly Value[] | undefined {
  const text = stringIn(value);
  if (text !== undefined) return Array.from(text, constant);
  if (value.kind === "set") return value.keys;
  if (value.kind === "map") return entriesOf(value.keys, value.values);
  return value.kind === "array" ? value.items : undefined;
}

/** Whether a value can be iterated, or is a union of such values that all have the same length. */
export function hasOneLength(value: Value): boolean {
  const [first, ...rest] = alternatives(value).map((each) => itemsOf(each)?.length);
  return first !== undefined && rest.every((length) => length === first);
}

/**
 * A value as one array. For a union, such as `rows[i]`, it is a view whose items are each looked up in a
 * column. Statements that must run first go in `setup`.
 */
export function asArray(cx: Context, given: Argument, setup: Node[]): ArrayValue {
  const argument = withoutNullish(cx, given);
  const { at } = argument;
  if (!hasOneLength(argument.value)) cx.wrongType(argument, "an array of known length");
  const [before, value] = unprepared(argument.value);
  setup.push(...before);
  if (value.kind === "array") return value;
  const held = snapshot(cx, value, setup);
  if (held.kind !== "union") return view(itemsOf(held) as Value[]);
  const rows = held.members.map(itemsOf) as Value[][];
  const items = (rows[0] as Value[]).map((_, column) =>
    chooseByIndex(
      cx,
      held.tag,
      rows.map((row) => ({ value: load(cx, row[column] as Value, at), at })),
    ),
  );
  return view(items);
}

/** The items of `asArray`, each read as it is now. */
export function loadItems(cx: Context, given: Argument, setup: Node[]): Argument[] {
  const { at } = given;
  return asArray(cx, given, setup).items.map((item) => ({ value: load(cx, item, at), at }));
}

/**
 * Whether the rows have the same keys, and one type for each key, so that each key's values can form a
 * table.
 */
export function formColumns(rows: readonly Value[]): boolean {
  if (commonType(rows)) return true;
  const fields = rows.map(partsOf);
  const keys = fields[0]?.map(([key]) => key) ?? [];
  const isAlike = (row: Value, index: number): boolean =>
    row.kind === rows[0]?.kind && String(fields[index]?.map(([key]) => key)) === String(keys);
  return (
    keys.length > 0 &&
    rows.every(isAlike) &&
    keys.every((_, column) => formColumns(fields.map((row) => row[column]?.[1] as Value)))
  );
}
