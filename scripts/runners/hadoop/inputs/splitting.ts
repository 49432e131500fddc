// How each of a step's files reaches its mappers.
//
// Hadoop passes a file as lines, cuts it at any LF, unpacks it by its name, and starts a container for it. Where that
// would be wrong or wasteful, the task gets a combined split instead: Hadoop gives it an empty file, and its route
// lists the byte ranges to fetch.

import type { ByteSource } from "../../../../lib/input/bytes/source.ts";
import { withSplit } from "../../../../lib/input/bytes/split.ts";
import { unpack } from "../../../../lib/input/bytes/unpack.ts";
import { openParquet } from "../../../../lib/input/parquet/parquet.ts";
import { plainFormat } from "../../../../lib/input/rows/file-format.ts";
import type { FileFormat } from "../../../../lib/protocol/file-format.ts";
import type { Span } from "../../../../lib/protocol/routes.ts";
import type { Probe, Probed } from "../../../../lib/protocol/splits.ts";
import { entered, isOn, threshold } from "../../../../lib/tuning/fast-paths.ts";
import { isExplained } from "../../../../lib/values/errors.ts";
import { inFile } from "../../../plan/inputs/headers.ts";
import { filesOf, type InputFile, type PlannedStep } from "../../../plan/plan.ts";
import { partsOfUri } from "../../../tasks/hadoop/paths.ts";
import { cutFile, groupSmallFiles, offsetsToCut, type SizedSplit, wholeSplit } from "../../splits.ts";
import type { TaskRunner } from "../../task-runner.ts";
import type { ClusterFiles } from "../client/cluster-files.ts";

/** So much is fetched at each cut of a file that Hadoop does not cut itself, to find the next line. */
const LINE_BYTES = 64 * 1024;
/** Up to this many tiny files get a container each, which spares their tasks a second JVM. */
const FEW_FILES = 4;
/** Opening a file on a cluster costs about as much as reading this many bytes. */
const OPENING_BYTES = 64 * 1024;
/** Hadoop would unpack such a file, hide it, or fail on its name. */
const TROUBLING_NAME = /\.(gz|bz2|deflate|zstd?|lz4|snappy|lzo|lzo_deflate)$|\/[_.][^/]*$|:/;

/** `quick` trusts a file's head, `thorough` finds every record of a large one, and `whole` cuts none. */
export type ClusterDepth = "quick" | "thorough" | "whole";

/** A split, with the bytes of its file that it needs. */
export interface Slice extends SizedSplit {
  spans: Span[];
}

export interface SourceSplits {
  /** What Hadoop passes itself. With a format, it may cut the file. */
  direct: { file: InputFile; format?: FileFormat }[];
  combined: Slice[][];
}

export interface SplitPlan {
  splitSize: number;
  /** For each of the step's sources. */
  sources: SourceSplits[];
}

export interface Means {
  runner: TaskRunner;
  remote: ClusterFiles;
  /**
   * Probes files on the cluster, by a map-only job. Without it, a file that needs such a probe goes whole to one
   * mapper.
   */
  probe?(source: number, files: InputFile[], splitSize: number): Promise<Probed[]>;
}

/** `other` is compressed or encoded. Hadoop's own codecs differ from our reader's, as on padding between members. */
type Kind = "lines" | "parquet" | "other";

export function wholeSlice(file: InputFile): Slice {
  return { ...wholeSplit(file), spans: [[0, file.size]] };
}

function readStored<T>(
  file: InputFile,
  remote: ClusterFiles,
  use: (source: ByteSource, fd: number) => Promise<T>,
): Promise<T> {
  const reading = file.kind === "remote" ? remote.read(file, use) : withSplit({ path: file.path, start: 0 }, use);
  return reading.catch((error) => Promise.reject(inFile(file, error)));
}

