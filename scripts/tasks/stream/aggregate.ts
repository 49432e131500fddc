// `-reducer aggregate`. A key is `Type:id`, and its values come in byte order.

import { JobError } from "../../../lib/values/errors.ts";
import type { Take } from "./conversion.ts";

interface Aggregator {
  add(value: string): void;
  report(): string;
}

const decoded = (bytes: string) => Buffer.from(bytes, "latin1").toString();

function long(text: string): bigint {
  if (/^[-+]?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BigInt(text);
  throw new JobError(`"${decoded(text)}" is not a whole number of 64 bits`);
}

function double(text: string): number {
  const [, number] = /^[\0- ]*([-+]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))[df]?[\0- ]*$/i.exec(text) ?? [];
  if (number === undefined) throw new JobError(`"${decoded(text)}" is not a number`);
  return Number(number);
}

/** As Java prints a double: `3.0`, `0.001`, `1.0E7`. */
export function javaDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split("e");
  return (digits.includes(".") ? digits : `${digits}.0`) + (isPlain ? "" : `E${Number(exponent)}`);
}

function folding<T>(parse: (text: string) => T, fold: (a: T, b: T) => T, show: (total: T) => string = String) {
  return (): Aggregator => {
    let total: T | undefined;
    return {
      add(value) {
        total = total === undefined ? parse(value) : fold(total, parse(value));
      },
      report: () => (total === undefined ? "" : show(total)),
    };
  };
}

/** Keeps the greater of two by `rank`, or with a direction of -1 the lesser. */
function most<T>(rank: (item: T) => string | bigint, direction: 1 | -1): (a: T, b: T) => T {
  return (a, b) => (rank(a) < rank(b) === (direction === 1) ? b : a);
}

function distinct(): Aggregator {
  let count = 0;
  let last: string | undefined;
  return {
    add(value) {
      if (value !== last) count++;
      last = value;
    },
    report: () => String(count),
  };
}

/** Of the values' counts: how many there are, the least, the median, the most, their mean and their standard deviation. */
function histogram(): Aggregator {
  const seen = new Map<string, number>();
  return {
    add(text) {
      const tab = text.lastIndexOf("\t");
      const [value, count] = tab < 0 ? [text, 1] : [text.slice(0, tab), Number(long(text.slice(tab + 1)))];
      seen.set(value, (seen.get(value) ?? 0) + count);
    },
    report() {
      const counts = [...seen.values()].sort((a, b) => a - b);
      const mean = counts.reduce((sum, count) => sum + count, 0) / counts.length;
      const deviation = Math.sqrt(
        counts.reduce((sum, count) => sum + (count - mean) * (count - mean), 0) / counts.length,
      );
      return [
        counts.length,
        counts[0],
        counts[counts.length >> 1],
        counts.at(-1),
        javaDouble(mean),
        javaDouble(deviation),
      ].join("\t");
    },
  };
}

const AGGREGATORS: Record<string, () => Aggregator> = {
  LongValueSum: folding(long, (a, b) => BigInt.asIntN(64, a + b)),
  LongValueMax: folding(long, most(BigInt, 1)),
  LongValueMin: folding(long, most(BigInt, -1)),
  DoubleValueSum: folding(double, (a, b) => a + b, javaDouble),
  // Java orders text by its UTF-16 units, as JavaScript does.
  StringValueMax: folding(String, most(decoded, 1)),
  StringValueMin: folding(String, most(decoded, -1)),
  UniqValueCount: distinct,
  ValueHistogram: histogram,
};
const BY_TYPE = new Map(Object.entries(AGGREGATORS).map(([type, make]) => [type.toLowerCase(), make]));

export class Aggregation {
  private group: { key: string; aggregator: Aggregator } | undefined;

  constructor(private readonly take: Take) {}

  readonly add: Take = (key = "", value = "") => {
    try {
      if (key !== this.group?.key) {
        this.end();
        const make = BY_TYPE.get(key.slice(0, Math.max(key.indexOf(":"), 0)).toLowerCase());
        if (make === undefined)
          throw new JobError(`it must begin with one of ${Object.keys(AGGREGATORS).join(", ")} and a colon`);
        this.group = { key, aggregator: make() };
      }
      this.group.aggregator.add(value);
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      throw new JobError(
        `The key "${decoded(key)}" cannot be aggregated: ${error.message}. Mend what the mapper prints.`,
      );
    }
  };

  end(): void {
    if (this.group) this.take(this.group.key.slice(this.group.key.indexOf(":") + 1), this.group.aggregator.report());
  }
}
