// A rule as a sentence, with a menu or a field for each choice in it, drawn from its descriptor.
import { INPUT_MAX, MAX_TARGET } from "@maestro-servo/core/protocol";
import type { Condition, InputPart, Rule } from "@maestro-servo/project";
import { type Field, hasLevel, KINDS, namesIn, PARTS } from "@maestro-servo/project/internal";
import { toUs, us } from "@maestro-servo/web";
import { isServo } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { ChannelMenu } from "../../parts/channel-menu.tsx";
import { useWorkspace } from "../../parts/context.ts";
import { Button, NumberField, Select, Switch } from "../../parts/controls.tsx";
import { PositionField } from "../../parts/unit-fields.tsx";
import { useRulesEditor } from "./state.ts";

interface Props<T> {
  /** Such as "Rule 2 plays". */
  label: string;
  value: T;
  onCommit(value: T): void;
}

const shownName = (names: readonly string[], name: string): string =>
  names.includes(name) ? name : name ? `${name} (missing)` : "choose…";

function PlayMenu({ label, value, onCommit }: Props<string>): JSX.Element {
  const names = namesIn(useRulesEditor().prop.value);
  // With a mark in front, names that are numbers keep their order.
  const options = [...names, value].map((name) => [`:${name}`, shownName(names, name)]);
  return (
    <Select
      label={label}
      value={`:${value}`}
      options={Object.fromEntries(options)}
      onCommit={(key) => onCommit(key.slice(1))}
    />
  );
}

function PlayTicks({ label, value, onCommit }: Props<readonly string[]>): JSX.Element {
  const names = namesIn(useRulesEditor().prop.value);
  const toggle = (name: string, isOn: boolean): void =>
    onCommit(isOn ? [...value, name] : value.filter((other) => other !== name));
  return (
    <span class="row">
      {[...new Set([...names, ...value])].map((name) => (
        <label key={name} class="rule-pick">
          <input
            type="checkbox"
            aria-label={`${label} ${name}`}
            checked={value.includes(name)}
            onChange={({ currentTarget }) => toggle(name, currentTarget.checked)}
          />
          {shownName(names, name)}
        </label>
      ))}
    </span>
  );
}

function PlayList({ label, value, onCommit }: Props<readonly string[]>): JSX.Element {
  return (
    <span class="row">
      {value.map((name, at) => (
        <PlayMenu
          key={at}
          label={`${label} ${at + 1}`}
          value={name}
          onCommit={(chosen) => onCommit(value.with(at, chosen))}
        />
      ))}
      <Button kind="quiet" onClick={() => onCommit([...value, value[0] ?? ""])}>
        One more
      </Button>
      {value.length > 2 && (
        <Button kind="quiet" onClick={() => onCommit(value.slice(0, -1))}>
          One fewer
        </Button>
      )}
    </span>
  );
}

function RuleChannel({
  onlyServos,
  ...props
}: Props<number> & { onlyServos?: boolean }): JSX.Element {
  const { settings } = useRulesEditor().prop.value;
  const offered = settings.channels.flatMap((each, channel) =>
    onlyServos && !isServo(each) ? [] : channel,
  );
  return <ChannelMenu {...props} channels={[...offered, props.value]} />;
}

