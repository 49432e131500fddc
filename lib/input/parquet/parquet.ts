import { readSync } from "node:fs";
import { errorMessage, JobError } from "../../values/errors.ts";
import type { JsonObject } from "../json/objects.ts";
import hyparquet from "./hyparquet.packed.ts";

export interface ParquetFile {
  names: string[];
  groups: { offset: number; read(names: string[]): Iterable<JsonObject> }[];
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
  // Hadoop passes a file as lines, and so ends it with an LF that it did not have.
  const file = { byteLength: new Uint8Array(slice(size - 1))[0] === 10 ? size - 1 : size, slice };
  const metadata = await parquetMetadataAsync(file).catch(damaged);
  const schema = parquetSchema(metadata);
  return {
    names: schema.children.map(({ element }) => element.name),
    groups: metadata.row_groups.map((group) => ({
      offset: Number(group.columns[0]?.meta_data?.data_page_offset ?? 0),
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

function damaged(error: unknown): never {
  throw new JobError(`it cannot be read as Parquet (${errorMessage(error)}). Copy or write the file again.`);
}
