import stringWidth from "string-width";
import { printable } from "../../lib/values/printable.ts";
import type { PlannedOutput } from "../plan/plan.ts";

/** Column widths are taken from this many rows, so that any number can follow. */
const MEASURED_ROWS = 1000;
const WIDEST_CELL = 60;

/** Aligned columns for a person to read. Long cells are cut, and control characters are shown as escapes. */
export class TerminalTable {
  private held: string[][] | undefined;
  private widths: number[] = [];

  constructor(private readonly columns: PlannedOutput["columns"]) {
    this.held = [columns.map(([name]) => printable(name))];
  }

  add(row: readonly string[]): string {
    const cells = row.map((cell) => printable(cell, WIDEST_CELL));
    if (this.held === undefined) return this.line(cells);
    return this.held.push(cells) > MEASURED_ROWS ? this.end() : "";
  }

  end(): string {
    const { held } = this;
    if (held === undefined) return "";
    this.held = undefined;
    this.widths = this.columns.map((_, column) => Math.max(...held.map((row) => stringWidth(row[column]))));
    const rule = this.widths.map((width) => "─".repeat(width));
    return [held[0], rule, ...held.slice(1)].map((row) => this.line(row)).join("");
  }

  private line(cells: readonly string[]): string {
    const padded = cells.map((cell, column) => {
      const padding = " ".repeat(Math.max(this.widths[column] - stringWidth(cell), 0));
      return this.columns[column][1] === "number" ? padding + cell : cell + padding;
    });
    return `${padded.join("  ").trimEnd()}\n`;
  }
}
