// A compressed file has one mapper, so other cores are idle. This unpacks on one of them while the mapper reads rows.

import { on } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { entered } from "../../tuning/fast-paths.ts";
import { CutOff } from "./source.ts";
import { referenceZstd, zstdError, zstdModule } from "./zstd-reference.ts";

/** The thread fills a ring of slots in shared memory, each with one of the decoder's results. */
const [SLOTS, SLOT_BYTES] = [16, 128 * 1024];

/** How many chunks the thread has in hand. */
const AHEAD = 16;

interface Shared {
  module: WebAssembly.Module;
  slots: Uint8Array[];
  /** How many slots have been read. */
  read: Int32Array;
}

/** A slot's length, or the end of a chunk, or the decoder's error. */
type Answer = number | { isWhole: boolean } | { code: number };

/** The thread gets this as text. */
function work(port: MessagePort, { module, slots, read }: Shared, newDecoder: typeof referenceZstd): void {
  const decoder = newDecoder(module, (code) => ({ code }));
  let filled = 0;
  port.on("message", (packed: Uint8Array) => {
    try {
      for (const piece of decoder.push(packed)) {
        Atomics.wait(read, 0, filled - slots.length);
        slots[filled++ % slots.length].set(piece);
        port.postMessage(piece.length);
      }
      port.postMessage({ isWhole: decoder.isWhole });
    } catch (failure) {
      port.postMessage({ code: Object(failure).code });
    }
  });
}

/** Gives the bytes after the first `skipped`, each piece valid until the next. */
export async function* unpackOnThread(
  next: () => Promise<Buffer | undefined>,
  skipped: number,
): AsyncGenerator<Uint8Array> {
  entered("zstdThread");
  const { Worker } = await import("node:worker_threads");
  const slots = Array.from({ length: SLOTS }, () => new Uint8Array(new SharedArrayBuffer(SLOT_BYTES)));
  const shared: Shared = { module: zstdModule(), slots, read: new Int32Array(new SharedArrayBuffer(4)) };
  // tsx wraps functions in a call of __name.
  const code = `import("node:worker_threads").then(({ parentPort, workerData }, __name = (f) => f) => (${work})(parentPort, workerData, ${referenceZstd}))`;
  const worker = new Worker(code, { eval: true, workerData: shared, execArgv: [] });
  const answers = on(worker, "message");
  let [inHand, read, isWhole, left] = [0, 0, true, skipped];
  try {
    for (let hasMore = true; ; ) {
      for (; hasMore && inHand < AHEAD; inHand += Number(hasMore)) {
        const chunk = await next();
        hasMore = chunk !== undefined;
        if (hasMore) worker.postMessage(chunk);
      }
      if (inHand === 0 && !isWhole) throw new CutOff();
      if (inHand === 0) return;
      // A reader may stop at any piece, and the thread must not then keep the process alive.
      worker.ref();
      const [answer]: [Answer] = (await answers.next()).value;
      worker.unref();
      if (typeof answer === "number") {
        yield slots[read % SLOTS].subarray(Math.min(left, answer), answer);
        left = Math.max(left - answer, 0);
        Atomics.store(shared.read, 0, ++read);
        Atomics.notify(shared.read, 0);
      } else if ("code" in answer) {
        throw zstdError(answer.code);
      } else {
        [isWhole, inHand] = [answer.isWhole, inHand - 1];
      }
    }
  } finally {
    await worker.terminate();
  }
}
