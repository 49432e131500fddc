import { createReadStream, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { GROUPS, REPORTS } from "../../../../lib/protocol/counters.ts";
import { type FailureEvent, parseEvent } from "../../../../lib/protocol/events.ts";
import type { Probed } from "../../../../lib/protocol/splits.ts";
import { JobError } from "../../../../lib/values/errors.ts";
import { type InputFile, stepTitle } from "../../../plan/plan.ts";
import { linesOf } from "../../../system/lines.ts";
import { TaskFailure } from "../../../system/task-failure.ts";
import { literalGlob } from "../../../tasks/hadoop/paths.ts";
import type { Attempt } from "../../reports/reports.ts";
import { withSplitRetries } from "../../split-retries.ts";
import { JobInput } from "../inputs/job-input.ts";
import type { ClusterDepth } from "../inputs/splitting.ts";
import { upload } from "../inputs/upload.ts";
import type { ClientLog } from "./client-log.ts";
import { requestOf, type StepCall } from "./request.ts";
import { type Request, submissionOf } from "./submission.ts";
import { submit } from "./submit.ts";

const WHY_AGAIN: Partial<Record<ClusterDepth, string>> = {
  thorough: "a file cannot be cut at just any line end, so its records are being found",
  whole: "a file cannot be read in parts, so each now goes to one mapper",
};

/** Submits one step of a plan, and gathers its counters and reports. */
export class StepRun {
  private readonly title: string;

  constructor(private readonly call: StepCall) {
    this.title = stepTitle(call.plan, call.index);
  }

  run(output: string): Promise<ClientLog> {
    const { context, cluster } = this.call;
    return withSplitRetries<ClusterDepth, ClientLog>(
      ["quick", "thorough", "whole"],
      async (depth) => this.tryWith(await requestOf(this.call, output, depth, (...asked) => this.probe(...asked))),
      async (depth) => {
        context.display.inform(`${this.title}: ${WHY_AGAIN[depth]}.`);
        await cluster.client.fs(["-rm", "-r", "-f", "-skipTrash", literalGlob(output)]);
      },
    );
  }

  private async tryWith(request: Request): Promise<ClientLog> {
    const { context, cluster } = this.call;
    const { reports, display } = context;
    await upload(request.jobInput.folder, request.jobInput.uploads, cluster, display);
    const attempt = reports.attempt();
    const log = await this.submit(request, this.title).catch(async (error) => {
      if (!(error instanceof TaskFailure) || error.event === undefined) throw error;
      // A later split's line numbers count from its own start, and its fault may stem from a wrong cut.
      const needsAudit = (error.event.start ?? 0) > 0 && !error.event.needsWholeFile && reports.knows(error.event.file);
      const event = (needsAudit && (await this.audit(request, attempt, false))) || reports.identify(error.event);
      if (!event.needsWholeFile) reports.keep(attempt);
      throw new TaskFailure(error.label, error.how, event, error.said);
    });
    attempt.counters.addAll(log.counters);
    if (!log.hasCounters) {
      reports.steps[this.call.index].isUnknown = true;
      display.warn(
        `${this.title}: Hadoop gave no counters, so they are unknown, and its channels are unchecked. Check that its history server is up.`,
      );
    }
    if (!log.hasCounters || log.counters.get(GROUPS.rows, REPORTS) > 0)
      await this.audit(request, attempt, !log.hasCounters);
    reports.keep(attempt);
    return log;
  }

  /** Lays out the files to ship under their safe names, and submits. */
  private async submit(request: Request, title: string): Promise<ClientLog> {
    const { cluster, context, stepFile } = this.call;
    if (request.output.startsWith(cluster.scratch)) await cluster.makeScratch();
    // A task that fails makes it, for its last words.
    cluster.hasScratch = true;
    const { shipped, args, lastWords } = submissionOf(request, cluster, cluster.installation().hadoop);
    const folder = mkdtempSync(join(cluster.client.folder, "ship-"));
    for (const [name, what] of shipped) {
      if ("text" in what) writeFileSync(join(folder, name), what.text);
      else
        symlinkSync(
          realpathSync("file" in what ? what.file : "side" in what ? what.side.path : stepFile(what.step)),
          join(folder, name),
        );
      if ("side" in what) context.reports.alias(`./${name}`, what.side.id);
    }
    return submit(cluster, args(folder), lastWords, title, context);
  }

  /** Runs a job of the step's mappers alone, and gives the lines of its output. */
  private async linesOfMappers(request: Omit<Request, "output">, doing: string): Promise<AsyncIterable<string>> {
    const { client } = this.call.cluster;
    const output = this.call.cluster.newPath(request.mode);
    await this.submit({ ...request, output }, `${this.title}, ${doing}`);
    const copy = join(client.folder, basename(output));
    await client.fs(["-getmerge", literalGlob(output), copy]);
    return linesOf(createReadStream(copy));
  }

  /**
   * Hadoop returns counters but not stderr, and its logs may be off or cut short. So when there are bad rows, the
   * mappers run once more with their reports as their output. Returns the failure that comes first in the input.
   */
  private async audit(request: Request, attempt: Attempt, takesCounters: boolean): Promise<FailureEvent | undefined> {
    const { reports } = this.call.context;
    const failures: FailureEvent[] = [];
    for await (const line of await this.linesOfMappers({ ...request, mode: "audit" }, "finding bad rows")) {
      const event = parseEvent(line);
      if (event?.type === "failure") failures.push(reports.identify(event));
      else if (event !== undefined && event.type !== "progress") attempt.add(reports.identify(event));
      else if (takesCounters) attempt.counters.takeLine(line);
    }
    return failures.sort(
      (a, b) => reports.orderOf(a.file) - reports.orderOf(b.file) || (a.start ?? 0) - (b.start ?? 0),
    )[0];
  }

  private async probe(source: number, files: InputFile[], splitSize: number): Promise<Probed[]> {
    const { plan, index, cluster, context } = this.call;
    const jobInput = new JobInput(cluster).addProbes(source, files, splitSize);
    await upload(jobInput.folder, jobInput.uploads, cluster, context.display);
    const request = { plan, index, jobInput, splitSize, reducers: 0, isSmall: false, mode: "probe" } as const;
    const lines: string[] = [];
    for await (const line of await this.linesOfMappers(request, "finding where to cut")) lines.push(line);
    if (lines.length !== files.length)
      throw new JobError(`${this.title}: Hadoop answered for ${lines.length} of ${files.length} files.`);
    // Each line begins with a text that sorts as its file does.
    return lines.sort().map((line) => JSON.parse(line.slice(line.indexOf("\t") + 1))[0]);
  }
}
