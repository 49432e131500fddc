// Scripts read and write descriptors directly: it needs no stream, gives back-pressure, and works while exiting.

import { readSync, writeSync } from "node:fs";
import { errorCode } from "../../values/errors.ts";

/** Waits a moment, for a pipe that another program has made non-blocking. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.2);
}

export function writeAll(fd: number, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      pause();
    }
  }
}

export function readSome(fd: number, into: Uint8Array, at: number, most: number): number {
  for (;;) {
    try {
      return readSync(fd, into, at, most, null);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      pause();
    }
  }
}
