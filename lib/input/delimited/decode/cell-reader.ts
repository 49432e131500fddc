import type { CellDecoder } from "../../bytes/encoding.ts";
import type { ParsedColumn, RowParser } from "../../rows/row-parser.ts";
import { cellText } from "../scan/cells.ts";
import type { Tokenizer } from "../scan/tokenizer.ts";
import { CellCache } from "./cell-cache.ts";

/** Parses single cells through a cache. Gives undefined for a cell whose row must take the slow path. */
export class CellReader {
  private cache: CellCache | undefined;
  private readonly hasQuotes: boolean;
  caching = false;

  constructor(
    private readonly bound: ParsedColumn,
    private readonly parser: RowParser,
    private readonly text: CellDecoder,
  ) {
    this.hasQuotes = parser.format.quote !== "none";
  }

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

  /** Whether a backslash in a cell is an escape. */
  get hasEscapes(): boolean {
    return this.parser.format.syntax !== "csv";
  }

  /** 1 if a cell is in quotes, and has no quote or backslash inside. Else 0. */
  quotesAround(bytes: Uint8Array, start: number, end: number): number {
    if (bytes[start] !== 34 || bytes[end - 1] !== 34 || end - start < 2 || !this.hasQuotes) return 0;
    for (let at = start + 1; at < end - 1; at++) if (bytes[at] === 34 || bytes[at] === 92) return 0;
    return 1;
  }

  parse(bytes: Buffer, start: number, end: number): unknown {
    const cell = this.textAt(bytes, start, end);
    return cell === undefined ? undefined : this.parser.valueIfSound(this.bound, cell === "" ? null : cell);
  }

  private textAt(bytes: Buffer, start: number, end: number): string | undefined {
    const { format } = this.parser;
    try {
      const raw = this.text.decode(bytes, start, bytes[end - 1] === 13 ? end - 1 : end);
      return format.syntax === "jsonl" && raw.includes("\\") ? JSON.parse(`"${raw}"`) : cellText(raw, format);
    } catch {
      return undefined;
    }
  }
}
