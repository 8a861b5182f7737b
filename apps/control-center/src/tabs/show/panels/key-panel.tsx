import { count } from "@maestro-servo/core/internal";
import { SHOW_LIMITS } from "@maestro-servo/show";
import { toUs, us } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, Check, NumberField, Select } from "../../../parts/controls.tsx";
import { PositionField } from "../../../parts/unit-fields.tsx";
import { EASES, type Ease, easeOf } from "../model/ease.ts";
import { ON } from "../model/keys.ts";
import { useShowEditor } from "../state/editor.ts";
import { Labelled } from "./labelled.tsx";

function Fields(): JSX.Element {
  const { units } = useWorkspace();
  const { edits } = useShowEditor();
  const isSeveral = edits.selectedCount.value > 1;
  const type = edits.shared((lane) => lane.type);
  const limits = edits.shared((lane) => lane.limits);
  const value = edits.shared(({ keys }, index) => keys[index]?.us);
  const ease = edits.shared(({ keys }, index) => easeOf(keys, index));
  return (
    <>
      <Labelled name={isSeveral ? "From" : "Time"} unit="s">
        <NumberField
          label="Key time in seconds"
          value={edits.selectedTimes.value.min / 1000}
          min={0}
          max={SHOW_LIMITS.lengthMs / 1000}
          onCommit={(seconds) => edits.setKeyTime(Math.round(seconds * 1000))}
        />
      </Labelled>
      {type === "output" && (
        <Check
          label="Key is on"
          checked={value === ON}
          onCommit={(on) => edits.setKeyValue(on ? ON : 0)}
        />
      )}
      {type === "servo" && limits && (
        <Labelled name="Position" unit={units.positionSymbol()}>
          <PositionField
            label="Key position"
            value={value && us(value)}
            placeholder={value === 0 ? "off" : "mixed"}
            min={us(limits.min)}
            max={us(limits.max)}
            mayBeOff
            onCommit={(quarters) => edits.setKeyValue(toUs(quarters))}
          />
        </Labelled>
      )}
      {type === "servo" && (
        <Labelled name="To the next key">
          <Select<Ease | "other">
            label="Ease to the next key"
            value={ease ?? "other"}
            options={ease ? EASES : { other: isSeveral ? "Mixed" : "Its own curve", ...EASES }}
            onCommit={(chosen) => chosen !== "other" && edits.setEase(chosen)}
          />
        </Labelled>
      )}
    </>
  );
}

export function KeyPanel(): JSX.Element {
  const { edits } = useShowEditor();
  const length = edits.selectedCount.value;
  const whyNot = length === 0 && "Select a key first.";
  return (
    <section class="row show-panel" aria-label="Selected keys">
      <h2>{length === 0 ? "No key selected" : `${count(length, "key")} selected`}</h2>
      <div class="row show-key">
        {length > 0 ? (
          <Fields />
        ) : (
          <span class="muted">
            Pick a time in a lane, then move the slider. Or double-click in the lane.
          </span>
        )}
      </div>
      <Button onClick={() => edits.goToKey(-1)}>Previous key</Button>
      <Button onClick={() => edits.goToKey(1)}>Next key</Button>
      <Button whyNot={whyNot} onClick={() => edits.copyKeys()}>
        Copy
      </Button>
      <Button
        whyNot={edits.clipboard.value.length === 0 && "Copy some keys first."}
        title="Pastes at the playhead"
        onClick={() => edits.pasteKeys()}
      >
        Paste
      </Button>
      <Button whyNot={whyNot} onClick={() => edits.deleteKeys()}>
        Delete
      </Button>
    </section>
  );
}
