// Where a run's result goes: stdout, a file or a folder, and beside those a picture and the rejects.

import { appendFileSync, statSync } from "node:fs";
import { isatty } from "node:tty";
import { successText } from "../../lib/input/form/saved-output.ts";
import { param, type ValuesOf } from "../../lib/job/params.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { counted } from "../../lib/values/printable.ts";
import { isUri } from "../plan/inputs.ts";
import { fileUses, type InputFile, type Plan } from "../plan/plan.ts";
import type { Display } from "../system/display.ts";
import { writeStdout } from "../system/stdout.ts";
import type { Workspace } from "../system/workspace.ts";
import { delimiterOf, FORMATS, type Format, headerOf } from "./formats.ts";
import { type Delimited, type Lines, orderResult } from "./order.ts";
import { OutputFolder } from "./output-folder.ts";
import { realTarget, StagedFile } from "./staged-file.ts";
import { rowBatches, type Write, writeResult } from "./write-result.ts";

const file = (about: string) => param.optional(param.text({ about, placeholder: "FILE" }));

export const outputParams = {
  format: param.optional(
    param.choice({ about: "default: a table on a terminal, else CSV; with -o, by its extension", of: FORMATS }),
  ),
  output: file("write the result here, whole or not at all"),
  outputDir: param.optional(
    param.text({ about: "write part files and _SUCCESS, which other jobs can read", placeholder: "DIR" }),
  ),
  force: param.switch({ about: "replace an earlier --output-dir" }),
  plot: param.optional(param.text({ about: "also draw the result", placeholder: "FILE.svg" })),
  rejects: file("keep every bad row here, as CSV"),
};
export type OutputFlags = ValuesOf<typeof outputParams>;

export function checkOutputFlags({ format, output, outputDir, plot, rejects }: OutputFlags): void {
  if (outputDir !== undefined && (output ?? format ?? plot) !== undefined) {
    throw new UsageError(
      "--output-dir holds part files in the line format, so it does not go with -o, --format or --plot.",
    );
  }
  if (/\.(xlsx?|ods)$/i.test(output ?? "")) {
    throw new UsageError(`Millrace cannot write ${output}. For a spreadsheet, use --format excel -o FILE.csv.`);
  }
  if (plot !== undefined && !/\.svg$/i.test(plot))
    throw new UsageError(`--plot draws SVG. Name a .svg file, not ${plot}.`);
  const files = [output, plot, rejects].filter((path) => path !== undefined);
  const remote = files.find(isUri);
  if (remote) throw new UsageError(`${remote} is on a cluster, where only --output-dir can write.`);
  const targets = files.filter((path) => !path.startsWith("/dev/")).map(realTarget);
  if (new Set(targets).size < targets.length)
    throw new UsageError("-o, --plot and --rejects each need a file of their own.");
  if (outputDir !== undefined && targets.some((target) => target.startsWith(`${realTarget(outputDir)}/`))) {
    throw new UsageError(
      "--rejects cannot be inside --output-dir, which is replaced whole. Put it beside that folder.",
    );
  }
}

/** Undefined leaves the choice to whether stdout is a terminal. */
export function chosenFormat({ format, output }: OutputFlags): Format | undefined {
  if (format !== undefined || output === undefined || output === "-") return format;
  const name = output.toLowerCase().replace(/\.gz$/, "");
  if (/\.(parquet|pq)$/.test(name)) return "parquet";
  return /\.(tsv|tab)$/.test(name) ? "tsv" : /\.(jsonl|ndjson|json)$/.test(name) ? "jsonl" : "csv";
}

