import { closeSync, openSync, readSync, rmSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { cellsOf, type Formatted, isFormula } from "../../lib/lines/csv/result-cells.ts";
import { isOn, threshold } from "../../lib/tuning/fast-paths.ts";
import type { PlannedOutput } from "../plan/plan.ts";
import { CORES } from "../system/pool.ts";
import { delimiterOf, formatterOf, headerOf, type OutputFormat, type RowFormat } from "./formats.ts";
import { type OrderedLines, sizeOf } from "./order.ts";
import type { GroupEncoding } from "./parquet/write.ts";
import { RangeReader } from "./range-reader.ts";
import { rangesOf } from "./ranges.ts";

/** The bytes may be reused once the promise settles. */
export type Write = (data: Buffer | string) => Promise<void> | void;

/**
 * The result's lines, a range at a time, or the job's rows for an empty result. Each is valid until the next, and has
 * a word of memory to spare after it.
 */
async function* linesOfResult(
  result: OrderedLines,
  output: PlannedOutput,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  const reader = new RangeReader();
  for (const range of rangesOf(result)) {
    yield reader.read(range);
    // Ctrl-C is noticed only when the event loop turns.
    await setImmediate(undefined, { signal });
  }
  for (const line of result.files.length === 0 ? output.whenEmpty : [])
    yield Buffer.from(`${"\t".repeat(output.sortFields)}${line}\n    `).subarray(0, -4);
}

/** The result's cells, some rows at a time. */
export async function* rowBatches(
  result: OrderedLines,
  output: PlannedOutput,
  signal: AbortSignal,
): AsyncGenerator<string[][]> {
  for await (const lines of linesOfResult(result, output, signal)) yield cellsOf(lines, output);
}

async function* formatHere(result: OrderedLines, output: PlannedOutput, format: RowFormat, signal: AbortSignal) {
  const formatter = formatterOf(output, format);
  for await (const lines of linesOfResult(result, output, signal)) yield formatter(lines);
}

async function* copyFormatted(
  { files, formatted }: OrderedLines,
  _output: PlannedOutput,
  _format: RowFormat,
  signal: AbortSignal,
): AsyncGenerator<Formatted> {
  const buffer = Buffer.allocUnsafe(512 * 1024);
  for (const file of files) {
    const fd = openSync(file, "r");
    try {
      for (let count = readSync(fd, buffer); count > 0; count = readSync(fd, buffer)) {
        yield { data: buffer.subarray(0, count), rows: 0, formulas: 0 };
        await setImmediate(undefined, { signal });
      }
    } finally {
      closeSync(fd);
    }
    // Its pages are then free for the copy of the next.
    rmSync(file);
  }
  yield { data: Buffer.alloc(0), rows: 0, formulas: 0, ...formatted };
}

export async function writeResult(
  result: OrderedLines,
  output: PlannedOutput,
  format: OutputFormat,
  write: Write,
  signal: AbortSignal,
) {
  const written = { rows: 0, formulas: 0 };
  if (output.raw) {
    const sortFields = new RegExp(`(?<=^|\\n)([^\\t\\n]*\\t){${output.sortFields}}`, "g");
    for await (const lines of linesOfResult(result, output, signal)) {
      for (let at = lines.indexOf(10); at >= 0; at = lines.indexOf(10, at + 1)) written.rows++;
      await write(
        output.sortFields === 0 ? lines : Buffer.from(lines.toString("latin1").replace(sortFields, ""), "latin1"),
      );
    }
    return written;
  }
  const isLarge = CORES > 1 && isOn("resultThreads") && sizeOf(result) > threshold("resultThreads", "afterBytes");
  const threads = isLarge && !result.formatted && format !== "table" ? await import("./threads.ts") : undefined;
  if (format === "parquet") {
    const { writeParquet } = await import("./parquet/write.ts");
    const lines = (inOrder: boolean) => linesOfResult({ ...result, merges: inOrder && result.merges }, output, signal);
    const elsewhere: GroupEncoding | undefined =
      threads && ((groups, types) => threads.encodeOnThreads(groups, output, types, signal));
    return { ...written, rows: await writeParquet(output, lines, write, elsewhere) };
  }
  if (format === "table") {
    const table = new (await import("./terminal-table.ts")).TerminalTable(output.columns);
    for await (const rows of rowBatches(result, output, signal)) {
      written.rows += rows.length;
      await write(rows.map((row) => table.add(row)).join(""));
    }
    await write(table.end());
    return written;
  }

  if (delimiterOf(format) !== undefined) written.formulas = output.columns.filter(([name]) => isFormula(name)).length;
  // The header waits for the first rows, so that rows of the wrong width leave nothing on stdout.
  let header = result.formatted ? "" : headerOf(output, format);
  const formatting = result.formatted ? copyFormatted : (threads?.formatOnThreads ?? formatHere);
  for await (const { data, rows, formulas } of formatting(result, output, format, signal)) {
    if (header !== "") await write(header);
    header = "";
    await write(data);
    written.rows += rows;
    written.formulas += formulas;
  }
  await write(header);
  return written;
}
