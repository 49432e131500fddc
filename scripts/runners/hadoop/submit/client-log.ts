import { Counters } from "../../../../lib/protocol/counters.ts";
import { EVENT_PREFIX, type FailureEvent, LOG_PREFIX, parseEvent } from "../../../../lib/protocol/events.ts";
import { StderrExcerpt } from "../../../system/stderr-excerpt.ts";
import { TaskFailure } from "../../../system/task-failure.ts";

const HADOOP_GROUP =
  /^(File System|Job|File Input Format|File Output Format) Counters|^Map-Reduce Framework|^Shuffle Errors|^org\.apache\.hadoop\./;

/** The routine log, stacks, counters, and the dump of a killed container's processes. */
const NO_REASON =
  / (DEBUG|INFO|WARN) |^\s|^$|^(Streaming Command Failed|packageJobJar|Dump of the process|SLF4J|WARNING: |Picked up |reporter:|Job failed as tasks)|^\[[\d :.-]+\]\s*$/;

/** Follows what `hadoop jar` logs as a job runs. */
export class ClientLog {
  jobId: string | undefined;
  submitted = false;
  /** The client logs at INFO, as it was told to. */
  isHeard = false;
  progress: string | undefined;
  /** Tries to reach the resource manager before the job was submitted, and the last line about one. */
  retries = 0;
  lastRetry = "";
  /** The scripts' own counters, and Hadoop's. */
  counters = new Counters();
  framework = new Map<string, number>();
  /** Local mode passes on the tasks' stderr. */
  readonly tasks = new TaskLogs();
  /** Hadoop's own reasons for failed tasks and for a failed job, each once. */
  readonly reasons = new Map<string, string>();
  private group: string | undefined;

  get applicationId(): string | undefined {
    return this.jobId === undefined || this.jobId.startsWith("job_local")
      ? undefined
      : this.jobId.replace("job", "application");
  }

  /** A client that has lost the job's master, and finds no history server, prints no counters. */
  get hasCounters(): boolean {
    return this.framework.has("Map input records");
  }

  take(line: string): void {
    if (this.tasks.take(line)) return;
    this.isHeard ||= /(^| )INFO /.test(line);
    this.jobId ??= /(?:tokens for job|Running job): (job_\w+)/.exec(line)?.[1];
    this.submitted ||= line.includes("Running job: ");
    this.progress = / (map \d+% reduce \d+%)$/.exec(line)?.[1] ?? this.progress;
    if (!this.submitted && /Retrying connect to server|failover attempts/.test(line)) {
      this.retries++;
      this.lastRetry = line.replace(/^.*?: (?=Retrying)|\. Already tried.*/g, "");
    }
    const reason =
      /failed with state \w+ due to: (.*)| ERROR \S+ (?!Job not successful)(.*)/.exec(line)?.slice(1).join("") ?? line;
    const text = reason
      .replace(/^\[[\d :.-]+\]| \[pid=.*?\]/g, "")
      .replace(/\b(container|attempt|task)_\w+/g, "…")
      .trim()
      .slice(0, 400);
    // Each try gives the same reason, with other figures.
    if (reason !== line || !NO_REASON.test(line)) this.reasons.set(text.replace(/[\d.]+/g, ""), text);
    this.takeCounter(line);
  }

  /** Local mode prints a block for each task before the job's own, so only the last block counts. */
  private takeCounter(line: string): void {
    const [, name, amount] = /^\t\t(.*)=(-?\d+)$/.exec(line) ?? [];
    if (/Counters: \d+$/.test(line)) {
      this.counters = new Counters();
      this.group = "";
    } else if (this.group !== undefined && name !== undefined) {
      if (HADOOP_GROUP.test(this.group)) this.framework.set(name, Number(amount));
      else this.counters.add(this.group, name, Number(amount));
    } else {
      this.group = this.group !== undefined && line.startsWith("\t") ? line.slice(1) : undefined;
    }
  }
}

/** Picks the scripts' own words out of task logs. */
class TaskLogs {
  private failure: { label: string; event: FailureEvent } | undefined;
  private said: { label: string; excerpt: StderrExcerpt } | undefined;

  take(line: string): boolean {
    const [, label = "a task", text = line] = line.startsWith(LOG_PREFIX)
      ? (/^[^:]*:(.*?)\t(.*)$/s.exec(line) ?? [])
      : [];
    if (text === line && !line.startsWith(EVENT_PREFIX)) return false;
    const event = parseEvent(text);
    if (event?.type === "failure" && !this.failure?.event.needsWholeFile) this.failure = { label, event };
    if (event === undefined) {
      // Hadoop tries a failing task several times, and each try says the same.
      if (this.said?.label !== label) this.said = { label, excerpt: new StderrExcerpt() };
      if (!this.said.excerpt.has(text)) this.said.excerpt.add(text);
    }
    return true;
  }

  get isEmpty(): boolean {
    return (this.failure ?? this.said) === undefined;
  }

  /** Hadoop's `reasons` are shown unless a script has given its own account. */
  toFailure(reasons: readonly string[]): TaskFailure {
    if (this.failure) return new TaskFailure(this.failure.label, "failed", this.failure.event, []);
    return new TaskFailure(this.said?.label ?? "hadoop-streaming", "failed", undefined, [
      ...(this.said?.excerpt.lines ?? []),
      ...reasons,
    ]);
  }
}
