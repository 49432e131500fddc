import { type Accumulator, compareText, dayNumber, Fraction, field, Max, Min } from "../../lib/index.ts";

/** A number that a double would round comes as a Fraction. */
export type Value = number | Fraction | string;

/** The least of a column's values. Numbers come first, then times of day, then dates, and then any other text. */
export class Least implements Accumulator {
  /** Mappers add numbers to a Min, which the library can pack. */
  static readonly alsoMerges: readonly unknown[] = [Min];
  value: Value | undefined = undefined;
  protected readonly direction: number = 1;

  add(value: Value): void {
    if (this.value === undefined || this.direction * compare(value, this.value) < 0) this.value = value;
  }

  save(): string {
    return typeof this.value === "string" ? `'${field.text.write(this.value)}` : String(this.value ?? "");
  }

  merge(saved: string): void {
    if (saved === "") return;
    this.add(saved.startsWith("'") ? field.text.read(saved.slice(1)) : exactly(saved, field.number.read(saved)));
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

function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (typeof a !== "string") return typeof b === "string" ? -1 : Fraction.of(a).compare(b);
  if (typeof b !== "string") return 1;
  if (a === b) return 0;
  const [first, second] = [timeOf(a), timeOf(b)];
  return first.kind - second.kind || first.seconds - second.seconds || first.part - second.part || compareText(a, b);
}

const TIME =
  /^(?:(\d{4})-(\d\d)-(\d\d)(?:[T ]|$))?(?:(\d{1,4}):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?\s?(?:([ap])\.?m\.?)?\s?(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?)?$/i;

const NO_TIME = { kind: 2, seconds: 0, part: 0 };

/** A time of day is of kind 0 and a date of kind 1. With no offset either is in UTC. */
function timeOf(text: string): typeof NO_TIME {
  const match = text.charCodeAt(0) <= 57 ? TIME.exec(text) : null;
  if (match === null) return NO_TIME;
  const [, year, month, day, hours = 0, minutes = 0, seconds = 0, part = 0, half, sign, ahead = 0, more = 0] = match;
  const days = year === undefined ? 0 : dayNumber(Number(year + month + day));
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  const offset = (sign === "-" ? -1 : 1) * (Number(ahead) * 60 + Number(more));
  return {
    kind: year === undefined ? 0 : 1,
    seconds: ((days * 24 + hour) * 60 + Number(minutes) - offset) * 60 + Number(seconds),
    part: Number(`0.${part}`),
  };
}
