import type { ColumnMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { entered } from "../../tuning/fast-paths.ts";
import { BATCH_ROWS } from "../batch/batch.ts";
import type { ColumnCursor, ValueList } from "./column-cursor.ts";
import { HybridDecoder } from "./hybrid.ts";
import { PageWindow } from "./page-window.ts";
import { bytesAt, type Extent, type Page, PageUnpacker, pagesOf, type ReadAt } from "./pages.ts";
import { PlainValues } from "./plain-values.ts";

/** BIT_PACKED is listed by older writers for levels that a flat column does not have. */
const ENCODINGS = ["PLAIN", "PLAIN_DICTIONARY", "RLE_DICTIONARY", "RLE", "BIT_PACKED"];

/** A batch of long values has fewer rows, so that it takes about this much. */
const BATCH_BYTES = 1024 * 1024;

const BOOLEANS: ValueList = { length: 2, isDictionary: true, at: (id) => id === 1 };

/** Reads a column that is not nested, in the common encodings, with no object for a value. */
export class FlatColumn implements ColumnCursor {
  readonly ids = new Int32Array(BATCH_ROWS);
  values: ValueList = BOOLEANS;
  private readonly pages: Iterator<Page>;
  private readonly unpacker: PageUnpacker;
  private readonly window = new PageWindow();
  private readonly levelWindow = new PageWindow();
  private readonly levels = new Int32Array(BATCH_ROWS);
  private readonly plain: PlainValues;
  private dictionary: PlainValues | undefined;
  /** Of the current page: which rows have a value, and the places of those values unless they are plain. */
  private defined: HybridDecoder | undefined;
  private indexes: HybridDecoder | undefined;
  private rowsLeft = 0;
  private mostRows = BATCH_ROWS;

  constructor(
    private readonly element: SchemaElement,
    chunk: ColumnMetaData,
    read: ReadAt,
    mostHeld: number,
  ) {
    entered("parquetPages");
    this.pages = pagesOf(read, chunk);
    this.unpacker = new PageUnpacker(chunk.codec, mostHeld);
    this.plain = new PlainValues(element, this.window, BATCH_ROWS, false);
  }

  static canRead({ element, children }: SchemaTree, { encodings }: ColumnMetaData): boolean {
    return (
      children.length === 0 &&
      element.repetition_type !== "REPEATED" &&
      encodings.every((name) => ENCODINGS.includes(name))
    );
  }

  available(): number {
    while (this.rowsLeft === 0) {
      const { done, value: page } = this.pages.next();
      if (done) throw new Error("it ends early");
      if (page.header.dictionary_page_header) this.openDictionary(page, page.header.dictionary_page_header.num_values);
      else this.openPage(page);
    }
    return Math.min(this.rowsLeft, this.mostRows);
  }

  read(count: number): void {
    const { ids, levels, defined, indexes } = this;
    let present = count;
    if (defined !== undefined && !defined.skipsRepeat(1, count)) {
      defined.read(levels, count);
      for (let i = 0; i < count; i++) present -= 1 - levels[i];
    }
    if (indexes === undefined) {
      this.plain.read(present);
      for (let i = 0; i < present; i++) ids[i] = i;
    } else {
      indexes.read(ids, present);
      const { length } = this.values;
      for (let i = 0; i < present; i++)
        if (ids[i] >>> 0 >= length) throw new Error("an index is beyond its dictionary");
    }
    // Spreads the values over the rows, from the last on.
    for (let row = count - 1; row >= present; row--) ids[row] = levels[row] === 1 ? ids[--present] : -1;
    this.rowsLeft -= count;
  }

  close(): void {
    this.unpacker.close();
  }

  private openDictionary(page: Page, size: number): void {
    const window = new PageWindow().open(this.unpacker.unpack(page, page.header.uncompressed_page_size));
    this.dictionary = new PlainValues(this.element, window, size, true);
    this.dictionary.read(size);
  }

  private openPage(page: Page): void {
    const { header } = page;
    const { encoding, num_values: rows = 0 } = header.data_page_header ?? header.data_page_header_v2 ?? {};
    const [levels, values] = header.data_page_header_v2 ? this.partsOfV2(page) : this.partsOfV1(page);
    const isOptional = this.element.repetition_type !== "REQUIRED";
    this.defined = isOptional ? new HybridDecoder(this.levelWindow.open(levels), 1) : undefined;
    this.rowsLeft = rows;
    this.mostRows = Math.ceil((BATCH_BYTES * rows) / (1 + values.end - values.start));
    this.window.open(values);
    if (values.start === values.end || (encoding === "PLAIN" && this.element.type !== "BOOLEAN")) {
      [this.values, this.indexes] = [this.plain, undefined];
    } else if (this.element.type === "BOOLEAN" && (encoding === "PLAIN" || encoding === "RLE")) {
      if (encoding === "RLE") this.window.open({ ...values, start: values.start + 4 });
      [this.values, this.indexes] = [BOOLEANS, new HybridDecoder(this.window, 1, encoding === "PLAIN")];
    } else if (encoding?.endsWith("_DICTIONARY") && this.dictionary !== undefined) {
      [this.values, this.indexes] = [this.dictionary, new HybridDecoder(this.window, this.window.byte())];
    } else {
      throw new Error(`a page is encoded as ${encoding}, which its column does not list`);
    }
  }

  /** The levels follow their length, and all is packed together. */
  private partsOfV1(page: Page): [levels: Extent, values: Extent] {
    const all = this.unpacker.unpack(page, page.header.uncompressed_page_size);
    if (this.element.repetition_type === "REQUIRED") return [all, all];
    const start = all.start + 4;
    const end = start + new DataView(bytesAt(all.read, all.start, start).buffer).getUint32(0, true);
    return [
      { ...all, start, end },
      { ...all, start: end },
    ];
  }

  /** The header gives the levels' length, and only the values are packed. */
  private partsOfV2(page: Page): [levels: Extent, values: Extent] {
    const { data_page_header_v2: v2, uncompressed_page_size: size } = page.header;
    const start = page.start + (v2?.repetition_levels_byte_length ?? 0);
    const end = start + (v2?.definition_levels_byte_length ?? 0);
    const values = { ...page, start: end };
    return [
      { ...page, start, end },
      v2?.is_compressed === false ? values : this.unpacker.unpack(values, size - (end - page.start)),
    ];
  }
}
