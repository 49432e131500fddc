import { mapLines, script } from "../../lib/index.ts";
import { endOfFields } from "../../lib/lines/codec/escape.ts";
import { dropFieldsParams } from "../../lib/protocol/flags.ts";
import { currentTask } from "../../lib/task/script.ts";

const { count } = script(
  "Reads a job's rows. Emits them without their leading sort fields, for an output folder.",
  dropFieldsParams,
);
const { output, flags } = currentTask();
flags.emitted = true;
await mapLines((line) => output.write(line.slice(endOfFields(line, count) + 1)));
