import type { Counters } from "../../../lib/protocol/counters.ts";
import { StderrExcerpt } from "../../system/stderr-excerpt.ts";

const REPORTER = "reporter:";

/** Sorts the lines of one command's stderr as Hadoop does: counters, its status, and all else, which is shown. */
export class TaskStderr {
  private readonly excerpt = new StderrExcerpt();
  private status: string | undefined;

  /** `prefix` is Hadoop's `stream.stderr.reporter.prefix`. */
  constructor(
    private readonly counters: Counters,
    private readonly prefix = REPORTER,
  ) {}

  take(line: string): void {
    const report = line.startsWith(this.prefix) ? line.slice(this.prefix.length) : undefined;
    if (report === undefined) this.excerpt.add(line);
    else if (report.startsWith("status:")) this.status = line;
    else if (!this.counters.takeLine(REPORTER + report))
      this.excerpt.add(`Hadoop drops this line, as it is not ${this.prefix}counter:GROUP,NAME,WHOLE_NUMBER: ${line}`);
  }

  /** The last status is shown for a failure, since an error may have been printed onto its end. */
  lines(hasFailed: boolean): string[] {
    return [...(hasFailed && this.status !== undefined ? [this.status] : []), ...this.excerpt.lines];
  }
}
