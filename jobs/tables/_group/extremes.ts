import { type Accumulator, compareText, compareTimes, Fraction, field, Max, Min } from "../../../lib/index.ts";

/** A number that a double would round comes as a Fraction. */
export type Value = number | Fraction | string | Endless;

/** The library's accumulators take only finite numbers. */
export class Endless {
  constructor(readonly sign: -1 | 1) {}

  toString(): string {
    return String(this.sign * Number.POSITIVE_INFINITY);
  }
}

export const ENDLESS = { below: new Endless(-1), above: new Endless(1) };

/** The least of a column's values. Numbers come first, then times of day, then dates, and then any other text. Infinity is beyond them all. */
export class Least implements Accumulator {
  /** Mappers add numbers to a Min, which the library can pack. */
  static readonly alsoMerges: readonly unknown[] = [Min];
  value: Value | undefined = undefined;
  protected readonly direction: number = 1;

  add(value: Value | null): void {
    if (value === null) return;
    if (this.value === undefined || this.direction * compare(value, this.value) < 0) this.value = value;
  }

  save(): string {
    return typeof this.value === "string" ? `'${field.text.write(this.value)}` : String(this.value ?? "");
  }

  merge(saved: string): void {
    if (saved === "") return;
    if (saved.startsWith("'")) this.add(field.text.read(saved.slice(1)));
    else if (saved.endsWith("Infinity")) this.add(saved[0] === "-" ? ENDLESS.below : ENDLESS.above);
    else this.add(exactly(saved, field.number.read(saved)));
  }
}

export class Greatest extends Least {
  static override readonly alsoMerges = [Max];
  protected override readonly direction = -1;
}

/** `value` is the double nearest to `text`. Plain digits that it would round are kept. */
export function exactly(text: string, value: number): number | Fraction {
  if (text.length <= 15 || !/^-?\d+(\.\d+)?$/.test(text) || Number(text) !== value) return value;
  const written = Fraction.of(text);
  return written.compare(value) === 0 ? value : written;
}

const signOf = (value: Value) => (value instanceof Endless ? value.sign : 0);

function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (a instanceof Endless || b instanceof Endless) return signOf(a) - signOf(b);
  if (typeof a !== "string") return typeof b === "string" ? -1 : Fraction.of(a).compare(b);
  if (typeof b !== "string") return 1;
  return a === b ? 0 : compareTimes(a, b) || compareText(a, b);
}
