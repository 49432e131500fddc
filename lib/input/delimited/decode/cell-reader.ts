import type { CellDecoder } from "../../bytes/encoding.ts";
import type { ParsedColumn, RowParser } from "../../rows/row-parser.ts";
import { cellText } from "../scan/cells.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { CellCache } from "./cell-cache.ts";

/** Parses single cells through a cache. Gives undefined for a cell whose row must take the slow path. */
export class CellReader {
  private cache: CellCache | undefined;
  caching = false;

  constructor(
    private readonly bound: ParsedColumn,
    private readonly parser: RowParser,
    private readonly text: CellDecoder,
  ) {}

  startBatch({ arena, count }: Tokenizer): void {
    this.cache ??= new CellCache(arena.view);
    this.caching = this.cache.isWorthAsking(count);
  }

  read(bytes: Buffer, start: number, length: number, head: number, tail: number): unknown {
    const cache = this.caching ? this.cache : undefined;
    const known = cache?.get(start, length, head, tail);
    if (known !== undefined) return known;
    const value = this.parse(bytes, start, start + length);
    // Objects are not kept, since a mapper may change the one that it is given.
    return cache === undefined || value === undefined || (value !== null && typeof value === "object")
      ? value
      : cache.keep(value);
  }

  valueOf(cell: string): unknown {
    try {
      const value = this.parser.parseCell(this.bound, cell);
      return value === null && !this.bound.optional ? undefined : value;
    } catch {
      return undefined;
    }
  }

  parse(bytes: Buffer, start: number, end: number): unknown {
    try {
      return this.valueOf(
        cellText(this.text.decode(bytes, start, bytes[end - 1] === 13 ? end - 1 : end), this.parser.format),
      );
    } catch {
      return undefined;
    }
  }
}
