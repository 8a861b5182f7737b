// Every kind of rule, and what follows from a kind's descriptor.
import type { Settings } from "@maestro-servo/core/settings";
import { isShallow } from "../json.ts";
import type { Descriptor } from "./descriptor.ts";
import { expectation, type Field, inWords } from "./fields.ts";
import { cycle } from "./kinds/cycle.ts";
import { held } from "./kinds/held.ts";
import { host } from "./kinds/host.ts";
import { idle } from "./kinds/idle.ts";
import { knob } from "./kinds/knob.ts";
import { powerUp } from "./kinds/power-up.ts";
import { stop } from "./kinds/stop.ts";
import { switchKind } from "./kinds/switch.ts";
import { trigger } from "./kinds/trigger.ts";
import type { Prop } from "./prop.ts";
import { hasLevel, type Kind, MIDDLE_LEVEL, PARTS } from "./rules.ts";
import type { Condition, Rule } from "./types.ts";

/** In the order in which a menu offers them. */
export const KINDS: { [K in Kind]: Descriptor<Rule & { kind: K }> } = {
  "power-up": powerUp,
  idle,
  trigger,
  cycle,
  held,
  switch: switchKind,
  knob,
  host,
  stop,
};

export const descriptorOf = ({ kind }: Pick<Rule, "kind">): Descriptor<Rule> =>
  KINDS[kind] as unknown as Descriptor<Rule>;

export function fieldsOf(rule: Rule): { key: string; field: Field; value: unknown }[] {
  return Object.entries<Field>(KINDS[rule.kind].fields).map(([key, field]) => ({
    key,
    field,
    value: rule[key as keyof Rule],
  }));
}

/** Why a value is not a rule, if it is not. */
export function ruleFault(value: unknown): string | undefined {
  const rule = (value ?? {}) as Rule;
  const kinds = Object.keys(KINDS);
  if (!kinds.includes(rule.kind)) return `Its kind must be one of ${kinds.join(", ")}.`;
  for (const { key, field, value } of fieldsOf(rule)) {
    const expected = expectation(field, value);
    if (expected) return `Its "${key}" must be ${expected}.`;
  }
  return isShallow(rule) ? undefined : "It has a field that nests too deep.";
}

/** A rule in plain words. */
export function describeRule(rule: Rule, settings: Settings): string {
  const fields = fieldsOf(rule);
  const words = new Map(
    fields.map(({ key, field, value }) => [key, inWords(field, value, settings)]),
  );
  const flags = fields.flatMap(({ key, field }) => (field.type === "flag" ? `{${key}}` : []));
  return [...KINDS[rule.kind].sentence.split("\n"), ...flags]
    .map((line) => line.replace(/\{(\w+)\}/g, (_, key) => words.get(key) ?? ""))
    .flatMap((line) => (line ? line.replace(/\.?$/, ".") : []))
    .join(" ");
}

/** A rule that is ready to work, as far as there is anything to go by. */
export function newRule(kind: Kind, rules: readonly Rule[], prop: Prop): Rule {
  return KINDS[kind].create({ rules, prop });
}

/** Choosing a part sets the polarity. Choosing another polarity means that it is not that part. */
function withPartInStep(when: Condition, before: Condition): Condition {
  const { part, ...rest } = when;
  if (part && part !== before.part) return { ...when, is: PARTS[part].is };
  const kept = part && PARTS[part].is === when.is ? when : rest;
  return hasLevel(kept) ? { ...kept, level: kept.level ?? MIDDLE_LEVEL } : kept;
}

/** A rule with some fields edited, and the others kept in step with them. */
export function changeRule(rule: Rule, edit: Partial<Rule>, prop: Prop): Rule {
  const edited = { ...rule, ...edit } as Rule;
  if ("when" in edited && "when" in rule && edited.when !== rule.when)
    edited.when = withPartInStep(edited.when, rule.when);
  return { ...edited, ...descriptorOf(rule).adjust?.(edited, edit, prop) } as Rule;
}
