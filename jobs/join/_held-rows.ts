import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** About how many bytes of rows are kept in memory. */
const BUDGET = 8 * 1024 * 1024;

/** Rows that can be read again and again. Beyond a budget they go to a temporary file, a block at a time. */
export class HeldRows {
  private rows: string[][] = [];
  private size = 0;
  private readonly blockEnds: number[] = [];
  private fd: number | undefined;

  constructor(private readonly budget = BUDGET) {}

  get isEmpty(): boolean {
    return this.rows.length === 0 && !this.spilled;
  }

  get spilled(): boolean {
    return this.blockEnds.length > 0;
  }

  /** The cells must hold no tab or line end. */
  add(row: string[]): void {
    this.rows.push(row);
    for (const cell of row) this.size += 32 + cell.length;
    if (this.size > this.budget) this.spill();
  }

  eachBlock(take: (rows: readonly string[][]) => void): void {
    const { fd, blockEnds } = this;
    for (let i = 0; fd !== undefined && i < blockEnds.length; i++) {
      const start = blockEnds[i - 1] ?? 0;
      const bytes = Buffer.allocUnsafe(blockEnds[i] - start);
      readSync(fd, bytes, 0, bytes.length, start);
      take(
        bytes
          .toString()
          .split("\n")
          .map((line) => line.split("\t")),
      );
    }
    take(this.rows);
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
  }

  private spill(): void {
    if (this.fd === undefined) {
      // The file loses its name at once, so nothing is left however the process ends.
      const folder = mkdtempSync(join(tmpdir(), "millrace-"));
      this.fd = openSync(join(folder, "held"), "w+");
      rmSync(folder, { recursive: true });
    }
    const bytes = Buffer.from(this.rows.map((row) => row.join("\t")).join("\n"));
    writeFileSync(this.fd, bytes);
    this.blockEnds.push((this.blockEnds.at(-1) ?? 0) + bytes.length);
    this.rows = [];
    this.size = 0;
  }
}
