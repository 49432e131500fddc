import { closeSync, readSync, writeFileSync } from "node:fs";
import { openTemporaryFile } from "../../lib/index.ts";

/** Blocks of bytes in a temporary file, to be read again and again. */
export class BlockFile {
  private readonly fd = openTemporaryFile();
  private readonly ends: number[] = [];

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
