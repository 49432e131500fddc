import { noteSentence } from "../../input/rows/file-format.ts";
import { absentColumnWarnings } from "../../protocol/absent-columns.ts";
import { Counters, EMPTY_ROWS, GROUPS, REPEATED_HEADERS } from "../../protocol/counters.ts";
import type { Frame } from "../../protocol/events.ts";
import {
  type BadRowEvent,
  type FailureEvent,
  SHOWN_BAD_ROWS,
  type SplitEvent,
  type SplitId,
} from "../../protocol/events.ts";
import { noMatchWarnings } from "../../protocol/join-matches.ts";
import { JobError } from "../../values/errors.ts";
import { counted, printable } from "../../values/printable.ts";
import { warningSentence } from "../../values/warnings.ts";

export class MostlyBad extends JobError {}

interface FileRecord {
  name: string;
  splits: Map<number, SplitEvent>;
  badRows: BadRowEvent[];
  firstRow?: string;
}

/** Gathers what tasks report, and tells it with the user's own file names and line numbers. */
export class Diagnostics {
  readonly counters = new Counters();
  private readonly files = new Map<string, FileRecord>();

  /** Says what to call the file that tasks know as `id`. Files are reported in the order of these calls. */
  name(id: string, name: string): void {
    this.fileOf(id).name = name;
  }

  nameOf(id: string): string {
    return this.fileOf(id).name;
  }

  add(event: BadRowEvent | SplitEvent): void {
    const { splits, badRows } = this.fileOf(event.file);
    if (event.type === "split") {
      splits.set(event.start, event);
      this.noteFirstRow(event.file, event.firstRow);
    } else if (!badRows.some(({ start, line }) => start === event.start && line === event.line)) {
      badRows.push(event);
      badRows.sort((a, b) => a.start - b.start || a.line - b.line).splice(SHOWN_BAD_ROWS);
    }
  }

  noteFirstRow(id: string, row: string | undefined): void {
    this.fileOf(id).firstRow ??= row;
  }

  /** The lines in the file's earlier splits. */
  linesBefore({ file, start }: SplitId): number {
    const earlier = [...this.fileOf(file).splits.values()].filter((split) => split.start < start);
    return earlier.reduce((lines, split) => lines + split.lines, 0);
  }

  refuseMostlyBadFiles(): void {
    for (const file of this.files.values()) {
      const bad = total(file, "bad");
      if (bad * 2 <= total(file, "rows")) continue;
      throw new MostlyBad(
        [
          `${file.name}: most rows are bad (${bad} of ${total(file, "rows")}). Check that this is the right file, ` +
            "and see --delimiter, --columns, --decimal and --date-order.",
          ...this.showBadRows(file.badRows),
          inspecting(file.name),
        ].join("\n"),
      );
    }
  }

  /** What was skipped, left out or assumed. Empty when all went well. */
  warnings(rejects: string | undefined): string[] {
    const files = [...this.files.values()];
    const lines: string[] = [];
    const bad = files.reduce((sum, file) => sum + total(file, "bad"), 0);
    if (bad > 0) {
      const shown = files.flatMap((file) => file.badRows).slice(0, SHOWN_BAD_ROWS);
      const remedy = rejects ? `kept in ${rejects}` : "--rejects FILE keeps them, --strict stops at the first";
      lines.push([`Skipped ${counted(bad, "bad row")} (${remedy}):`, ...this.showBadRows(shown)].join("\n"));
    }
    const missing = [
      ...[...(this.counters.groups.get(GROUPS.missing) ?? [])].sort(),
      ...files.flatMap((file) => file.splits.get(0)?.missing ?? []),
    ];
    for (const [column, rows] of missing) lines.push(`Left out ${counted(rows, "row")} with a missing ${column}.`);
    const headers = this.counters.get(GROUPS.rows, REPEATED_HEADERS);
    if (headers > 0) lines.push(`Passed over ${counted(headers, "repeated header")}.`);
    const empty = this.counters.get(GROUPS.rows, EMPTY_ROWS);
    if (empty > 0) lines.push(`Passed over ${counted(empty, "row")} whose cells are all empty.`);
    const notes = [...(this.counters.groups.get(GROUPS.notes)?.keys() ?? [])].sort();
    return [
      ...lines,
      ...[...(this.counters.groups.get(GROUPS.warnings)?.keys() ?? [])].sort().map(warningSentence),
      ...absentColumnWarnings(this.counters),
      ...noMatchWarnings(this.counters),
      ...notes.map((note) => noteSentence(note) + this.firstRowFor(note)),
      ...(notes.length > 0 ? [inspecting("FILE")] : []),
    ];
  }

  showFailure({ file, start = 0, line, message, record, stack, format }: FailureEvent): string {
    const where =
      file === undefined ? "" : `${this.nameOf(file)}${line ? `:${this.linesBefore({ file, start }) + line}` : ""}`;
    const input = record
      ? [`  ${stack ? "while reading" : "in"} ${where || "the line"}: ${printable(record, 200)}`]
      : [];
    if (stack === undefined)
      return [
        where ? `${where}: ${message}` : message,
        ...(where ? [] : input),
        ...(format && file ? [inspecting(this.nameOf(file))] : []),
      ].join("\n");
    return [message, ...stack.flatMap(showFrame), ...input].join("\n");
  }

  /** The row that a note is about, from the first file that has one. */
  private firstRowFor(note: string): string {
    const file = note === "by-position" ? [...this.files.values()].find(({ firstRow }) => firstRow) : undefined;
    return file === undefined ? "" : `\n  ${file.name}: ${printable(file.firstRow ?? "", 200)}`;
  }

  private showBadRows(rows: readonly BadRowEvent[]): string[] {
    const isShort = ({ reason }: BadRowEvent) => {
      const [, has, expected] = /^(\d+) cells where (\d+)/.exec(reason) ?? [];
      return Number(has) < Number(expected);
    };
    const remedy = rows.some(isShort) ? ["If short rows only leave off empty cells at their end, pass --ragged."] : [];
    return [...rows.map((row) => this.showBadRow(row)), ...remedy];
  }

  private showBadRow(row: BadRowEvent): string {
    return `  ${this.nameOf(row.file)}:${this.linesBefore(row) + row.line}: ${describeBadRow(row)}`;
  }

  private fileOf(id: string): FileRecord {
    const file = this.files.get(id) ?? { name: id, splits: new Map(), badRows: [] };
    this.files.set(id, file);
    return file;
  }
}

function showFrame({ path, line, name, code, cause }: Frame): string[] {
  const at = `  at ${name ? `${name} (${path}:${line})` : `${path}:${line}`}${code ? `: ${code}` : ""}`;
  return cause === undefined ? [at] : [`Caused by ${cause}`, at];
}

export function inspecting(file: string): string {
  return `\`millrace inspect ${/^[\w./-]+$/.test(file) && file !== "stdin" ? file : "FILE"}\` shows how a file is read.`;
}

export function describeBadRow({ column, value, reason, record }: BadRowEvent): string {
  return column ? `column ${column}: "${printable(value, 60)}": ${reason}` : `${reason}: ${printable(record, 100)}`;
}

function total(file: FileRecord, what: "rows" | "bad"): number {
  let sum = 0;
  for (const split of file.splits.values()) sum += split[what];
  return sum;
}
