// A reducer's input, decoded straight from its bytes by code that is compiled for its channel. For
// `totals([field.text], { n: Count })` that is:
//
//     readKey:    () => [line.text(0)]
//     mergeInto:  (into) => { value = line.short(1); if (value is a number) into.n.add(value); else into.n.merge(…); }

import { Count, Max, Min } from "../../aggregates/accumulators.ts";
import { Mean, Sum } from "../../aggregates/sum.ts";
import type { Arena } from "../../input/delimited/scan/arena.ts";
import { compile, creatorOf, literal, reading } from "../../lines/codec/compile.ts";
import type { Shape } from "../../lines/codec/encode.ts";
import { field } from "../../lines/codec/fields.ts";
import { commonLength, RANKS } from "../../lines/sort/byte-order.ts";
import { entered } from "../../tuning/fast-paths.ts";
import { plainNumber } from "../../values/decimal.ts";
import { LineReader } from "./line-reader.ts";
import { type ReadBytes, type ReducerInput, Unsorted } from "./reducer-input.ts";

export class ByteReducerInput<K, V> implements ReducerInput<K, V> {
  hasLine = false;
  continuesKey = false;
  readonly readKey: () => K;
  readonly readValue: () => V;
  readonly create: () => V;
  readonly mergeInto: (totals: V) => void;
  private readonly reader: LineReader;
  private readonly keyFields: number;
  private readonly ordersValues: boolean;
  private keyBytes = -1;

  constructor({ kind, shape }: { kind: string; shape: Shape }, arena: Arena, read: ReadBytes) {
    entered("byteReader");
    const { key, values, names, isList } = shape;
    const fields = [...key, ...values];
    const line = new LineReader(arena, read, fields.length, values.at(-1) === field.cells);
    this.reader = line;
    this.keyFields = key.length;
    this.ordersValues = kind === "records";
    this.readKey = compile(`() => [${key.map((_, i) => reading(key, i))}]`, { line, fields });
    const value = literal(names, isList, (i) => reading(fields, key.length + i));
    this.readValue = compile(`() => ${value}`, { line, fields });
    this.create = creatorOf(shape);
    this.mergeInto = merger(line, shape);
  }

  get line(): string {
    return this.reader.line;
  }

  get usedLine(): string {
    const { reader } = this;
    const isAhead = this.hasLine && reader.lastEnd >= reader.lastStart;
    return isAhead ? reader.bytes.toString("utf8", reader.lastStart, reader.lastEnd) : reader.line;
  }

  advance(): void {
    const { reader } = this;
    this.hasLine = reader.next();
    this.continuesKey = false;
    if (!this.hasLine) return;
    const { bytes, view, start, end, lastStart, lastEnd } = reader;
    const keyBytes = this.keyFields === 0 ? 0 : reader.endOf(this.keyFields - 1) - start;
    if (this.keyBytes >= 0) {
      const shorter = Math.min(end - start, lastEnd - lastStart);
      const common = commonLength(
        view,
        lastStart,
        start,
        this.ordersValues ? shorter : Math.min(shorter, Math.max(keyBytes, this.keyBytes) + 1),
      );
      this.continuesKey = keyBytes === this.keyBytes && common >= keyBytes;
      if (
        (this.ordersValues || !this.continuesKey) &&
        RANKS[bytes[lastStart + common]] > RANKS[bytes[start + common]]
      ) {
        throw new Unsorted(reader.line, bytes.toString("utf8", lastStart, lastEnd));
      }
    }
    this.keyBytes = keyBytes;
  }
}

/** Merges the current line into a key's accumulators. The built-in ones take a short number with no string between. */
function merger<V>(line: LineReader, { key, values, names }: Shape): (into: V) => void {
  const merges = values.map((kind, i) => {
    const [into, index] = [`into[${JSON.stringify(names[i])}]`, key.length + i];
    const merge = `${into}.merge(line.encoded(${index}));`;
    if (kind === Mean) return `if (!mergeMean(${into}, line, ${index})) ${merge}`;
    if (kind !== Count && kind !== Sum && kind !== Min && kind !== Max) return merge;
    return `value = line.short(${index}); if (value === value) ${into}.add(value); else ${merge}`;
  });
  return compile(`(into) => { let value; ${merges.join(" ")} }`, { line, mergeMean });
}

function mergeMean(mean: Mean, line: LineReader, index: number): boolean {
  const { bytes } = line;
  const start = line.endOf(index - 1) + 1;
  const end = line.endOf(index);
  let slash = end - 1;
  while (slash > start && bytes[slash] !== 47) slash--;
  const sum = plainNumber(bytes, start, slash, 46);
  const count = plainNumber(bytes, slash + 1, end, 46);
  if (Number.isNaN(sum + count)) return false;
  mean.sum.add(sum);
  mean.count += count;
  return true;
}
