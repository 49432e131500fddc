import { isUtf8 } from "node:buffer";
import type { LineBuffer } from "../../../lines/codec/line-buffer.ts";
import type { FieldCopier } from "../../batch/batch.ts";
import type { CellDecoder } from "../../bytes/encoding.ts";
import type { ParsedColumn, RowParser } from "../../rows/row-parser.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { CellReader } from "./cell-reader.ts";
import { KeyDictionary } from "./key-dictionary.ts";

/** 1 for the bytes that a field escapes. */
const ESCAPED = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number("\t\n\r\\".includes(String.fromCharCode(byte))),
);

/**
 * Writes some cells of a row as the fields of a line. Most cells need no unquoting or escaping, so their bytes are only
 * copied.
 */
export class CellCopier implements FieldCopier<Tokenizer> {
  private readonly readers: CellReader[];
  private readonly constants: string[];
  /** For each stretch of members that stand side by side in the file: its first column, or −1 for a constant, and its length. */
  private readonly stretches: Int32Array;
  /** 1 for the bytes that, first or last in a cell, may be padding or a quote. Wide blanks have high bytes. */
  private readonly edges = Uint8Array.from({ length: 256 }, (_, byte) =>
    Number((byte <= 34 && byte !== 10) || byte > 127),
  );
  /** The batch that the two flags below are about. */
  private batch: unknown;
  private isClean = false;
  private hasEscapes = false;
  private readonly dictionary: KeyDictionary | undefined;

  constructor(
    members: readonly ParsedColumn[],
    private readonly parser: RowParser,
    text: CellDecoder,
  ) {
    this.readers = members.map((member) => new CellReader(member, parser, text));
    this.constants = members.map((member) => String(parser.valueIfSound(member, member.constant) ?? ""));
    const stretches: number[] = [];
    for (const [i, { index }] of members.entries()) {
      if (i > 0 && index > 0 && members[i - 1].index === index - 1) stretches[stretches.length - 1]++;
      else stretches.push(index, 1);
    }
    this.stretches = Int32Array.from(stretches);
    if (stretches.length === 2 && stretches[0] >= 0)
      this.dictionary = new KeyDictionary(this, stretches[0], stretches[1]);
    // An empty cell has a delimiter on each side.
    this.edges[parser.format.delimiter.charCodeAt(0)] = 0;
  }

  dictionaryOf(tokenizer: Tokenizer) {
    return this.dictionary?.of(tokenizer);
  }

  copy(tokenizer: Tokenizer, from: number, to: number, buffer: LineBuffer, bounds: Int32Array): number {
    const { marks, rows, bytes, view } = tokenizer.arena;
    const { slow, batchBytes, walker } = tokenizer;
    const { stretches, edges } = this;
    if (this.batch !== batchBytes) {
      this.batch = batchBytes;
      this.isClean = !this.parser.flags.missing?.length && isUtf8(batchBytes);
      this.hasEscapes = batchBytes.includes(92) || (walker.delimiter !== 9 && batchBytes.includes(9));
    }
    const { hasEscapes } = this;
    const unclean = this.isClean ? 0 : 1;
    const quote = tokenizer.hasPlainQuotes && walker.quote !== "none" ? 34 : -1;
    let { at, view: out, bytes: outBytes } = buffer;
    let row = from;
    for (; row < to && slow[row] === 0; row++) {
      at = (at + 3) & ~3;
      bounds[2 * (row - from)] = at;
      for (let s = 0, member = 0; s < stretches.length; member += stretches[s + 1], s += 2) {
        const isConstant = stretches[s] < 0;
        const first = rows[row] + Math.max(stretches[s], 0);
        const last = isConstant ? first : first + stretches[s + 1];
        const quotes = last === first + 1 && bytes[marks[first] + 1] === quote ? 1 : 0;
        const start = marks[first] + 1 + quotes;
        const end = isConstant ? start : marks[last] - quotes - (bytes[marks[last] - 1] === 13 ? 1 : 0);
        let suspect = isConstant ? this.constants[member].length : unclean;
        if (at + end - start + 16 > outBytes.length) {
          suspect = 1;
        } else {
          for (let n = 0; n < end - start; n += 4) out.setInt32(at + n, view.getInt32(start + n, true), true);
          for (let mark = first, cell = start; mark < last; cell = marks[++mark] + 1) {
            const cellEnd = mark + 1 === last ? end : marks[mark + 1];
            // Every other missing value is empty or has a backslash, and so was caught above.
            const word = view.getInt32(cell, true);
            suspect |= edges[word & 255] | edges[bytes[cellEnd - 1]] | (word === 0x4c4c554e ? 1 : 0);
            if (hasEscapes) for (let i = cell; i < cellEnd; i++) suspect |= ESCAPED[bytes[i]];
            outBytes[at + cellEnd - start] = 9;
          }
        }
        if (suspect === 0) {
          at += end - start;
        } else {
          buffer.at = at;
          if (isConstant) buffer.text(this.constants[member]);
          else if (!this.encode(bytes, marks, first, last, member, buffer)) slow[row] = 1;
          ({ at, view: out, bytes: outBytes } = buffer);
        }
        outBytes[at++] = 9;
      }
      if (slow[row] !== 0) break;
      // The last tab is taken back.
      if (stretches.length > 0) at--;
      out.setInt32(at, 0);
      bounds[2 * (row - from) + 1] = at;
    }
    buffer.at = at;
    return row;
  }

  /** Takes a stretch cell by cell, since one of them has quotes, blanks or an escape. */
  private encode(
    bytes: Buffer,
    marks: Int32Array,
    first: number,
    last: number,
    member: number,
    buffer: LineBuffer,
  ): boolean {
    for (let mark = first; mark < last; mark++) {
      const reader = this.readers[member + mark - first];
      const start = marks[mark] + 1;
      const end = bytes[marks[mark + 1] - 1] === 13 ? marks[mark + 1] - 1 : marks[mark + 1];
      if (mark > first) buffer.byte(9);
      const quotes = reader.quotesAround(bytes, start, end);
      if (this.isClean && buffer.plainText(bytes, start + quotes, end - quotes)) continue;
      const value = reader.parse(bytes, start, marks[mark + 1]);
      if (value === undefined) return false;
      buffer.text(String(value ?? ""));
    }
    return true;
  }
}
