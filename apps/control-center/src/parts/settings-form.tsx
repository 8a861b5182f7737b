import type { ComponentChildren, JSX } from "preact";
import { fitted } from "../state/draft.ts";
import { link, USB_ONLY } from "../state/link.ts";

/** A form of stored settings, with what is wrong with them. It is disabled over serial. */
export function SettingsForm({ children }: { children: ComponentChildren }): JSX.Element {
  const { problem, warnings } = fitted.value;
  const isUsb = Boolean(link.value?.usb);
  // A rounded value is shown beside its own field.
  const shown = warnings.filter(({ code }) => code !== "rounded").map(({ message }) => message);
  return (
    <fieldset class="stack fill" disabled={!isUsb}>
      {!isUsb && <p class="callout">{USB_ONLY}</p>}
      {problem && <p class="callout bad">{problem}</p>}
      {shown.length > 0 && <p class="callout warn">{shown.join("\n")}</p>}
      {children}
    </fieldset>
  );
}
