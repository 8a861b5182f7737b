import { ERROR_FLAGS, type ErrorFlag, toUs } from "@maestro-servo/core";
import { hex } from "@maestro-servo/core/internal";
import { type GuardedTerminal, printable } from "./printable.ts";

/** Rows in aligned columns. Empty columns take no room. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell).replace(/\s/g, " ")));
  const width = (column: number): number =>
    cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = cells[0]?.map((_, column) => width(column)) ?? [];
  return cells.map((row) =>
    row
      .flatMap((cell, column) => (widths[column] ? cell.padEnd(widths[column]) : []))
      .join("  ")
      .trimEnd(),
  );
}

/** An address or a register, such as `0x001F`. */
export const hexWord = (value: number): string => `0x${hex(value, 4)}`;
export const pulseText = (position: number): string => (position ? `${toUs(position)} µs` : "off");

export function errorLines(flags: readonly ErrorFlag[]): string[] {
  return flags.map((flag) => `${flag}: ${ERROR_FLAGS[flag].doc} ${ERROR_FLAGS[flag].cure}`);
}

/** A bar that is filled to `share`, from 0 to 1. */
export function bar(share: number, width: number): string {
  const filled = Math.round(Math.min(1, Math.max(0, share)) * width);
  return "█".repeat(filled) + "░".repeat(width - filled);
}

/** Draws frames over each other on a screen. Anywhere else, it prints one after another. */
export function liveView(terminal: GuardedTerminal): (lines: readonly string[]) => void {
  let drawn = 0;
  return (lines) => {
    const screen = terminal.screen();
    if (!screen) return terminal.stdout(`${printable(lines.join("\n"))}\n\n`);
    // A line that wraps, or scrolls off, would throw out the count.
    const shown = lines
      .slice(0, screen.rows - 1)
      .map((line) => `${printable(line).slice(0, screen.columns - 1)}\x1b[K\n`);
    terminal.unguarded.stdout(`${drawn ? `\x1b[${drawn}A` : ""}${shown.join("")}\x1b[J`);
    drawn = shown.length;
  };
}

export const errorCount = (diagnostics: readonly { severity: string }[]): number =>
  diagnostics.filter(({ severity }) => severity === "error").length;
