import { unescapeField } from "../../lib/lines/escape.ts";
import { JobError } from "../../lib/values/errors.ts";
import type { PlannedOutput } from "../plan/plan.ts";

const TAB = 9;
const LF = 10;
const CR = 13;
const QUOTE = 34;
const BACKSLASH = 92;

/** From this length on, a cell is quicker to search and copy natively than byte by byte. */
const LONG_CELL = 48;

export function wrongWidth({ columns, sortFields }: PlannedOutput, line: string): JobError {
  return new JobError(
    `The last step printed ${line.split("\t").length - sortFields} fields where the job declares ${columns.length} ` +
      `(${columns.map(([name]) => name).join(", ")}). Make the two agree. The line is: ${line.slice(0, 200)}`,
  );
}

/** Whether a spreadsheet would take a cell for a formula. */
export function isFormula(cell: string): boolean {
  return /^\s*[=+\-@]|^[\t\r]/.test(cell) && !/^[-+]?\d+(\.\d+)?$/.test(cell);
}

/**
 * Turns lines into CSV or TSV byte by byte, since a join's result can be as large as its input.
 * A cell is quoted if it holds a quote, the delimiter or a line end, as csv-stringify does it.
 */
export class DelimitedWriter {
  rows = 0;
  formulas = 0;
  private out = Buffer.alloc(0);
  /** 1 for the bytes that end a run of plain ones. */
  private readonly stops = new Uint8Array(256);
  private readonly isText: boolean[];
  private readonly quotedFor: string[];
  private written = 0;

  constructor(
    private readonly output: PlannedOutput,
    private readonly delimiter: number,
  ) {
    for (const byte of [TAB, LF, CR, QUOTE, BACKSLASH, delimiter]) this.stops[byte] = 1;
    this.quotedFor = [delimiter, QUOTE, LF, CR].map((byte) => String.fromCharCode(byte));
    this.isText = output.columns.map(([, type]) => type === "text");
  }

  /** Takes whole lines. The result is valid until the next call. */
  convert(lines: Buffer): Buffer {
    if (this.out.length < 3 * lines.length) this.out = Buffer.allocUnsafe(4 * lines.length);
    const { out, stops, isText, delimiter } = this;
    const last = isText.length - 1;
    let written = 0;
    for (let at = 0; at < lines.length; this.rows++) {
      const lineStart = at;
      for (let skipped = 0; skipped < this.output.sortFields; at++) {
        if (lines[at] === LF) throw this.fault(lines, lineStart);
        if (lines[at] === TAB) skipped++;
      }
      for (let column = 0; column <= last; column++) {
        const start = at;
        const first = lines[at];
        let byte = first;
        while (stops[byte] === 0 && at - start < LONG_CELL) {
          out[written++] = byte;
          byte = lines[++at];
        }
        if ((byte !== TAB && byte !== LF) || (last === 0 && at === start)) {
          at = this.copySpecial(lines, start, written - (at - start), column === last);
          written = this.written;
        }
        if (lines[at] !== (column === last ? LF : TAB)) throw this.fault(lines, lineStart);
        const suspect = first === 61 || first === 43 || first === 45 || first === 64 || first === 32 || first === 92;
        if (suspect && isFormula(unescapeField(lines.toString("utf8", start, at)))) this.formulas++;
        out[written++] = column === last ? LF : delimiter;
        at++;
      }
    }
    return out.subarray(0, written);
  }

  /** Copies a field that is long, has escapes or needs quotes. Returns where it ends. */
  private copySpecial(lines: Buffer, start: number, opening: number, isLast: boolean): number {
    const feed = lines.indexOf(LF, start);
    const tab = isLast ? -1 : lines.indexOf(TAB, start);
    const end = tab >= 0 && tab < feed ? tab : feed;
    const field = lines.toString("latin1", start, end);
    if (isLast && field.includes("\t")) return start;
    const cell = unescapeField(field);
    // A lone empty cell is quoted too, or its row would be a blank line.
    const needsQuotes = cell === "" || this.quotedFor.some((special) => cell.includes(special));
    this.written = opening + this.out.write(needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell, opening, "latin1");
    return end;
  }

  private fault(lines: Buffer, start: number): JobError {
    return wrongWidth(this.output, lines.toString("utf8", start, lines.indexOf(LF, start)));
  }
}