export async function planSplits(
  step: PlannedStep,
  splitSize: number,
  depth: ClusterDepth,
  means: Means,
): Promise<SplitPlan> {
  const confusable = confusableFiles(step.sources.flatMap(filesOf));
  const sources: SourceSplits[] = [];
  for (const source of step.sources.keys())
    sources.push(await cutSource(step, source, splitSize, depth, confusable, means));
  // Only the first split may hold the header. A byte-order mark may come before it.
  const least = sources
    .flatMap(({ direct }) => direct)
    .reduce((most, { format }) => Math.max(most, (format?.dataStart ?? -3) + 3), 0);
  return { splitSize: Math.max(splitSize, least), sources };
}

async function cutSource(
  step: PlannedStep,
  source: number,
  splitSize: number,
  depth: ClusterDepth,
  confusable: Set<InputFile>,
  means: Means,
): Promise<SourceSplits> {
  const { runner, remote, probe } = means;
  const files = filesOf(step.sources[source]);
  const isTiny = (file: InputFile) => file.size <= splitSize / 8;
  const areMany = files.filter(isTiny).length > FEW_FILES;
  const looked = files.filter((file) => !(areMany && isTiny(file)));
  // Hadoop takes ten times as long over a line as a script does, so a large split is worth a second JVM to fetch it.
  const isWorthFetching = ({ size }: InputFile) =>
    isOn("fetchedSplits") &&
    step.sources[source].map[0].findsFormat &&
    Math.min(size, splitSize) >= threshold("fetchedSplits", "leastBytes");
  const there = looked.filter(({ kind }) => kind === "remote");
  await remote.copies.look(
    there,
    there.filter(isWorthFetching).flatMap((file) => spansAtCuts(file, splitSize)),
  );
  const kinds = new Map<InputFile, Kind>();
  for (const file of looked) kinds.set(file, await kindOf(file, remote));

  const passes = (file: InputFile) => {
    const isWellNamed = !TROUBLING_NAME.test(partsOfUri(file.path).path) && !confusable.has(file);
    return kinds.get(file) === "lines" && (file.kind === "local" || isWellNamed);
  };
  const isToCut = (file: InputFile) => file.size > splitSize && kinds.get(file) === "lines" && depth !== "whole";
  // Every local file is looked at, since a wrong one is then refused in a moment, not after a submission.
  const asked = files.filter((file) => file.kind === "local" || isToCut(file));
  const probes = asked.map((file): Probe => {
    const path = file.kind === "local" ? file.path : remote.copies.pathOf(file);
    return {
      split: { ...wholeSplit(file).split, path },
      splitSize,
      depth: file.kind === "local" && isToCut(file) && depth !== "whole" ? depth : "head",
    };
  });
  const answers = await runner.probe(step.sources[source].map[0], probes);
  const probed = new Map(asked.map((file, index) => [file, answers[index]]));
  // A task's own report of this would not come back from Hadoop.
  for (const [file, { format }] of probed) runner.context.reports.diagnostics.noteFirstRow(file.id, format?.firstRow);
  const unsettled = asked.filter(
    (file) => file.kind === "remote" && (depth === "thorough" || !probed.get(file)?.format || !passes(file)),
  );
  const onCluster = unsettled.length > 0 ? await probe?.(source, unsettled, splitSize) : [];
  for (const [index, file] of unsettled.entries()) probed.set(file, onCluster?.[index] ?? {});

  const splitPlan: SourceSplits = { direct: [], combined: [] };
  let small: Slice[] = [];
  // A combined split's files are neighbours, so that its lines have one place in the input's order.
  const endSmall = () => {
    for (const slices of groupSmallFiles(small, splitSize, OPENING_BYTES)) splitPlan.combined.push(slices);
    small = [];
  };
  for (const file of files) {
    const { format, cuts } = (isToCut(file) && probed.get(file)) || {};
    const isDirect =
      passes(file) &&
      !isWorthFetching(file) &&
      (file.size <= splitSize || (format !== undefined && cuts === undefined));
    const isParquet = kinds.get(file) === "parquet" && file.size > splitSize && depth !== "whole";
    if (!isDirect && !isParquet && cuts === undefined && !(format && isWorthFetching(file))) {
      small.push(wholeSlice(file));
      continue;
    }
    endSmall();
    if (isDirect) splitPlan.direct.push({ file, format });
    else
      for (const slice of isParquet
        ? await rowGroupSlices(file, splitSize, remote)
        : recordSlices(file, splitSize, { format, cuts }, remote))
        splitPlan.combined.push([slice]);
  }
  endSmall();
  return splitPlan;
}

