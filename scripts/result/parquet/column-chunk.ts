import { LineBuffer } from "../../../lib/lines/codec/line-buffer.ts";
import type { Stretch } from "./cells.ts";
import { FieldDictionary, MOST_ENTRIES } from "./dictionary.ts";
import type { ColumnMetaData, PageHeader } from "./metadata.ts";
import type { PlainWriter } from "./plain-writer.ts";
import { boundsOf } from "./statistics.ts";

/** A dictionary is given up if nearly all of this many first values differ. */
const TRIAL_VALUES = 1000;

export interface UnpackedPage {
  header: Pick<PageHeader, "type" | "data_page_header" | "dictionary_page_header">;
  bytes: Uint8Array;
}

/** One column of a row group: a dictionary and indexes while its values repeat, and else plain values. */
export class ChunkBuilder {
  private rows = 0;
  private present = 0;
  private isIndexed = true;
  private readonly levels: Uint8Array;
  private readonly ids: Uint16Array;
  private readonly dictionary = new FieldDictionary();
  /** The dictionary's entries or the plain values, and where each entry ends. */
  private values = new LineBuffer(0);
  private spare = new LineBuffer(0);
  private readonly ends = new Int32Array(MOST_ENTRIES + 1);

  constructor(
    readonly writer: PlainWriter,
    mostRows: number,
    /** A result is mostly in the order of its first column. Bounds of other texts that do not repeat would exclude nothing. */
    private readonly isFirst: boolean,
  ) {
    this.levels = new Uint8Array(mostRows);
    this.ids = new Uint16Array(mostRows);
  }

  clear(): void {
    this.rows = this.present = this.values.at = 0;
    this.isIndexed = this.writer.type.element.type !== "BOOLEAN";
    this.dictionary.clear();
  }

  add(stretch: Stretch, column: number, hasEscapes: boolean): void {
    const { marks, stride, rows } = stretch;
    const { levels, writer } = this;
    if (!this.isIndexed && writer.isText && !hasEscapes) {
      this.addTexts(stretch, column);
      return;
    }
    for (let row = 0, mark = column; row < rows; row++, mark += stride) {
      const start = marks[mark] + 1;
      const end = marks[mark + 1];
      const isThere =
        start < end &&
        (this.isIndexed
          ? this.index(stretch, start, end, hasEscapes)
          : writer.write(this.values, stretch, start, end, hasEscapes));
      levels[this.rows++] = isThere ? 1 : 0;
      if (isThere) this.present++;
    }
  }

  /** The bytes are valid until the next row group. */
  finish(): { pages: UnpackedPage[]; metadata: Pick<ColumnMetaData, "encodings" | "statistics" | "num_values"> } {
    const { rows, present, dictionary, writer } = this;
    const isIndexed = this.isIndexed && present > 0;
    const values = this.values.bytes.subarray(0, this.values.at);
    const body = this.spare;
    body.at = 4;
    writeRuns(body, this.levels.subarray(0, rows), 1, present === rows);
    body.view.setInt32(0, body.at - 4, true);
    if (isIndexed) {
      const width = 32 - Math.clz32(Math.max(dictionary.size - 1, 1));
      body.byte(width);
      writeRuns(body, this.ids.subarray(0, present), width, false);
    } else if (writer.type.element.type === "BOOLEAN") {
      packBits(body, values, 1);
    } else {
      body.copy(this.values, 0, values.length);
    }
    const encoding = isIndexed ? "RLE_DICTIONARY" : "PLAIN";
    const data = {
      num_values: rows,
      encoding,
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    } as const;
    const entries = { num_values: dictionary.size, encoding: "PLAIN" } as const;
    const pages: UnpackedPage[] = [
      { header: { type: "DATA_PAGE", data_page_header: data }, bytes: body.bytes.subarray(0, body.at) },
    ];
    if (isIndexed)
      pages.unshift({ header: { type: "DICTIONARY_PAGE", dictionary_page_header: entries }, bytes: values });
    const statistics = {
      null_count: BigInt(rows - present),
      ...(isIndexed || this.isFirst || !writer.isText ? boundsOf(writer.type.element, values) : {}),
    };
    return {
      pages,
      metadata: {
        encodings: ["PLAIN", "RLE", ...(isIndexed ? ["RLE_DICTIONARY" as const] : [])],
        statistics,
        num_values: BigInt(rows),
      },
    };
  }

  /** What the writer would do for each, in one loop. */
  private addTexts({ marks, stride, rows, view }: Stretch, column: number): void {
    const { values, levels } = this;
    let size = 0;
    for (let mark = column; mark < rows * stride; mark += stride) size += 3 + marks[mark + 1] - marks[mark];
    values.reserve(size);
    const out = values.view;
    let { at } = values;
    let { present } = this;
    for (let row = this.rows, mark = column; mark < rows * stride; row++, mark += stride) {
      const start = marks[mark] + 1;
      const length = marks[mark + 1] - start;
      levels[row] = length === 0 ? 0 : 1;
      if (length === 0) continue;
      out.setInt32(at, length, true);
      for (let i = 0; i < length; i += 4) out.setInt32(at + 4 + i, view.getInt32(start + i, true), true);
      at += 4 + length;
      present++;
    }
    values.at = at;
    this.present = present;
    this.rows += rows;
  }

  private index(stretch: Stretch, start: number, end: number, hasEscapes: boolean): boolean {
    const { dictionary, values } = this;
    const { size } = dictionary;
    const id = dictionary.find(stretch.view, start, end);
    if (id < size) {
      this.ids[this.present] = id;
      return true;
    }
    const isWorthIt = size < MOST_ENTRIES - 1 && (size < TRIAL_VALUES || size < 0.99 * this.present);
    if (isWorthIt && this.writer.write(values, stretch, start, end, hasEscapes)) {
      this.ids[this.present] = id;
      this.ends[id + 1] = values.at;
      return true;
    }
    this.giveUpDictionary();
    return this.writer.write(this.values, stretch, start, end, hasEscapes);
  }

  private giveUpDictionary(): void {
    const { values: entries, spare: plain, ids, ends } = this;
    plain.at = 0;
    for (let i = 0; i < this.present; i++) plain.copy(entries, ends[ids[i]], ends[ids[i] + 1]);
    [this.values, this.spare, this.isIndexed] = [plain, entries, false];
  }
}

/** One run of Parquet's hybrid encoding: a repeat if all values are 1, and else bit-packed groups of eight. */
function writeRuns(out: LineBuffer, values: Uint8Array | Uint16Array, width: number, areAllOne: boolean): void {
  out.reserve(8);
  let header = areAllOne ? 2 * values.length : 2 * Math.ceil(values.length / 8) + 1;
  for (; header >= 128; header >>>= 7) out.byte((header & 127) | 128);
  out.byte(header);
  if (areAllOne) out.byte(1);
  else packBits(out, values, width);
}

/** Zeros fill up the last group of eight. */
function packBits(out: LineBuffer, values: Uint8Array | Uint16Array, width: number): void {
  const end = out.at + Math.ceil(values.length / 8) * width;
  out.reserve(end - out.at);
  const { view, bytes } = out;
  let [at, held, bits] = [out.at, 0, 0];
  for (let i = 0; i < values.length; i++) {
    held |= values[i] << bits;
    bits += width;
    view.setInt32(at, held, true);
    at += bits >> 3;
    held >>>= bits & ~7;
    bits &= 7;
  }
  bytes.fill(0, Math.min(at + Math.min(bits, 1), end), end);
  out.at = end;
}