/** Made before the job runs, so that a place that cannot be written is refused at once. */
export class Delivery {
  private readonly file: StagedFile | undefined;
  private readonly plot: StagedFile | undefined;
  private readonly rejects: StagedFile | undefined;
  private readonly asides: StagedFile[] = [];
  private readonly folder: OutputFolder | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly flags: OutputFlags,
    private readonly workspace: Workspace,
    private readonly display: Display,
    /** What else is read, and must not be overwritten. */
    more: readonly InputFile[] = [],
    private readonly stdout: Write = (data) => writeStdout(data, workspace.signal),
  ) {
    const { output, outputDir, plot, rejects, force } = flags;
    const inputs = [...fileUses(plan), ...more];
    const stage = (flag: string, path: string | undefined) =>
      path === undefined ? undefined : new StagedFile(flag, path, inputs, workspace);
    if (plot !== undefined && plan.chart === undefined)
      throw new UsageError(`${plan.name} has no chart for these flags. Drop --plot.`);
    if (flags.format === "parquet" && (output ?? "-") === "-" && isatty(1))
      throw new UsageError("Parquet is not for a terminal. Add -o FILE.parquet.");
    this.file = stage("-o", output === "-" ? undefined : output);
    this.plot = stage("--plot", plot);
    this.rejects = stage("--rejects", rejects);
    const local = outputDir !== undefined && !isUri(outputDir);
    this.folder = local ? new OutputFolder("--output-dir", outputDir, force, inputs, workspace) : undefined;
  }

  private get format(): Format {
    return chosenFormat(this.flags) ?? (isatty(1) ? "table" : "csv");
  }

  /** Set if the rows are wanted as CSV or TSV and in no other way, so that tasks may write them so. */
  get delimited(): Delimited | undefined {
    const { format } = this;
    const isWanted =
      (format === "csv" || format === "tsv") &&
      this.flags.outputDir === undefined &&
      this.plot === undefined &&
      !this.plan.output.raw;
    return isWanted ? { delimiter: delimiterOf(format) ?? "", header: headerOf(this.plan.output, format) } : undefined;
  }

  /** Writes the bad rows, which appear with the result or at `commitAsides`. */
  async stageRejects(reports: { writeRejects(write: (text: string) => Promise<void>): Promise<void> }): Promise<void> {
    if (this.rejects !== undefined) await reports.writeRejects(this.rejects.write);
    if (this.rejects !== undefined) this.asides.push(this.rejects);
  }

  /** Puts the rejects and the picture in place. */
  async commitAsides(): Promise<void> {
    for (const file of this.asides.splice(0)) await file.commit();
  }

  /** Returns the number of rows, unless they went to a folder unread. */
  async deliver(lines: Lines): Promise<number | undefined> {
    const { chart } = this.plan;
    const output = lines.output ?? this.plan.output;
    const { workspace, display } = this;
    if (this.flags.outputDir !== undefined) {
      const parts = lines.files;
      if (parts.length > 0 && parts.every((part) => statSync(part).size === 0)) {
        for (const line of output.whenEmpty) appendFileSync(parts[0], `${line}\n`);
      }
      this.folder?.commit(parts, successText(output.columns));
      return undefined;
    }

    const result = await orderResult(lines, output, workspace);
    display.clear();
    if (this.plot && chart) {
      const { drawChart } = await import("./plot/draw.ts");
      await this.plot.write(await drawChart(chart, output, rowBatches(result, output, workspace.signal)));
      this.asides.push(this.plot);
    }
    if (result.formatted && !/\.gz$/i.test(this.file?.path ?? "") && this.file?.adopt(result.files[0]))
      result.files.shift();
    const { rows, formulas } = await writeResult(result, output, this.format, await this.writer(), workspace.signal);
    workspace.signal.throwIfAborted();
    await this.file?.commit();
    if (this.file && formulas > 0) {
      display.warn(
        `${this.file.path} has ${counted(formulas, "cell")} that a spreadsheet would run as a formula. To open it in one, use --format excel.`,
      );
    }
    return rows;
  }

  private async writer(): Promise<Write> {
    const { file } = this;
    if (file === undefined) return this.stdout;
    if (!/\.gz$/i.test(file.path)) return file.write;
    const { gzipSync } = await import("node:zlib");
    return (data) => file.write(gzipSync(data));
  }
}
