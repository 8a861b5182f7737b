import { checkNumber } from "@maestro-servo/core/internal";
import type { FittedShow } from "./fit/fit-shows.ts";
import { peakCutUs } from "./fit/peaks.ts";
import type { Pulses } from "./fit/rehearse.ts";
import { WINDOW_MS } from "./fit/timing.ts";
import { checkShows } from "./model/check.ts";
import { keyIndex, trackAt } from "./model/curve.ts";
import { seconds } from "./model/text.ts";
import type { Show, Track } from "./model/types.ts";
import { axisTicks, svgText, xml } from "./svg.ts";

export interface PlotOptions {
  /** The part to draw. Default: all of it. */
  fromMs?: number | undefined;
  toMs?: number | undefined;
}

type Point = readonly [timeMs: number, us: number];

const WIDTH = 1200;
const [LEFT, RIGHT, TOP, BOTTOM] = [60, WIDTH - 24, 56, 28];
const [LANE, LANE_TITLE, LANE_GAP] = [96, 18, 12];
const COLOURS = {
  curve: "#0b57d0",
  board: "#f29d38",
  miss: "#d93025",
  grid: "#e3e3e3",
  text: "#1f1f1f",
};
/** Each column of the picture keeps its first, lowest, highest and last point. */
const COLUMNS = 2 * (RIGHT - LEFT);

