import { LineBuffer } from "../../lines/codec/line-buffer.ts";
import { BATCH_ROWS, type Batch, type ColumnDecoder, type FieldCopier } from "./batch.ts";

/** For `column.cells`: makes one string of a batch's fields, and cuts each row's from it. */
export class CellsDecoder<B extends Batch> implements ColumnDecoder<B> {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill("");
  private readonly buffer = new LineBuffer(256 * BATCH_ROWS);
  private readonly bounds = new Int32Array(2 * BATCH_ROWS);

  constructor(private readonly copier: FieldCopier<B>) {}

  decode(batch: B): void {
    const { buffer, bounds, values } = this;
    const { count, slow } = batch;
    buffer.at = 0;
    for (let row = 0; row < count; row++) row = this.copier.copy(batch, row, count, buffer, bounds.subarray(2 * row));
    const text = buffer.bytes.latin1Slice(0, buffer.at);
    for (let i = 0; i < count; i++) if (slow[i] === 0) values[i] = text.substring(bounds[2 * i], bounds[2 * i + 1]);
  }
}
