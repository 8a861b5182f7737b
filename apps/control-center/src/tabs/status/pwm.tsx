import { PWM_CLOCK_HZ } from "@maestro-servo/core/protocol";
import type { PwmSignal } from "@maestro-servo/web";
import { startPwm, stopPwm } from "@maestro-servo/web";
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { Check, NumberField, Setting } from "../../parts/controls.tsx";
import { inForce } from "../../state/draft.ts";
import { board, link, whyNoBoard } from "../../state/link.ts";

const wanted = signal<PwmSignal>({ frequencyHz: 10_000, duty: 0.5 });
/** A board cannot be asked about its PWM, so this is what this page last sent. */
const sent = signal<PwmSignal | undefined>(undefined);

// A board that has restarted has no PWM, and it is read again after each restart.
inForce.subscribe(() => {
  sent.value = undefined;
});

async function send(on: boolean, patch: Partial<PwmSignal> = {}): Promise<void> {
  const next = { ...wanted.value, ...patch };
  if (!on && sent.value) await stopPwm(board());
  sent.value = on ? await startPwm(board(), next) : undefined;
  wanted.value = next;
}

export function Pwm({ channel }: { channel: number }): JSX.Element {
  const isReady = !link.value?.usb || inForce.value.channels[channel]?.mode === "output";
  const actual = sent.value;
  const isOn = actual !== undefined;
  return (
    <fieldset class="card pwm" disabled={!isReady || Boolean(whyNoBoard.value)}>
      <Check label={`PWM on channel ${channel}`} checked={isOn} onCommit={send} />
      <Setting name="Frequency" unit="Hz">
        <NumberField
          label="PWM frequency"
          value={wanted.value.frequencyHz}
          min={1}
          max={PWM_CLOCK_HZ}
          onCommit={(frequencyHz) => send(isOn, { frequencyHz })}
        />
      </Setting>
      <Setting name="Duty" unit="%">
        <NumberField
          label="PWM duty"
          value={wanted.value.duty * 100}
          min={0}
          max={100}
          onCommit={(percent) => send(isOn, { duty: percent / 100 })}
        />
      </Setting>
      <span class="muted small">
        {actual
          ? `Sending ${Math.round(actual.frequencyHz)} Hz at ${(actual.duty * 100).toFixed(1)}%.`
          : link.value?.usb && isReady
            ? "It is off."
            : `Channel ${channel} must be an output.`}
      </span>
    </fieldset>
  );
}
