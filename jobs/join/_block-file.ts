import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Blocks of bytes in a temporary file, to be read again and again. */
export class BlockFile {
  private readonly fd: number;
  private readonly ends: number[] = [];

  constructor() {
    // The file loses its name at once, so nothing is left however the process ends.
    const folder = mkdtempSync(join(tmpdir(), "millrace-"));
    this.fd = openSync(join(folder, "blocks"), "w+");
    rmSync(folder, { recursive: true });
  }

  add(bytes: Uint8Array): void {
    writeFileSync(this.fd, bytes);
    this.ends.push((this.ends.at(-1) ?? 0) + bytes.length);
  }

  /** Each block begins its own buffer, and is valid until the next. */
  eachBlock(take: (bytes: Buffer) => void): void {
    let buffer = Buffer.allocUnsafeSlow(0);
    for (const [i, end] of this.ends.entries()) {
      const start = this.ends[i - 1] ?? 0;
      if (buffer.length < end - start) buffer = Buffer.allocUnsafeSlow(end - start);
      take(buffer.subarray(0, readSync(this.fd, buffer, 0, end - start, start)));
    }
  }

  close(): void {
    closeSync(this.fd);
  }
}
