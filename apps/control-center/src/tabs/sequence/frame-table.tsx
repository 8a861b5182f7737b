// biome-ignore-all lint/a11y/noNoninteractiveElementToInteractiveRole: a table with selectable rows is a grid.
import { MAX_FRAME_VALUE } from "@maestro-servo/core/protocol";
import { toUs } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { NumberField, TextField } from "../../parts/controls.tsx";
import { inForce } from "../../state/draft.ts";
import { attempt } from "../../state/messages.ts";
import {
  editFrame,
  loadFrame,
  playback,
  selection,
  sequence,
  shown,
} from "../../state/sequencer.ts";
import { colorOf } from "../status/colors.ts";
import { listenToClipboard, onFrameKey, selectRow } from "./frame-keys.ts";

/** A frame's targets as a row of small bars. */
function Pose({ targets }: { targets: readonly number[] }): JSX.Element {
  return (
    <span
      class="pose"
      title={targets
        .map((target, channel) => `${channel}: ${target ? `${toUs(target)} µs` : "off"}`)
        .join("\n")}
    >
      {inForce.value.channels.map(({ min, max }, channel) => {
        const target = targets[channel] ?? 0;
        const share = Math.min(1, Math.max(0, (target - min) / (max - min || 1)));
        return (
          <i
            key={channel}
            style={target ? { height: `${20 + 80 * share}%`, background: colorOf(channel) } : {}}
          />
        );
      })}
    </span>
  );
}

export function FrameTable(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const before = useRef<readonly number[]>([]);
  useEffect(listenToClipboard, []);
  useEffect(() => {
    const added = selection.value.findLast((index) => !before.current.includes(index));
    before.current = selection.value;
    host.current?.querySelectorAll("tbody tr")[added ?? -1]?.scrollIntoView({ block: "nearest" });
  }, [selection.value]);
  const frames = sequence.value?.frames ?? [];
  const playing = playback.value?.sequence === shown.value ? playback.value.frame : undefined;
  const selected = new Set(selection.value);
  const isField = ({ target }: MouseEvent): boolean => target instanceof HTMLInputElement;
  let startMs = 0;
  return (
    <div class="frames scroll" ref={host}>
      <table
        class="data form"
        role="grid"
        aria-label="Frames"
        aria-multiselectable
        tabIndex={0}
        onKeyDown={onFrameKey}
      >
        <thead>
          <tr>
            <th>#</th>
            <th>Name</th>
            <th>
              Duration <span class="unit">ms</span>
            </th>
            <th>
              Starts <span class="unit">s</span>
            </th>
            <th>Pose</th>
          </tr>
        </thead>
        <tbody>
          {frames.map(({ name, durationMs, targets }, index) => {
            startMs += durationMs;
            return (
              <tr
                key={index}
                aria-selected={selected.has(index)}
                aria-current={index === playing}
                onClick={(event) => selectRow(index, event)}
                onDblClick={(event) => isField(event) || attempt(() => loadFrame(index))}
              >
                <th scope="row">{index === playing ? "▶" : index}</th>
                <td>
                  <TextField
                    label={`Frame ${index} name`}
                    value={name}
                    onCommit={(name) => editFrame(index, { name })}
                  />
                </td>
                <td>
                  <NumberField
                    label={`Frame ${index} duration`}
                    value={durationMs}
                    min={0}
                    max={MAX_FRAME_VALUE}
                    step={1}
                    onCommit={(durationMs) => editFrame(index, { durationMs })}
                  />
                </td>
                <td class="muted">{((startMs - durationMs) / 1000).toFixed(2)}</td>
                <td>
                  <Pose targets={targets} />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {frames.length === 0 && (
        <p class="empty">
          Pose the servos with the sliders, and save a frame. Or paste rows from a spreadsheet.
        </p>
      )}
    </div>
  );
}
