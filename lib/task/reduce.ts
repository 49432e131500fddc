import { closeSync, openSync } from "node:fs";
import { readSome } from "../input/bytes/blocking-io.ts";
import { withArena } from "../input/delimited/scan/arena.ts";
import { LineFault } from "../input/rows/errors.ts";
import { noteReturned, waitFor } from "../input/rows/handler-result.ts";
import type { Pause } from "../input/rows/totals-hooks.ts";
import { expectChannel, type Records, type Totals } from "../lines/codec/channels.ts";
import { isOn } from "../tuning/fast-paths.ts";
import { isExplained, UsageError } from "../values/errors.ts";
import { isMisuse } from "../values/misuse.ts";
import { ByteReducerInput } from "./read/byte-reducer-input.ts";
import { KeyValues } from "./read/key-values.ts";
import { expectHandler } from "./read/read-watch.ts";
import { PlainReducerInput, type ReadBytes, type ReducerInput } from "./read/reducer-input.ts";
import { currentTask } from "./script.ts";
import { splitsOf } from "./splits.ts";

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
  const task = currentTask();
  expectChannel("reduce", channel, "totals", "records");
  expectHandler("reduce", take, ["key", "values"]);
  task.noteChannel("reads", channel);
  const [{ path }, another] = splitsOf(task);
  if (another) throw new UsageError("A reducer reads one sorted input. Join the files with LC_ALL=C sort.");
  const fd = path === undefined ? 0 : openSync(path, "r");
  const read: ReadBytes = (into, at, most) => {
    const count = readSome(fd, into, at, most);
    task.progress(count);
    return count;
  };

  let isDone = false;
  const reduceAll = async (input: ReducerInput<K, V>) => {
    try {
      input.advance();
      const run = () => (channel.kind === "totals" ? reduceTotals : reduceRecords)(input, take, task.pause);
      for (let waiting = run(); waiting !== undefined; waiting = run()) noteReturned(await waiting);
      isDone = true;
    } catch (error) {
      throw new LineFault(error, 0, isExplained(error) && !isMisuse(error) ? input.line : input.usedLine);
    } finally {
      if (fd !== 0) closeSync(fd);
    }
  };
  const start = () =>
    isOn("byteReader")
      ? withArena((arena) => reduceAll(new ByteReducerInput(channel, arena, read)))
      : reduceAll(new PlainReducerInput(channel, read));
  return task.reads.watch("reduce", start, () => isDone);
}

/** The whole of a combiner for totals: merges each key's lines into one. */
export function combine<K extends unknown[], V>(channel: Totals<K, V>): Promise<void> {
  const task = currentTask();
  expectChannel("combine", channel, "totals");
  task.noteChannel("emits", channel);
  return reduce(channel, (key, value) => task.output.write(channel.write(key, value)));
}

type Take<K> = (key: K, value: never) => unknown;

/** Runs until the handler returns a promise. V8 optimizes a long loop better outside an async function. */
function reduceTotals<K, V>(input: ReducerInput<K, V>, take: Take<K>, pause: Pause): Promise<unknown> | undefined {
  while (input.hasLine) {
    if (pause.due) pause.run();
    const key = input.readKey();
    const totals = input.create();
    do {
      input.mergeInto(totals);
      input.advance();
    } while (input.continuesKey);
    const waiting = waitFor(take(key, totals as never));
    if (waiting) return waiting;
  }
  return undefined;
}

/** The same for records. */
function reduceRecords<K, V>(input: ReducerInput<K, V>, take: Take<K>, pause: Pause): Promise<unknown> | undefined {
  while (input.hasLine) {
    if (pause.due) pause.run();
    const values = new KeyValues(input, pause);
    const waiting = waitFor(take(input.readKey(), values as never));
    if (waiting)
      return waiting.then((returned) => {
        values.close();
        return returned;
      });
    values.close();
  }
  return undefined;
}
