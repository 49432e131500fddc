import type { ColumnFormat, Question } from "../../protocol/file-format.ts";
import { type Moment, orderShownBy, readMoment } from "../../values/dates.ts";
import { BadRow, FormatError } from "../../values/errors.ts";
import { decimalShownBy, readNumber } from "../../values/numbers.ts";
import type { FormatFlags } from "./format-flags.ts";
import { shownBy } from "./inference.ts";
import { isMarker } from "./missing.ts";

/**
 * A cell needs its column's decimal mark or date order, which the file's head did not show. The reader infers that, and
 * tries again.
 */
export class Unsettled extends FormatError {
  constructor(
    readonly question: Question,
    readonly column: string,
  ) {
    super(`a cell of the column ${column} can be read in two ways. Pass --decimal or --date-order.`);
  }
}

/** What a Spelling throws for `NA` and its like. The cell is then a missing value, and its row is not bad. */
export const NO_VALUE = /* @__PURE__ */ new BadRow("no value");

/**
 * Reads numbers and dates as one column of one file writes them: with its decimal mark, and its order of day and month.
 */
export interface Spelling {
  /** Throws a BadRow for text that is no number. */
  number(text: string): number;
  /** Throws a BadRow for text that is no date. */
  moment(text: string): Moment;
  /** For a column that may hold anything: whether `NA` or the like is a missing value there, and not a name. */
  isMissing(text: string): boolean;
}

/** For a value that JSON or Parquet stores as a number. */
export const STORED: ColumnFormat = { decimal: ".", dateOrder: "mdy", holds: "numbers" };

/** Throws if a cell would answer, or needs the answer to, a question that is still open. */
export function demand(own: ColumnFormat, name: string, question: Question, cell: unknown): void {
  if (own[question] === undefined && shownBy(question, cell) !== undefined) throw new Unsettled(question, name);
}

/** The numbers among the texts of `--missing`, so that -999 also stands for -999.0. */
export function missingNumbers({ missing = [] }: FormatFlags): number[] {
  return missing.map((text) => readNumber(text.trim(), ".")).filter((value) => !Number.isNaN(value));
}

export function spellingOf(own: ColumnFormat, name: string, flags: FormatFlags): Spelling {
  const markers = missingNumbers(flags);
  return {
    number(text) {
      demand(own, name, "decimal", text);
      const value = readNumber(text, own.decimal ?? ".");
      if (markers.includes(value) || (Number.isNaN(value) && isMarker(text))) throw NO_VALUE;
      if (!Number.isNaN(value)) return value;
      const shown = decimalShownBy(text);
      if (shown === undefined) throw new BadRow("not a number");
      if (!own.guessed?.includes("decimal")) {
        throw new BadRow(`not a number where the decimal mark is "${own.decimal}" (see --decimal)`);
      }
      throw new FormatError(
        `${text} has the decimal mark "${shown}", but the numbers above it in the column ${name} showed none, and ` +
          `were read with "${own.decimal}". Pass --decimal ${shown} or, to treat such cells as bad, --decimal ${own.decimal}`,
      );
    },

    moment(text) {
      demand(own, name, "dateOrder", text);
      const moment = readMoment(text, own.dateOrder ?? "mdy");
      if (moment !== undefined) return moment;
      if (isMarker(text)) throw NO_VALUE;
      if (/^\d{5}(\.\d+)?$/.test(text)) throw new BadRow("a spreadsheet's serial number; save the column as dates");
      if (orderShownBy(text) === undefined) throw new BadRow("not a date");
      const [usual, other] = own.dateOrder === "dmy" ? ["day", "month"] : ["month", "day"];
      if (flags.dateOrder !== undefined) throw new BadRow(`not a date with the ${usual} first (see --date-order)`);
      throw new FormatError(
        `${text} has the ${other} first, but other dates in the file have the ${usual} first. ` +
          "Correct them, or pass --date-order mdy or dmy to treat the rest as bad rows.",
      );
    },

    isMissing(text) {
      demand(own, name, "holds", text);
      const isMarked = markers.length > 0 && markers.includes(readNumber(text, own.decimal ?? "."));
      return own.holds !== "text" && (isMarker(text) || isMarked);
    },
  };
}
