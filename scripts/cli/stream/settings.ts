// The -D settings that decide a streaming job's result.

import { errorMessage, UsageError } from "../../../lib/values/errors.ts";
import { parseKeySpecs } from "../../plan/tasks/key-spec.ts";
import type { Cut, Shuffle } from "../../plan/tasks/stream-conversion.ts";
import { assignment, type StreamOptions } from "./options.ts";

const OLD_NAMES = new Map([
  ["mapred.reduce.tasks", "mapreduce.job.reduces"],
  ["map.output.key.field.separator", "mapreduce.map.output.key.field.separator"],
  ["mapred.text.key.partitioner.options", "mapreduce.partition.keypartitioner.options"],
  ["mapred.text.key.comparator.options", "mapreduce.partition.keycomparator.options"],
  ["mapred.output.key.comparator.class", "mapreduce.job.output.key.comparator.class"],
  ["mapred.textoutputformat.separator", "mapreduce.output.textoutputformat.separator"],
]);

const HADOOPS_OWN = /^(mapred|mapreduce|stream|map|reduce|num|textinputformat|io|fs|dfs|yarn|hadoop)\./;

/** These place or size a job on a cluster, and change no result. */
const HARMLESS =
  /\.(job\.(name|queuename|queue\.name|priority|maps)|map\.tasks|memory\.mb|java\.opts|cpu\.vcores|speculative|maxattempts|task\.timeout|io\.sort\.\w+|map\.output\.compress(\.codec)?|split\.m(in|ax)size)$/;

export interface StreamSettings {
  mapOutput: Cut;
  reduceOutput: Cut;
  /** Between key and value, for a reducer and in the part files. */
  reduceJoiner: string;
  outputJoiner: string;
  shuffle: Shuffle;
  reducers: number;
  /** Hadoop gives tasks every setting, with `_` for each character that a name cannot have. */
  env: Record<string, string>;
}

export function streamSettings(options: StreamOptions): StreamSettings {
  const given = options.D.map((text) => assignment("-D", text));
  const unread = new Map(given.map(([key, value]) => [OLD_NAMES.get(key) ?? key, value]));
  const read = <T>(key: string, fallback: string, parse: (text: string) => T): T => {
    const text = unread.get(key) ?? fallback;
    unread.delete(key);
    try {
      return parse(text);
    } catch (error) {
      throw new UsageError(`${key}=${text}: ${errorMessage(error)}.`);
    }
  };
  const cut = (phase: string): Cut => ({
    separator: read(`stream.${phase}.output.field.separator`, "\t", separator),
    keyFields: read(`stream.num.${phase}.output.key.fields`, "1", whole(1)),
  });

  const comparator = read("mapreduce.partition.keycomparator.options", "", parseKeySpecs);
  const partitioner = read("mapreduce.partition.keypartitioner.options", "", parseKeySpecs);
  const leading = read("num.key.fields.for.partition", "0", whole(0));
  const comparesFields = read("mapreduce.job.output.key.comparator.class", "", (name) => {
    if (name === "" || name.endsWith(".KeyFieldBasedComparator")) return name !== "";
    throw new Error("the only comparator that stream honours is org.apache.hadoop.mapred.lib.KeyFieldBasedComparator");
  });
  const [partitionerClass = ".HashPartitioner"] = options.partitioner;
  if (!/\.(Hash|KeyFieldBased)Partitioner$/.test(partitionerClass)) {
    throw new UsageError(
      `stream does not honour -partitioner ${partitionerClass}, only org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner.`,
    );
  }
  for (const count of options.numReduceTasks) unread.set("mapreduce.job.reduces", count);

  const settings: StreamSettings = {
    mapOutput: cut("map"),
    reduceOutput: cut("reduce"),
    reduceJoiner: read("stream.reduce.input.field.separator", "\t", separator),
    outputJoiner: read("mapreduce.output.textoutputformat.separator", "\t", bytes),
    shuffle: {
      keySeparator: read("mapreduce.map.output.key.field.separator", "\t", (text) => {
        if (bytes(text).length === 1) return text;
        throw new Error("expected one ASCII character");
      }),
      comparator: comparesFields ? comparator : [],
      ...(partitionerClass.endsWith("KeyFieldBasedPartitioner") && {
        partitioner: leading > 0 ? parseKeySpecs(`-k1,${leading}`) : partitioner,
      }),
    },
    reducers: read("mapreduce.job.reduces", "1", whole(0)),
    env: Object.fromEntries(given.map(([key, value]) => [key.replace(/[^a-zA-Z0-9]/g, "_"), value])),
  };
  const ignored = [...unread.keys()].find((key) => HADOOPS_OWN.test(key) && !HARMLESS.test(key));
  if (ignored) throw new UsageError(`stream does not honour -D ${ignored}. Drop it, or run the job on Hadoop.`);
  return settings;
}

function bytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

function separator(text: string): string {
  if (/^[^\r\n]+$/.test(text)) return bytes(text);
  throw new Error("expected at least one character, and no line end");
}

function whole(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new Error(`expected a whole number of at least ${least}`);
  };
}
