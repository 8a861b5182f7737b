// The inputs that the rules read and the channels that they move, as they are now.

import { INPUT_MAX, OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import {
  channelName,
  inputOf,
  inputsOf,
  listed,
  movedByRules,
  needsAnalog,
  PRESS_MS,
  restingLevel,
} from "@maestro-servo/project/internal";
import { MODELS } from "@maestro-servo/web";
import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useWorkspace } from "../../parts/context.ts";
import { Button } from "../../parts/controls.tsx";
import { restSimulatedInput, updateBoard } from "../../state/upload.ts";
import { SketchFaults } from "../script/faults.tsx";
import { colorOf } from "../status/colors.ts";
import { Horn } from "../status/horn.tsx";
import { useRulesEditor } from "./state.ts";

const usePosition = (channel: number): number => {
  const workspace = useWorkspace();
  return useComputed(() => workspace.live.channels.value[channel]?.position ?? 0).value;
};

const Name = ({ channel }: { channel: number }): JSX.Element => {
  const behaviour = useRulesEditor();
  return (
    <span class="rule-channel-name">{channelName(behaviour.prop.value.settings, channel)}</span>
  );
};

function SimulatedButton({
  channel,
  rest,
  isDown,
}: {
  channel: number;
  rest: number;
  isDown: boolean;
}): JSX.Element {
  const { board } = useWorkspace();
  const timer = useRef<number | undefined>(undefined);
  const set = (down: boolean): void => {
    clearTimeout(timer.current);
    if (board.applied.peek().channels[channel]?.mode === "input")
      board.link.peek()?.fake?.setInput(channel, down ? INPUT_MAX - rest : rest);
  };
  // The button is released when it leaves the screen.
  useEffect(() => () => set(false), [rest]);
  const press = (): void => {
    set(true);
    timer.current = setTimeout(() => set(false), PRESS_MS);
  };

  return (
    <>
      <button type="button" aria-label={`Press channel ${channel}`} onClick={press}>
        Press
      </button>
      <button
        type="button"
        aria-label={`Hold channel ${channel}`}
        aria-pressed={isDown}
        onClick={() => set(!isDown)}
      >
        Hold
      </button>
    </>
  );
}

/** A switch stays where it was put. */
function SimulatedSwitch({ channel, level }: { channel: number; level: number }): JSX.Element {
  const { board } = useWorkspace();
  const flip = (): void => board.link.peek()?.fake?.setInput(channel, level <= INPUT_MAX / 2);
  return (
    <button type="button" aria-label={`Flip channel ${channel}`} onClick={flip}>
      Flip
    </button>
  );
}

function Input({ channel }: { channel: number }): JSX.Element {
  const workspace = useWorkspace();
  const behaviour = useRulesEditor();
  const level = usePosition(channel);
  const fake = workspace.board.link.value?.fake;
  const own = behaviour.rules.value.filter((rule) => inputOf(rule) === channel);
  const [rest = 0] = own.flatMap((rule) => ("when" in rule ? restingLevel(rule.when) : []));
  const isSwitch = own.some((rule) => "when" in rule && rule.when.part === "switch");
  const isAnalog = own.some(needsAnalog);
  useEffect(() => restSimulatedInput(workspace, channel), [channel, rest]);
  return (
    <>
      {fake && isAnalog ? (
        <input
          type="range"
          aria-label={`Turn channel ${channel}`}
          max={INPUT_MAX}
          value={level}
          onInput={({ currentTarget }) => fake.setInput(channel, currentTarget.valueAsNumber)}
        />
      ) : fake && isSwitch ? (
        <SimulatedSwitch channel={channel} level={level} />
      ) : fake ? (
        <SimulatedButton channel={channel} rest={rest} isDown={level !== rest} />
      ) : (
        <meter aria-label={`Channel ${channel} level`} max={INPUT_MAX} value={level} />
      )}
      <output aria-live="off" aria-label={`Channel ${channel} position`}>
        {isAnalog ? level : level > INPUT_MAX / 2 ? "high" : "low"}
      </output>
    </>
  );
}

