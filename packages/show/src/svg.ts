// Pieces of SVG for the plot of a show, the plot of a run and the wiring diagram.
import { plain } from "./model/text.ts";

/** Any text, made safe for an SVG's content or attribute. */
export const xml = (content: string): string =>
  plain(content).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/** A `text` element, or nothing if `content` is empty. */
export const svgText = (x: number, y: number, content: string, attributes = ""): string =>
  content && `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${xml(content)}</text>`;

/** The multiples within a range of the first round step (1, 2, 5, 10…) that is at least `leastStep`. */
export function axisTicks(from: number, to: number, leastStep: number): number[] {
  const power = 10 ** Math.floor(Math.log10(leastStep));
  const step = power * ([1, 2, 5].find((each) => each * power >= leastStep) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}
