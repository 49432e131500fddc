import { type Accumulator, Fraction } from "../../../lib/index.ts";
import { Numbers } from "./numbers.ts";

/** An exact median. It keeps every value, so a mapper must flush it now and then. */
export class Median implements Accumulator {
  /** Each value's nearest double. */
  private readonly values = new Numbers();
  /** For the few values that a double cannot hold exactly: pairs of the nearest double and the remainder. */
  private long: Numbers | undefined;

  add(value: number | Fraction | null): void {
    if (value === null) return;
    const nearest = typeof value === "number" ? value : Number(value.toString());
    this.values.push(nearest);
    if (typeof value === "number") return;
    this.long ??= new Numbers();
    this.long.push(nearest);
    this.long.push(Number(value.minus(nearest).toString()));
  }

  /** The doubles, and after a slash the pairs. */
  save(): string {
    return this.long ? `${this.values.saved()}/${this.long.saved()}` : this.values.saved();
  }

  merge(saved: string): void {
    if (saved === "") return;
    const [values, long] = saved.split("/");
    this.values.pushSaved(values);
    if (long === undefined) return;
    this.long ??= new Numbers();
    this.long.pushSaved(long);
  }

  /** Can be read once. Undefined when there are no values. */
  get value(): Fraction | undefined {
    const { count } = this.values;
    const middle = count === 0 ? undefined : this.at(Math.floor((count - 1) / 2)).plus(this.at(Math.floor(count / 2)));
    this.values.close();
    this.long?.close();
    return middle?.dividedBy(2);
  }

  private at(rank: number): Fraction {
    const nearest = this.values.at(rank);
    if (this.long === undefined) return Fraction.of(nearest);
    // Several values may share this nearest double. Their remainders put them in order, and an exact value's is zero.
    const shortfalls = new Numbers();
    this.long.eachBlock((pairs) => {
      for (let i = 0; i < pairs.length; i += 2) if (pairs[i] === nearest) shortfalls.push(pairs[i + 1]);
    });
    let [less, same] = [0, 0];
    this.values.eachBlock((block) => {
      for (const value of block) value < nearest ? less++ : value === nearest && same++;
    });
    while (shortfalls.count < same) shortfalls.push(0);
    const value = Fraction.of(nearest).plus(shortfalls.at(rank - less));
    shortfalls.close();
    return value;
  }
}
