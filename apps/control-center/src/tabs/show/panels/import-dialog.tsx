import { count } from "@maestro-servo/core/internal";
import {
  type ParsedShows,
  type ShowSource,
  settingsWarnings,
  type ValueRange,
} from "@maestro-servo/show";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, Check, NumberField, Select } from "../../../parts/controls.tsx";
import { Modal } from "../../../parts/modal.tsx";
import { isSame } from "../../../storage/merge.ts";
import { typeOf } from "../model/lanes.ts";
import { firstPlacing, type Placing, placed, withPlace } from "../model/placing.ts";
import { clockText } from "../model/time.ts";
import { useShowEditor } from "../state/editor.ts";
import { addShows } from "../state/library.ts";
import { readAgain, type ShowFile } from "../state/opening.ts";
import { Labelled } from "./labelled.tsx";

const FORMATS: Record<ParsedShows["format"], string> = {
  shows: "A shows file",
  bottango: "A Bottango export",
  blender: "A Blender export",
  sequences: "A settings file",
};
const SCALES = { 8192: "0 to 8192 (today's Bottango)", 1000: "0 to 1000 (driver 0.5.3 or older)" };

function RangeForm({
  range,
  onChange,
}: {
  range: ValueRange;
  onChange(range: ValueRange): void;
}): JSX.Element {
  const field = (pair: keyof ValueRange, end: 0 | 1, label: string): JSX.Element => (
    <NumberField
      label={label}
      value={range[pair][end]}
      min={0}
      max={100_000}
      onCommit={(value) =>
        onChange({ ...range, [pair]: end ? [range[pair][0], value] : [value, range[pair][1]] })
      }
    />
  );
  return (
    <>
      {(["low", "high"] as const).map((name, end) => (
        <div key={name} class="row">
          <Labelled name="In the file,">
            {field("from", end as 0 | 1, `The file's ${name} value`)}
          </Labelled>
          <Labelled name="means" unit="µs">
            {field("toUs", end as 0 | 1, `The ${name} value in µs`)}
          </Labelled>
        </div>
      ))}
    </>
  );
}

interface TableProps {
  sources: readonly ShowSource[];
  placing: Placing;
  onChange(placing: Placing): void;
}

function TrackTable({ sources, placing, onChange }: TableProps): JSX.Element {
  const { project } = useWorkspace();
  const optionsFor = ({ type }: ShowSource): Record<string, string> => {
    const labels = project.fitted.value.settings.channels.map((channel, at) => {
      const kind = typeOf(channel) ?? "input";
      const note = kind === type ? "" : `(now ${kind === "servo" ? "a" : "an"} ${kind})`;
      return [at, channel.name, note].join(" ").trim();
    });
    return { ...Object.fromEntries(labels.entries()), none: "Leave it out" };
  };
  return (
    <table class="data">
      <thead>
        <tr>
          <th>Track in the file</th>
          <th>Kind</th>
          <th>Goes to channel</th>
        </tr>
      </thead>
      <tbody>
        {sources.map((source, index) => (
          <tr key={source.id}>
            <td>{source.name}</td>
            <td class="muted">{source.type === "servo" ? "Servo" : "On and off"}</td>
            <td>
              <Select<string>
                label={`Channel for ${source.name}`}
                value={String(placing[index] ?? "none")}
                options={optionsFor(source)}
                onCommit={(to) =>
                  onChange(withPlace(placing, index, to === "none" ? null : Number(to)))
                }
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ImportDialog({ file }: { file: ShowFile }): JSX.Element {
  const { messages, project } = useWorkspace();
  const editor = useShowEditor();
  const { channels } = project.fitted.value.settings;
  const [range, setRange] = useState(file.suggested);
  const [fullScale, setFullScale] = useState<ParsedShows["fullScale"]>();
  const [loopBack, setLoopBack] = useState(false);
  const [chosen, setChosen] = useState<Placing>();
  const [skipped, setSkipped] = useState<readonly number[]>([]);
  const { parsed, whyUnread } = useMemo(
    () => (range || loopBack || fullScale ? readAgain(file, { range, loopBack, fullScale }) : file),
    [range, loopBack, fullScale],
  );
  const { sources = [], warnings = [] } = parsed ?? {};
  const format = file.parsed?.format ?? "blender";
  const placing = chosen ?? firstPlacing(sources, channels);
  const all = parsed?.shows.map((show) => placed(show, sources, placing)) ?? [];
  const wanted = all.filter((_, index) => !skipped.includes(index));
  const leftOut = placing.filter((channel) => channel === null).length;
  const cautions = [...warnings, ...settingsWarnings(wanted, channels)].map(
    ({ message }) => message,
  );
  const add = (): void => {
    const fresh = wanted.filter((show) => !project.shows.value.some((old) => isSame(old, show)));
    if (fresh.length > 0) addShows(editor, "import", fresh);
    const known = wanted.length - fresh.length;
    const note =
      known > 0 ? ` You had ${known === wanted.length ? "them all" : known} already.` : "";
    messages.notify("done", `Added ${count(fresh.length, "show")} from ${file.name}.${note}`);
  };
  return (
    <Modal
      title={`Import ${file.name}`}
      action="Import"
      whyNot={
        whyUnread ??
        (wanted.length === 0
          ? "No show is chosen."
          : leftOut > 0 && leftOut === sources.length && "Every track is left out.")
      }
      onAction={add}
      onClose={() => {
        editor.opening.waiting.value = editor.opening.waiting.value.filter(
          (other) => other !== file,
        );
      }}
    >
      <p>
        {FORMATS[format]}
        {parsed && ` with ${count(all.length, "show")}`}. Your other shows stay as they are.
      </p>
      {file.whyUnread && (
        <p class="callout">
          {file.whyUnread} In Blender, these are each bone's “Min Position” and “Max Position”.
        </p>
      )}
      {range && <RangeForm range={range} onChange={setRange} />}
      {format === "blender" && !range && (
        <div>
          <Button onClick={() => setRange({ from: [1000, 2000], toUs: [1000, 2000] })}>
            Its numbers are not µs…
          </Button>
        </div>
      )}
      {whyUnread && (
        <p class="callout bad" role="alert">
          {whyUnread}
        </p>
      )}
      {sources.length > 0 && (
        <TrackTable sources={sources} placing={placing} onChange={setChosen} />
      )}
      {leftOut > 0 && <p class="callout warn">{count(leftOut, "track")} will be left out.</p>}
      {all.length > 1 && (
        <fieldset class="show-choices" aria-label="Shows to import">
          {all.map(({ name, lengthMs }, index) => (
            <Check
              key={index}
              label={`${name} (${clockText(lengthMs, 1)})`}
              checked={!skipped.includes(index)}
              onCommit={(on) =>
                setSkipped(on ? skipped.filter((at) => at !== index) : [...skipped, index])
              }
            />
          ))}
        </fieldset>
      )}
      {format === "bottango" && (
        <div class="row">
          <Labelled name="Its curves run from">
            <Select<string>
              label="The scale of the curves"
              value={String(fullScale ?? file.parsed?.fullScale)}
              options={SCALES}
              onCommit={(scale) => setFullScale(scale === "1000" ? 1000 : 8192)}
            />
          </Labelled>
        </div>
      )}
      {format === "bottango" && (
        <Check
          label="End each show with its way back to the start"
          checked={loopBack}
          onCommit={setLoopBack}
        />
      )}
      {cautions.length > 0 && <p class="callout warn">{cautions.join("\n")}</p>}
    </Modal>
  );
}
