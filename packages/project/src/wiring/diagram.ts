// A project's wiring as an SVG: the board's pins down the left, and a row for each part. Every wire
// is labelled at the board, so the drawing also works in black and white.
import { svgText, xml } from "@maestro-servo/show/internal";
import type { BuiltParts } from "../sound/modules.ts";
import type { Project } from "../types.ts";
import { type Part, type Wire, wiringOf } from "./parts.ts";

const WIDTH = 760;
const MARGIN = 20;
/** The x of the board's right edge, of a part's left edge, and of a part's text. */
const [BOARD_X, PART_X, TEXT_X] = [150, 380, 450];
const MIDDLE_X = (BOARD_X + PART_X) / 2;
const WIRE_PITCH = 20;
const LINE_HEIGHT = 15;
const GAP = 7;
/** In characters, for a part's name, its details and a note. */
const [NAME_COLUMNS, DETAIL_COLUMNS, NOTE_COLUMNS] = [38, 50, 116];

const COLOURS = { signal: "#b36b00", power: "#c62828", ground: "#111", faint: "#555" };

const stroke = (path: string, colour: string, attributes = ""): string =>
  `<path d="${path}" stroke="${colour}" stroke-width="2" fill="none" ${attributes}/>`;
const box = (x: number, y: number, width: number, height: number, fill: string): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="3" fill="${fill}" stroke="#111"/>`;
const dot = (x: number, y: number, colour: string): string =>
  `<circle cx="${x}" cy="${y}" r="3.5" fill="${colour}"/>`;

/** Breaks text into lines, at spaces where it can. Capitals and East Asian characters count as wider. */
function wrapText(content: string, columns: number): string[] {
  const widthOf = (character: string): number =>
    character > "\u2e7f" ? 2 : /[MW@]/.test(character) ? 1.7 : /\p{Lu}/u.test(character) ? 1.3 : 1;
  const fits = (line: string): boolean =>
    [...line.trimEnd()].reduce((sum, each) => sum + widthOf(each), 0) <= columns;
  const words = content.match(/\S+\s*/g) ?? [];
  const lines = [""];
  for (const piece of words.flatMap((word) => (fits(word) ? word : [...word]))) {
    const last = lines.pop() as string;
    lines.push(...(fits(last + piece) ? [last + piece] : [last, piece]));
  }
  return lines.map((line) => line.trimEnd());
}

function inlinePart({ inline }: Wire, y: number): string[] {
  if (!inline) return [];
  if (inline.symbol === "resistor")
    return [
      box(MIDDLE_X - 26, y - 8, 52, 16, "#fff"),
      svgText(MIDDLE_X, y + 4, inline.label, 'text-anchor="middle"'),
    ];
  return [
    `<path d="M${MIDDLE_X - 30} ${y - 7}v14m0 -7l12 -7v14z" fill="#111" stroke="#111" stroke-width="2"/>`,
    svgText(MIDDLE_X - 10, y - 4, inline.label),
  ];
}

function wireLine({ kind, joinsNext }: Wire, y: number): string[] {
  const across = (at: number): string => `M${BOARD_X} ${at}H${PART_X}`;
  if (kind === "servo")
    return (["signal", "power", "ground"] as const).map((lead, index) =>
      stroke(across(y + 4 * (index - 1)), COLOURS[lead]),
    );
  if (kind === "left-off")
    return [
      stroke(across(y), "#999", 'stroke-dasharray="3 5"'),
      `<rect x="${MIDDLE_X - 74}" y="${y - 8}" width="148" height="16" fill="#fff"/>`,
      stroke(`M${MIDDLE_X - 68} ${y - 5}l10 10m0 -10l-10 10`, COLOURS.power),
      svgText(
        MIDDLE_X - 52,
        y + 4,
        "Leave this wire off",
        `font-weight="bold" fill="${COLOURS.power}"`,
      ),
    ];
  const colour = COLOURS[kind];
  const start = dot(BOARD_X, y, colour);
  if (!joinsNext) return [stroke(across(y), colour), start, dot(PART_X, y, colour)];
  const x = PART_X - 40;
  return [
    stroke(`M${BOARD_X} ${y}H${x}v${WIRE_PITCH}`, colour),
    start,
    dot(x, y + WIRE_PITCH, "#111"),
  ];
}

function drawPart({ name, details, wires }: Part, top: number): { svg: string[]; height: number } {
  const lines = [
    ...wrapText(name, NAME_COLUMNS).map((line) => [line, 'font-size="12" font-weight="bold"']),
    ...details
      .flatMap((detail) => wrapText(detail, DETAIL_COLUMNS))
      .map((line) => [line, `fill="${COLOURS.faint}"`]),
  ];
  const height = Math.max(wires.length * WIRE_PITCH, lines.length * LINE_HEIGHT + 5) + 4;
  const svg = [
    box(PART_X, top, WIDTH - MARGIN - PART_X, height, "#fff"),
    ...lines.map(([line = "", style], index) =>
      svgText(TEXT_X, top + 16 + index * LINE_HEIGHT, line, style),
    ),
    ...wires.flatMap((wire, index) => {
      const y = top + 2 + (index + 0.5) * WIRE_PITCH;
      return [
        ...wireLine(wire, y),
        ...inlinePart(wire, y),
        svgText(BOARD_X - 9, y + 4, wire.from, 'text-anchor="end"'),
        svgText(PART_X + 9, y + 4, wire.to),
      ];
    }),
  ];
  return { svg: ["<g>", ...svg, "</g>"], height };
}

/**
 * A printable SVG of everything that is wired to the project's board. Pass the project's build if
 * its program is a sketch, since only compiling tells which channels and sound module a sketch uses.
 */
export function wiringDiagram(project: Project, build?: BuiltParts): string {
  const { board, parts, notes } = wiringOf(project, build);
  const title = `Wiring for ${project.name}`;
  const body: string[] = [];
  let y = MARGIN;
  for (const line of wrapText(title, 64)) {
    body.push(svgText(MARGIN, y + 14, line, 'font-size="18" font-weight="bold"'));
    y += 24;
  }
  const boardTop = y + GAP;
  const boardName = wrapText(board, 18).map((line, index) =>
    svgText(
      MARGIN + 8,
      boardTop + 18 + index * LINE_HEIGHT,
      line,
      'font-size="12" font-weight="bold"',
    ),
  );
  y = boardTop + 12 + boardName.length * LINE_HEIGHT;
  const rows = parts.flatMap((part) => {
    const { svg, height } = drawPart(part, y);
    y += height + GAP;
    return svg;
  });
  body.push(
    box(MARGIN, boardTop, BOARD_X - MARGIN, y - boardTop, "#eef5ee"),
    ...boardName,
    ...rows,
  );
  y += GAP;
  for (const note of notes)
    for (const [index, line] of wrapText(note, NOTE_COLUMNS).entries()) {
      y += LINE_HEIGHT;
      body.push(svgText(MARGIN, y, index === 0 ? "•" : ""), svgText(MARGIN + 12, y, line));
    }
  const height = y + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img" font-family="Arial, Helvetica, sans-serif" font-size="11" fill="#111">`,
    `<title>${xml(title)}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...body.filter(Boolean),
    "</svg>\n",
  ].join("\n");
}
