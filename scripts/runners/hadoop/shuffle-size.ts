// What a step will shuffle, from what its mappers make of a sample on this machine.

import { writeFileSync } from "node:fs";
import type { Readable } from "node:stream";
import { peek, type Source } from "../../../lib/input/bytes/source.ts";
import { unpack } from "../../../lib/input/bytes/unpack.ts";
import type { Split } from "../../../lib/input/read-split.ts";
import { filesOf, type PlannedSource } from "../../plan/plan.ts";
import { Display } from "../../system/display.ts";
import { wholeSplit } from "../splits.ts";
import { TaskRunner } from "../task-runner.ts";
import { type Means, readStored, rowGroupSlices } from "./cutting.ts";

export const BYTES_PER_REDUCER = 1024 ** 3;
const SAMPLE_BYTES = 16 * 1024 * 1024;

/** Where no sample can be run, a mapper is taken to print as much as it reads. */
export async function shuffleOf(source: PlannedSource, splitSize: number, means: Means): Promise<number> {
  const bytes = filesOf(source).reduce((sum, { size }) => sum + size, 0);
  // A foreign program may need what only the workers have.
  if (bytes < BYTES_PER_REDUCER / 16 || source.map.some(({ kind }) => kind === "foreign")) return bytes;
  try {
    return bytes * (await printedPerByte(source, Math.min(splitSize, bytes), means));
  } catch {
    means.runner.context.workspace.signal.throwIfAborted();
    return bytes;
  }
}

async function printedPerByte(source: PlannedSource, splitSize: number, { runner, remote }: Means): Promise<number> {
  const { workspace, reports } = runner.context;
  const silent = new TaskRunner({ ...runner.context, display: new Display(true, () => {}) }, runner.surroundings);
  const printed = async (split: Split) => {
    let bytes = 0;
    const stdout = async (stream: Readable) => {
      for await (const chunk of stream) bytes += chunk.length;
    };
    await silent.run(silent.commands(source.map, { splits: [split] }), reports.attempt(), {
      stdout,
      signal: workspace.signal,
    });
    return bytes;
  };

  const file = filesOf(source).reduce((a, b) => (b.size > a.size ? b : a));
  let stored = 0;
  const text = await readStored(file, remote, async (all) => {
    const counting: Source = {
      async read(into, at, most) {
        const count = await all.read(into, at, most);
        stored += count;
        return count;
      },
    };
    const { source: plain, parquet } = await unpack(counting, undefined);
    return parquet ? undefined : (await peek(plain, SAMPLE_BYTES)).head;
  });
  if (text === undefined) {
    const [{ split, spans, bytes }] = await rowGroupSlices(file, SAMPLE_BYTES, remote);
    if (file.kind === "remote") await remote.standIns.fetch([[file, spans[0]]]);
    return (
      (await printed({ ...split, path: file.kind === "remote" ? remote.standIns.pathOf(file) : file.path })) / bytes
    );
  }

  const printedOf = (share: number) => {
    const path = workspace.path("sample");
    writeFileSync(path, text.subarray(0, text.lastIndexOf(10, Math.floor(text.length * share)) + 1));
    return printed({ ...wholeSplit(file).split, path });
  };
  const [little, much] = [await printedOf(1 / 8), await printedOf(1)];
  return extrapolated(little, much, splitSize / stored) / splitSize;
}

/** Given what came of a sample and of its first eighth, what `times` the sample would give. Totals grow more slowly than their input. */
export function extrapolated(little: number, much: number, times: number): number {
  const power = little === 0 ? 1 : Math.min(Math.max(Math.log(much / little) / Math.log(8), 0), 1);
  return much * times ** power;
}
