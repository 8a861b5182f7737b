import type { ComponentChildren, JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { useWorkspace } from "./context.ts";

interface ButtonProps {
  onClick(): unknown;
  /** Disables the button, and is shown as its tip. */
  whyNot?: string | false | undefined;
  title?: string;
  kind?: "primary" | "danger" | "quiet";
  children: ComponentChildren;
}

export function Button({ onClick, whyNot, title, kind, children }: ButtonProps): JSX.Element {
  const { messages } = useWorkspace();
  return (
    <button
      type="button"
      class={kind}
      disabled={Boolean(whyNot)}
      title={whyNot || title}
      onClick={() => messages.attempt(onClick)}
    >
      {children}
    </button>
  );
}

/** A button that asks for a file. `label` names the picker, for tests and screen readers. */
export function FileButton({
  label,
  accept,
  onPick,
  ...button
}: Omit<ButtonProps, "onClick"> & {
  label: string;
  accept?: string;
  onPick(file: File): unknown;
}): JSX.Element {
  const { messages } = useWorkspace();
  const picker = useRef<HTMLInputElement>(null);
  const pick = (input: HTMLInputElement): void => {
    const file = input.files?.[0];
    // The same file can then be chosen again.
    input.value = "";
    if (file) void messages.attempt(() => onPick(file));
  };
  return (
    <>
      <input
        ref={picker}
        type="file"
        hidden
        accept={accept}
        aria-label={label}
        onChange={({ currentTarget }) => pick(currentTarget)}
      />
      <Button {...button} onClick={() => picker.current?.click()} />
    </>
  );
}

interface FieldProps<T> {
  label: string;
  value: T | undefined;
  onCommit(value: T): unknown;
  placeholder?: string;
  disabled?: boolean;
}

/** Keeps what is being typed, whatever the board says meanwhile. Enter or leaving commits; Escape undoes. */
function Field({
  label,
  value,
  onCommit,
  type,
  ...rest
}: FieldProps<string> & { type: "text" | "number" }): JSX.Element {
  const { messages } = useWorkspace();
  const [typed, setTyped] = useState<string>();
  const finish = (text: string | undefined): void => {
    setTyped(undefined);
    if (text !== undefined) void messages.attempt(() => onCommit(text));
  };
  return (
    <input
      {...rest}
      type="text"
      class={type}
      inputMode={type === "number" ? "decimal" : "text"}
      spellcheck={false}
      aria-label={label}
      value={typed ?? value ?? ""}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onBlur={({ currentTarget }) =>
        finish(currentTarget.value === (value ?? "") ? undefined : currentTarget.value)
      }
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Enter" && currentTarget.value !== (value ?? "")) finish(currentTarget.value);
        if (key === "Escape") finish(undefined);
      }}
    />
  );
}

/** Commits what is being typed in a field, which the field otherwise holds until it loses the focus. */
export function commitTyping(): void {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
}

export function TextField(props: FieldProps<string>): JSX.Element {
  return <Field {...props} type="text" />;
}

/** An empty field is 0, if that is in range. A value out of range is refused, not clamped. */
export function NumberField({
  min,
  max,
  step,
  orZero,
  hint,
  value,
  onCommit,
  ...rest
}: FieldProps<number> & {
  min: number;
  max: number;
  step?: number | undefined;
  /** 0 is allowed too. */
  orZero?: boolean | undefined;
  /** A sentence about a number that is refused. */
  hint?: (typed: number) => string;
}): JSX.Element {
  const { messages } = useWorkspace();
  const commit = (text: string): unknown => {
    const number = /^\s*\d*\.?\d*\s*$/.test(text) ? Number(text) : Number.NaN;
    const isInRange = (number >= min && number <= max) || (orZero && number === 0);
    if (isInRange && (!step || number % step === 0)) return onCommit(number);
    const advice = (Number.isFinite(number) && hint?.(number)) || "";
    const kind = step === 1 ? "a whole number" : step ? `a multiple of ${step}` : "a number";
    return messages.notify(
      "error",
      `${rest.label} must be ${kind} from ${min} to ${Number(max.toFixed(3))}, not "${text}". ${advice}`.trim(),
    );
  };
  return (
    <Field
      {...rest}
      type="number"
      value={value === undefined ? undefined : String(Number(value.toFixed(3)))}
      onCommit={commit}
    />
  );
}

interface SelectProps<T extends string> {
  label: string;
  value: T;
  options: Partial<Record<T, string>>;
  onCommit(value: T): unknown;
  disabled?: boolean;
}

export function Select<T extends string>({
  label,
  value,
  options,
  onCommit,
  disabled,
}: SelectProps<T>): JSX.Element {
  const { messages } = useWorkspace();
  return (
    <select
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={({ currentTarget }) => messages.attempt(() => onCommit(currentTarget.value as T))}
    >
      {Object.entries<string | undefined>(options).map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface SwitchProps {
  label: string;
  checked: boolean;
  onCommit(checked: boolean): unknown;
  disabled?: boolean;
}

export function Switch({ label, checked, onCommit, disabled }: SwitchProps): JSX.Element {
  const { messages } = useWorkspace();
  return (
    <input
      type="checkbox"
      class="switch"
      aria-label={label}
      checked={checked}
      disabled={disabled}
      onChange={({ currentTarget }) => messages.attempt(() => onCommit(currentTarget.checked))}
    />
  );
}

/** A switch with its label beside it. */
export function Check(props: SwitchProps): JSX.Element {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: Switch is an input.
    <label class="check">
      <Switch {...props} />
      {props.label}
    </label>
  );
}

/** One setting in a form: its name, its control, and what it means. */
export function Setting({
  name,
  unit,
  help,
  children,
}: {
  name: string;
  unit?: string;
  help?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="setting">
      <span class="setting-name">{name}</span>
      <span class="setting-value">
        {children}
        {unit && <span class="muted">{unit}</span>}
      </span>
      {help && <span class="setting-help">{help}</span>}
    </div>
  );
}
