import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { StoredType } from "../../../lib/values/stored-types.ts";
import type { PlannedOutput } from "../../plan/plan.ts";
import { Stretch } from "./cells.ts";
import { ChunkBuilder } from "./column-chunk.ts";
import type { ColumnMetaData } from "./metadata.ts";
import { PlainWriter } from "./plain-writer.ts";
import { pagePacker } from "./snappy.ts";

const GROUP_CELLS = 500_000;

export function groupRowsOf({ columns }: PlannedOutput): number {
  return Math.ceil(GROUP_CELLS / columns.length);
}

/** A row group's bytes. The offsets of its chunks count from their start. */
export interface EncodedGroup {
  data: Uint8Array;
  chunks: ColumnMetaData[];
}

/** Gives a function that makes a row group of some lines. Its result is valid until the next call. */
export function groupEncoder(output: PlannedOutput, types: readonly StoredType[]): (lines: Buffer) => EncodedGroup {
  const builders = output.columns.map(
    (column, i) => new ChunkBuilder(new PlainWriter(column, types[i]), groupRowsOf(output), i === 0),
  );
  const pack = pagePacker();
  const writer = new ByteWriter();

  const writeChunk = (builder: ChunkBuilder, column: number): ColumnMetaData => {
    const { pages, metadata } = builder.finish();
    let saved = 0;
    const starts = pages.map(({ header, bytes }) => {
      const [start, pieces] = [BigInt(writer.offset), pack(bytes)];
      const packedSize = pieces.reduce((sum, { length }) => sum + length, 0);
      writePageHeader(writer, { ...header, uncompressed_page_size: bytes.length, compressed_page_size: packedSize });
      for (const piece of pieces) writer.appendBytes(piece);
      saved += bytes.length - packedSize;
      return start;
    });
    const size = BigInt(writer.offset) - starts[0];
    return {
      ...metadata,
      type: builder.writer.type.element.type ?? "BYTE_ARRAY",
      path_in_schema: [output.columns[column][0]],
      codec: "SNAPPY",
      total_compressed_size: size,
      total_uncompressed_size: size + BigInt(saved),
      dictionary_page_offset: pages.length > 1 ? starts[0] : undefined,
      data_page_offset: starts[pages.length - 1],
    };
  };

  return (lines) => {
    const hasEscapes = lines.includes(92);
    for (const builder of builders) builder.clear();
    for (const stretch = new Stretch(lines, output); stretch.next(); )
      for (let column = 0; column < builders.length; column++) builders[column].add(stretch, column, hasEscapes);
    writer.offset = writer.index = 0;
    const chunks = builders.map(writeChunk);
    return { data: new Uint8Array(writer.buffer, 0, writer.index), chunks };
  };
}
