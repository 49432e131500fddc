// A thread that formats the lines that threads.ts gives it.

import { parentPort, workerData } from "node:worker_threads";
import { formatterOf } from "./formats.ts";
import { RangeReader } from "./range-reader.ts";
import { roomFor, type WorkerRequest, type WorkerSetup } from "./threads.ts";

const setup: WorkerSetup = workerData;
const encode =
  "format" in setup
    ? formatterOf(setup.output, setup.format)
    : (await import("./parquet/row-group.ts")).groupEncoder(setup.output, setup.types);
const reader = new RangeReader();

parentPort?.on("message", ({ lines, memory: spare }: WorkerRequest) => {
  const { data, ...rest } = encode(
    typeof lines === "number" ? Buffer.from(spare as ArrayBuffer, 0, lines) : reader.read(lines),
  );
  const memory = roomFor(data.length, spare);
  new Uint8Array(memory).set(data);
  parentPort?.postMessage({ ...rest, memory, length: data.length }, [memory]);
});
