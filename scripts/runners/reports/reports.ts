import { appendFileSync, createReadStream, existsSync } from "node:fs";
import { Counters } from "../../../lib/protocol/counters.ts";
import { type BadRowEvent, readAgain, SHOWN_BAD_ROWS, type SplitEvent } from "../../../lib/protocol/events.ts";
import { Diagnostics } from "../../../lib/task/report/diagnostics.ts";
import { REJECTS_HEADER, rejectLine } from "../../../lib/task/report/rejects.ts";
import { linesOf } from "../../system/lines.ts";
import { sortToFile } from "../../system/sort.ts";
import type { Workspace } from "../../system/workspace.ts";

/** What the tasks of one try at a step have reported. It counts only if that try is kept. */
export class Attempt {
  readonly counters = new Counters();
  readonly events: (BadRowEvent | SplitEvent)[] = [];
  private readonly badBySplit = new Map<string, number>();
  private unwritten = "";

  /** With `spool`, every bad row is also kept in that file, under a key that sorts it into its place. */
  constructor(
    private readonly fileOrder: (id: string) => number,
    readonly spool: string | undefined,
  ) {}

  add(event: BadRowEvent | SplitEvent): void {
    const split = `${event.start} ${event.file}`;
    const seen = this.badBySplit.get(split) ?? 0;
    if (event.type === "split" || seen < SHOWN_BAD_ROWS) this.events.push(event);
    if (event.type === "split") return;
    this.badBySplit.set(split, seen + 1);
    if (this.spool === undefined) return;
    const key = [this.fileOrder(event.file), event.start, event.line].map((part) => String(part).padStart(16, "0"));
    this.unwritten += `${key.join(" ")}\t${JSON.stringify(event)}\n`;
    if (this.unwritten.length > 1 << 16) this.flush();
  }

  flush(): void {
    if (this.spool !== undefined && this.unwritten !== "") appendFileSync(this.spool, this.unwritten);
    this.unwritten = "";
  }
}

/** What came of one step. */
export interface StepReport {
  counters: Counters;
  events: (BadRowEvent | SplitEvent)[];
  seconds: number;
  /** It was not run, since --keep had its output. */
  wasKept?: boolean;
  /** Hadoop did not give its counters. */
  isUnknown?: boolean;
}

/** The counters and bad rows of a whole run. */
export class Reports {
  readonly diagnostics = new Diagnostics();
  /** The last is the one that is running. */
  readonly steps: StepReport[] = [];
  private readonly spools: string[] = [];
  /** Tasks know a side input by its path, which differs from runner to runner and from step to step. */
  private readonly aliases = new Map<string, string>();
  private readonly order = new Map<string, number>();

  constructor(
    private readonly workspace: Workspace,
    readonly keepsAllBadRows: boolean,
  ) {}

  name(id: string, name: string): void {
    for (const reading of [id, readAgain(id)]) {
      this.diagnostics.name(reading, name);
      if (!this.order.has(reading)) this.order.set(reading, this.order.size);
    }
  }

  alias(path: string, id: string): void {
    this.aliases.set(path, id);
  }

  /** The event, with its file under the id that Diagnostics knows it by. */
  identify<E extends { file?: string }>(event: E): E {
    const id = this.aliases.get(event.file ?? "");
    return id === undefined ? event : { ...event, file: id };
  }

  knows(id: string | undefined): boolean {
    return this.order.has(id ?? "");
  }

  orderOf(id: string | undefined): number {
    return this.order.get(id ?? "") ?? this.order.size;
  }

  attempt(): Attempt {
    return new Attempt((id) => this.orderOf(id), this.keepsAllBadRows ? this.workspace.path("rejects") : undefined);
  }

  keep(attempt: Attempt): void {
    attempt.flush();
    if (attempt.spool !== undefined && existsSync(attempt.spool)) this.spools.push(attempt.spool);
    this.add(attempt);
  }

  add({ counters, events }: Pick<StepReport, "counters" | "events">): void {
    const step = this.steps.at(-1);
    this.diagnostics.counters.addAll(counters);
    step?.counters.addAll(counters);
    for (const event of events) {
      this.diagnostics.add(event);
      step?.events.push(event);
    }
  }

  /** Every bad row once, in the order of the user's files. */
  async writeRejects(write: (text: string) => Promise<void>): Promise<void> {
    await write(REJECTS_HEADER);
    if (this.spools.length === 0) return;
    const { diagnostics, workspace } = this;
    const sorted = await sortToFile(workspace, this.spools, "-u");
    let before = { file: "", start: -1, lines: 0 };
    for await (const line of linesOf(createReadStream(sorted))) {
      const event: BadRowEvent = JSON.parse(line.slice(line.indexOf("\t") + 1));
      if (event.file !== before.file || event.start !== before.start)
        before = { ...event, lines: diagnostics.linesBefore(event) };
      await write(rejectLine(diagnostics.nameOf(event.file), before.lines + event.line, event));
    }
  }
}
