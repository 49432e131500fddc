// From a step's split plan to what is uploaded, what Hadoop is told to read, and the routes by which each task finds
// its mapper.

import type { MapperRun, Range, Route, Routes } from "../../../../lib/protocol/routes.ts";
import type { Split } from "../../../../lib/protocol/splits.ts";
import { hadoopName, type InputFile, type PlannedStep } from "../../../plan/plan.ts";
import { partsOfUri } from "../../../tasks/hadoop/paths.ts";
import { routeKey } from "../../../tasks/hadoop/routes.ts";
import { wholeSplit } from "../../splits.ts";
import type { Cluster } from "../client/cluster.ts";
import { type Slice, type SplitPlan, wholeSlice } from "./splitting.ts";

export interface Upload {
  /** Under this step's upload folder. Plain names spare Hadoop the user's commas, brackets and spaces. */
  path: string;
  /** Local files, whose bytes are uploaded one after another as this one file. */
  files: Pick<InputFile, "path">[];
}

export class JobInput {
  /** A new one in the scratch folder, for the uploads. */
  readonly folder: string;
  readonly uploads: Upload[] = [];
  readonly inputs = new Set<string>();
  readonly byKey: Routes["byKey"] = {};
  /** The stores that tasks fetch from, for which a secured cluster must give them tokens. */
  readonly stores = new Set<string>();
  private combinedSplits = 0;

  constructor(private readonly cluster: Cluster) {
    this.folder = cluster.newPath("in");
  }

  /** `folderOf` says where an earlier step's output is. */
  addStep(step: PlannedStep, { sources }: SplitPlan, folderOf: (step: number) => string): this {
    const remote = sources.flatMap(({ direct }) => direct.map(({ file }) => file.path));
    const stores = new Map<string, Set<string>>();
    for (const { store, path } of remote.map(partsOfUri)) stores.set(path, (stores.get(path) ?? new Set()).add(store));

    for (const [source, { from, map }] of step.sources.entries()) {
      if ("step" in from) {
        const key = readsOneStep(step) ? "*" : `${routeKey(folderOf(from.step), this.cluster.runName)}/`;
        this.route(folderOf(from.step), key, {
          source,
          splits: [{ name: `step ${from.step + 1}'s output`, start: 0 }],
        });
      }
      for (const { file, format } of sources[source].direct) {
        const uri = this.uriOf(file);
        const { host, path } = partsOfUri(uri);
        const key = (stores.get(path)?.size ?? 0) > 1 ? host + path : routeKey(uri, this.cluster.runName);
        this.route(uri, key, {
          source,
          name: hadoopName(file),
          splits: [{ ...wholeSplit(file).split, path: undefined, format }],
        });
      }
      // An external mapper may treat its first line or its file's name specially, so it is started for each file.
      const isForEach = map.some(({ kind, namesFile }) => kind === "external" || namesFile);
      for (const slices of sources[source].combined) {
        const named = (splits: Split[], index: number) => ({ source, splits, name: hadoopName(slices[index].file) });
        this.addCombinedSplit(slices, (splits) =>
          isForEach ? splits.map((split, index) => named([split], index)) : [named(splits, 0)],
        );
      }
    }
    return this;
  }

  /** A task for each file, which reads it through and says where it may be cut. */
  addProbes(source: number, files: readonly InputFile[], splitSize: number): this {
    for (const [index, file] of files.entries())
      this.addCombinedSplit([wholeSlice(file)], ([split]) => [
        { source, probes: [{ split: { ...split, file: index }, depth: "thorough", splitSize }] },
      ]);
    return this;
  }

  private addCombinedSplit(slices: readonly Slice[], mapperRunsOf: (splits: Split[]) => MapperRun[]): void {
    const rangesOf = ({ file, spans }: Slice): Range[] =>
      spans.map((span) => ({ uri: this.uriOf(file), span, size: file.size }));
    // Uploading thousands of files one by one would take minutes, so they go as one.
    const size = slices.reduce((sum, { bytes }) => sum + bytes, 0);
    const ranges: Range[] =
      slices.length > 1 && slices.every(({ file }) => file.kind === "local")
        ? [
            {
              uri: this.upload(
                `${this.uploads.length}`,
                slices.map(({ file }) => file),
              ),
              span: [0, size],
              size,
            },
          ]
        : slices.flatMap(rangesOf);
    for (const { uri } of ranges) if (partsOfUri(uri).store !== "") this.stores.add(`${partsOfUri(uri).store}/`);
    const key = routeKey(this.upload(`combined/${this.combinedSplits++}`, []), this.cluster.runName);
    this.inputs.add(`${this.folder}/combined`);
    // A slice of text whose format is known is read once from start to end, and so needs no copy on the task's disk.
    const [{ split }] = slices;
    if (split.alone && split.format?.syntax !== "parquet") {
      this.byKey[key] = {
        mapperRuns: mapperRunsOf([{ ...split, path: undefined, end: undefined, length: size }]),
        piped: ranges[0],
      };
      return;
    }
    const files = slices.map(({ file, spans }, index) => ({ path: String(index), size: file.size, spans }));
    const mapperRuns = mapperRunsOf(slices.map(({ split }, index) => ({ ...split, path: String(index) })));
    this.byKey[key] = { mapperRuns, combined: { ranges, files } };
  }

  private route(input: string, key: string, reading: MapperRun): void {
    const route: Route = this.byKey[key] ?? { mapperRuns: [] };
    route.mapperRuns.push(reading);
    this.byKey[key] = route;
    this.inputs.add(input);
  }

  /** A local file is uploaded once, however many steps read it. */
  private uriOf(file: InputFile): string {
    if (file.kind === "remote") return file.path;
    const { uploaded } = this.cluster;
    const uri = uploaded.get(file.path) ?? this.upload(`${this.uploads.length}`, [file]);
    uploaded.set(file.path, uri);
    return uri;
  }

  private upload(path: string, files: InputFile[]): string {
    this.uploads.push({ path, files });
    return `${this.folder}/${path}`;
  }
}

/** With one route for all, no task need know its file, and Hadoop may give one several part files. */
export function readsOneStep({ sources, keepsOrder }: PlannedStep): boolean {
  const steps = new Set(sources.map(({ from }) => ("step" in from ? from.step : undefined)));
  return steps.size === 1 && !steps.has(undefined) && !keepsOrder;
}
