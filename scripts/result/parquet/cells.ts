import { type ResultShape, wrongResultWidth } from "../../../lib/lines/csv/result-cells.ts";

/** So few that their bytes stay in the processor's cache while one column after another is taken from them. */
export const STRETCH_ROWS = 1024;

/** Some rows of the result's lines, cut into fields. */
export class Stretch {
  rows = 0;
  /** For each row: the position before its first column, and then where each column ends. */
  readonly marks: Int32Array;
  readonly stride: number;
  readonly view: DataView;
  private at = 0;

  /** The memory of `bytes` has a word to spare after them. */
  constructor(
    readonly bytes: Buffer,
    private readonly output: ResultShape,
  ) {
    this.stride = output.columns.length + 1;
    this.marks = new Int32Array(STRETCH_ROWS * this.stride);
    this.view = new DataView(bytes.buffer, bytes.byteOffset);
  }

  /** Moves on to the next rows, and says whether there are any. */
  next(): boolean {
    const { bytes, marks, stride } = this;
    const { sortFields } = this.output;
    let { at } = this;
    let row = 0;
    for (; row < STRETCH_ROWS && at < bytes.length; row++) {
      const start = at;
      marks[row * stride] = at - 1;
      for (let field = 1 - sortFields; field < stride; field++, at++) {
        at = this.fieldEnd(at);
        if ((bytes[at] === 10) !== (field === stride - 1))
          throw wrongResultWidth(this.output, bytes.toString("utf8", start, bytes.indexOf(10, start)));
        if (field >= 0) marks[row * stride + field] = at;
      }
    }
    this.at = at;
    this.rows = row;
    return row > 0;
  }

  /** Looks at four bytes at a time for one below 11, as a tab and an LF are. */
  private fieldEnd(start: number): number {
    const { bytes, view } = this;
    for (let at = start; ; ) {
      const word = view.getInt32(at, true);
      const low = (word - 0x0b0b0b0b) & ~word & 0x80808080;
      at += low === 0 ? 4 : (31 - Math.clz32(low & -low)) >> 3;
      if (low !== 0 && bytes[at++] >= 9) return at - 1;
    }
  }
}
