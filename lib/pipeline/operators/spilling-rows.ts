import { closeSync, readSync, writeFileSync } from "node:fs";
import { openTemporaryFile } from "../../input/bytes/temporary-file.ts";
import type { Fields } from "../graph/nodes.ts";

/** About this much JSON is kept in memory. */
const BLOCK_BYTES = 2 * 1024 * 1024;

/** Rows that can be read again and again. Each block that fills goes to a temporary file, as one JSON list. */
export class SpillingRows {
  private texts: string[] = [];
  private parsed: Fields[] | undefined;
  private bytes = 0;
  private fd: number | undefined;
  private blockSizes: number[] = [];

  get isEmpty(): boolean {
    return this.texts.length === 0 && !this.hasSpilled;
  }

  get hasSpilled(): boolean {
    return this.fd !== undefined;
  }

  /** Add all rows before reading any. */
  add(json: string): void {
    this.texts.push(json);
    this.bytes += json.length + 16;
    if (this.bytes < BLOCK_BYTES) return;
    const block = Buffer.from(`[${this.texts}]`);
    this.fd ??= openTemporaryFile();
    writeFileSync(this.fd, block);
    this.blockSizes.push(block.length);
    [this.texts, this.bytes] = [[], 0];
  }

  forEach(take: (row: Fields) => void): void {
    let position = 0;
    for (const size of this.blockSizes) {
      const block = Buffer.allocUnsafe(size);
      position += readSync(this.fd as number, block, 0, size, position);
      for (const row of JSON.parse(block.toString())) take(row);
    }
    this.parsed ??= this.texts.map((json) => JSON.parse(json));
    for (const row of this.parsed) take(row);
  }

  clear(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    [this.texts, this.parsed, this.bytes, this.fd, this.blockSizes] = [[], undefined, 0, undefined, []];
  }
}
