// Reads one split into a handler, and reports its bad rows, its missing values and its counts to the runner.

import { readSplit } from "../input/read-split.ts";
import { LineFault } from "../input/rows/errors.ts";
import { plainFormat } from "../input/rows/file-format.ts";
import type { Handler } from "../input/rows/handler-result.ts";
import type { RowSink } from "../input/rows/sink.ts";
import type { TableSpec } from "../input/rows/table.ts";
import { expectChannel, type Records } from "../lines/codec/channels.ts";
import { BAD_ROWS, EMPTY_ROWS, GROUPS, LINES_IN, REPEATED_HEADERS, REPORTS, ROWS_READ } from "../protocol/counters.ts";
import { type BadRowEvent, readAgain, SHOWN_BAD_ROWS } from "../protocol/events.ts";
import type { Split } from "../protocol/splits.ts";
import { JobError } from "../values/errors.ts";
import { expectHandler } from "./read/read-watch.ts";
import { describeBadRow } from "./report/diagnostics.ts";
import { SplitFault } from "./report/failure.ts";
import type { Task } from "./task.ts";

export async function readOne(
  task: Task,
  split: Split,
  table: TableSpec | undefined,
  handle: Handler<never>,
  role: "main" | "side",
): Promise<void> {
  const { config, flags, counters } = task;
  const side = role === "side";
  const quiet = config?.quiet === true && !side;
  const place = { file: quiet ? readAgain(split.name) : split.name, start: split.start };
  const countsRows = config !== undefined && !flags.emitted;
  const shown = config?.allBadRows || flags.rejects !== undefined ? Number.POSITIVE_INFINITY : SHOWN_BAD_ROWS;
  const missing = new Map<string, number>();
  let bad = 0;

  const sink: RowSink = {
    handle,
    pause: task.pause,
    bad({ message: reason, column, value }, line, record) {
      const event: BadRowEvent = { type: "bad", ...place, line, column, value, reason, record, side };
      if (flags.strict) {
        throw new LineFault(new JobError(`${describeBadRow(event)}. Mend the row, or drop --strict to skip it.`), line);
      }
      if (!quiet && ++bad <= shown) task.send(shown === SHOWN_BAD_ROWS ? shortened(event) : event);
    },
    missing: (column) => missing.set(column, (missing.get(column) ?? 0) + 1),
    note: (note) => counters.add(GROUPS.notes, note, 1),
  };

  const outer = task.file;
  task.file = flags.emitted && !side ? undefined : split.shown;
  try {
    const { lines, rows, headers, empty, firstRow } = await readSplit(
      split,
      table,
      flags,
      sink,
      side ? undefined : task.progress,
    );
    task.send({ type: "split", ...place, lines, rows, bad, firstRow, missing: side ? [...missing] : undefined });
    if (config !== undefined && (bad > 0 || (side && missing.size > 0))) counters.add(GROUPS.rows, REPORTS, 1);
    task.file = outer;
    if (!side && countsRows) counters.add(GROUPS.rows, LINES_IN, rows);
    if (!side && !quiet) {
      if (countsRows) counters.add(GROUPS.rows, ROWS_READ, rows);
      if (headers > 0) counters.add(GROUPS.rows, REPEATED_HEADERS, headers);
      if (empty > 0) counters.add(GROUPS.rows, EMPTY_ROWS, empty);
      if (bad > 0) counters.add(GROUPS.rows, BAD_ROWS, bad);
      for (const [column, left] of missing) counters.add(GROUPS.missing, column, left);
    }
  } catch (error) {
    throw new SplitFault(error, place);
  }
  if (config === undefined && bad > 0) task.diagnostics.refuseMostlyBadFiles();
}

function shortened(event: BadRowEvent): BadRowEvent {
  return { ...event, value: event.value.slice(0, 200), record: event.record.slice(0, 200) };
}

/** What a script emitted is in the line format, so there is no format to work out. */
export function emitted(table: TableSpec | undefined): Partial<Split> {
  const names = [...(table?.options.order ?? Object.keys(table?.columns ?? {}))];
  return { format: plainFormat(table ? "part" : "text", names, { decimal: ".", dateOrder: "mdy" }), exact: true };
}

export function recordHandler<K extends unknown[], V>(
  call: string,
  channel: Records<K, V>,
  take: (key: K, value: V) => unknown,
) {
  expectChannel(call, channel, "records");
  expectHandler(call, take, ["key", "value"]);
  return (line: string) => {
    const fields = channel.split(line);
    return take(channel.readKey(fields), channel.readValue(fields));
  };
}
