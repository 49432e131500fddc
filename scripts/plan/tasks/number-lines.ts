import { descriptorSource } from "../../../lib/input/bytes/source.ts";
import { sortable } from "../../../lib/lines/sortable.ts";
import { currentTask, script } from "../../../lib/task/script.ts";
import { eachRawLine } from "./raw-lines.ts";

script("Reads a mapper's lines on a cluster. Emits each after a field that sorts it into the order of the input.");

const { output, orders } = currentTask();
output.encoding = "latin1";
const place = [...(orders?.rank ?? []), Number(process.env.mapreduce_map_input_start ?? 0)].map(sortable).join("");
let count = 0;

await eachRawLine(descriptorSource(0), (line) => output.write(`${place}${sortable(count++)}\t${line}`));
