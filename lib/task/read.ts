// How a script reads: its own splits with `mapRows`, `mapLines` or `mapRecords`, and side inputs with `readRows`.

import { resolve } from "node:path";
import { writeAll } from "../input/bytes/blocking-io.ts";
import { type Probe, type Probed, probe } from "../input/probe.ts";
import { readSplit, type Split } from "../input/read-split.ts";
import { LineFault, NeedsWholeFile } from "../input/rows/faults.ts";
import { plainForm } from "../input/rows/form.ts";
import type { RowSink } from "../input/rows/sink.ts";
import { expectTable, type Table, type TableSpec } from "../input/rows/table.ts";
import { expectChannel, type Records } from "../lines/channels.ts";
import { sortable } from "../lines/sortable.ts";
import { JobError } from "../values/errors.ts";
import { Misuse, wrongValue } from "../values/misuse.ts";
import { BAD_ROWS, GROUPS, LINES_IN, REPEATED_HEADERS, REPORTS, ROWS_READ } from "./counters.ts";
import { type BadRowEvent, readAgain, SHOWN_BAD_ROWS } from "./events.ts";
import { SplitFault } from "./failure.ts";
import { describeBadRow } from "./ledger.ts";
import { SPLIT_VARIABLES } from "./orders.ts";
import { expectHandler } from "./read-watch.ts";
import { currentTask } from "./script.ts";
import type { Task } from "./task.ts";

type Handler<R> = (row: R) => unknown;

/** Calls `map` for each row of CSV, TSV, JSON or Parquet. It may be async, and may throw a BadRow. */
export function mapRows<R>(table: Table<R>, map: Handler<R>): Promise<void> {
  expectTable("mapRows", table);
  expectHandler("mapRows", map, ["row"]);
  return currentTask().reads.watch("mapRows", () => mapSplits(table, map));
}

/** Calls `map` for each line of text. */
export function mapLines(map: Handler<string>): Promise<void> {
  expectHandler("mapLines", map, ["line"]);
  return currentTask().reads.watch("mapLines", () => mapSplits(undefined, map));
}

/** Calls `map` for each record that an earlier step emitted. */
export function mapRecords<K extends unknown[], V>(channel: Records<K, V>, map: (key: K, value: V) => unknown) {
  const task = currentTask();
  const handle = recordHandler("mapRecords", channel, map);
  task.noteChannel("reads", channel);
  return task.reads.watch("mapRecords", () => mapSplits(undefined, handle, true));
}

/** Reads the rows of a side input. Every task reads all of them, so it should be small. */
export function readRows<R>(files: readonly string[], table: Table<R>, take: Handler<R>): Promise<void> {
  const task = currentTask();
  const paths = pathsOf("readRows", files);
  expectTable("readRows", table);
  expectHandler("readRows", take, ["row"]);
  return task.reads.watch("readRows", async () => {
    for (const path of paths)
      await readOne(task, { ...fileSplit(path), ...task.orders?.sides?.[path] }, table, take, "side");
  });
}

/** Reads the records of an earlier step that was shipped as a side input. */
export function readRecords<K extends unknown[], V>(
  files: readonly string[],
  channel: Records<K, V>,
  take: (key: K, value: V) => unknown,
): Promise<void> {
  const task = currentTask();
  const paths = pathsOf("readRecords", files);
  const handle = recordHandler("readRecords", channel, take);
  return task.reads.watch("readRecords", async () => {
    for (const path of paths) {
      const side = task.orders?.sides?.[path];
      if (side?.step !== undefined) task.noteChannel(String(side.step), channel);
      await readOne(task, { ...fileSplit(path), shown: side?.shown, ...emitted(undefined) }, undefined, handle, "side");
    }
  });
}

/** One path stands for a list of it. */
function pathsOf(call: string, files: Iterable<string>): string[] {
  const paths =
    typeof files === "string" ? [files] : typeof files?.[Symbol.iterator] === "function" ? [...files] : undefined;
  if (paths?.every((path) => typeof path === "string")) return paths;
  throw wrongValue(
    `${call} takes the paths of a side input first`,
    files,
    "A function finds them in `files`, by name.",
  );
}

/** The file that the current line or row came from, as the caller's flag led to it. A pipe is `stdin`. */
export function inputFile(): string {
  const { file } = currentTask();
  if (file !== undefined) return file;
  throw new Misuse(
    "inputFile() works only in a handler that is reading one of the job's inputs, since a task may read many files. " +
      "Call it there, and emit the name for later stages.",
  );
}

/**
 * A text that sorts as the current split stands in its input. With a count of rows after it, it is a key in the
 * input's own order. Print it only as a sort field, since its spelling depends on the splits.
 */
export function inputPlace(): string {
  return currentTask().place;
}

