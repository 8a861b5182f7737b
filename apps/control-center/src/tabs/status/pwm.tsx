import { PWM_CLOCK_HZ } from "@maestro-servo/core/protocol";
import type { JSX } from "preact";
import { Button, NumberField, Setting } from "../../parts/controls.tsx";
import { inForce } from "../../state/draft.ts";
import { link, whyNoBoard } from "../../state/link.ts";
import { editPwm, endPwm, sendPwm, sentPwm, wantedPwm } from "../../state/pwm.ts";

function stateText(): string {
  const sent = sentPwm.value;
  if (typeof sent === "object")
    return `Sending ${Math.round(sent.frequencyHz)} Hz at ${(sent.duty * 100).toFixed(1)}%.`;
  return sent ? "It is off." : "The board cannot say if it is on.";
}

export function Pwm({ channel }: { channel: number }): JSX.Element {
  const isReady = !link.value?.usb || inForce.value.channels[channel]?.mode === "output";
  return (
    <fieldset class="card pwm" disabled={!isReady || Boolean(whyNoBoard.value)}>
      <h2>
        PWM <span class="unit">channel {channel}</span>
      </h2>
      <Setting name="Frequency" unit="Hz">
        <NumberField
          label="PWM frequency"
          value={wantedPwm.value.frequencyHz}
          min={1}
          max={PWM_CLOCK_HZ}
          onCommit={(frequencyHz) => editPwm({ frequencyHz })}
        />
      </Setting>
      <Setting name="Duty" unit="%">
        <NumberField
          label="PWM duty"
          value={wantedPwm.value.duty * 100}
          min={0}
          max={100}
          onCommit={(percent) => editPwm({ duty: percent / 100 })}
        />
      </Setting>
      <div class="row">
        <Button onClick={sendPwm}>Start PWM</Button>
        <Button onClick={endPwm}>Stop PWM</Button>
      </div>
      <span class="muted small">
        {isReady ? stateText() : `Channel ${channel} must be an output.`}
      </span>
    </fieldset>
  );
}
