import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { type Given, param, parseParams } from "../../lib/job/params.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { isStoredType } from "../../lib/values/stored-types.ts";
import { stdinFile } from "../plan/inputs/inputs.ts";
import type { Plan, PlannedOutput } from "../plan/plan.ts";
import { Delivery } from "../result/delivery.ts";
import { checkOutputFlags, outputParams } from "../result/output-flags.ts";
import { Display } from "../system/display.ts";
import { withWorkspace } from "../system/workspace.ts";
import { addParams, newCommand } from "./arguments/flags.ts";

const rowParams = {
  sortFields: param.integer({ about: "leading fields to drop", default: 0, min: 0 }),
  whenEmpty: param.list(param.text({ about: "a row to print when there are none; may repeat", placeholder: "LINE" })),
};

/** The last link of a bare pipe: gives a reducer's lines their header and format. */
export async function formatCommand(args: string[]): Promise<void> {
  const columns: PlannedOutput["columns"] = [];
  const given: Given = {};
  const { format, output, outputDir, force } = outputParams;
  const command = newCommand("millrace format")
    .description("Reads a job's rows from stdin, and writes them with a header. Name the columns in order.")
    .option("--text <NAME>", "the next column, of text", (name) => columns.push([name, "text"]))
    .option("--number <NAME>", "the next column, of numbers", (name) => columns.push([name, "number"]))
    .option("--stored <TYPE>", "the column before keeps this type of Parquet or JSON", (stored) => {
      const column = columns.at(-1);
      if (column === undefined || !isStoredType(stored))
        throw new UsageError(`--stored ${stored}: it follows a column, and is a type such as int64 or decimal(9,2).`);
      column[2] = stored;
    });
  addParams(command, "Options:", { ...rowParams, format, output, outputDir, force }, given).parse(args, {
    from: "user",
  });
  if (columns.length === 0) throw new UsageError("Name the columns, as in: millrace format --text word --number count");
  const flags = parseParams(outputParams, given);
  checkOutputFlags(flags);

  const plan: Plan = {
    name: "format",
    about: "",
    steps: [],
    output: { columns, sorted: false, ...parseParams(rowParams, given) },
  };
  await withWorkspace(undefined, async (workspace) => {
    const delivery = new Delivery(plan, flags, workspace, new Display(true), [{ ...stdinFile(), id: "stdin" }]);
    const part = workspace.path("rows");
    await pipeline(process.stdin, createWriteStream(part), { signal: workspace.signal });
    await delivery.deliver({ files: [part], areRuns: false });
  });
}
