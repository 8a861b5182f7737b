import { errorFlags } from "@maestro-servo/core";
import { fromEeprom, INPUT_MAX } from "@maestro-servo/core/protocol";
import type { ChannelSettings } from "@maestro-servo/core/settings";
import type { FakeMaestro } from "@maestro-servo/testing";
import { bar, hexWord } from "../../display.ts";
import { readingText } from "../../readings.ts";

const NAME_WIDTH = 10;
/** Room for the longest reading, such as `1234.25 µs`. */
const READING_WIDTH = 10;
const BAR_WIDTH = { least: 4, most: 40 };

export interface View {
  columns: number;
  rows: number;
  names: readonly string[];
  /** About the last line typed. */
  message: string;
  /** Undefined where nothing can be typed. */
  typed: string | undefined;
}

function share({ mode, min, max }: ChannelSettings, position: number, isHigh: boolean): number {
  if (mode === "input") return position / INPUT_MAX;
  if (mode === "output") return Number(isHigh);
  return (position - min) / (max - min || 1);
}

/** The channels, side by side in as few columns as will fit in `rows`. */
function channelLines(fake: FakeMaestro, { columns, names }: View, rows: number): string[] {
  const { positions, outputs } = fake;
  const { channels } = fromEeprom(fake.memory.eeprom, fake.model);
  const across = Math.ceil(channels.length / Math.max(1, rows));
  const nameWidth = Math.min(NAME_WIDTH, Math.max(0, ...names.map(({ length }) => length)));
  const cell = (label: string, drawn: string, reading: string): string =>
    `${label} ${drawn} ${reading.padEnd(READING_WIDTH)} `;
  const label = (channel: number): string =>
    `${channel}`.padStart(2) +
    (nameWidth
      ? ` ${(names[channel] ?? "").replace(/\s/g, " ").slice(0, nameWidth).padEnd(nameWidth)}`
      : "");
  const room = Math.floor((columns - 1) / across) - cell(label(0), "", "").length;
  const width = Math.min(BAR_WIDTH.most, Math.max(BAR_WIDTH.least, room));
  const cells = channels.map((settings, channel) => {
    const position = positions[channel] as number;
    const drawn = bar(share(settings, position, outputs[channel] as boolean), width);
    return cell(label(channel), drawn, readingText({ mode: settings.mode, position }));
  });
  const down = Math.ceil(cells.length / across);
  return Array.from({ length: down }, (_, row) =>
    cells
      .filter((_, channel) => channel % down === row)
      .join("")
      .trimEnd(),
  );
}

/** What a screen shows of a running fake. */
export function frame(fake: FakeMaestro, view: View): string[] {
  const { errors, redLed, script, positions, pulses } = fake;
  const { channels } = fromEeprom(fake.memory.eeprom, fake.model);
  const isHeld = channels.some(
    ({ mode }, channel) => mode.startsWith("servo") && positions[channel] !== pulses[channel],
  );
  const footer = [
    `Red LED: ${redLed ? "● on " : "○ off"}   Script: ${script.running ? "running" : "stopped"}${isHeld ? "   No pulses until a baud rate is detected" : ""}`,
    `Errors: ${errors ? `${hexWord(errors)} ${errorFlags(errors).join(", ")}` : "none"}`,
    ...(view.typed === undefined
      ? [view.message]
      : [
          view.message || "To set an input, type 5=high, 5=low or 0=512, and Enter.",
          `> ${view.typed}▏`,
        ]),
  ];
  // The cursor takes a row, and the path and its notes should stay in sight above.
  const spare = view.rows - footer.length - 5;
  return [...channelLines(fake, view, Math.max(spare, channels.length / 3)), ...footer];
}
