import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Formatted } from "../../lib/lines/csv/result-cells.ts";
import { entered } from "../../lib/tuning/fast-paths.ts";
import type { StoredType } from "../../lib/values/stored-types.ts";
import { PACKAGE_ROOT } from "../plan/package-root.ts";
import type { PlannedOutput } from "../plan/plan.ts";
import { CORES } from "../system/pool.ts";
import type { RowFormat } from "./formats.ts";
import type { OrderedLines } from "./order.ts";
import type { EncodedGroup } from "./parquet/row-group.ts";
import { type Piece, rangesOf } from "./ranges.ts";

/** With `types` a thread encodes row groups of Parquet. */
export type WorkerSetup = { output: PlannedOutput } & ({ format: RowFormat } | { types: StoredType[] });

/** Memory goes back and forth, since fresh pages cost more than filling them does. */
export interface WorkerRequest {
  /** What to read and merge, or else how many bytes of lines `memory` holds. */
  lines: Piece[] | number;
  memory: ArrayBuffer | undefined;
}

export type WorkerAnswer<T> = Omit<T, "data"> & { memory: ArrayBuffer; length: number };

/** One thread writes the result, and cannot keep up with more than these. */
const MOST_THREADS = 8;

/** Gives the result's ranges, formatted, in their order. */
export function formatOnThreads(result: OrderedLines, output: PlannedOutput, format: RowFormat, signal: AbortSignal) {
  return onThreads<Piece[], Formatted>(
    { output, format },
    rangesOf(result),
    (lines, memory) => ({ lines, memory }),
    3,
    signal,
  );
}

export function encodeOnThreads(
  groups: AsyncIterable<Buffer>,
  output: PlannedOutput,
  types: StoredType[],
  signal: AbortSignal,
) {
  const requestOf = (group: Buffer, spare?: ArrayBuffer) => {
    const memory = roomFor(group.length, spare);
    return { lines: group.copy(new Uint8Array(memory)), memory };
  };
  return onThreads<Buffer, EncodedGroup>({ output, types }, groups, requestOf, 2, signal);
}

/** With some bytes to spare, for code that reads a word at a time. */
export function roomFor(length: number, spare: ArrayBuffer | undefined): ArrayBuffer {
  return spare !== undefined && spare.byteLength >= length + 16 ? spare : new ArrayBuffer(2 * length + 16);
}

/** Each thread has `ahead` pieces in hand, so that it need not wait for a write. An answer is valid until the next. */
async function* onThreads<Work, Done>(
  setup: WorkerSetup,
  works: Iterable<Work> | AsyncIterable<Work>,
  requestOf: (work: Work, spare?: ArrayBuffer) => WorkerRequest,
  ahead: number,
  signal: AbortSignal,
): AsyncGenerator<Omit<Done, "data"> & { data: Buffer }> {
  entered("resultThreads");
  const threads = Array.from({ length: Math.min(CORES, MOST_THREADS) }, () => startThread<Done>(setup));
  const pending: Promise<WorkerAnswer<Done> | Error>[] = [];
  let [asked, spare] = [0, undefined as ArrayBuffer | undefined];
  const next = async () => {
    const answer = (await pending.shift()) as WorkerAnswer<Done> | Error;
    if (!("memory" in answer)) throw answer;
    signal.throwIfAborted();
    spare = answer.memory;
    return { ...answer, data: Buffer.from(answer.memory, 0, answer.length) };
  };
  try {
    for await (const work of works) {
      if (pending.length === ahead * threads.length) yield await next();
      pending.push(threads[asked++ % threads.length].ask(requestOf(work, spare)));
    }
    while (pending.length > 0) yield await next();
  } finally {
    await Promise.all(threads.map(({ worker }) => worker.terminate()));
  }
}

function startThread<Done>(workerData: WorkerSetup) {
  const worker = new Worker(join(PACKAGE_ROOT, "dist", "cli", "result-worker.mjs"), { workerData, execArgv: [] });
  const waiting: ((answer: WorkerAnswer<Done> | Error) => void)[] = [];
  let failure: Error | undefined;
  worker.on("message", (answer: WorkerAnswer<Done>) => waiting.shift()?.(answer));
  worker.on("error", (error) => {
    failure = error;
    for (const resolve of waiting.splice(0)) resolve(error);
  });
  const ask = (request: WorkerRequest) =>
    new Promise<WorkerAnswer<Done> | Error>((resolve) => {
      if (failure !== undefined) return resolve(failure);
      waiting.push(resolve);
      worker.postMessage(request, request.memory ? [request.memory] : []);
    });
  return { worker, ask };
}
