// Type inference. `1,234` and 4/12/2022 can each be read in two ways, so a column's decimal mark and date order are
// settled by a vote of those of its cells that can be read in only one.

import type { Answers, FileFormat, Question } from "../../protocol/file-format.ts";
import { orderShownBy, readMoment } from "../../values/dates.ts";
import { FormatError } from "../../values/errors.ts";
import { decimalShownBy, readNumber } from "../../values/numbers.ts";
import { Digits } from "../json/objects.ts";
import { columnFormat } from "./file-format.ts";
import { isMarker, isNothing } from "./missing.ts";

type Answer = NonNullable<Answers[Question]>;

/** A vote ends when one answer leads by this many cells, or this many rows after the first that showed any. */
const CLEAR_LEAD = 10;
const MOST_ROWS = 1000;

/** What one cell tells: an answer, that it could be read either way, or nothing. */
export function shownBy(question: Question, cell: unknown): Answer | "either" | undefined {
  if (typeof cell !== "string") {
    return question === "holds" && (typeof cell === "number" || cell instanceof Digits) ? "numbers" : undefined;
  }
  const text = cell.trim();
  if (question === "decimal") return text.length <= 400 && /[.,．，]/.test(text) ? decimalShownBy(text) : undefined;
  if (question === "dateOrder") return /^\D{0,12}\d\d?[-/.] ?\d\d?[-/.]/.test(text) ? orderShownBy(text) : undefined;
  if (isNothing(text)) return undefined;
  if (isMarker(text) || /^[-+]?inf(inity)?$/i.test(text)) return "either";
  if (text.length > 400 || !/[\d０-９]/.test(text)) return "text";
  if (!Number.isNaN(readNumber(text, ".")) || !Number.isNaN(readNumber(text, ","))) return "numbers";
  return /^\d+:\d\d/.test(text) || readMoment(text, "mdy") || readMoment(text, "dmy") ? "times" : "text";
}

export class Vote {
  /** The first cell that could be read either way. */
  doubtful: string | undefined;
  private readonly counts = new Map<Answer, number>();
  private rows = 0;
  private lead = 0;

  constructor(readonly question: Question) {}

  get isOver(): boolean {
    return this.lead >= CLEAR_LEAD || this.rows >= MOST_ROWS;
  }

  /** Of answers that tie, the first shown. */
  get winner(): Answer | undefined {
    return [...this.counts].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  add(cell: unknown): void {
    if (this.isOver) return;
    const shown = shownBy(this.question, cell);
    if (shown === "either") {
      this.doubtful ??= String(cell).trim();
    } else if (shown !== undefined) {
      this.counts.set(shown, (this.counts.get(shown) ?? 0) + 1);
      const [most, next = 0] = [...this.counts.values()].sort((a, b) => b - a);
      this.lead = most - next;
    }
    if (this.counts.size > 0) this.rows++;
  }
}

export function voteOf(question: Question, cells: readonly unknown[]): Vote {
  const vote = new Vote(question);
  for (const cell of cells) vote.add(cell);
  return vote;
}

/** What the cells of all columns show together. */
export function hintsFrom(cells: readonly unknown[]): Answers {
  return { decimal: voteOf("decimal", cells).winner, dateOrder: voteOf("dateOrder", cells).winner } as Answers;
}

/**
 * Writes a vote's outcome into the format. If a cell needs an answer and none showed it, the other columns may hint at
 * it. With no hint the question is left open, unless the vote has seen `all` of the column.
 */
export function settle(format: FileFormat, name: string, { question, winner, doubtful }: Vote, all: boolean): void {
  const column = columnFormat(format, name);
  if (column[question] !== undefined) return;
  const guess =
    winner === undefined && doubtful !== undefined ? guessFor(format, name, question, doubtful, all) : undefined;
  Object.assign(column, { [question]: winner ?? guess });
  if (guess !== undefined) column.guessed = [...(column.guessed ?? []), question];
}

function guessFor(
  format: FileFormat,
  name: string,
  question: Question,
  cell: string,
  all: boolean,
): Answer | undefined {
  const noting = <A>(note: string, answer: A) => {
    format.notes.push(note);
    return answer;
  };
  if (question === "holds") return all ? "numbers" : undefined;
  if (question === "dateOrder") {
    if (format.hints.dateOrder !== undefined || !all) return format.hints.dateOrder;
    // Where dates are written with dots, the day comes first.
    return /^\D*\d+\./.test(cell) ? noting("day-first", "dmy") : noting("month-first", "mdy");
  }
  // Only a semicolon, or a decimal comma beside it, hints at a locale where 1.234 is a thousand.
  const { decimal } = format.hints;
  if (cell.includes(".") && format.delimiter !== ";" && decimal !== ",") return ".";
  if (decimal !== undefined) return noting("borrowed-mark", decimal);
  if (!all) return undefined;
  throw new FormatError(
    `${cell} could have a decimal mark or a thousands separator, and no number in the column ${name} shows which. ` +
      "Pass --decimal . or --decimal ,",
  );
}