/** `label` is the rule's, since a condition has several controls. */
function When({
  label,
  value: when,
  onCommit,
  verb,
}: Props<Condition> & { verb: string }): JSX.Element {
  const set = (patch: Partial<Condition>): void => onCommit({ ...when, ...patch });
  const options = {
    low: `${verb} low (${when.part === "switch" ? "closed" : "pressed"})`,
    high: `${verb} high${when.part === "motion-sensor" ? " (sees motion)" : ""}`,
    above: `${verb} above`,
    below: `${verb} below`,
  };
  const parts = Object.entries(PARTS).map(([part, { title }]) => [part, title.toLowerCase()]);
  return (
    <>
      the{" "}
      <Select<InputPart | "other">
        label={`${label} part`}
        value={when.part ?? "other"}
        options={{ ...Object.fromEntries(parts), other: "input" }}
        onCommit={(part) => set({ part: part === "other" ? undefined : part })}
      />{" "}
      on{" "}
      <RuleChannel
        label={`${label} input`}
        value={when.channel}
        onCommit={(channel) => set({ channel })}
      />{" "}
      <Select
        label={`${label} condition`}
        value={when.is}
        options={options}
        onCommit={(is) => set({ is })}
      />{" "}
      {hasLevel(when) && (
        <NumberField
          label={`${label} level`}
          value={when.level}
          min={1}
          max={INPUT_MAX - 1}
          step={1}
          onCommit={(level) => set({ level })}
        />
      )}
    </>
  );
}

function Position({
  label,
  value,
  onCommit,
  servo,
}: Props<number> & { servo: number }): JSX.Element {
  const { units } = useWorkspace();
  const { min = us(1), max = MAX_TARGET } =
    useRulesEditor().prop.value.settings.channels[servo] ?? {};
  return (
    <>
      <PositionField
        label={label}
        value={us(value)}
        min={Math.max(min, us(1))}
        max={max}
        onCommit={(width) => onCommit(Math.round(toUs(width)))}
      />{" "}
      {units.positionSymbol()}
    </>
  );
}

interface SentenceProps {
  /** Such as "Rule 2". It starts each control's label. */
  label: string;
  rule: Rule;
  change(patch: Partial<Rule>): void;
}

function Control({
  label,
  rule,
  change,
  name,
  field,
}: SentenceProps & { name: string; field: Field }): JSX.Element {
  const props = {
    label: `${label} ${field.label}`,
    // The descriptor says which type each field has.
    value: rule[name as keyof Rule] as never,
    onCommit: (value: unknown) => change({ [name]: value }),
  };
  switch (field.type) {
    case "play":
      return <PlayMenu {...props} />;
    case "plays":
      return field.ordered ? <PlayList {...props} /> : <PlayTicks {...props} />;
    case "condition":
      return <When {...props} label={label} verb={field.verb} />;
    case "choice":
      return (
        <Select<string>
          label={props.label}
          value={String(props.value ?? field.options[0]?.value)}
          options={Object.fromEntries(field.options.map(({ value, text }) => [value, text]))}
          onCommit={(key) =>
            props.onCommit(field.options.find(({ value }) => String(value) === key)?.value)
          }
        />
      );
    case "number":
      return (
        <NumberField
          {...props}
          min={field.min}
          max={field.max}
          step={field.whole ? 1 : undefined}
        />
      );
    case "input":
    case "servo":
      return <RuleChannel {...props} onlyServos={field.type === "servo"} />;
    case "position":
      return <Position {...props} servo={"servo" in rule ? rule.servo : -1} />;
    case "flag":
      return (
        // biome-ignore lint/a11y/noLabelWithoutControl: Switch is an input.
        <label class="check">
          <Switch
            {...props}
            checked={Boolean(props.value)}
            onCommit={(on) => props.onCommit(on || undefined)}
          />
          {field.text}
        </label>
      );
  }
}

export function Sentence(props: SentenceProps): JSX.Element {
  const { sentence } = KINDS[props.rule.kind];
  const fields: Record<string, Field> = KINDS[props.rule.kind].fields;
  const unnamed = Object.keys(fields).filter((name) => !sentence.includes(`{${name}}`));
  const pieces = [sentence, ...unnamed.map((name) => `{${name}}`)].join("\n").split(/(\{\w+\}|\n)/);
  return (
    <>
      {pieces.map((piece, index) => {
        const name = /^\{(\w+)\}$/.exec(piece)?.[1];
        const field = name && fields[name];
        if (field) return <Control key={index} {...props} name={name} field={field} />;
        return piece === "\n" ? <br key={index} /> : piece;
      })}
    </>
  );
}
