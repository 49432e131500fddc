import { fstatSync, openSync } from "node:fs";
import { readSome, writeAll } from "../input/bytes/blocking-io.ts";
import { LineFault } from "../input/rows/errors.ts";
import { formatParams } from "../input/rows/format-flags.ts";
import type { Pause } from "../input/rows/totals-hooks.ts";
import type { ValuesOf } from "../job/params.ts";
import type { Shape } from "../lines/codec/encode.ts";
import { signatureOf } from "../lines/codec/signature.ts";
import { countUse } from "../protocol/channel-uses.ts";
import { Counters, GROUPS, JOB_GROUP, LINES_OUT } from "../protocol/counters.ts";
import { EVENT_PREFIX, type TaskEvent } from "../protocol/events.ts";
import { runnerParams } from "../protocol/flags.ts";
import type { TaskConfig } from "../protocol/task-config.ts";
import { isMisuse, Misuse } from "../values/misuse.ts";
import { printableLines } from "../values/printable.ts";
import { ReadWatch } from "./read/read-watch.ts";
import { Diagnostics } from "./report/diagnostics.ts";
import { countWarnings, failureOf, SplitFault, withSourceLines } from "./report/failure.ts";
import { REJECTS_HEADER, rejectLine } from "./report/rejects.ts";
import { LineOutput, OutputClosed } from "./write/output.ts";

const PROGRESS_MILLISECONDS = 200;

/** The flags that every script takes. */
export const taskParams = { ...formatParams, ...runnerParams };

export interface Emitter {
  channel: { kind: string; shape: Shape };
  mostRows: number | undefined;
  /** The function that the job calls, and how often it has. */
  emit: unknown;
  uses(): number;
  /** For totals, which are printed between rows when they fall due, and at the end. */
  table?: { drainIfDue(): void; drain(isEnd: boolean): void };
  /** Made where the job asked for it. */
  origin: Error;
}

/** The state of the one script that this process runs. */
export class Task {
  flags: Partial<ValuesOf<typeof taskParams>> = {};
  files: string[] = [];
  readonly counters = new Counters();
  readonly output: LineOutput;
  readonly emitters: Emitter[] = [];
  readonly reads = new ReadWatch(() => this.activity());
  /** It is a job's function whose stage is a map. A script's role is not known. */
  isMapper = false;
  /** What `inputFile` gives. */
  file: string | undefined;
  /** What `inputPlace` gives. */
  place = "";
  readonly pause: Pause = { due: false, run: () => this.drainDueTables() };
  /** Keeps the reports when there is no runner to send them to. */
  readonly diagnostics = new Diagnostics();
  private rejectsFd: number | undefined;
  private ended = false;
  private unreported = 0;
  private reportedAt = Date.now();

  constructor(readonly config: TaskConfig | undefined) {
    this.output = new LineOutput(this.counters, config);
  }

  send(event: TaskEvent): void {
    if (this.config !== undefined) writeAll(2, `${EVENT_PREFIX}${JSON.stringify(event)}\n`);
    else if (event.type === "failure") this.say(this.diagnostics.showFailure(withSourceLines(event)));
    else if (event.type !== "progress") this.diagnostics.add(event);
    if (event.type === "bad" && this.flags.rejects !== undefined) {
      this.rejectsFd ??= openSync(this.flags.rejects, "a");
      if (fstatSync(this.rejectsFd).size === 0) writeAll(this.rejectsFd, REJECTS_HEADER);
      writeAll(this.rejectsFd, rejectLine(event.file, event.line, event));
    }
  }

  /** Tells the runner of bytes read, a few times a second. */
  readonly progress = (bytes: number): void => {
    this.unreported += bytes;
    if (this.config === undefined || Date.now() - this.reportedAt < PROGRESS_MILLISECONDS) return;
    this.send({ type: "progress", bytes: this.unreported });
    this.unreported = 0;
    this.reportedAt = Date.now();
  };

  /** Lets the runner see whether the scripts on both sides of a line agree on its channel. */
  noteChannel(use: string, channel: { kind: string; shape: Shape }): void {
    const stage = this.config?.stage;
    if (stage !== undefined) countUse(this.counters, { stage, use, signature: signatureOf(channel) });
  }

  /** Prints what is still held, unless the script has failed. */
  finish(): void {
    if (this.ended) return;
    try {
      this.reads.judge(() => this.lacksInput());
      this.drainTables((table) => table.drain(true));
      this.output.flush();
      for (const { channel, uses } of this.emitters) if (uses() > 0) this.noteChannel("emits", channel);
      countWarnings(this.counters);
      if (this.config?.endsStep) this.counters.add(GROUPS.rows, LINES_OUT, this.output.lines);
      this.ended = true;
      this.report();
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): never {
    // The reader of our output has seen enough, as `head` does.
    if (rootCause(error) instanceof OutputClosed) this.exit(0);
    const failure = failureOf(error);
    // A channel that does not match is the likely cause, and the runner can then say so.
    if (this.config?.stage !== undefined)
      writeAll(2, this.counters.toLines().replace(/^(?!.*:millrace channels,).*\n/gm, ""));
    this.send(failure);
    this.exit(failure.usage ? 2 : 1);
  }

  /** Ends at once, and prints nothing more. */
  exit(code: number): never {
    this.ended = true;
    process.exit(code);
  }

  private drainDueTables(): void {
    this.pause.due = false;
    this.drainTables((table) => table.drainIfDue());
  }

  /** A mistake that shows only as totals are printed is blamed on the line that made their emitter. */
  private drainTables(drain: (table: NonNullable<Emitter["table"]>) => void): void {
    for (const { table, origin } of this.emitters) {
      try {
        if (table !== undefined) drain(table);
      } catch (error) {
        throw isMisuse(error) ? new Misuse(error.message, origin) : error;
      }
    }
  }

  private activity(): number {
    const counts = [JOB_GROUP, GROUPS.missing].reduce(
      (sum, group) => sum + (this.counters.groups.get(group)?.size ?? 0),
      0,
    );
    return this.emitters.reduce((sum, { uses }) => sum + uses(), this.output.lines + counts);
  }

  /** A runner gives a mapper the names of its splits, and not their bytes. A reducer may read stdin by itself. */
  private lacksInput(): boolean {
    const { config } = this;
    if (this.isMapper || this.flags.emitted || this.files.length > 0 || (config?.splits ?? config?.probes)) return true;
    return config !== undefined && this.activity() === 0 && readSome(0, Buffer.alloc(1), 0, 1) > 0;
  }

  private report(): void {
    const watched = this.config !== undefined || !fstatSync(2).isCharacterDevice();
    if (watched) writeAll(2, this.counters.toLines());
    if (this.config !== undefined) return;
    this.diagnostics.counters.addAll(this.counters);
    for (const warning of this.diagnostics.warnings(this.flags.rejects)) this.say(warning);
  }

  private say(message: string): void {
    writeAll(2, `${printableLines(message)}\n`);
  }
}

function rootCause(error: unknown): unknown {
  return error instanceof SplitFault || error instanceof LineFault ? rootCause(error.cause) : error;
}
