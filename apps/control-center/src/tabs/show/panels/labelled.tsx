import type { ComponentChildren, JSX } from "preact";

/** A control with a few words before it, and its unit after. */
export function Labelled({
  name,
  unit,
  children,
}: {
  name: string;
  unit?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <span class="show-field">
      <span class="muted">{name}</span>
      {children}
      {unit && <span class="unit">{unit}</span>}
    </span>
  );
}
