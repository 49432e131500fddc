// The names that a job asks for do not choose the header's line. They show whether a file has a header at all, and they
// stop the job if they stand on another line.

import { FormatError } from "../../values/errors.ts";
import { printable } from "../../values/printable.ts";
import type { WalkedRecord } from "../delimited/scan/cells.ts";
import { knownNames } from "../rows/binding.ts";
import type { FormatFlags } from "../rows/format-flags.ts";
import { nameKey } from "../rows/names.ts";
import type { TableSpec } from "../rows/table.ts";
import type { Comments } from "./comments.ts";
import type { Candidate } from "./dialect.ts";
import { type Header, isFull, lineOf } from "./header.ts";
import { levelsOf } from "./levels.ts";
import { type Bytes, isValue, sample } from "./sample.ts";

const hasDigit = ({ cells }: WalkedRecord) => /\d/.test(cells.join(""));

export class HeaderNames {
  private readonly known: Set<string>;
  private readonly isRequired: boolean;

  constructor(
    private readonly table: TableSpec,
    private readonly flags: FormatFlags,
  ) {
    this.known = new Set([...knownNames(table), ...(flags.columns ?? []).map(nameKey)]);
    this.known.delete("");
    this.isRequired =
      flags.headerLine !== undefined || (table.options.header === "required" && flags.columns === undefined);
  }

  /** A line is a header if it has two of the names. One will do if it has no digit above rows that do, or if there is no second. */
  areIn({ record, candidate: { records } }: Header): boolean {
    const { flags, known } = this;
    if (this.isRequired || levelsOf(record, records)) return true;
    // Given --columns, a file is taken to have no header unless a record is clearly one.
    if (flags.columns !== undefined && record.cells.some((cell) => !known.has(nameKey(cell)) && isValue(cell)))
      return false;
    const isAlone = flags.columns
      ? records.length === 1 && record.cells.length === 1
      : records.length === 1 || Object.keys(this.table.columns).length === 1;
    return this.countIn(record) >= (isAlone || (!hasDigit(record) && records.some(hasDigit)) ? 1 : 2);
  }

  /** Throws if more of the names stand on a line near the top than on the chosen one. */
  refuseRival(bytes: Bytes, chosen: Header, candidates: readonly Candidate[], comments: Comments): void {
    const own = this.countIn(chosen.record);
    if (own >= this.known.size || this.flags.headerLine !== undefined || this.flags.columns !== undefined) return;
    if (levelsOf(chosen.record, chosen.candidate.records)) return;
    const least = Math.max(own + 1, this.isRequired ? 1 : 2);
    for (const candidate of candidates) {
      const { records, width, delimiter } = candidate;
      // Below a row of values, names are data or a repeated header.
      const data = records.findIndex(
        (record) =>
          record.start >= chosen.record.start && record.cells.length === width && isFull(record) && hasDigit(record),
      );
      const comment =
        comments.last === undefined ? [] : sample(bytes, { ...candidate, quote: "none" }, comments.last, 1);
      const above = [...comment, ...records.slice(0, data < 0 ? undefined : data + 2)];
      const rival = above.find((record) => this.countIn(record) >= least);
      if (rival === undefined) continue;
      const [taken, named] = [chosen.record, rival].map((record) => lineOf(bytes, record));
      const show = (record: WalkedRecord) =>
        `  ${lineOf(bytes, record)}: ${printable(bytes.head.toString("utf8", record.start, record.end), 200)}`;
      const flag =
        candidate === chosen.candidate
          ? `--header-line ${named}`
          : `--delimiter '${printable(delimiter)}' --header-line ${named}`;
      throw new FormatError(
        `line ${taken} looks most like its header, but the job's column names stand on line ${named}:\n` +
          `${show(chosen.record)}\n${show(rival)}\nIf that is the header, pass ${flag}.`,
      );
    }
  }

  private countIn({ cells }: WalkedRecord): number {
    return new Set(cells.map(nameKey).filter((key) => this.known.has(key))).size;
  }
}
