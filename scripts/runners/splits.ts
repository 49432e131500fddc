import { closeSync, openSync, readSync } from "node:fs";
import type { Probed, Split } from "../../lib/protocol/splits.ts";
import { threshold } from "../../lib/tuning/fast-paths.ts";
import type { InputFile } from "../plan/plan.ts";
import { CORES } from "../system/pool.ts";

/**
 * A failed task waits for the earlier splits to finish, to learn its line number. With larger splits that wait would be
 * too long.
 */
const MOST_SPLIT = 2 * 1024 * 1024 * 1024;

/** An equal share for each core, since every new process has to warm up again. */
export function defaultSplitSize(totalBytes: number): number {
  // Below the least size, starting another process costs more than it saves.
  return Math.max(threshold("blindSplits", "leastBytes"), equalShare(totalBytes, CORES, MOST_SPLIT));
}

/** The size at which each worker gets as many splits as the others, and as few as can be. */
export function equalShare(totalBytes: number, workers: number, mostBytes: number): number {
  return Math.ceil(totalBytes / workers / Math.max(1, Math.ceil(totalBytes / workers / mostBytes)));
}

/** As in Hadoop, the last split may be a tenth larger rather than leave a sliver. */
export function needsSplitting(size: number, splitSize: number): boolean {
  return size > splitSize * 1.1;
}

export interface SizedSplit {
  split: Split;
  file: InputFile;
  bytes: number;
}

export function wholeSplit(file: InputFile): SizedSplit {
  const path = file.kind === "stream" ? undefined : file.path;
  return {
    split: { name: file.id, shown: file.name, path, start: 0, saved: file.saved, origin: file.origin, file: file.rank },
    file,
    bytes: file.size,
  };
}

/** Cuts a file where Hadoop would: after the line that holds each multiple of the split size. It may be unprobed. */
export function cutFile(file: InputFile, splitSize: number, probed: Probed | undefined, exact: boolean): SizedSplit[] {
  const { format, cuts } = probed ?? {};
  if (probed !== undefined && format === undefined) return [wholeSplit(file)];
  const wanted = offsetsToCut(file.size, splitSize);
  // A byte-order mark may come before the header.
  const inner =
    cuts ?? (format?.syntax === "parquet" ? wanted : lineStartsAfter(file.path, wanted, (format?.dataStart ?? 0) + 2));
  const starts = [0, ...inner.filter((cut) => cut < file.size)];
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? file.size;
    return { split: { ...wholeSplit(file).split, start, end, format, exact }, file, bytes: end - start };
  });
}

export function offsetsToCut(size: number, splitSize: number): number[] {
  const offsets: number[] = [];
  for (let at = splitSize; needsSplitting(size - at + splitSize, splitSize); at += splitSize) offsets.push(at);
  return offsets;
}

function lineStartsAfter(path: string, offsets: readonly number[], least: number): number[] {
  const fd = openSync(path, "r");
  const chunk = Buffer.allocUnsafe(16 * 1024);
  const starts: number[] = [];
  try {
    for (const offset of offsets) {
      if (offset < (starts.at(-1) ?? least)) continue;
      for (let at = offset; ; at += chunk.length) {
        const read = chunk.subarray(0, readSync(fd, chunk, 0, chunk.length, at));
        if (read.length === 0) return starts;
        if (read.includes(10)) {
          starts.push(at + read.indexOf(10) + 1);
          break;
        }
      }
    }
    return starts;
  } finally {
    closeSync(fd);
  }
}

/**
 * Gives one task many small files, up to a split's worth, so that 2,000 files do not take 2,000 processes. Opening a file
 * and working out its format costs about as much as reading `opening` bytes.
 */
export function groupSmallFiles<S extends SizedSplit>(
  splits: readonly S[],
  splitSize: number,
  opening = 16 * 1024,
): S[][] {
  const groups: S[][] = [];
  let room = -1;
  for (const sized of splits) {
    const small = sized.split.path !== undefined && sized.split.end === undefined;
    const cost = sized.bytes + Math.min(splitSize, opening);
    if (small && cost <= room) groups[groups.length - 1].push(sized);
    else groups.push([sized]);
    room = !small ? -1 : (cost <= room ? room : splitSize) - cost;
  }
  return groups;
}
