import { BlockFile } from "./_block-file.ts";

/** About how many bytes of rows are kept in memory. */
const BUDGET = 8 * 1024 * 1024;

/** Rows of `field.cells` that can be read again and again. Beyond a budget they go to a temporary file. */
export class HeldRows {
  private rows: string[] = [];
  private size = 0;
  private file: BlockFile | undefined;

  get isEmpty(): boolean {
    return this.rows.length === 0 && !this.spilled;
  }

  get spilled(): boolean {
    return this.file !== undefined;
  }

  add(row: string): void {
    this.rows.push(row);
    this.size += 48 + row.length;
    if (this.size <= BUDGET) return;
    this.file ??= new BlockFile();
    this.file.add(Buffer.from(this.rows.join("\n"), "latin1"));
    this.rows = [];
    this.size = 0;
  }

  eachBlock(take: (rows: readonly string[]) => void): void {
    this.file?.eachBlock((bytes) => take(bytes.toString("latin1").split("\n")));
    take(this.rows);
  }

  clear(): void {
    this.file?.close();
    this.file = undefined;
    this.rows = [];
    this.size = 0;
  }
}
