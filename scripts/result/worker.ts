// A thread that merges and formats the ranges that threads.ts gives it.

import { parentPort, workerData } from "node:worker_threads";
import { formatterOf } from "./formats.ts";
import { RangeReader } from "./range-reader.ts";
import type { WorkerAnswer, WorkerRequest, WorkerSetup } from "./threads.ts";

const { output, format }: WorkerSetup = workerData;
const formatter = formatterOf(output, format);
const reader = new RangeReader();

parentPort?.on("message", ({ range, spare }: WorkerRequest) => {
  const { data, rows, formulas } = formatter(reader.read(range));
  const memory = spare !== undefined && spare.byteLength >= data.length ? spare : new ArrayBuffer(2 * data.length);
  data.copy(new Uint8Array(memory));
  parentPort?.postMessage({ memory, length: data.length, rows, formulas } satisfies WorkerAnswer, [memory]);
});
