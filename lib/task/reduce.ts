import type { Source } from "../input/bytes/source.ts";
import { withSplit } from "../input/bytes/split.ts";
import { LineFault } from "../input/rows/faults.ts";
import type { Records, Totals } from "../lines/channels.ts";
import { JobError, UsageError } from "../values/errors.ts";
import { splitsOf } from "./read.ts";
import { currentTask } from "./script.ts";
import { SortedLines } from "./sorted-lines.ts";

/** Calls `take` once for each key, in order, with its accumulators merged. Holds one key's accumulators. */
export function reduce<K extends unknown[], V>(
  channel: Totals<K, V>,
  take: (key: K, value: V) => unknown,
): Promise<void>;
/** Calls `take` once for each key, in order, and streams that key's values to it. Holds none of them. */
export function reduce<K extends unknown[], V>(
  channel: Records<K, V>,
  take: (key: K, values: AsyncIterable<V>) => Promise<unknown>,
): Promise<void>;
export function reduce<K extends unknown[], V>(
  channel: Totals<K, V> | Records<K, V>,
  take: (key: K, value: never) => unknown,
): Promise<void> {
  return withInput(channel.keyFields, (lines) =>
    channel.kind === "totals" ? reduceTotals(lines, channel, take) : reduceRecords(lines, channel, take),
  );
}

/** The whole of a combiner for totals: merges each key's lines into one. */
export function combine<K extends unknown[], V>(channel: Totals<K, V>): Promise<void> {
  const { output } = currentTask();
  return reduce(channel, (key, value) => output.write(channel.write(key, value)));
}

async function withInput(keyFields: number, use: (lines: SortedLines) => Promise<void>): Promise<void> {
  const splits = splitsOf(currentTask());
  if (splits.length > 1) throw new UsageError("A reducer reads one sorted input. Join the files with LC_ALL=C sort.");
  const read = (source: Source) => {
    const lines = new SortedLines(source, keyFields);
    return use(lines).catch((error) => Promise.reject(new LineFault(error, 0, lines.line)));
  };
  await withSplit(splits[0], read, currentTask().progress);
}

type Take<K> = (key: K, value: never) => unknown;

async function reduceTotals<K extends unknown[], V>(lines: SortedLines, channel: Totals<K, V>, take: Take<K>) {
  const { pause } = currentTask();
  while (lines.ready || (await lines.refill())) {
    const fields = channel.split(lines.takeFirst());
    const value = channel.create();
    channel.merge(value, fields);
    while ((lines.ready || (await lines.refill())) && lines.continuesGroup)
      channel.merge(value, channel.split(lines.take()));
    const result = take(channel.readKey(fields), value as never);
    if (result instanceof Promise) await result;
    if (pause.due) pause.run();
  }
}

async function reduceRecords<K extends unknown[], V>(lines: SortedLines, channel: Records<K, V>, take: Take<K>) {
  const { pause } = currentTask();
  while (lines.ready || (await lines.refill())) {
    const fields = channel.split(lines.takeFirst());
    const values = new Group(lines, channel, fields);
    await take(channel.readKey(fields), values as never);
    while ((lines.ready || (await lines.refill())) && lines.continuesGroup) lines.take();
    values.over = true;
    if (pause.due) pause.run();
  }
}

/** One key's values. An iterator by hand makes one promise a value, where an async generator makes three. */
class Group<V> implements AsyncIterableIterator<V> {
  over = false;

  constructor(
    private readonly lines: SortedLines,
    private readonly channel: Pick<Records<[], V>, "split" | "readValue">,
    private first: string[] | undefined,
  ) {}

  [Symbol.asyncIterator](): this {
    if (this.over) throw new JobError("A key's values are streamed, and can be read only once. Keep what you need.");
    return this;
  }

  async next(): Promise<IteratorResult<V>> {
    const { lines, channel, first } = this;
    this.first = undefined;
    if (first !== undefined) return { done: false, value: channel.readValue(first) };
    if (this.over || !(lines.ready || (await lines.refill())) || !lines.continuesGroup) {
      this.over = true;
      return { done: true, value: undefined };
    }
    return { done: false, value: channel.readValue(channel.split(lines.takeInOrder())) };
  }
}
