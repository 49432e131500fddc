// The folder of a Delta, Iceberg or Hudi table keeps the files that later writes replaced. Only its log says which are live.

import { existsSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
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

/** On this machine the folders above the files are looked at too, so a table's partition is refused as well. */
export function refuseLocalTables(files: readonly string[]): void {
  const paths = files.map((file) => resolve(file));
  const folders = new Set(paths.map(dirname));
  for (const folder of folders) folders.add(dirname(folder));
  const marks = [...folders].flatMap((folder) => {
    const metadata = join(folder, "metadata");
    const logs = existsSync(join(folder, "data")) && existsSync(`${metadata}/`) ? readdirSync(metadata) : [];
    return [
      ...["_delta_log", ".hoodie"].map((name) => join(folder, name)).filter(existsSync),
      ...logs.map((name) => join(metadata, name)),
    ];
  });
  refuseTables(paths, [...paths, ...marks]);
}
