// What the reader does with a tokenizer's batches, whichever kind of text they hold.

import type { NativeBuffer } from "../../lines/codec/line-buffer.ts";
import type { FileFormat } from "../../protocol/file-format.ts";
import { isOn } from "../../tuning/fast-paths.ts";
import { BadRow } from "../../values/errors.ts";
import type { BatchFormat, Decoders } from "../batch/batch.ts";
import { type CellDecoder, decodeLeniently } from "../bytes/encoding.ts";
import type { RowParser } from "../rows/row-parser.ts";
import { CellCopier } from "./decode/cell-copier.ts";
import { decoderFor } from "./decode/column-decoders.ts";
import { JsonCells } from "./decode/json-cells.ts";
import { markVoters, RowScreen } from "./decode/row-screen.ts";
import { recordAt } from "./scan/cells.ts";
import type { Tokenizer } from "./scan/tokenizer.ts";

/** In a pipe the rows come only once, so the reader cannot go back for those that it dropped. */
export function textBatches(
  format: FileFormat,
  parser: RowParser | undefined,
  text: CellDecoder,
  isPipe: boolean,
): BatchFormat<Tokenizer> {
  const lineAt = (tokenizer: Tokenizer, row: number) => {
    const { marks, rows, bytes } = tokenizer.arena;
    const [start, end] = [tokenizer.starts[row], marks[rows[row] + 1]];
    const stop = end > start && bytes[end - 1] === 13 ? end - 1 : end;
    return tokenizer.isAscii ? (bytes as NativeBuffer).latin1Slice(start, stop) : text.decode(bytes, start, stop);
  };
  const decode = text.decode.bind(text);
  return {
    parse(tokenizer, row) {
      if (parser === undefined) return lineAt(tokenizer, row);
      if (format.syntax === "jsonl") return parser.fromJson(lineAt(tokenizer, row));
      const record = recordAt(tokenizer.bytes, tokenizer.starts[row], true, format, decode);
      if (record === undefined) throw new BadRow("not a whole record");
      return parser.fromCells(record.cells, format.types && decode(tokenizer.bytes, record.start, record.end));
    },
    recordText({ bytes, starts }, row) {
      const end = recordAt(bytes, starts[row], true, format, () => "")?.end ?? starts[row];
      return decodeLeniently(bytes, starts[row], end);
    },
    decoders: parser && decodersOf(parser, text, isPipe),
  };
}

/** The fields of JSON are found first, and then decoded as the cells of CSV are. */
function decodersOf(parser: RowParser, text: CellDecoder, isPipe: boolean): Decoders<Tokenizer> | undefined {
  const isJson = parser.format.syntax === "jsonl";
  if (isJson && !(isOn("jsonShapes") && JsonCells.canHold(parser))) return undefined;
  const finder = isJson ? new JsonCells(parser) : new RowScreen(parser);
  const others = parser.bound.slice(1).map((column) => finder.cellOf(column));
  return {
    screen: (tokenizer) => finder.screen(tokenizer),
    screenDropped: isPipe ? (tokenizer, isDropped) => markVoters(tokenizer, others, isDropped) : undefined,
    decoderOf: (column) => decoderFor(finder.cellOf(column), parser, text),
    copierOf: (columns) =>
      new CellCopier(
        columns.map((column) => finder.cellOf(column)),
        parser,
        text,
      ),
  };
}