function Moved({ channel }: { channel: number }): JSX.Element {
  const { board, units } = useWorkspace();
  const position = usePosition(channel);
  const isOutput = board.inForce.value.channels[channel]?.mode === "output";
  const isHigh = position >= OUTPUT_HIGH;
  const width = position
    ? `${Math.round(units.showPosition(position))} ${units.positionSymbol()}`
    : "off";
  return (
    <li style={{ "--channel": colorOf(channel) }}>
      <Name channel={channel} />
      {isOutput ? (
        <span class={isHigh ? "lamp big good" : "lamp big"} />
      ) : (
        <Horn position={position} />
      )}
      <output aria-live="off" aria-label={`Channel ${channel} position`}>
        {isOutput ? (isHigh ? "high" : "low") : width}
      </output>
    </li>
  );
}

function WiringHelp(): JSX.Element {
  const behaviour = useRulesEditor();
  const { pullupChannels, analogChannels } = MODELS[behaviour.prop.value.settings.model];
  return (
    <details class="rule-wiring">
      <summary>How to wire a button or a knob</summary>
      <svg
        viewBox="0 0 260 84"
        role="img"
        aria-label="A resistor joins 5 V to the signal pin. A button joins the signal pin to ground."
      >
        <path d="M62 10H150V15M150 37V50M62 42H150M150 68V74H62M144 15h12v22h-12zM142 50V68M142 59H133" />
        <path d="M150 50h.1M150 68h.1M150 42h.1" stroke-width="5" />
        <text x="0" y="14">
          5 V
        </text>
        <text x="0" y="46">
          Signal
        </text>
        <text x="0" y="78">
          Ground
        </text>
        <text x="166" y="30">
          10 kΩ resistor
        </text>
        <text x="166" y="63">
          Button
        </text>
      </svg>
      <p>
        <b>A button</b> goes between the channel's signal pin and ground. A resistor from the signal
        pin to 5 V keeps it high until it is pressed; without one, the prop may start by itself.
        {pullupChannels.length > 0 &&
          ` Channels ${listed(pullupChannels.map(String), "conjunction")} have that resistor built in.`}
      </p>
      <p>
        <b>A knob</b> (a 10 kΩ potentiometer) has its outer legs on 5 V and ground, and its middle
        leg on the signal pin of a channel from 0 to {analogChannels - 1}.
      </p>
      <p>
        <b>Take 5 V from the board's 5 V output,</b> never from a channel's middle pin, which has
        the servos' power. Unplug any servo from a channel that becomes an input.
      </p>
    </details>
  );
}

export function Live(): JSX.Element {
  const workspace = useWorkspace();
  const behaviour = useRulesEditor();
  const { board } = workspace;
  const modeOf = (channel: number): string | undefined =>
    board.inForce.value.channels[channel]?.mode;
  const inputs = inputsOf(behaviour.rules.value).filter(modeOf);
  const moved = movedByRules(behaviour.rules.value, behaviour.prop.value).filter(
    (channel) => (modeOf(channel) ?? "input") !== "input",
  );
  return (
    <section class="card stack">
      <h2>{board.link.value?.fake ? "Try it on the simulator" : "On the board now"}</h2>
      <fieldset disabled={Boolean(board.whyNoBoard.value)}>
        <ul class="rule-channels">
          {inputs.map((channel) => (
            <li key={`input ${channel}`}>
              <Name channel={channel} />
              {modeOf(channel) === "input" ? (
                <Input channel={channel} />
              ) : (
                <Button
                  whyNot={
                    moved.includes(channel) ? "A rule moves this channel." : board.whyNoUsb.value
                  }
                  title="To see its level before you upload. The board restarts."
                  onClick={() =>
                    updateBoard(workspace, { channels: { [channel]: { mode: "input" } } })
                  }
                >
                  Make it an input now
                </Button>
              )}
            </li>
          ))}
          {moved.map((channel) => (
            <Moved key={channel} channel={channel} />
          ))}
        </ul>
      </fieldset>
      <SketchFaults />
      {inputs.length > 0 && <WiringHelp />}
    </section>
  );
}
