// Hadoop's default streaming semantics, on top of a shuffle that sorts whole lines. A shuffled line is
// a sort key, the length of the real key, and then that key and its value.

import { param, script } from "../../../lib/index.ts";
import { descriptorSource } from "../../../lib/input/bytes/source.ts";
import { hashBytes, partOfHash } from "../../../lib/lines/partition.ts";
import { currentTask } from "../../../lib/task/script.ts";
import { fieldHash, sortKey } from "./key-spec.ts";
import { eachRawLine } from "./raw-lines.ts";
import { type Conversion, cutLine } from "./stream-conversion.ts";

const { conversion } = script("Reads lines. Emits their keys and values as `millrace stream` needs them next.", {
  conversion: param.custom(
    { about: "what to read and write", placeholder: "JSON" },
    (json): Conversion => JSON.parse(json),
  ),
});

const { from, to } = conversion;
const { output } = currentTask();
output.encoding = "latin1";

let group = { order: "\t", key: "" };

/** Keys that the comparator finds equal are all spelled as the first of them, as on Hadoop. */
function unshuffle(line: string): [key: string, value: string] {
  const [order, length] = line.split("\t", 2);
  const keyStart = order.length + length.length + 2;
  if (order !== group.order) group = { order, key: line.slice(keyStart, keyStart + Number(length)) };
  return [group.key, line.slice(keyStart + Number(length))];
}

await eachRawLine(descriptorSource(0), (line) => {
  const [key, value] = from === "shuffle" ? unshuffle(line) : cutLine(line, from);
  if ("joiner" in to) return output.write(key + to.joiner + value);
  const hash = to.partitioner ? fieldHash(key, to.partitioner, to.keySeparator) : hashBytes(key, 1);
  const order = sortKey(key, to.comparator, to.keySeparator);
  output.write(`${order}\t${key.length}\t${key}${value}`, partOfHash(hash, output.parts));
});
