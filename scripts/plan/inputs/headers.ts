import { setImmediate } from "node:timers/promises";
import type { ByteSource } from "../../../lib/input/bytes/source.ts";
import { withSeekable, withSplit } from "../../../lib/input/bytes/split.ts";
import { countLines } from "../../../lib/input/delimited/scan/walk.ts";
import { jsonTypes } from "../../../lib/input/detect/column-types.ts";
import { inferFields } from "../../../lib/input/detect/infer.ts";
import { partitionsOf } from "../../../lib/input/detect/path-columns.ts";
import { savedSchema } from "../../../lib/input/detect/saved-output.ts";
import { openFile } from "../../../lib/input/open.ts";
import { openParquet, typeAt } from "../../../lib/input/parquet/parquet.ts";
import type { FormatFlags } from "../../../lib/input/rows/format-flags.ts";
import { NameIndex, nameKey } from "../../../lib/input/rows/names.ts";
import { column, table } from "../../../lib/input/rows/table.ts";
import type { InputFacts } from "../../../lib/job/definition.ts";
import { inspecting } from "../../../lib/task/report/diagnostics.ts";
import { FormatError, isExplained, JobError } from "../../../lib/values/errors.ts";
import type { InputFile } from "../plan.ts";
import { type FileTypes, InputTypes } from "./input-types.ts";
import type { RemoteFiles } from "./inputs.ts";

/** All that is read of a cluster's files passes through this machine. A task reports what that misses. */
const REMOTE = { files: 200, bytes: 64 * 1024 * 1024 };

/** How much text a stored byte stands for, and how long a row is. */
interface Density {
  growth: number;
  rowBytes: number;
}

interface FileColumns extends Density, FileTypes {
  isParquet?: boolean;
}

const UNSEEN: Density = { growth: 1, rowBytes: 20 };
const PACKED = 10;

const naming = (names: readonly string[]) =>
  table(
    names.map((name) => ({ ...column.text, name })),
    { header: "required" },
  );

export const ANY_HEADER = naming([]);

export interface Search {
  /** The search ends when these are found. Without them it takes in every column. */
  wanted: readonly string[] | undefined;
  /** Those that the job cannot do without. */
  needed: readonly string[];
  flags: FormatFlags;
  remote: RemoteFiles | undefined;
  signal: AbortSignal;
}

/** The columns of an input: those of its first file, then any that later files add, and last the partitions. */
export async function readHeader(files: readonly InputFile[], search: Search): Promise<InputFacts> {
  const size = { bytes: 0, rows: 0 };
  const densities = new Map<InputFile, FileColumns>();
  let names: string[] = [];
  let fetched = 0;
  const types = new InputTypes(search.wanted);
  const partitions = new Set<string>();
  const unsaved = files.filter(({ kind, saved }) => kind === "remote" && saved === undefined);
  for (const file of files) {
    const all = partitionsOf(file.origin ?? "").map(([name]) => name);
    const asked = all.filter((name) => search.wanted?.some((wanted) => nameKey(wanted) === nameKey(name)));
    for (const name of [...partitionsOf(file.below ?? "").map(([below]) => below), ...asked]) partitions.add(name);

    const known = new NameIndex([...names, ...partitions]);
    const wanted = search.wanted?.filter((name) => known.indexOf(name) < 0 && !known.reaches(name));
    // Files of Parquet may differ in a column's type, which the result must be able to hold.
    const seeksTypes = densities.get(files[0])?.isParquet && densities.size < REMOTE.files;
    if (names.length > 0 && wanted?.length === 0 && !seeksTypes) continue;
    if (file.kind === "remote" && file.saved === undefined && names.length > 0 && fetched++ >= REMOTE.files) continue;
    // A job that names its columns mostly finds them in the first file.
    if (names.length > 0 || search.wanted === undefined) await search.remote?.look(unsaved.slice(0, REMOTE.files + 1));
    const found = await columnsOf(file, { ...search, wanted }).catch((error) => Promise.reject(inFile(file, error)));
    names = withNew(names, found.names);
    densities.set(file, found);
    types.add(found, names);
  }
  for (const file of files) {
    const { growth, rowBytes } = densities.get(file) ?? densities.get(files[0]) ?? UNSEEN;
    size.bytes += growth * file.size;
    size.rows += (growth * file.size) / rowBytes;
  }
  return { columns: names.length === 0 ? [] : withNew(names, [...partitions]), size, types: types.byName };
}

/** `Price` in one file is `price` in the next, unless that file has both. */
function withNew(names: string[], more: readonly string[]): string[] {
  const exact = new Set([...names, ""]);
  const both = new Set(more);
  const taken = new Set(names.filter((name) => !both.has(name)).map(nameKey));
  const added = more.filter((name) => !exact.has(name) && !taken.has(nameKey(name)));
  return added.length === 0 ? names : [...names, ...added];
}

export function inFile({ name }: Pick<InputFile, "name">, error: unknown): unknown {
  if (!isExplained(error)) return error;
  return new JobError(`${name}: ${error.message}${error instanceof FormatError ? `\n${inspecting(name)}` : ""}`);
}

async function columnsOf(file: InputFile, { wanted, needed, flags, remote, signal }: Search): Promise<FileColumns> {
  if (file.saved !== undefined) {
    const { names, types } = savedSchema(file.saved);
    return { ...UNSEEN, names, typeOf: (name) => types?.[names.indexOf(name)] ?? undefined };
  }
  const read = async (stored: ByteSource, fd: number): Promise<FileColumns> => {
    const { source, format, parquet, verbatim, codec, head, whole } = await openFile(stored, naming(needed), flags, {});
    if (parquet) {
      const { names, schema } = await withSeekable(source, verbatim ? fd : undefined, openParquet);
      return { ...UNSEEN, growth: PACKED, names, typeOf: (name) => typeAt(schema, name), isParquet: true };
    }
    const unseen = wanted?.filter((name) => !format.names.includes(name)).map((name) => [name]);
    if (format.syntax === "jsonl" && unseen?.length !== 0) {
      await inferFields(
        heeding(source, signal, file.kind === "remote" ? REMOTE.bytes : Number.POSITIVE_INFINITY),
        format,
        unseen,
      );
    }
    const spare = new Set(format.spare.filter((name) => !wanted?.includes(name)));
    const names = [...format.names.filter((name) => !spare.has(name)), ...format.constants.map(([name]) => name)];
    const seen = Math.min(head.length, format.dataStart + 8192);
    return {
      names,
      ...(format.syntax === "jsonl" && { typeOf: jsonTypes({ head, whole }, format), isJson: true }),
      growth: codec ? PACKED : 1,
      rowBytes: (1 + seen - format.dataStart) / (1 + countLines(head, format.dataStart, seen)),
    };
  };
  return file.kind === "remote" && remote ? remote.read(file, read) : withSplit({ path: file.path, start: 0 }, read);
}

/** At most so many bytes of a source. Ctrl-C is noticed only when the event loop turns. */
function heeding(source: ByteSource, signal: AbortSignal, bytes: number): ByteSource {
  let left = bytes;
  return {
    async read(into, at, most) {
      await setImmediate(undefined, { signal });
      const count = left > 0 ? await source.read(into, at, most) : 0;
      left -= count;
      return count;
    },
  };
}
