import { withSplit } from "../../lib/input/bytes/split.ts";
import { unpack } from "../../lib/input/bytes/unpack.ts";
import { sniff } from "../../lib/input/form/sniff.ts";
import type { FormFlags } from "../../lib/input/rows/form.ts";
import { table } from "../../lib/input/rows/table.ts";
import { isExplained, JobError } from "../../lib/values/errors.ts";
import type { RemoteFiles } from "./inputs.ts";
import type { InputFile } from "./plan.ts";

/** The column names of an input: those of its first file that has any. Unnamed columns are left out. */
export async function readHeader(files: InputFile[], flags: FormFlags, remote?: RemoteFiles): Promise<string[]> {
  for (const file of files) {
    const path = file.kind === "remote" && remote ? await remote.head(file) : file.path;
    try {
      const { head, parquet } = await withSplit({ path, start: 0 }, (stored) => unpack(stored, flags.encoding));
      if (parquet) throw new JobError("it is Parquet, which this job does not read. Export it as CSV.");
      const { names } = sniff(head, table({}, { header: "required" }), flags, file.saved).form;
      if (names.length > 0) return names.filter((name) => name !== "");
    } catch (error) {
      throw isExplained(error) ? new JobError(`${file.name}: ${error.message}`) : error;
    }
  }
  return [];
}
