// The folder of a Delta, Iceberg or Hudi table keeps the files that later writes replaced. Only its log says which are live.

import { UsageError } from "../../../lib/values/errors.ts";

/** What marks each, as a path from the table's folder. */
const MARKS: [format: string, mark: RegExp][] = [
  ["Delta Lake", /(?<=^|\/)_delta_log(\/|$)/],
  ["Hudi", /(?<=^|\/)\.hoodie(\/|$)/],
  ["Iceberg", /(?<=^|\/)metadata\/[^/]*\.metadata\.json(\.gz)?$/],
];

/** Throws if one of `files` lies in a table whose mark is among `entries`. */
export function refuseTables(files: readonly string[], entries: readonly string[]): void {
  for (const [format, mark] of MARKS) {
    const tables = new Set(entries.flatMap((path) => (mark.test(path) ? [path.slice(0, path.search(mark))] : [])));
    const table = [...tables].find((folder) => files.some((file) => file.startsWith(folder)));
    if (table === undefined) continue;
    throw new UsageError(
      `${table || "it"} is a table of ${format}, whose folder also keeps replaced and deleted rows. ` +
        "Export it as plain Parquet, or name its live files one by one.",
    );
  }
}
