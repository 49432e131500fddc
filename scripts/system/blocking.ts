// A pipe can keep an open, a read or a write waiting for ever. Such calls run off the main thread, and a signal abandons them.

import { write } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { errorCode } from "../../lib/values/errors.ts";

let abandoned = false;

/** A thread may still be waiting, and Node would not exit before it. */
export function hasAbandonedCalls(): boolean {
  return abandoned;
}

export function unlessAborted<T>(call: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abandon = () => {
      abandoned = true;
      reject(signal?.reason);
    };
    if (signal?.aborted) abandon();
    signal?.addEventListener("abort", abandon);
    call.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abandon));
  });
}

/** Writes every byte or throws. Node's own stdout takes a short write to a file for a whole one. */
export async function writeFully(fd: number, data: Uint8Array | string, signal?: AbortSignal): Promise<void> {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length; ) {
    try {
      at += (await unlessAborted(promisify(write)(fd, bytes, at, bytes.length - at, null), signal)).bytesWritten;
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      await sleep(1, undefined, { signal });
    }
  }
}
