import { LineBuffer } from "../../lines/line-buffer.ts";
import { BATCH_ROWS, WINDOW_BYTES } from "./arena.ts";
import type { CellCopier } from "./cell-copier.ts";
import type { ColumnDecoder } from "./column-decoder.ts";
import type { Framer } from "./framer.ts";

/** For `column.cells`: makes one string of a batch's fields, and cuts each row's from it. */
export class CellsDecoder implements ColumnDecoder {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill("");
  private readonly buffer = new LineBuffer(WINDOW_BYTES);
  private readonly ends = new Int32Array(BATCH_ROWS);

  constructor(private readonly copier: CellCopier) {}

  decode(framer: Framer): void {
    const { count, odd, arena } = framer;
    const { buffer, ends, values, copier } = this;
    copier.startBatch(framer);
    buffer.at = 0;
    for (let i = 0; i < count; i++) {
      if (odd[i] === 0 && !copier.copy(arena, arena.rows[i], buffer)) odd[i] = 1;
      ends[i] = buffer.at;
    }
    const text = buffer.bytes.latin1Slice(0, buffer.at);
    for (let i = 0, start = 0; i < count; start = ends[i++]) values[i] = text.substring(start, ends[i]);
  }
}
