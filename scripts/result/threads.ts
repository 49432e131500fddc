import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Formatted } from "../../lib/lines/csv/result-cells.ts";
import { entered } from "../../lib/tuning/fast-paths.ts";
import { PACKAGE_ROOT } from "../plan/package-root.ts";
import type { PlannedOutput } from "../plan/plan.ts";
import { CORES } from "../system/pool.ts";
import type { RowFormat } from "./formats.ts";
import type { OrderedLines } from "./order.ts";
import { type Piece, rangesOf } from "./ranges.ts";

export interface WorkerSetup {
  output: PlannedOutput;
  format: RowFormat;
}

/** Memory goes back and forth, since fresh pages cost more than filling them does. */
export interface WorkerRequest {
  range: Piece[];
  spare: ArrayBuffer | undefined;
}

export interface WorkerAnswer extends Omit<Formatted, "data"> {
  memory: ArrayBuffer;
  length: number;
}

/** One thread writes the result, and cannot keep up with more than these. */
const MOST_THREADS = 8;
/** Ranges that each thread has in hand, so that it need not wait for a write. */
const AHEAD = 3;

/** Gives the result's ranges, formatted, in their order. */
export async function* formatOnThreads(
  result: OrderedLines,
  output: PlannedOutput,
  format: RowFormat,
  signal: AbortSignal,
): AsyncGenerator<Formatted> {
  entered("resultThreads");
  const threads = Array.from({ length: Math.min(CORES, MOST_THREADS) }, () => startThread({ output, format }));
  const pending: Promise<WorkerAnswer | Error>[] = [];
  const ranges = rangesOf(result);
  let asked = 0;
  const ask = (spare?: ArrayBuffer) => {
    const { done, value: range } = ranges.next();
    if (!done) pending.push(threads[asked++ % threads.length].ask({ range, spare }));
  };
  try {
    for (let i = 0; i < AHEAD * threads.length; i++) ask();
    for (let answer = await pending.shift(); answer !== undefined; answer = await pending.shift()) {
      if (!("memory" in answer)) throw answer;
      signal.throwIfAborted();
      yield { ...answer, data: Buffer.from(answer.memory, 0, answer.length) };
      ask(answer.memory);
    }
  } finally {
    ranges.return(undefined);
    await Promise.all(threads.map(({ worker }) => worker.terminate()));
  }
}

function startThread(workerData: WorkerSetup) {
  const worker = new Worker(join(PACKAGE_ROOT, "dist", "cli", "result-worker.mjs"), { workerData, execArgv: [] });
  const waiting: ((answer: WorkerAnswer | Error) => void)[] = [];
  let failure: Error | undefined;
  worker.on("message", (answer: WorkerAnswer) => waiting.shift()?.(answer));
  worker.on("error", (error) => {
    failure = error;
    for (const resolve of waiting.splice(0)) resolve(error);
  });
  const ask = (request: WorkerRequest) =>
    new Promise<WorkerAnswer | Error>((resolve) => {
      if (failure !== undefined) return resolve(failure);
      waiting.push(resolve);
      worker.postMessage(request, request.spare ? [request.spare] : []);
    });
  return { worker, ask };
}
