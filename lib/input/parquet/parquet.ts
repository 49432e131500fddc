import { readSync } from "node:fs";
import type { RowGroup } from "hyparquet";
import { errorMessage, JobError } from "../../values/errors.ts";
import type { JsonObject } from "../json/objects.ts";
import hyparquet from "./hyparquet.packed.ts";

export interface ParquetFile {
  names: string[];
  rows: number;
  /** Where the footer begins. */
  footer: number;
  /** `offset` decides which split reads a group, and `span` holds all its bytes. */
  groups: { offset: number; span: [from: number, to: number]; read(names: string[]): Iterable<JsonObject> }[];
}

/** Loads the decoders, which only a task that meets such a file pays for. */
export async function openParquet(fd: number, size: number): Promise<ParquetFile> {
  const { parquetMetadataAsync, parquetSchema } = hyparquet();
  const { groupRows } = await import("./row-group.ts");
  const slice = (start: number, end = size) => {
    const bytes = new Uint8Array(end - start);
    readSync(fd, bytes, 0, bytes.length, start);
    return bytes.buffer;
  };
  // In a job submitted by hand, Hadoop passes a file as lines, and so ends it with an LF that it did not have.
  const file = { byteLength: new Uint8Array(slice(size - 1))[0] === 10 ? size - 1 : size, slice };
  const metadata = await parquetMetadataAsync(file).catch(damaged);
  const schema = parquetSchema(metadata);
  return {
    names: schema.children.map(({ element }) => element.name),
    rows: Number(metadata.num_rows),
    footer: file.byteLength - 8 - metadata.metadata_length,
    groups: metadata.row_groups.map((group) => ({
      offset: Number(group.columns[0]?.meta_data?.data_page_offset ?? 0),
      span: spanOf(group),
      *read(names) {
        try {
          yield* groupRows(group, names, schema, slice);
        } catch (error) {
          damaged(error);
        }
      },
    })),
  };
}

function spanOf({ columns }: RowGroup): [number, number] {
  const chunks = columns.flatMap(({ meta_data: chunk }) => chunk ?? []);
  const starts = chunks.map((chunk) => Number(chunk.dictionary_page_offset || chunk.data_page_offset));
  return [Math.min(...starts), Math.max(...chunks.map((chunk, i) => starts[i] + Number(chunk.total_compressed_size)))];
}

function damaged(error: unknown): never {
  throw new JobError(`it cannot be read as Parquet (${errorMessage(error)}). Copy or write the file again.`);
}