/** An SVG of a show's curves, drawn over what the board does with them if `fitted` is given. */
export function plotShow(show: Show, fitted?: FittedShow, options: PlotOptions = {}): string {
  checkShows([show]);
  const { fromMs = 0, toMs = Math.max(show.lengthMs, fromMs + 1) } = options;
  checkNumber("fromMs", fromMs, 0, show.lengthMs);
  checkNumber("toMs", toMs, fromMs + 1, Number.MAX_SAFE_INTEGER);
  const axis = new Axis(fromMs, toMs);
  const laneTop = (index: number): number => TOP + index * (LANE_TITLE + LANE + LANE_GAP);
  const bottom = laneTop(show.tracks.length);
  const legend = [
    ["curve", "as drawn"],
    ...(fitted?.misses.length ? [["miss", "cannot keep up"]] : []),
    ...(fitted ? [["board", boardLegend(show, fitted)]] : []),
  ] as [keyof typeof COLOURS, string][];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + BOTTOM}" width="${WIDTH}" height="${bottom + BOTTOM}" role="img" font-family="sans-serif" font-size="12" fill="${COLOURS.text}">`,
    `<title>${xml(show.name)}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    svgText(LEFT, 22, show.name, 'font-size="16" font-weight="bold"'),
    ...legend.flatMap(([colour, label], index) => {
      const x = LEFT + index * 140;
      return [
        `<rect x="${x}" y="35" width="16" height="6" fill="${COLOURS[colour]}"/>`,
        svgText(x + 22, 42, label),
      ];
    }),
    ...axisTicks(fromMs, toMs, Math.max(1, (toMs - fromMs) / 12)).flatMap((timeMs) => [
      `<path d="M${axis.x(timeMs)} ${TOP + LANE_TITLE}V${bottom}" stroke="${COLOURS.grid}"/>`,
      svgText(axis.x(timeMs), bottom + 16, `${timeMs / 1000} s`, 'text-anchor="middle"'),
    ]),
    ...show.tracks.flatMap((track, index) => lane(track, fitted, axis, laneTop(index))),
    "</svg>\n",
  ].join("\n");
}

/** The fit's error allows a shift in time, which hides a sharp peak that is cut. So the legend gives both. */
function boardLegend({ tracks }: Show, { pulses, worstErrorUs }: FittedShow): string {
  const cuts = tracks.map((track) => {
    const recorded = pulses.find(({ channel }) => channel === track.channel);
    return track.type === "servo" && recorded ? peakCutUs(track, recorded) : 0;
  });
  const cutUs = Math.round(Math.max(0, ...cuts));
  const within = `within ${worstErrorUs} µs of the curve, give or take ${WINDOW_MS} ms`;
  return cutUs > Math.ceil(worstErrorUs)
    ? `on the board: peaks are cut by up to ${cutUs} µs; elsewhere ${within}`
    : `on the board: ${within}`;
}

class Axis {
  readonly fromMs: number;
  readonly toMs: number;

  constructor(fromMs: number, toMs: number) {
    this.fromMs = fromMs;
    this.toMs = toMs;
  }

  /** How far along a time is, from 0 to 1. */
  share(timeMs: number): number {
    return Math.min(Math.max((timeMs - this.fromMs) / (this.toMs - this.fromMs), 0), 1);
  }

  x(timeMs: number): number {
    return Number((LEFT + this.share(timeMs) * (RIGHT - LEFT)).toFixed(1));
  }

  /** The points in view, with no more in a column than can be seen. */
  thin(points: readonly Point[]): Point[] {
    const columns = new Map<number, Point[]>();
    for (const point of points) {
      if (point[0] < this.fromMs || point[0] > this.toMs) continue;
      const column = Math.floor(this.share(point[0]) * COLUMNS);
      if (!columns.has(column)) columns.set(column, []);
      columns.get(column)?.push(point);
    }
    return [...columns.values()].flatMap((column) => {
      const byValue = column.toSorted((a, b) => a[1] - b[1]);
      const kept = [column[0], byValue[0], byValue.at(-1), column.at(-1)];
      return column.filter((point) => kept.includes(point));
    });
  }
}

function lane(track: Track, fitted: FittedShow | undefined, axis: Axis, top: number): string[] {
  const { channel, name, type } = track;
  const pulses = fitted?.pulses.find((each) => each.channel === channel);
  const curve = axis.thin(curvePoints(track, axis));
  const board = pulses ? axis.thin(staircase(pulses, axis)) : [];
  // A servo that is off is drawn as a gap.
  const isDrawn = (us: number): boolean => us > 0 || type === "output";
  const values = [...curve, ...board].map(([, us]) => us).filter(isDrawn);
  const low = type === "output" ? 0 : Math.floor(Math.min(...values) / 50) * 50;
  const high = Math.max(low + 50, Math.ceil(Math.max(...values) / 50) * 50);
  const floor = top + LANE_TITLE + LANE;
  const path = (points: Point[], kind: "curve" | "board", width: number): string => {
    const steps = points.map(([timeMs, us], index) => {
      const previous = points[index - 1];
      const y = (floor - ((us - low) / (high - low)) * LANE).toFixed(1);
      return isDrawn(us)
        ? `${previous && isDrawn(previous[1]) ? "L" : "M"}${axis.x(timeMs)} ${y}`
        : "";
    });
    return `<path class="${kind}" d="${steps.join("")}" fill="none" stroke="${COLOURS[kind]}" stroke-width="${width}" stroke-linejoin="round"/>`;
  };
  const misses = (fitted?.misses ?? []).filter(
    (miss) => miss.channel === channel && miss.toMs > axis.fromMs && miss.fromMs < axis.toMs,
  );
  const title = svgText(
    LEFT,
    top + 12,
    `Channel ${channel}${name ? `: ${name}` : ""}`,
    'font-weight="bold"',
  );
  if (values.length === 0) return [title, svgText(LEFT, floor - LANE / 2, "off")];
  return [
    title,
    `<rect x="${LEFT}" y="${floor - LANE}" width="${RIGHT - LEFT}" height="${LANE}" fill="none" stroke="${COLOURS.grid}"/>`,
    svgText(
      LEFT - 6,
      floor - LANE + 9,
      type === "output" ? "on" : `${high} µs`,
      'text-anchor="end"',
    ),
    svgText(LEFT - 6, floor, type === "output" ? "off" : `${low} µs`, 'text-anchor="end"'),
    ...misses.map(({ fromMs, toMs, errorUs }) => {
      const width = Math.max(2, axis.x(toMs) - axis.x(fromMs)).toFixed(1);
      return `<rect x="${axis.x(fromMs)}" y="${floor - LANE}" width="${width}" height="${LANE}" fill="${COLOURS.miss}" opacity="0.25"><title>${errorUs} µs off at ${seconds(fromMs)}</title></rect>`;
    }),
    ...(board.length > 0 ? [path(board, "board", 3)] : []),
    path(curve, "curve", 1),
  ];
}

/** Evenly spaced points, and both sides of each key, so that no peak or jump is missed. */
function curvePoints(track: Track, { fromMs, toMs }: Axis): Point[] {
  const even = Array.from(
    { length: COLUMNS / 2 + 1 },
    (_, index) => fromMs + ((toMs - fromMs) * index * 2) / COLUMNS,
  );
  const keys = track.keys.slice(keyIndex(track.keys, fromMs), keyIndex(track.keys, toMs) + 1);
  const times = [...even, ...keys.flatMap(({ timeMs }) => [timeMs - 0.001, timeMs])];
  return times.sort((a, b) => a - b).map((timeMs) => [timeMs, trackAt(track, timeMs)]);
}

function staircase({ timesMs, us }: Pulses, { fromMs, toMs }: Axis): Point[] {
  return us.flatMap((value, index): Point[] => {
    const [start, end] = [
      Math.max(fromMs, timesMs[index] as number),
      Math.min(toMs, timesMs[index + 1] ?? toMs),
    ];
    return start <= end
      ? [
          [start, value],
          [end, value],
        ]
      : [];
  });
}
