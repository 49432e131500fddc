import { type Accumulator, type Fraction, Sum } from "../../lib/index.ts";
import { growth } from "./_growth.ts";

const NEVER = 99999999;

/** One ticker's earliest and latest close. Of two closes on one date, the lower is first and the higher last. */
export class FirstAndLast implements Accumulator {
  private firstDate = NEVER;
  private first = Number.NaN;
  private lastDate = 0;
  private last = Number.NaN;

  add(date: number, close: number): void {
    if (date < this.firstDate || (date === this.firstDate && close < this.first)) {
      this.firstDate = date;
      this.first = close;
    }
    if (date > this.lastDate || (date === this.lastDate && close > this.last)) {
      this.lastDate = date;
      this.last = close;
    }
  }

  get growth(): Fraction | undefined {
    return growth(this.first, this.last);
  }

  save(): string {
    return `${this.firstDate} ${this.first} ${this.lastDate} ${this.last}`;
  }

  merge(saved: string): void {
    const [firstDate, first, lastDate, last] = saved.split(" ").map(Number);
    this.add(firstDate, first);
    this.add(lastDate, last);
  }
}

/** The sum of the closes on the latest day seen. Give it negated dates for the earliest. */
class LatestDay {
  date = -NEVER;
  /**
   * When rows are sorted by date, most closes are replaced by the next row's. So a Sum is made only when a day has a
   * second close.
   */
  private close = Number.NaN;
  private sum: Sum | undefined = undefined;

  add(date: number, close: number): void {
    if (date === this.date) {
      this.total.add(close);
    } else if (date > this.date) {
      this.date = date;
      this.close = close;
      this.sum = undefined;
    }
  }

  merge(date: number, saved: string): void {
    this.add(date, 0);
    if (date === this.date) this.total.merge(saved);
  }

  get total(): Sum {
    if (this.sum === undefined) {
      this.sum = new Sum();
      this.sum.add(this.close);
    }
    return this.sum;
  }

  save(): string {
    return `${Math.abs(this.date)} ${this.sum?.save() ?? this.close}`;
  }
}

/** The daily price of several tickers together, on their first day and on their last. */
export class FirstAndLastDay implements Accumulator {
  private readonly first = new LatestDay();
  private readonly last = new LatestDay();

  add(date: number, close: number): void {
    this.first.add(-date, close);
    this.last.add(date, close);
  }

  get growth(): Fraction | undefined {
    return growth(this.first.total.value, this.last.total.value);
  }

  save(): string {
    return `${this.first.save()} ${this.last.save()}`;
  }

  merge(saved: string): void {
    const [firstDate, first, lastDate, last] = saved.split(" ");
    this.first.merge(-Number(firstDate), first);
    this.last.merge(Number(lastDate), last);
  }
}

/** Which days of one year were seen: a word for each month, and in it a bit for each day. */
export class DaysOfYear implements Accumulator {
  private readonly months = new Int32Array(12);

  add(date: number): void {
    this.months[(((date / 100) | 0) % 100) - 1] |= 1 << ((date % 100) - 1);
  }

  get count(): number {
    return this.months.reduce((days, month) => days + month.toString(2).replaceAll("0", "").length, 0);
  }

  save(): string {
    return Array.from(this.months, (month) => month.toString(16)).join(" ");
  }

  merge(saved: string): void {
    for (const [month, days] of saved.split(" ").entries()) this.months[month] |= Number.parseInt(days, 16);
  }
}
