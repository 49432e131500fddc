import { closeSync, openSync, readSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { writeAll } from "../../lib/input/bytes/blocking-io.ts";
import { JobError } from "../../lib/values/errors.ts";
import type { Write } from "../result/write-result.ts";
import type { Workspace } from "../system/workspace.ts";

const CHUNK_BYTES = 256 * 1024;

const unread = new FinalizationRegistry(closeSync);

/** A result as JSON Lines. A small one is in memory, and a large one in a file that loses its name when the run ends. */
export class ResultRows<R> {
  private head = Buffer.alloc(0);
  private fd: number | undefined;
  private isRaw = false;
  private isTaken = false;

  writer(workspace: Workspace, isRaw = false): Write {
    this.isRaw = isRaw;
    return (data) => {
      if (this.head.length < CHUNK_BYTES) {
        this.head = Buffer.concat([this.head, Buffer.from(data)]);
        return;
      }
      if (this.fd === undefined) {
        this.fd = openSync(workspace.path("rows"), "w+");
        unread.register(this, this.fd, this);
      }
      writeAll(this.fd, data);
    };
  }

  rows(wentElsewhere: boolean): AsyncIterable<R> {
    return {
      [Symbol.asyncIterator]: () => {
        if (wentElsewhere)
          throw new JobError("The rows went to output or outputDir. Read them there, or drop that flag.");
        if (this.isTaken)
          throw new JobError("A job's rows are streamed, and can be read only once. Keep what you need.");
        this.isTaken = true;
        return this.read();
      },
    };
  }

  close(): void {
    if (this.fd !== undefined && unread.unregister(this)) closeSync(this.fd);
  }

  private async *read(): AsyncGenerator<R> {
    try {
      for (let bytes = this.head, position = 0; ; ) {
        const end = bytes.lastIndexOf(10) + 1;
        for (const line of bytes.toString("utf8", 0, end).split("\n").slice(0, -1))
          yield this.isRaw ? { line } : JSON.parse(line);
        const more = Buffer.allocUnsafe(CHUNK_BYTES + bytes.length - end);
        const count = this.fd === undefined ? 0 : readSync(this.fd, more, 0, more.length, position);
        if (count === 0) return;
        position += count;
        bytes = Buffer.concat([bytes.subarray(end), more.subarray(0, count)]);
        await setImmediate();
      }
    } finally {
      this.close();
    }
  }
}
