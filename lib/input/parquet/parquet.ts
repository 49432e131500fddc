import type { ColumnMetaData, FileMetaData, RowGroup, SchemaTree } from "hyparquet";
import { errorMessage, isExplained, JobError } from "../../values/errors.ts";
import type { StoredType } from "../../values/stored-types.ts";
import hyparquet from "./hyparquet.packed.ts";
import { bytesAt, chunkStart, fileReader, type ReadAt } from "./pages.ts";
import { storedTypeOf } from "./values.ts";

/** What a Parquet file's footer says. */
export interface ParquetFile {
  names: string[];
  types: StoredType[];
  rows: number;
  /** Where the footer begins. */
  footer: number;
  schema: SchemaTree;
  groups: Group[];
  read: ReadAt;
}

export interface Group {
  rows: number;
  /** Decides which split reads the group. */
  offset: number;
  /** Holds all its bytes. */
  span: [from: number, to: number];
  /** One for each leaf of the schema. */
  chunks: ColumnMetaData[];
}

export function openParquet(fd: number, size: number, onRead?: (bytes: number) => void): ParquetFile {
  const read = fileReader(fd, onRead);
  try {
    // In a job submitted by hand, Hadoop passes a file as lines, and so ends it with an LF that it did not have.
    const end = bytesAt(read, size - 1, size)[0] === 10 ? size - 1 : size;
    const tail = Buffer.from(bytesAt(read, Math.max(end - 8, 0), end));
    const footer = end - 8 - tail.readUInt32LE();
    if (tail.toString("latin1", 4) !== "PAR1" || footer < 4) throw new Error("it has no footer");
    const metadata = metadataIn(bytesAt(read, footer, end).buffer);
    const schema = hyparquet().parquetSchema(metadata);
    const names = schema.children.map(({ element }) => element.name);
    const groups = metadata.row_groups.map(groupOf);
    return {
      names,
      types: schema.children.map(storedTypeOf),
      rows: Number(metadata.num_rows),
      footer,
      schema,
      groups,
      read,
    };
  } catch (error) {
    throw unreadable("it", error);
  }
}

/** The statistics of dates and timestamps are wanted as they are stored. */
function metadataIn(footer: ArrayBuffer): FileMetaData {
  const same = <T>(stored: T) => stored;
  const moments = {
    dateFromDays: same,
    timestampFromMilliseconds: same,
    timestampFromMicroseconds: same,
    timestampFromNanoseconds: same,
  };
  return hyparquet().parquetMetadata(footer, { parsers: { ...hyparquet().DEFAULT_PARSERS, ...moments } });
}

function groupOf({ columns, num_rows: rows }: RowGroup): Group {
  const chunks = columns.flatMap(({ meta_data: chunk }) => chunk ?? []);
  const ends = chunks.map((chunk) => chunkStart(chunk) + Number(chunk.total_compressed_size));
  const span: Group["span"] = [Math.min(...chunks.map(chunkStart)), Math.max(...ends)];
  return { rows: Number(rows), offset: Number(chunks[0]?.data_page_offset ?? 0), span, chunks };
}

/** `what` is the file or one of its columns. */
export function unreadable(what: string, error: unknown): unknown {
  if (isExplained(error)) return new JobError(`${what} cannot be read: ${error.message}`);
  if (error instanceof Error && "syscall" in error) return error;
  const remedy = /unsupported|not supported/.test(errorMessage(error))
    ? "Write it with another encoding or type."
    : "Copy or write the file again.";
  return new JobError(`${what} cannot be read as Parquet (${errorMessage(error)}). ${remedy}`);
}

/** The columns that may hold a name such as `a.b`: one of that very name, or else those that its path begins with. */
export function rootsOf({ names }: ParquetFile, name: string): string[] {
  return names.includes(name) ? [name] : names.filter((root) => name.startsWith(`${root}.`));
}

/**
 * The type of the values under a name such as `a.b`. Undefined if no row can have any. The keys of a map or a variant are
 * not in the schema, so they may be anything.
 */
export function typeAt({ element, children }: SchemaTree, name: string): StoredType | undefined {
  const kind = element.logical_type?.type ?? element.converted_type ?? "";
  if (/MAP|VARIANT|GEO/.test(kind)) return "string";
  if (kind === "LIST") return undefined;
  const column = children.find((child) => child.element.name === name);
  if (column !== undefined) return storedTypeOf(column);
  const above = children.filter((child) => name.startsWith(`${child.element.name}.`));
  return above.map((child) => typeAt(child, name.slice(child.element.name.length + 1))).find(Boolean);
}
