import { toUs } from "@maestro-servo/core";
import { isServo, type Settings } from "@maestro-servo/core/settings";
import { axisTicks, svgText } from "@maestro-servo/show/internal";
import type { Sample } from "@maestro-servo/testing";

const PLOT = { width: 960, height: 440, left: 64, right: 170, top: 20, bottom: 44 };
const COLORS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#6b4fbb",
  "#555555",
];

/** One row for each moment that something changed. Servos are in µs, other channels are raw. */
export function motionCsv(samples: readonly Sample[], { channels }: Settings): string {
  // The title starts with "ch", so a name in it cannot be taken for a formula.
  const titles = channels.map(
    (channel, index) =>
      `ch${index}${isServo(channel) ? "_us" : ""}${channel.name && ` ${channel.name}`}`,
  );
  const header = ["time_ms", ...titles].map((title) =>
    /[",;\t\r\n]/.test(title) ? `"${title.replaceAll('"', '""')}"` : title,
  );
  const rows = samples.map(({ timeMs, positions }) => [
    timeMs,
    ...channels.map((channel, index) =>
      (isServo(channel) ? toUs : Number)(positions[index] as number),
    ),
  ]);
  return [header, ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/** The pulse width over time of each servo that was ever on. A gap is a time when it was off. */
export function motionSvg(samples: readonly Sample[], { channels }: Settings): string {
  const { width, height, left, right, top, bottom } = PLOT;
  const used = [...channels.entries()].filter(
    ([index, channel]) => isServo(channel) && samples.some(({ positions }) => positions[index]),
  );
  const low =
    toUs(Math.min(...(used.length ? used : [...channels.entries()]).map(([, { min }]) => min))) -
    50;
  const high = Math.max(low + 100, toUs(Math.max(0, ...used.map(([, { max }]) => max))) + 50);
  const seconds = Math.max(0.001, (samples.at(-1)?.timeMs ?? 0) / 1000);
  const x = (time: number): number =>
    Number((left + (time / seconds) * (width - left - right)).toFixed(1));
  const y = (us: number): number =>
    Number((height - bottom - ((us - low) / (high - low)) * (height - top - bottom)).toFixed(1));

  const curves = used.flatMap(([channel, { name }], place) => {
    let previous = 0;
    const steps = samples.flatMap(({ timeMs, positions }, index) => {
      const [before, position] = [previous, positions[channel] as number];
      previous = position;
      if (position === before && (!position || index < samples.length - 1)) return [];
      if (!before) return `M${x(timeMs / 1000)} ${y(toUs(position))}`;
      return `H${x(timeMs / 1000)}${position ? `V${y(toUs(position))}` : ""}`;
    });
    const color = COLORS[place % COLORS.length];
    return [
      `<path d="${steps.join("")}" fill="none" stroke="${color}" stroke-width="1.5"/>`,
      svgText(
        width - right + 14,
        top + 12 + place * 16,
        `${channel} ${[...name].slice(0, 20).join("")}`.trim(),
        `fill="${color}"`,
      ),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...axisTicks(low, high, (high - low) / 6).flatMap((us) => [
      `<path d="M${left} ${y(us)}H${width - right}" stroke="#ddd"/>`,
      svgText(left - 8, y(us) + 4, `${us} µs`, 'text-anchor="end"'),
    ]),
    ...axisTicks(0, seconds, seconds / 10).flatMap((time) => [
      `<path d="M${x(time)} ${top}V${height - bottom}" stroke="#eee"/>`,
      svgText(x(time), height - bottom + 18, `${time} s`, 'text-anchor="middle"'),
    ]),
    ...curves,
    "</svg>\n",
  ].join("\n");
}
