import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { activeErrors } from "../state/live.ts";
import { ChannelSettingsTab } from "../tabs/channel-settings.tsx";
import { ErrorsTab } from "../tabs/errors.tsx";
import { ScriptTab } from "../tabs/script/tab.tsx";
import { SequenceTab } from "../tabs/sequence/tab.tsx";
import { SerialSettingsTab } from "../tabs/serial-settings.tsx";
import { StatusTab } from "../tabs/status/tab.tsx";

const TABS = [
  { name: "Status", Panel: StatusTab },
  { name: "Errors", Panel: ErrorsTab },
  { name: "Channel Settings", Panel: ChannelSettingsTab },
  { name: "Serial Settings", Panel: SerialSettingsTab },
  { name: "Sequence", Panel: SequenceTab },
  { name: "Script", Panel: ScriptTab },
];

const current = signal(0);

function onKeyDown(event: KeyboardEvent): void {
  const moves: Record<string, number> = {
    ArrowLeft: current.value - 1,
    ArrowRight: current.value + 1,
    Home: 0,
    End: -1,
  };
  const next = moves[event.key];
  if (next === undefined) return;
  event.preventDefault();
  current.value = (next + TABS.length) % TABS.length;
  document.getElementById(`tab-${current.value}`)?.focus();
}

export function Tabs(): JSX.Element {
  const { Panel } = TABS[current.value] as (typeof TABS)[0];
  const errors = activeErrors.value.length;
  return (
    <>
      <div class="tablist" role="tablist" aria-label="Views">
        {TABS.map(({ name }, index) => (
          <button
            key={name}
            id={`tab-${index}`}
            type="button"
            role="tab"
            aria-label={name}
            aria-controls="panel"
            aria-selected={index === current.value}
            tabIndex={index === current.value ? 0 : -1}
            onClick={() => {
              current.value = index;
            }}
            onKeyDown={onKeyDown}
          >
            {name}
            {name === "Errors" && errors > 0 && <span class="count bad">{errors}</span>}
          </button>
        ))}
      </div>
      <main class="panel">
        <div id="panel" role="tabpanel" aria-labelledby={`tab-${current.value}`}>
          <Panel />
        </div>
      </main>
    </>
  );
}
