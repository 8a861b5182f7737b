import { MAX_DEVICE_NUMBER } from "@maestro-servo/core/protocol";
import { defaultSettings, type Settings } from "@maestro-servo/web/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useSettled } from "../work/settled.ts";
import { Select } from "./controls.tsx";
import { ModelMenu } from "./model-menu.tsx";
import "./decode-box.css";

const MAX_ROWS = 200;
const DEVICES = Object.fromEntries(
  Array.from({ length: MAX_DEVICE_NUMBER + 1 }, (_, number) => [number, `Device ${number}`]),
);

interface Row {
  tone: "" | "good" | "warn" | "bad";
  text: string;
}

/** The problems first, and then each packet. */
async function explain(text: string, settings: Settings): Promise<Row[]> {
  if (!text.trim()) return [];
  const [{ explainBytes }, { formatTraffic }] = await Promise.all([
    import("@maestro-servo/testing"),
    import("@maestro-servo/testing/internal"),
  ]);
  const events = explainBytes(text, { settings });
  const problems = events.filter((event) => "code" in event);
  const packets = events.filter((event) => !("code" in event));
  if (packets.length === 0) return [];
  const lines = packets.slice(0, MAX_ROWS).map(formatTraffic);
  if (packets.length > MAX_ROWS) lines.push(`and ${packets.length - MAX_ROWS} more`);
  const verdict: Row[] = problems.map((event) => ({ tone: "warn", text: formatTraffic(event) }));
  if (verdict.length === 0)
    verdict.push({ tone: "good", text: "Nothing is wrong with these bytes." });
  return [...verdict, { tone: "", text: lines.join("\n") }];
}

/** The settings that most affect how bytes are read, for when there is no board to take them from. */
function BoardFields({
  board,
  onChange,
}: {
  board: Settings;
  onChange(board: Settings): void;
}): JSX.Element {
  const { model, deviceNumber, crc } = board;
  return (
    <div class="row">
      <ModelMenu
        label="Model that gets the bytes"
        value={model}
        onCommit={(chosen) => onChange({ ...defaultSettings(chosen), deviceNumber, crc })}
      />
      <Select<string>
        label="Device that gets the bytes"
        value={String(deviceNumber)}
        options={DEVICES}
        onCommit={(key) => onChange({ ...board, deviceNumber: Number(key) })}
      />
      <label class="check">
        <input
          type="checkbox"
          checked={crc}
          onChange={({ currentTarget }) => onChange({ ...board, crc: currentTarget.checked })}
        />
        The board expects a checksum
      </label>
    </div>
  );
}

/** Explains pasted serial bytes, as `maestroctl decode` does. Nothing is sent to a board. */
export function DecodeBox({ settings }: { settings?: Settings | undefined }): JSX.Element {
  const [text, setText] = useState("");
  const [chosen, setChosen] = useState(() => defaultSettings("mini12"));
  const board = settings ?? chosen;
  // It waits for a pause in the typing, so that half a packet is not called a mistake.
  const { value = [], problem } = useSettled(() => explain(text, board), [text, board]);
  const rows: Row[] = problem ? [{ tone: "bad", text: problem }] : value;
  return (
    <section class="card decode-box">
      <h2>Decode serial bytes</h2>
      <p class="muted">
        Paste the bytes that your program sends, to see what the board makes of them. They are not
        sent anywhere.
      </p>
      {!settings && <BoardFields board={chosen} onChange={setChosen} />}
      <textarea
        aria-label="Bytes to decode"
        class="mono"
        rows={3}
        spellcheck={false}
        placeholder={"84 00 70 2E   or   0x84, 0x00, …   or   \\x84\\x00…   or   132 0 112 46"}
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      <div class="decoded" aria-live="polite">
        {rows.map(({ tone, text }, index) => (
          <p key={index} class={tone ? `callout ${tone}` : "mono"}>
            {text}
          </p>
        ))}
      </div>
    </section>
  );
}
