import { eachRawLine } from "../../../lib/input/bytes/raw-lines.ts";
import { descriptorSource } from "../../../lib/input/bytes/source.ts";
import { sortable } from "../../../lib/lines/codec/sortable.ts";
import { PLACE_VARIABLE } from "../../../lib/protocol/environment.ts";
import { currentTask, script } from "../../../lib/task/script.ts";

script("Reads a mapper's lines on a cluster. Emits each after a field that sorts it into the order of the input.");

const { output, reads } = currentTask();
// It may be a task's first program, and then reads what Hadoop passes on stdin.
reads.hasInput = true;
output.encoding = "latin1";
const place = process.env[PLACE_VARIABLE] ?? "";
let count = 0;

await eachRawLine(descriptorSource(0), (line) => output.write(`${place}${sortable(count++)}\t${line}`));
