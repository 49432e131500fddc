import { isUtf8 } from "node:buffer";
import type { LineBuffer } from "../../lines/line-buffer.ts";
import type { CellDecoder } from "../bytes/encoding.ts";
import type { ParsedColumn, RowParser } from "../rows/row-parser.ts";
import type { Arena } from "./arena.ts";
import { CellReader } from "./cell-reader.ts";
import type { Framer } from "./framer.ts";

/** 1 for the bytes that a field escapes. */
const ESCAPED = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number("\t\n\r\\".includes(String.fromCharCode(byte))),
);

/** Spells some cells of a row as the fields of a line. Mostly their bytes are those fields, and are only copied. */
export class CellCopier {
  private readonly readers: CellReader[];
  private readonly constants: string[];
  /** For each stretch of members that stand side by side in the file: its first column, or −1 for a constant, and its length. */
  private readonly stretches: Int32Array;
  /** 1 for the bytes that, first or last in a cell, may be padding or a quote. Wide blanks have high bytes. */
  private readonly edges = Uint8Array.from({ length: 256 }, (_, byte) =>
    Number((byte <= 34 && byte !== 10) || byte > 127),
  );
  private isClean = false;
  private hasEscapes = false;

  constructor(
    members: readonly ParsedColumn[],
    private readonly parser: RowParser,
    text: CellDecoder,
  ) {
    this.readers = members.map((member) => new CellReader(member, parser, text));
    this.constants = members.map(({ constant }, i) => String(this.readers[i].valueOf(constant ?? "") ?? ""));
    const stretches: number[] = [];
    for (const [i, { index }] of members.entries()) {
      if (i > 0 && index > 0 && members[i - 1].index === index - 1) stretches[stretches.length - 1]++;
      else stretches.push(index, 1);
    }
    this.stretches = Int32Array.from(stretches);
    // An empty cell has a delimiter on each side.
    this.edges[parser.form.delimiter.charCodeAt(0)] = 0;
  }

  startBatch({ batchBytes, walker }: Framer): void {
    this.isClean = !this.parser.flags.missing?.length && isUtf8(batchBytes);
    this.hasEscapes = batchBytes.includes(92) || (walker.delimiter !== 9 && batchBytes.includes(9));
  }

  /** `row` is the index of the mark before the row's first cell. Returns false if a cell makes the row odd. */
  copy({ marks, bytes, view }: Arena, row: number, buffer: LineBuffer): boolean {
    const { stretches, edges } = this;
    for (let s = 0, member = 0; s < stretches.length; member += stretches[s + 1], s += 2) {
      if (s > 0) buffer.byte(9);
      if (stretches[s] < 0) {
        buffer.text(this.constants[member]);
        continue;
      }
      const first = row + stretches[s];
      const last = first + stretches[s + 1];
      const start = marks[first] + 1;
      const end = bytes[marks[last] - 1] === 13 ? marks[last] - 1 : marks[last];
      buffer.reserve(end - start);
      const { at, view: out, bytes: outBytes } = buffer;
      for (let n = 0; n < end - start; n += 4) out.setInt32(at + n, view.getInt32(start + n, true), true);
      let suspect = 0;
      for (let mark = first, from = start; mark < last; from = marks[++mark] + 1) {
        const to = mark + 1 === last ? end : marks[mark + 1];
        // NULL is the one missing value that has neither an escape nor such an edge.
        suspect |= edges[bytes[from]] | edges[bytes[to - 1]] | Number(view.getInt32(from) === 0x4e554c4c);
        if (this.hasEscapes) for (let i = from; i < to; i++) suspect |= ESCAPED[bytes[i]];
        outBytes[at + to - start] = 9;
      }
      if (suspect === 0 && this.isClean) buffer.at = at + Math.max(end - start, 0);
      else if (!this.spell(bytes, marks, first, last, member, buffer)) return false;
    }
    return true;
  }

  private spell(
    bytes: Buffer,
    marks: Int32Array,
    first: number,
    last: number,
    member: number,
    buffer: LineBuffer,
  ): boolean {
    for (let mark = first; mark < last; mark++) {
      const value = this.readers[member + mark - first].parse(bytes, marks[mark] + 1, marks[mark + 1]);
      if (value === undefined) return false;
      if (mark > first) buffer.byte(9);
      buffer.text(String(value ?? ""));
    }
    return true;
  }
}
