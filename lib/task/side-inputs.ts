// Side inputs are small files that are shipped to every task, and read whole by each.

import type { Handler } from "../input/rows/handler-result.ts";
import { expectTable, type Table } from "../input/rows/table.ts";
import type { Records } from "../lines/codec/channels.ts";
import { wrongValue } from "../values/misuse.ts";
import { expectHandler } from "./read/read-watch.ts";
import { emitted, readOne, recordHandler } from "./read-and-report.ts";
import { currentTask } from "./script.ts";
import { fileSplit } from "./splits.ts";

/** Reads the rows of a side input. Every task reads all of them, so it should be small. */
export function readRows<R>(files: readonly string[], table: Table<R>, take: Handler<R>): Promise<void> {
  const task = currentTask();
  const paths = pathsOf("readRows", files);
  expectTable("readRows", table);
  expectHandler("readRows", take, ["row"]);
  return task.reads.watch("readRows", async () => {
    for (const path of paths)
      await readOne(task, { ...fileSplit(path), ...task.config?.sides?.[path] }, table, take, "side");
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
      const side = task.config?.sides?.[path];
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
