import { entered, isOn } from "../../tuning/fast-paths.ts";
import delimitBinary from "./delimit.wasm.ts";
import { cellsOf, type Formatter, isFormula, type ResultShape } from "./result-cells.ts";

/** A cell is quoted if it holds a quote, the delimiter or a line end, as csv-stringify does it. */
export function plainDelimiter(output: ResultShape, delimiter: string): Formatter {
  const needsQuotes = new RegExp(`["\\r\\n${delimiter}]`);
  const encode = (cell: string) => (needsQuotes.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return (lines) => {
    const rows = cellsOf(lines, output, "latin1");
    // A lone empty cell is quoted too, or its row would be a blank line.
    const text = rows.map((row) => `${row.map(encode).join(delimiter) || '""'}\n`).join("");
    const formulas = rows.flat().filter((cell) => /^[=+\-@ \t\n\r]/.test(cell) && isFormula(cell)).length;
    return { data: Buffer.from(text, "latin1"), rows: rows.length, formulas };
  };
}

type Kernel = (at: number, end: number, out: number, skipped: number, fields: number, delimiter: number) => number;

/** Below this lie the kernel's two results. */
const LINES_AT = 16;

/** The same with SIMD, since a join's result can be as large as its input. */
export function simdDelimiter(output: ResultShape, delimiter: string): Formatter {
  const plain = plainDelimiter(output, delimiter);
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(delimitBinary), { env: { memory } });
  const delimit = exports.delimit as Kernel;
  const { sortFields, columns } = output;
  return (lines) => {
    entered("simdCsv");
    const end = LINES_AT + lines.length;
    const start = end + 16;
    // At worst a cell of one quote, and its tab, become five bytes, and a blank line three.
    memory.grow(Math.max(0, Math.ceil((start + 3 * lines.length + 32 - memory.buffer.byteLength) / 65536)));
    const bytes = Buffer.from(memory.buffer);
    lines.copy(bytes, LINES_AT);
    let [at, out, rows, formulas] = [LINES_AT, start, 0, 0];
    while (at < end) {
      at = delimit(at, end, out, sortFields, sortFields + columns.length, delimiter.charCodeAt(0));
      out = bytes.readUInt32LE(0);
      rows += bytes.readUInt32LE(4);
      if (at === end) break;
      const declined = bytes.subarray(at, bytes.indexOf(10, at) + 1);
      const formatted = plain(declined);
      at += declined.length;
      out += formatted.data.copy(bytes, out);
      rows++;
      formulas += formatted.formulas;
    }
    return { data: bytes.subarray(start, out), rows, formulas };
  };
}

export function delimiterFor(output: ResultShape, delimiter: string): Formatter {
  try {
    return (isOn("simdCsv") ? simdDelimiter : plainDelimiter)(output, delimiter);
  } catch {
    return plainDelimiter(output, delimiter);
  }
}
