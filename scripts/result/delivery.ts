// Delivers a run's result: to stdout, a file or a folder, and beside those a picture and the rejects.

import { appendFileSync, statSync } from "node:fs";
import { isatty } from "node:tty";
import { successText } from "../../lib/input/detect/saved-output.ts";
import { UsageError } from "../../lib/values/errors.ts";
import { counted } from "../../lib/values/printable.ts";
import { isUri } from "../plan/inputs/inputs.ts";
import { fileUses, type InputFile, type Plan, type PlannedOutput } from "../plan/plan.ts";
import type { Display } from "../system/display.ts";
import { writeStdout } from "../system/stdout.ts";
import type { Workspace } from "../system/workspace.ts";
import { delimiterOf, headerOf, type OutputFormat } from "./formats.ts";
import { type Delimited, type Lines, type OrderedLines, orderResult } from "./order.ts";
import { chosenFormat, type OutputFlags } from "./output-flags.ts";
import { OutputFolder } from "./output-folder.ts";
import { StagedFile } from "./staged-file.ts";
import { rowBatches, type Write, writeResult } from "./write-result.ts";

/** Made before the job runs, so that a place that cannot be written is refused at once. */
export class Delivery {
  private readonly file: StagedFile | undefined;
  private readonly plot: StagedFile | undefined;
  private readonly rejects: StagedFile | undefined;
  /** The picture and the rejects, once they are written and until they are put in place. */
  private readonly extras: StagedFile[] = [];
  private readonly folder: OutputFolder | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly flags: OutputFlags,
    private readonly workspace: Workspace,
    private readonly display: Display,
    /** What else is read, and must not be overwritten. */
    more: readonly InputFile[] = [],
    /** Takes the rows in place of stdout, for a program that runs the job. */
    private readonly host?: Write,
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

  private get format(): OutputFormat {
    return chosenFormat(this.flags) ?? (this.host ? "rows" : isatty(1) ? "table" : "csv");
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

  /** Writes the bad rows, which appear with the result or at `commitExtras`. */
  async stageRejects(reports: { writeRejects(write: (text: string) => Promise<void>): Promise<void> }): Promise<void> {
    if (this.rejects !== undefined) await reports.writeRejects(this.rejects.write);
    if (this.rejects !== undefined) this.extras.push(this.rejects);
  }

  /** Puts the rejects and the picture in place. */
  async commitExtras(): Promise<void> {
    for (const file of this.extras.splice(0)) await file.commit();
  }

  /** Returns the number of rows, unless they went to a folder unread. */
  async deliver(lines: Lines): Promise<number | undefined> {
    const output = lines.output ?? this.plan.output;
    if (this.flags.outputDir !== undefined) {
      await this.commitFolder(lines.files, output);
      return undefined;
    }
    const result = await orderResult(lines, output, this.workspace);
    this.display.clear();
    await this.drawPlot(result, output);
    return this.writeRows(result, output);
  }

  /** A folder on a cluster has been written there already, and has no parts here. */
  private async commitFolder(parts: readonly string[], { whenEmpty, columns }: PlannedOutput): Promise<void> {
    if (parts.length > 0 && parts.every((part) => statSync(part).size === 0))
      for (const line of whenEmpty) appendFileSync(parts[0], `${line}\n`);
    await this.folder?.commit(parts, successText(columns));
  }

  private async drawPlot(result: OrderedLines, output: PlannedOutput): Promise<void> {
    const { chart } = this.plan;
    if (this.plot === undefined || chart === undefined) return;
    const { drawChart } = await import("./plot/draw.ts");
    await this.plot.write(await drawChart(chart, output, rowBatches(result, output, this.workspace.signal)));
    this.extras.push(this.plot);
  }

  private async writeRows(result: OrderedLines, output: PlannedOutput): Promise<number> {
    const { file, workspace } = this;
    // Where the mappers wrote the final CSV, their first file is renamed into place, which saves copying it.
    if (result.formatted && !/\.gz$/i.test(file?.path ?? "") && file?.adopt(result.files[0])) result.files.shift();
    const { rows, formulas } = await writeResult(result, output, this.format, await this.writer(), workspace.signal);
    workspace.signal.throwIfAborted();
    await file?.commit();
    if (file && formulas > 0) {
      this.display.warn(
        `${file.path} has ${counted(formulas, "cell")} that a spreadsheet would run as a formula. To open it in one, use --format excel.`,
      );
    }
    return rows;
  }

  private async writer(): Promise<Write> {
    const { file } = this;
    if (file === undefined) return this.host ?? ((data) => writeStdout(data, this.workspace.signal));
    if (!/\.gz$/i.test(file.path)) return file.write;
    const { gzipSync } = await import("node:zlib");
    return (data) => file.write(gzipSync(data));
  }
}
