export interface Row {
  /** The line on which the row starts, from 1. */
  line: number;
  cells: string[];
}

/** A spreadsheet takes text that starts like this for a formula, unless an apostrophe comes first. */
const FORMULA = /^['\s]*[=+\-@＝＋－＠]|^'*[\t\r]/;

export const guardFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
export const unguardFormula = (text: string): string =>
  text.startsWith("'") && FORMULA.test(text.slice(1)) ? text.slice(1) : text;

export function quoteCell(text: string, separator: string): string {
  // Pololu's rows have no quoting, so between tabs it is used only where it must be. A CSV may be
  // opened with either separator, and the other one must not start a new cell.
  const needsQuotes = separator === "\t" ? /^"|[\t\r\n]/ : /[",;\t\r\n]/;
  return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The end of the quoted cell that opens at `start`, or -1 if its quotes are just part of its text. */
function quotedEnd(text: string, start: number, stops: string): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at >= 0 && stops.includes(text[at + 1] ?? "\n") ? at + 1 : -1;
}

/** Splits a table as spreadsheets write it. Empty cells at a row's end, and empty rows, are dropped. */
export function splitRows(text: string, separator: string): Row[] {
  const stops = `${separator}\r\n`;
  const rows: Row[] = [];
  let line = 1;
  let row: Row = { line, cells: [] };
  for (let at = 0; at <= text.length; ) {
    let end = text[at] === '"' ? quotedEnd(text, at, stops) : -1;
    if (end >= 0) {
      const cell = text.slice(at + 1, end - 1);
      row.cells.push(cell.replaceAll('""', '"'));
      line += cell.match(/\r\n?|\n/g)?.length ?? 0;
    } else {
      end = at;
      while (!stops.includes(text[end] ?? "\n")) end++;
      row.cells.push(text.slice(at, end));
    }
    at = end + (text.startsWith("\r\n", end) ? 2 : 1);
    if (text[end] === separator) continue;
    while (row.cells.at(-1)?.trim() === "") row.cells.pop();
    if (row.cells.length > 0) rows.push(row);
    row = { line: ++line, cells: [] };
  }
  return rows;
}
