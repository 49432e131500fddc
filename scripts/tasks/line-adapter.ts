// Stands on each side of an external command, and does for it what Hadoop does: cuts lines, and picks their reducer.

import { script } from "../../lib/index.ts";
import { decompressed } from "../../lib/input/bytes/codecs.ts";
import { eachRawLine } from "../../lib/input/bytes/raw-lines.ts";
import type { ByteSource } from "../../lib/input/bytes/source.ts";
import { withoutMark, withSplit } from "../../lib/input/bytes/split.ts";
import { unpack } from "../../lib/input/bytes/unpack.ts";
import { probe } from "../../lib/input/probe.ts";
import { GROUPS, LINES_IN, ROWS_READ } from "../../lib/protocol/counters.ts";
import { lineAdapterParams } from "../../lib/protocol/flags.ts";
import type { Split } from "../../lib/protocol/splits.ts";
import { SplitFault } from "../../lib/task/report/failure.ts";
import { currentTask } from "../../lib/task/script.ts";
import { answerProbes, splitsOf } from "../../lib/task/splits.ts";

const flags = script(
  "Reads lines that end in LF, CRLF or CR. Emits them with LF, their bytes otherwise unchanged.",
  lineAdapterParams,
);
const task = currentTask();
task.output.encoding = "latin1";

async function open(split: Split, stored: ByteSource): Promise<ByteSource> {
  if (flags.open === "no" || split.start > 0) return stored;
  if (split.format === undefined) return (await unpack(stored, task.flags.encoding)).source;
  return withoutMark((await decompressed(stored)).source);
}

await answerProbes(task, (request) => probe(request, undefined, task.flags));

for (const split of splitsOf(task)) {
  let lines = 0;
  await withSplit(
    split,
    async (stored) =>
      eachRawLine(await open(split, stored), (line) => {
        task.output.write(flags.escape ? line.replaceAll("\\", "\\\\") : line);
        lines++;
      }),
    flags.open === "no" ? undefined : task.progress,
  ).catch((error) =>
    Promise.reject(flags.open === "no" ? error : new SplitFault(error, { file: split.name, start: split.start })),
  );
  if (flags.open === "no" || task.config === undefined) continue;
  task.counters.add(GROUPS.rows, LINES_IN, lines);
  if (!task.config.quiet) task.counters.add(GROUPS.rows, ROWS_READ, lines);
}
