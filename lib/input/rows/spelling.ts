import { flagOf } from "../../job/params.ts";
import { type Moment, orderShownBy, readMoment } from "../../values/dates.ts";
import { BadRow, JobError } from "../../values/errors.ts";
import { decimalShownBy, readNumber } from "../../values/numbers.ts";
import type { Form, FormFlags } from "./form.ts";

export type Question = "decimal" | "dateOrder";

/** A cell turns on a question that the head of its file left open. The reader looks ahead, and tries again. */
export class Unsettled extends JobError {
  constructor(readonly question: Question) {
    super(`a cell can be read in two ways. Pass ${flagOf(question)}.`);
  }
}

/** Reads numbers and dates as one file spells them. Each method throws a BadRow for text that is neither. */
export interface Spelling {
  number(text: string): number;
  moment(text: string): Moment;
}

export function spellingOf(form: Pick<Form, Question>, flags: FormFlags): Spelling {
  return {
    number(text) {
      if (form.decimal === undefined && decimalShownBy(text) !== undefined) throw new Unsettled("decimal");
      const value = readNumber(text, form.decimal ?? ".");
      if (!Number.isNaN(value)) return value;
      if (decimalShownBy(text) === undefined) throw new BadRow("not a number");
      throw new BadRow(`not a number where the decimal mark is "${form.decimal}" (see --decimal)`);
    },

    moment(text) {
      if (form.dateOrder === undefined && orderShownBy(text) !== undefined) throw new Unsettled("dateOrder");
      const moment = readMoment(text, form.dateOrder ?? "mdy");
      if (moment !== undefined) return moment;
      if (/^\d{5}(\.\d+)?$/.test(text)) throw new BadRow("a spreadsheet's serial number; save the column as dates");
      if (orderShownBy(text) === undefined) throw new BadRow("not a date");
      const [usual, other] = form.dateOrder === "dmy" ? ["day", "month"] : ["month", "day"];
      if (flags.dateOrder !== undefined) throw new BadRow(`not a date with the ${usual} first (see --date-order)`);
      throw new JobError(
        `${text} has the ${other} first, but other dates in the file have the ${usual} first. ` +
          "Correct them, or pass --date-order mdy or dmy to treat the rest as bad rows.",
      );
    },
  };
}
