import { createReadStream, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { GROUPS, REPORTS } from "../../../lib/task/counters.ts";
import { type FailureEvent, parseEvent } from "../../../lib/task/events.ts";
import { type Plan, stepTitle } from "../../plan/plan.ts";
import { linesOf } from "../../system/lines.ts";
import { TaskFailure } from "../../system/task-failure.ts";
import type { RunContext } from "../context.ts";
import type { Attempt } from "../reports.ts";
import { TaskRunner } from "../task-runner.ts";
import { literalGlob } from "./client.ts";
import type { ClientLog } from "./client-log.ts";
import type { Cluster } from "./cluster.ts";
import { cuttingOf, UNCUT } from "./cutting.ts";
import { type Cutting, type Submission, submissionOf } from "./submission.ts";
import { submit } from "./submit.ts";

/** Submits one step of a plan, and gathers its counters and reports. */
export class StepRun {
  private readonly title: string;
  private audits = 0;

  constructor(
    private readonly plan: Plan,
    private readonly index: number,
    private readonly context: RunContext,
    private readonly cluster: Cluster,
    /** This machine's copy of an earlier step's output. */
    private readonly stepFile: (step: number) => string,
  ) {
    this.title = stepTitle(plan, index);
  }

  async cutting(): Promise<Cutting> {
    const { plan, index, context, cluster, stepFile } = this;
    return cuttingOf(plan.steps[index], cluster.flags.splitSize, new TaskRunner(context, { stepFile }), cluster.files);
  }

  /** As on one machine, a split that turns out to need the rest of its file has the step run again. */
  async run(cutting: Cutting, output: string): Promise<ClientLog> {
    try {
      return await this.tryWith(cutting, output);
    } catch (error) {
      if (!(error instanceof TaskFailure && error.event?.needsWholeFile) || cutting === UNCUT) throw error;
      this.context.display.inform(
        `${this.title}: a file cannot be cut at line ends, so each file now goes to one mapper.`,
      );
      await this.cluster.client.fs(["-rm", "-r", "-f", "-skipTrash", literalGlob(output)]);
      return this.tryWith(UNCUT, output);
    }
  }

  private async tryWith(cutting: Cutting, output: string): Promise<ClientLog> {
    const { plan, index, context, cluster } = this;
    const { reports } = context;
    const submission = submissionOf(plan, index, cluster.scratch, cutting, cluster.flags);
    const files = this.stage(submission);
    const attempt = reports.attempt();
    const log = await submit(
      cluster.client,
      [cluster.installation().streamingJar, ...submission.args(files, output)],
      this.title,
      context,
    ).catch(async (error) => {
      if (!(error instanceof TaskFailure) || error.event === undefined) throw error;
      // A later split's line numbers count from its own start, and its fault may stem from a wrong cut.
      const needsAudit = (error.event.start ?? 0) > 0 && !error.event.needsWholeFile && reports.knows(error.event.file);
      const event = (needsAudit && (await this.audit(submission, files, attempt))) || reports.identify(error.event);
      if (!event.needsWholeFile) reports.keep(attempt);
      throw new TaskFailure(error.label, error.how, event, error.said);
    });
    attempt.counters.addAll(log.counters);
    if (log.counters.get(GROUPS.rows, REPORTS) > 0) await this.audit(submission, files, attempt);
    reports.keep(attempt);
    return log;
  }

  /** Lays out the files to ship under their safe names, and returns the list for `-files`. */
  private stage({ shipped }: Submission): string {
    const folder = mkdtempSync(join(this.cluster.client.folder, "ship-"));
    for (const [name, what] of shipped) {
      if ("script" in what) writeFileSync(join(folder, name), what.script);
      else
        symlinkSync(
          realpathSync("file" in what ? what.file : "side" in what ? what.side.path : this.stepFile(what.step)),
          join(folder, name),
        );
      if ("side" in what) this.context.reports.alias(`./${name}`, what.side.id);
    }
    return [...shipped.keys()].map((name) => join(folder, name)).join(",");
  }

  /**
   * Hadoop returns counters but not stderr, and its logs may be off or cut short. So when there are bad rows, the
   * mappers run once more with their reports as their output. Returns the failure that comes first in the input.
   */
  private async audit(submission: Submission, files: string, attempt: Attempt): Promise<FailureEvent | undefined> {
    const { client, scratch } = this.cluster;
    const { reports } = this.context;
    const output = `${scratch}/audit-${this.index + 1}-${this.audits++}`;
    await submit(
      client,
      [this.cluster.installation().streamingJar, ...submission.args(files, output, true)],
      `${this.title}, finding bad rows`,
      this.context,
    );
    const copy = join(client.folder, basename(output));
    await client.fs(["-getmerge", literalGlob(output), copy]);
    const failures: FailureEvent[] = [];
    for await (const line of linesOf(createReadStream(copy))) {
      const event = parseEvent(line);
      if (event?.type === "failure") failures.push(reports.identify(event));
      else if (event !== undefined && event.type !== "progress") attempt.add(reports.identify(event));
    }
    return failures.sort(
      (a, b) => reports.orderOf(a.file) - reports.orderOf(b.file) || (a.start ?? 0) - (b.start ?? 0),
    )[0];
  }
}
