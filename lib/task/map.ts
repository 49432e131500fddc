// A mapper's input: `mapRows`, `mapLines` and `mapRecords` read the task's splits, and call a handler for each row.

import { probe } from "../input/probe.ts";
import { NeedsWholeFile } from "../input/rows/errors.ts";
import type { Handler } from "../input/rows/handler-result.ts";
import { expectTable, type Table, type TableSpec } from "../input/rows/table.ts";
import type { Records } from "../lines/codec/channels.ts";
import { sortable } from "../lines/codec/sortable.ts";
import type { Split } from "../protocol/splits.ts";
import { expectHandler } from "./read/read-watch.ts";
import { emitted, readOne, recordHandler } from "./read-and-report.ts";
import { SplitFault } from "./report/failure.ts";
import { currentTask } from "./script.ts";
import { answerProbes, splitsOf } from "./splits.ts";
import type { Task } from "./task.ts";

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

async function mapSplits(table: TableSpec | undefined, handle: Handler<never>, isEmitted = false) {
  const task = currentTask();
  const splits = splitsOf(task);
  await answerProbes(task, (request) => probe(request, table, task.flags));
  const known = isEmitted || task.flags.emitted ? emitted(table) : {};
  for (const [index, split] of splits.entries()) {
    task.place = sortable(split.file ?? index) + sortable(split.start);
    const unprobed = split.end !== undefined && (known.format ?? split.format) === undefined;
    await readOne(
      task,
      { ...split, ...(unprobed && (await formatByHead(task, split, table))), ...known },
      table,
      handle,
      "main",
    );
  }
}

/**
 * The local runner may cut a file before its format is known, to save a process. Each task then detects the format from
 * the file's head. If the head does not settle it, the task asks the runner to look first and cut again.
 */
async function formatByHead(task: Task, { name, path, saved, origin, start }: Split, table: TableSpec | undefined) {
  try {
    const { format } = await probe(
      { split: { name, path, saved, origin, start: 0 }, depth: "head", splitSize: 0 },
      table,
      task.flags,
    );
    // The cut may even lie within the header, or the byte-order mark before it.
    if (format === undefined || (start > 0 && start < format.dataStart + 3)) throw new NeedsWholeFile();
    return { format };
  } catch (error) {
    throw new SplitFault(error, { file: name, start });
  }
}
