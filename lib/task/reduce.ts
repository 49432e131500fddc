import { closeSync, openSync } from "node:fs";
import { Count, Max, Min } from "../aggregates/accumulators.ts";
import { Mean, Sum } from "../aggregates/sum.ts";
import { readSome } from "../input/bytes/blocking-io.ts";
import { withArena } from "../input/delimited/arena.ts";
import { LineFault } from "../input/rows/faults.ts";
import type { Records, Shape, Totals } from "../lines/channels.ts";
import { compile, literal, reading } from "../lines/compile.ts";
import { field } from "../lines/fields.ts";
import { plainNumber } from "../values/decimal.ts";
import { isExplained, JobError, UsageError } from "../values/errors.ts";
import { LineReader } from "./line-reader.ts";
import { creatorOf } from "./packed-layout.ts";
import { splitsOf } from "./read.ts";
import { currentTask } from "./script.ts";
import { SortedLines } from "./sorted-lines.ts";

/** Calls `take` once for each key, in order, with its accumulators merged. Holds one key's accumulators. */
export function reduce<K extends unknown[], V>(
  channel: Totals<K, V>,
  take: (key: K, value: V) => unknown,
): Promise<void>;
/** Calls `take` once for each key, in order, and streams that key's values to it. Holds none of them. A plain `for` is quicker than `for await`. */
export function reduce<K extends unknown[], V>(
  channel: Records<K, V>,
  take: (key: K, values: AsyncIterable<V> & Iterable<V>) => unknown,
): Promise<void>;
export function reduce<K extends unknown[], V>(
  channel: Totals<K, V> | Records<K, V>,
  take: (key: K, value: never) => unknown,
): Promise<void> {
  return withInput(channel, (lines) =>
    channel.kind === "totals" ? reduceTotals(lines, channel, take) : reduceRecords(lines, channel, take),
  );
}

/** The whole of a combiner for totals: merges each key's lines into one. */
export function combine<K extends unknown[], V>(channel: Totals<K, V>): Promise<void> {
  const { output, emitters } = currentTask();
  emitters.set({ wasUsed: true }, channel);
  return reduce(channel, (key, value) => output.write(channel.write(key, value)));
}

async function withInput(
  { shape, kind }: { shape: Shape; kind: string },
  use: (lines: SortedLines) => Promise<void>,
): Promise<void> {
  const task = currentTask();
  task.noteChannel("reads", { shape, kind });
  const [{ path }, another] = splitsOf(task);
  if (another) throw new UsageError("A reducer reads one sorted input. Join the files with LC_ALL=C sort.");
  const fd = path === undefined ? 0 : openSync(path, "r");
  const read = (into: Buffer, at: number, most: number) => {
    const count = readSome(fd, into, at, most);
    task.progress(count);
    return count;
  };
  await withArena(async (arena) => {
    const reader = new LineReader(
      arena,
      read,
      shape.key.length + shape.values.length,
      shape.values.at(-1) === field.cells,
    );
    const lines = new SortedLines(reader, shape.key.length, kind === "records");
    try {
      lines.advance();
      await use(lines);
    } catch (error) {
      throw new LineFault(error, 0, isExplained(error) ? reader.line : lines.usedLine);
    }
  }).finally(() => fd !== 0 && closeSync(fd));
}

type Take<K> = (key: K, value: never) => unknown;

function keyReader<K>(line: LineReader, { key }: Shape): () => K {
  return compile(`() => [${key.map((_, i) => reading(key, i))}]`, { line, fields: key });
}

/** Merges the current line into a key's accumulators. The built-in ones take a short number with no string between. */
function merger<V>(line: LineReader, { key, values, names }: Shape): (into: V) => void {
  const merges = values.map((kind, i) => {
    const [into, index] = [`into[${JSON.stringify(names[i])}]`, key.length + i];
    const merge = `${into}.merge(line.spelled(${index}));`;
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

async function reduceTotals<K extends unknown[], V>(lines: SortedLines, { shape }: Totals<K, V>, take: Take<K>) {
  const { pause } = currentTask();
  const readKey = keyReader<K>(lines.reader, shape);
  const create = creatorOf<V>(shape);
  const merge = merger<V>(lines.reader, shape);
  /** Runs until the handler returns a promise. V8 optimizes a long loop better outside an async function. */
  const run = () => {
    while (lines.hasLine) {
      if (pause.due) pause.run();
      const key = readKey();
      const value = create();
      do {
        merge(value);
        lines.advance();
      } while (lines.continuesKey);
      const result = take(key, value as never);
      if (result instanceof Promise) return result;
    }
    return undefined;
  };
  for (let waiting = run(); waiting !== undefined; waiting = run()) await waiting;
}

async function reduceRecords<K extends unknown[], V>(lines: SortedLines, { shape }: Records<K, V>, take: Take<K>) {
  const { pause } = currentTask();
  const readKey = keyReader<K>(lines.reader, shape);
  const fields = [...shape.key, ...shape.values];
  const code = literal(shape.names, shape.isList, (i) => reading(fields, shape.key.length + i));
  const readValue = compile<() => V>(`() => ${code}`, { line: lines.reader, fields });
  while (lines.hasLine) {
    const values = new Group(lines, readValue);
    const result = take(readKey(), values as never);
    if (result instanceof Promise) await result;
    values.close();
    if (pause.due) pause.run();
  }
}

/** One key's values. */
class Group<V> implements Iterable<V>, AsyncIterable<V> {
  private isFirst = true;
  private isOver = false;

  constructor(
    private readonly lines: SortedLines,
    private readonly read: () => V,
  ) {}

  [Symbol.iterator](): Iterator<V> {
    if (this.isOver) throw new JobError("A key's values are streamed, and can be read only once. Keep what you need.");
    return this;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<V> {
    const values = this[Symbol.iterator]();
    return {
      next: () => Promise.resolve(values.next()),
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  next(): IteratorResult<V> {
    const { lines } = this;
    this.isOver ||= !this.isFirst && !lines.continuesKey;
    this.isFirst = false;
    let value: V | undefined;
    if (!this.isOver) {
      value = this.read();
      lines.advance();
    }
    return { done: this.isOver, value } as IteratorResult<V>;
  }

  /** Passes over the values that were not taken. */
  close(): void {
    const { lines } = this;
    if (this.isFirst) lines.advance();
    while (!this.isOver && lines.continuesKey) lines.advance();
    this.isFirst = false;
    this.isOver = true;
  }
}
