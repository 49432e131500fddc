import { fstatSync, openSync } from "node:fs";
import { writeAll } from "../input/bytes/blocking-io.ts";
import { LineFault } from "../input/rows/faults.ts";
import { formParams } from "../input/rows/form-flags.ts";
import type { Pause } from "../input/rows/sink.ts";
import { param, type ValuesOf } from "../job/params.ts";
import type { Shape } from "../lines/channels.ts";
import { signatureOf } from "../lines/signature.ts";
import { printableLines } from "../values/printable.ts";
import { countUse } from "./channel-uses.ts";
import { Counters, GROUPS, LINES_OUT } from "./counters.ts";
import { EVENT_PREFIX, type TaskEvent } from "./events.ts";
import { failureOf, SplitFault, withSourceLines } from "./failure.ts";
import { Ledger } from "./ledger.ts";
import type { Orders } from "./orders.ts";
import { LineOutput, OutputClosed } from "./output.ts";
import { REJECTS_HEADER, rejectLine } from "./rejects.ts";

const PROGRESS_MILLISECONDS = 200;

/** The flags that every script takes. */
export const taskParams = {
  ...formParams,
  strict: param.switch({ about: "stop at the first bad row" }),
  rejects: param.optional(param.text({ about: "add every bad row to this CSV file", placeholder: "FILE" })),
  emitted: param.switch({ about: "the input is what another script printed, in the line format" }),
  expectNumber: param.list(
    param.text({ about: "fail if this field, from 1, of a printed line is text", placeholder: "N=NAME" }),
  ),
  mergeLimit: param.optional(param.integer({ about: "how many keys to merge in memory before printing them", min: 1 })),
};

/** The state of the one script that this process runs. */
export class Task {
  flags: Partial<ValuesOf<typeof taskParams>> = {};
  files: string[] = [];
  readonly counters = new Counters();
  readonly output: LineOutput;
  /** Totals, which are printed between rows when they fall due, and at the end. */
  readonly tables: { isDue: boolean; drain(isEnd: boolean): void }[] = [];
  /** The channel of each emitter. */
  readonly emitters = new Map<{ wasUsed: boolean }, { kind: string; shape: Shape }>();
  /** What `inputFile` gives. */
  file: string | undefined;
  /** Sorts as the split being read stands in its input. */
  place = "";
  readonly pause: Pause = { due: false, run: () => this.drainDueTables() };
  /** Keeps the reports when there is no runner to send them to. */
  readonly ledger = new Ledger();
  private rejectsFd: number | undefined;
  private ended = false;
  private unreported = 0;
  private reportedAt = Date.now();

  constructor(readonly orders: Orders | undefined) {
    this.output = new LineOutput(this.counters, orders);
  }

  send(event: TaskEvent): void {
    if (this.orders !== undefined) writeAll(2, `${EVENT_PREFIX}${JSON.stringify(event)}\n`);
    else if (event.type === "failure") this.say(this.ledger.showFailure(withSourceLines(event)));
    else if (event.type !== "progress") this.ledger.add(event);
    if (event.type === "bad" && this.flags.rejects !== undefined) {
      this.rejectsFd ??= openSync(this.flags.rejects, "a");
      if (fstatSync(this.rejectsFd).size === 0) writeAll(this.rejectsFd, REJECTS_HEADER);
      writeAll(this.rejectsFd, rejectLine(event.file, event.line, event));
    }
  }

  /** Tells the runner of bytes read, a few times a second. */
  readonly progress = (bytes: number): void => {
    this.unreported += bytes;
    if (this.orders === undefined || Date.now() - this.reportedAt < PROGRESS_MILLISECONDS) return;
    this.send({ type: "progress", bytes: this.unreported });
    this.unreported = 0;
    this.reportedAt = Date.now();
  };

  /** Lets the runner see whether the scripts on both sides of a line agree on its channel. */
  noteChannel(use: string, channel: { kind: string; shape: Shape }): void {
    const stage = this.orders?.stage;
    if (stage !== undefined) countUse(this.counters, { stage, use, signature: signatureOf(channel) });
  }

  /** Prints what is still held, unless the script has failed. */
  finish(): void {
    if (this.ended) return;
    try {
      for (const table of this.tables) table.drain(true);
      this.output.flush();
      for (const [{ wasUsed }, channel] of this.emitters) if (wasUsed) this.noteChannel("emits", channel);
      if (this.orders?.endsStep) this.counters.add(GROUPS.rows, LINES_OUT, this.output.lines);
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
    if (this.orders?.stage !== undefined)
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
    for (const table of this.tables) if (table.isDue) table.drain(false);
  }

  private report(): void {
    const watched = this.orders !== undefined || !fstatSync(2).isCharacterDevice();
    if (watched) writeAll(2, this.counters.toLines());
    if (this.orders !== undefined) return;
    this.ledger.counters.addAll(this.counters);
    for (const warning of this.ledger.warnings(this.flags.rejects)) this.say(warning);
  }

  private say(message: string): void {
    writeAll(2, `${printableLines(message)}\n`);
  }
}

function rootCause(error: unknown): unknown {
  return error instanceof SplitFault || error instanceof LineFault ? rootCause(error.cause) : error;
}
