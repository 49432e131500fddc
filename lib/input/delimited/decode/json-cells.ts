import { isUtf8 } from "node:buffer";
import { entered } from "../../../tuning/fast-paths.ts";
import { BATCH_ROWS } from "../../batch/batch.ts";
import { pathTo } from "../../json/objects.ts";
import { type PlaceOf, Shapes } from "../../json/shapes.ts";
import { sameText } from "../../rows/nested.ts";
import { directKind, type ParsedColumn, type RowParser } from "../../rows/row-parser.ts";
import { BOUNDS_AT, FIELD_MARKS, MARKS_LENGTH, SHAPE_AT, SHAPE_BYTES } from "../scan/arena.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";

/** The place of a field that a line lacks. */
const ABSENT = -1;

interface Shape {
  /** For each wanted field, its place among the line's values. */
  places: Int32Array;
  /** As the kernel takes them. Empty if they do not fit. */
  pieces: Buffer;
}

/** Says whether a value that is not null means, as a cell of these bytes, what it means to RowParser. */
type Test = (bytes: Uint8Array, start: number, end: number) => boolean;

/**
 * Finds the wanted fields in a batch of JSON Lines, and marks each as a cell, without its quotes. The decoders of CSV then
 * serve JSON too. A row's marks are the two ends of its line, and then the two ends of each field.
 */
export class JsonCells {
  private readonly columns: ParsedColumn[];
  private readonly shapes = new Shapes<Shape>((line, placeOf, pieces) => {
    const places = this.placesIn(line, placeOf);
    return places && { places, pieces: packed(pieces) };
  });
  /** Of the last line that matched. */
  private shape: Shape | undefined;

  constructor(private readonly parser: RowParser) {
    this.columns = fieldsOf(parser);
  }

  static canHold(parser: RowParser): boolean {
    return BATCH_ROWS * (2 + 2 * fieldsOf(parser).length) <= MARKS_LENGTH - FIELD_MARKS;
  }

  /** The column as the decoders see it. */
  cellOf(column: ParsedColumn): ParsedColumn {
    const place = this.columns.indexOf(column);
    if (place < 0) return column;
    const own = directKind(column) === "number" ? ({ ...column.own, decimal: "." } as const) : column.own;
    return { ...column, own, index: 2 + 2 * place };
  }

  screen(tokenizer: Tokenizer): void {
    entered("jsonShapes");
    const { arena, count, slow, starts } = tokenizer;
    const { rows, marks, bytes, view, bounds, kernels } = arena;
    const { shapes, columns } = this;
    // The kernel tries each line of the batch with the shape that the last batch ended in.
    const usual = this.shape?.pieces.length ? this.shape : undefined;
    if (usual) bytes.set(usual.pieces, SHAPE_AT);
    const width = 2 + 2 * columns.length;
    const isText = tokenizer.isAscii || isUtf8(tokenizer.batchBytes);
    for (let row = 0, first = FIELD_MARKS; row < count; row++, first += width) {
      const start = starts[row];
      const end = marks[rows[row] + 1];
      const stop = bytes[end - 1] === 13 ? end - 1 : end;
      const isUsual = usual !== undefined && kernels.matchShape(start, stop, SHAPE_AT, BOUNDS_AT) === 1;
      const shape = !isText ? undefined : isUsual ? usual : shapes.match(bytes, view, start, stop, bounds);
      if (shape === undefined) slow[row] = 1;
      else if (!isUsual) this.shape = shape;
      const places = shape?.places;
      rows[row] = first;
      marks[first] = start - 1;
      marks[first + 1] = end;
      for (let i = 0; i < columns.length; i++) {
        const place = places === undefined ? ABSENT : places[i];
        const isNull = place === ABSENT || bytes[bounds[2 * place]] === 110;
        marks[first + 2 + 2 * i] = isNull ? start : bounds[2 * place] - 1;
        marks[first + 3 + 2 * i] = isNull ? start + 1 : bounds[2 * place + 1];
      }
    }
    for (const [i, column] of columns.entries()) this.screenColumn(tokenizer, 2 + 2 * i, testsOf(column));
  }

  /** Also takes the quotes off each string. */
  private screenColumn(
    { arena, count, slow }: Tokenizer,
    index: number,
    [ofString, ofOther]: (Test | undefined)[],
  ): void {
    const { rows, marks, bytes } = arena;
    for (let row = 0; row < count; row++) {
      const mark = rows[row] + index;
      const first = bytes[marks[mark] + 1];
      if (marks[mark] + 1 === marks[mark + 1]) continue;
      if (first === 34) {
        marks[mark]++;
        marks[mark + 1]--;
      }
      const test = first === 34 ? ofString : ofOther;
      if (first === 91 || (test !== undefined && !test(bytes, marks[mark] + 1, marks[mark + 1]))) slow[row] = 1;
    }
  }

  private placesIn(line: string, placeOf: PlaceOf): Int32Array | undefined {
    const record = JSON.parse(line);
    if (this.parser.table.options.complete && Object.keys(record).some((key) => this.parser.isExtra(key)))
      return undefined;
    const places = this.columns.map(({ name }) => {
      const path = pathTo(record, name);
      return path === undefined ? ABSENT : placeOf(path);
    });
    return places.includes(undefined) ? undefined : Int32Array.from(places as number[]);
  }
}

function packed(pieces: readonly Buffer[]): Buffer {
  const all = Buffer.concat(
    [...pieces, Buffer.alloc(0)].flatMap((piece) => [new Uint8Array(Int32Array.of(piece.length).buffer), piece]),
  );
  return all.subarray(0, all.length <= SHAPE_BYTES ? undefined : 0);
}

function fieldsOf({ bound }: RowParser): ParsedColumn[] {
  return bound.flatMap((column) => column.members ?? column).filter(({ constant }) => constant === undefined);
}

/** The test for a string, and that for a number or a boolean. With none, each such value passes. */
function testsOf(column: ParsedColumn): [Test | undefined, Test | undefined] {
  // A cell of text has no way to be the empty text, or to bear a mark.
  if (column.isWhole)
    return [
      column.type === "any" ? never : (_, start, end) => end > start,
      column.type === "string" ? never : undefined,
    ];
  if (directKind(column) === "number") return [column.own.decimal === "." ? undefined : isShortInteger, undefined];
  if (column.column.parse === sameText) return [undefined, printsAsWritten];
  return [undefined, column.column.shows?.includes("holds") ? never : isShortInteger];
}

const never: Test = () => false;

const isShortInteger: Test = (bytes, start, end) => {
  for (let at = start; at < end; at++) if (bytes[at] < 48 || bytes[at] > 57) return false;
  return end - start <= 15;
};

/** As text a number has its shortest digits, so `1.50` and `1e3` are not what they look. */
const printsAsWritten: Test = (bytes, start, end) => {
  if (bytes[start] > 57) return true;
  const first = bytes[start] === 45 ? start + 1 : start;
  let point = first;
  while (point < end && bytes[point] !== 46) point++;
  if (point === end) return isShortInteger(bytes, first, end) && (first === start || bytes[first] !== 48);
  const isTiny = bytes[first] === 48 && bytes[point + 1] === 48;
  return end - first <= 15 && !isTiny && bytes[end - 1] !== 48 && isShortInteger(bytes, point + 1, end);
};
