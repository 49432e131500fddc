import { LineBuffer } from "../../../lines/codec/line-buffer.ts";
import { BATCH_ROWS, WINDOW_BYTES } from "../scan/arena.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import type { CellCopier } from "./cell-copier.ts";
import type { ColumnDecoder } from "./column-decoder.ts";

/** For `column.cells`: makes one string of a batch's fields, and cuts each row's from it. */
export class CellsDecoder implements ColumnDecoder {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill("");
  private readonly buffer = new LineBuffer(WINDOW_BYTES);
  private readonly bounds = new Int32Array(2 * BATCH_ROWS);

  constructor(private readonly copier: CellCopier) {}

  decode(tokenizer: Tokenizer): void {
    const { buffer, bounds, values } = this;
    buffer.at = 0;
    for (let row = 0; row < tokenizer.count; row++)
      row = this.copier.copy(tokenizer, row, tokenizer.count, buffer, bounds.subarray(2 * row));
    const text = buffer.bytes.latin1Slice(0, buffer.at);
    const { count, slow } = tokenizer;
    for (let i = 0; i < count; i++) if (slow[i] === 0) values[i] = text.substring(bounds[2 * i], bounds[2 * i + 1]);
  }
}
