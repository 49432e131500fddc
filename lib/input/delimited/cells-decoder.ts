import { isUtf8 } from "node:buffer";
import { LineBuffer } from "../../lines/line-buffer.ts";
import type { CellDecoder } from "../bytes/encoding.ts";
import type { ParsedColumn, RowParser } from "../rows/row-parser.ts";
import { BATCH_ROWS, WINDOW_BYTES } from "./arena.ts";
import { CellReader } from "./cell-reader.ts";
import type { ColumnDecoder } from "./column-decoder.ts";
import type { Framer } from "./framer.ts";
import { isPlainCell } from "./text-decoder.ts";

/** 1 for the bytes that a field escapes. */
const ESCAPED = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number("\t\n\r\\".includes(String.fromCharCode(byte))),
);

/** For `column.cells`: copies each row's cells as bytes, with tabs between, and makes one string of the batch. */
export class CellsDecoder implements ColumnDecoder {
  readonly values: unknown[] = new Array(BATCH_ROWS).fill("");
  private readonly buffer = new LineBuffer(WINDOW_BYTES);
  private readonly ends = new Int32Array(BATCH_ROWS);
  private readonly readers: CellReader[];
  private readonly indexes: Int32Array;
  private readonly constants: string[];
  private readonly hasMarkers: boolean;

  constructor(members: readonly ParsedColumn[], parser: RowParser, text: CellDecoder) {
    this.readers = members.map((member) => new CellReader(member, parser, text));
    this.indexes = Int32Array.from(members, ({ index }) => index);
    this.constants = members.map(({ constant }, i) => String(this.readers[i].valueOf(constant ?? "") ?? ""));
    this.hasMarkers = Boolean(parser.flags.missing?.length);
  }

  decode(framer: Framer): void {
    const { rows, marks, bytes, view } = framer.arena;
    const { count, odd, batchBytes } = framer;
    const { buffer, ends, indexes, values } = this;
    // A cell's bytes are its field if they are UTF-8 and need no escape. Mostly that holds for a whole batch.
    const isClean = !this.hasMarkers && isUtf8(batchBytes);
    const hasNoEscapes = !batchBytes.includes(92) && (framer.walker.delimiter === 9 || !batchBytes.includes(9));
    buffer.at = 0;
    for (let i = 0; i < count; i++) {
      for (let member = 0; member < indexes.length && odd[i] === 0; member++) {
        const index = indexes[member];
        if (member > 0) buffer.byte(9);
        if (index < 0) {
          buffer.text(this.constants[member]);
          continue;
        }
        const start = marks[rows[i] + index] + 1;
        const end = marks[rows[i] + index + 1] - (bytes[marks[rows[i] + index + 1] - 1] === 13 ? 1 : 0);
        // The blanks beyond ASCII, which are trimmed too, begin and end with high bytes.
        const isPlain = isClean && isPlainCell(bytes, start, end) && (bytes[start] | bytes[end - 1]) < 128;
        if (end <= start || (isPlain && (hasNoEscapes || !needsEscape(bytes, start, end)))) {
          buffer.reserve(end - start);
          const { at, view: out } = buffer;
          for (let n = 0; n < end - start; n += 4) out.setInt32(at + n, view.getInt32(start + n, true), true);
          buffer.at = at + Math.max(end - start, 0);
        } else {
          const value = this.readers[member].parse(bytes, start, end);
          if (value === undefined) odd[i] = 1;
          else buffer.text(String(value ?? ""));
        }
      }
      ends[i] = buffer.at;
    }
    const text = buffer.bytes.latin1Slice(0, buffer.at);
    for (let i = 0, start = 0; i < count; start = ends[i++]) values[i] = text.substring(start, ends[i]);
  }
}

function needsEscape(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (ESCAPED[bytes[at]] === 1) return true;
  return false;
}
