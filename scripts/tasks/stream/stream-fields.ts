// Does for `millrace stream` what Hadoop does on each side of a command.

import { param, script } from "../../../lib/index.ts";
import { eachRawLine } from "../../../lib/input/bytes/raw-lines.ts";
import { descriptorSource } from "../../../lib/input/bytes/source.ts";
import { partOfHash } from "../../../lib/lines/sort/partition.ts";
import { GROUPS, LINES_IN, ROWS_READ } from "../../../lib/protocol/counters.ts";
import { SplitFault } from "../../../lib/task/report/failure.ts";
import { currentTask } from "../../../lib/task/script.ts";
import { splitsOf } from "../../../lib/task/splits.ts";
import { Aggregation } from "./aggregate.ts";
import type { Conversion, Take } from "./conversion.ts";
import { selecting } from "./field-selection.ts";
import { cutLine, readPairs } from "./input.ts";
import { hashOf, shuffled, unshuffled } from "./shuffle.ts";

const { conversion } = script("Reads keys and values. Emits them as `millrace stream` needs them next.", {
  conversion: param.custom(
    { about: "what to read and write", placeholder: "JSON" },
    (json): Conversion => JSON.parse(json),
  ),
});

const task = currentTask();
const { output } = task;
output.encoding = "latin1";

function writer(to: Conversion["to"]): Take {
  if ("shuffle" in to)
    return (key = "", value) =>
      output.write(shuffled(key, value, to.shuffle), partOfHash(hashOf(key, to.shuffle), output.parts));
  if ("parts" in to)
    return (key, value) => {
      if (key !== undefined && value !== undefined) output.write(key + to.parts.joiner + value);
      else if ((key ?? value) !== undefined) output.write(key ?? value ?? "");
    };
  const { command } = to;
  return (key = "", value = "(null)") =>
    output.write(command === "key" ? key : command === "value" ? value : key + command.joiner + value);
}

async function read(from: Conversion["from"], take: Take): Promise<void> {
  if (from === "shuffle") return eachRawLine(descriptorSource(0), (line) => take(...unshuffled(line)));
  if ("command" in from) {
    const cut = from.command;
    return eachRawLine(descriptorSource(0), (line) =>
      cut === "key" ? take(line, undefined) : take(...cutLine(line, cut.separator, cut.keyFields)),
    );
  }
  let count = 0;
  const counting: Take = (key, value) => {
    count++;
    take(key, value);
  };
  for (const split of splitsOf(task))
    await readPairs(split, from.files, counting, task.progress).catch((error) =>
      Promise.reject(new SplitFault(error, { file: split.name, start: split.start })),
    );
  for (const name of [LINES_IN, ROWS_READ]) task.counters.add(GROUPS.rows, name, count);
}

const { from, through, to } = conversion;
if (through === "aggregate") {
  const aggregation = new Aggregation(writer(to));
  await read(from, aggregation.add);
  aggregation.end();
} else await read(from, through ? selecting(through, writer(to)) : writer(to));