/** A fault is left to the mapper, which knows the flags that may mend it. */
function kindOf(file: InputFile, remote: ClusterFiles): Promise<Kind> {
  return readStored(file, remote, async (source): Promise<Kind> => {
    const found = await unpack(source, undefined).catch((error) =>
      isExplained(error) ? undefined : Promise.reject(error),
    );
    if (found?.parquet) return found.verbatim ? "parquet" : "other";
    if (found?.encoding !== "utf-8" || (!found.head.includes(10) && found.head.includes(13))) return "other";
    return found.codec === undefined ? "lines" : "other";
  });
}

/**
 * Files that a task could not tell apart by the name that Hadoop gives it: one path, written with a host and without.
 */
function confusableFiles(files: readonly InputFile[]): Set<InputFile> {
  const stores = new Map<string, Map<string, string>>();
  const remote = files.filter(({ kind }) => kind === "remote");
  for (const { store, host, path } of remote.map((file) => partsOfUri(file.path)))
    stores.set(path, (stores.get(path) ?? new Map()).set(store, host));
  return new Set(
    remote.filter((file) => {
      const hosts = [...(stores.get(partsOfUri(file.path).path)?.values() ?? [])];
      return hosts.length > 1 && (hosts.includes("") || new Set(hosts).size < hosts.length);
    }),
  );
}

function spansAtCuts(file: InputFile, splitSize: number): [InputFile, Span][] {
  return offsetsToCut(file.size, splitSize).map((at) => [file, [at, Math.min(at + LINE_BYTES, file.size)]]);
}

/**
 * Without known cuts, a file is cut at line ends, which its sparse copy shows. Where a line is longer than what was fetched
 * of it, the search goes on to the next cut, and two splits become one.
 */
function recordSlices(file: InputFile, splitSize: number, probed: Probed, { copies }: ClusterFiles): Slice[] {
  const isExact = probed.cuts !== undefined;
  if (!isExact) entered("fetchedSplits");
  const readable = file.kind === "remote" ? { ...file, path: copies.pathOf(file) } : file;
  return cutFile(readable, splitSize, probed, isExact).map(({ split, bytes }) => ({
    split: { ...split, alone: true },
    file,
    bytes,
    spans: [[split.start, split.start + bytes]],
  }));
}

/** Runs of row groups, each with the footer. */
function rowGroupSlices(file: InputFile, splitSize: number, remote: ClusterFiles): Promise<Slice[]> {
  return readStored(file, remote, async (_, fd) => {
    const { groups, footer } = openParquet(fd, file.size);
    const runs: (typeof groups)[] = [];
    for (const group of groups.toSorted((a, b) => a.offset - b.offset)) {
      const run = runs.at(-1);
      if (run !== undefined && group.span[1] - run[0].span[0] <= splitSize) run.push(group);
      else runs.push([group]);
    }
    if (runs.length === 0) return [wholeSlice(file)];
    return runs.map((run, index) => {
      const span: Span = [Math.min(...run.map(({ span }) => span[0])), Math.max(...run.map(({ span }) => span[1]))];
      const range = { start: index === 0 ? 0 : run[0].offset, end: runs[index + 1]?.[0].offset ?? file.size };
      const split = {
        ...wholeSplit(file).split,
        ...range,
        format: plainFormat("parquet", [], {}),
        alone: runs.length > 1,
      };
      return { split, file, bytes: span[1] - span[0], spans: [span, [footer, file.size]] };
    });
  });
}