/** What a script emitted is in the line format, so there is no form to work out. */
function emitted(table: TableSpec | undefined): Partial<Split> {
  const names = [...(table?.options.order ?? Object.keys(table?.columns ?? {}))];
  return { form: plainForm(table ? "part" : "text", names, { decimal: ".", dateOrder: "mdy" }), exact: true };
}

function recordHandler<K extends unknown[], V>(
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

/** @internal The splits that the runner ordered, or the files named on the command line, or stdin. */
export function splitsOf({ orders, files, reads }: Task): Split[] {
  const named = () => (files.length > 0 ? files : ["-"]).map((path) => (path === "-" ? stdinSplit() : fileSplit(path)));
  const splits = orders?.splits ?? named();
  reads.hasInput = true;
  if (splits.some(({ path }) => path === undefined)) reads.useStdin();
  return splits;
}

function stdinSplit(): Split {
  // Hadoop names the file that it passes on stdin.
  const origin = process.env[SPLIT_VARIABLES.file];
  return { name: "stdin", start: 0, origin, shown: origin ?? "stdin" };
}

function fileSplit(path: string): Split {
  return { name: path, shown: path, path, origin: resolve(path), start: 0 };
}

/** @internal Ends the script if it was only started to look its files over. */
export async function answerProbes(task: Task, answer: (request: Probe) => Promise<Probed>): Promise<void> {
  if (task.orders?.probes === undefined) return;
  const answers: Probed[] = [];
  for (const request of task.orders.probes) {
    const place = { file: request.split.name, start: 0 };
    answers.push(await answer(request).catch((error) => Promise.reject(new SplitFault(error, place))));
  }
  writeAll(1, JSON.stringify(answers));
  task.exit(0);
}

async function mapSplits(table: TableSpec | undefined, handle: Handler<never>, isEmitted = false) {
  const task = currentTask();
  const splits = splitsOf(task);
  await answerProbes(task, (request) => probe(request, table, task.flags));
  const known = isEmitted || task.flags.emitted ? emitted(table) : {};
  for (const [index, split] of splits.entries()) {
    task.place = sortable(split.file ?? index) + sortable(split.start);
    const unprobed = split.end !== undefined && (known.form ?? split.form) === undefined;
    await readOne(
      task,
      { ...split, ...(unprobed && (await formByHead(task, split, table))), ...known },
      table,
      handle,
      "main",
    );
  }
}

/** A runner may cut a file unseen, to save a process. That holds only if the file's head settles its form. */
async function formByHead(task: Task, { name, path, saved, origin, start }: Split, table: TableSpec | undefined) {
  try {
    const { form } = await probe(
      { split: { name, path, saved, origin, start: 0 }, depth: "head", splitSize: 0 },
      table,
      task.flags,
    );
    // The cut may even lie within the header, or the byte-order mark before it.
    if (form === undefined || (start > 0 && start < form.dataStart + 3)) throw new NeedsWholeFile();
    return { form };
  } catch (error) {
    throw new SplitFault(error, { file: name, start });
  }
}

async function readOne(
  task: Task,
  split: Split,
  table: TableSpec | undefined,
  handle: Handler<never>,
  role: "main" | "side",
): Promise<void> {
  const { orders, flags, counters } = task;
  const side = role === "side";
  const quiet = orders?.quiet === true && !side;
  const place = { file: quiet ? readAgain(split.name) : split.name, start: split.start };
  const countsRows = orders !== undefined && !flags.emitted;
  const shown = orders?.allBadRows || flags.rejects !== undefined ? Number.POSITIVE_INFINITY : SHOWN_BAD_ROWS;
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
    const { lines, rows, headers, firstRow } = await readSplit(
      split,
      table,
      flags,
      sink,
      side ? undefined : task.progress,
    );
    task.send({ type: "split", ...place, lines, rows, bad, firstRow, missing: side ? [...missing] : undefined });
    if (orders !== undefined && (bad > 0 || (side && missing.size > 0))) counters.add(GROUPS.rows, REPORTS, 1);
    task.file = outer;
    if (!side && countsRows) counters.add(GROUPS.rows, LINES_IN, rows);
    if (!side && !quiet) {
      if (countsRows) counters.add(GROUPS.rows, ROWS_READ, rows);
      if (headers > 0) counters.add(GROUPS.rows, REPEATED_HEADERS, headers);
      if (bad > 0) counters.add(GROUPS.rows, BAD_ROWS, bad);
      for (const [column, left] of missing) counters.add(GROUPS.missing, column, left);
    }
  } catch (error) {
    throw new SplitFault(error, place);
  }
  if (orders === undefined && bad > 0) task.ledger.refuseMostlyBadFiles();
}

function shortened(event: BadRowEvent): BadRowEvent {
  return { ...event, value: event.value.slice(0, 200), record: event.record.slice(0, 200) };
}
