// Settles how a file spells numbers and dates, from the cells that can be read only one way.

import { orderShownBy } from "../../values/dates.ts";
import { JobError } from "../../values/errors.ts";
import { decimalShownBy } from "../../values/numbers.ts";
import { decodeLeniently } from "../bytes/encoding.ts";
import type { Source } from "../bytes/source.ts";
import { withArena } from "../delimited/arena.ts";
import { recordAt, walkerFor } from "../delimited/cells.ts";
import { Framer, FramingFault } from "../delimited/framer.ts";
import { parseJsonObject } from "../json/objects.ts";
import { type Bound, bind } from "../rows/binding.ts";
import type { Form } from "../rows/form.ts";
import { valueNamed } from "../rows/row-parser.ts";
import type { Question } from "../rows/spelling.ts";
import type { TableSpec } from "../rows/table.ts";

export const QUESTIONS: readonly Question[] = ["decimal", "dateOrder"];

export class Evidence {
  private readonly columns: Bound[];
  private points = 0;
  private commas = 0;
  private order: Form["dateOrder"];
  private readonly doubtful: Partial<Record<Question, string>> = {};

  constructor(
    table: TableSpec,
    private readonly form: Form,
  ) {
    // Columns that the mapper does not read count too: prices show the mark that a volume of 1,234 leaves in doubt.
    const others = Object.keys(table.columns).flatMap((key) => {
      try {
        return table.picked.includes(key) ? [] : bind({ ...table, picked: [key], range: undefined }, form.names, false);
      } catch {
        return [];
      }
    });
    this.columns = [...bind(table, form.names, form.syntax === "jsonl"), ...others].filter(({ column }) =>
      column.shows?.some((question) => form[question] === undefined),
    );
  }

  add(cells: readonly string[]): void {
    if (this.columns.length === 0) return;
    const record = this.form.syntax === "jsonl" ? (parseJsonObject(cells[0].trim()) ?? {}) : undefined;
    if (record === undefined && cells.length < this.form.leastCells) return;
    for (const { index, name, column } of this.columns) {
      const cell = record ? valueNamed(record, name) : cells[index];
      if (typeof cell !== "string") continue;
      if (column.shows?.includes("decimal")) this.addNumber(cell.trim());
      if (column.shows?.includes("dateOrder")) this.addDate(cell.trim());
    }
  }

  canShow(question: Question): boolean {
    return this.columns.some(({ column }) => column.shows?.includes(question));
  }

  shows(question: Question): boolean {
    const shown = question === "decimal" ? this.points + this.commas > 0 : this.order !== undefined;
    return shown || this.form[question] !== undefined;
  }

  /** The questions that some cell turns on, and none has answered. */
  get doubts(): Question[] {
    return QUESTIONS.filter((question) => this.doubtful[question] && !this.shows(question));
  }

  settleWhatIsShown(): void {
    const { form } = this;
    // Only a semicolon hints at a locale where 1.234 is a thousand.
    const pointIsPlain = form.delimiter !== ";" && this.doubtful.decimal?.includes(".");
    if (this.shows("decimal") || pointIsPlain) form.decimal ??= this.commas > this.points ? "," : ".";
    form.dateOrder ??= this.order;
  }

  /** For when the whole file has been seen. */
  settleTheRest(): void {
    const { form, doubtful } = this;
    this.settleWhatIsShown();
    if (form.decimal === undefined && doubtful.decimal !== undefined) {
      throw new JobError(
        `${doubtful.decimal} could have a decimal mark or a thousands separator, and no number in the file shows ` +
          "which. Pass --decimal . or --decimal ,",
      );
    }
    if (form.dateOrder === undefined && doubtful.dateOrder !== undefined) {
      // Where dates are written with dots, the day comes first.
      const dotted = /^\D*\d+\./.test(doubtful.dateOrder);
      form.dateOrder = dotted ? "dmy" : "mdy";
      form.notes.push(dotted ? "day-first" : "month-first");
    }
  }

  private addNumber(cell: string): void {
    // Ten cells that agree are enough, and spare every task's start the rest.
    if (Math.abs(this.points - this.commas) >= 10 || !/[.,]/.test(cell)) return;
    const shown = decimalShownBy(cell);
    if (shown === ".") this.points++;
    if (shown === ",") this.commas++;
    if (shown === "either") this.doubtful.decimal ??= cell;
  }

  private addDate(cell: string): void {
    if (this.order !== undefined || /^\d{4}/.test(cell)) return;
    const shown = orderShownBy(cell);
    if (shown === "either") this.doubtful.dateOrder ??= cell;
    else this.order = shown;
  }
}

/** Reads records until their cells have answered the questions, or to the end, and fills in the form. */
export async function survey(
  source: Source,
  table: TableSpec,
  form: Form,
  questions: readonly Question[],
): Promise<void> {
  const evidence = new Evidence(table, form);
  const asked = questions.filter((question) => evidence.canShow(question));
  if (asked.length === 0) return;
  const answered = await withArena(async (arena) => {
    const framer = new Framer(arena, source, walkerFor(form), form.names.length);
    try {
      while (await framer.fill()) {
        while (framer.next()) {
          for (let row = 0; row < framer.count; row++) {
            evidence.add(recordAt(framer.bytes, framer.starts[row], true, form, decodeLeniently)?.cells ?? [""]);
            if (asked.every((open) => evidence.shows(open))) return true;
          }
        }
      }
    } catch (error) {
      // The reader will meet this fault too, and knows its line.
      if (!(error instanceof FramingFault)) throw error;
    }
    return false;
  });
  if (answered) evidence.settleWhatIsShown();
  else evidence.settleTheRest();
}
