// The settings that a result depends on. Each is set after the user's, under all its names. An administrator can still
// make one final, so every task checks what it really got.

import { UsageError } from "../../../../lib/values/errors.ts";
import { allNamesOf } from "../../../tasks/hadoop/setting-names.ts";

/**
 * A setting's names, the newest first, and its value. One whose value is undefined must stay unset. Hadoop itself sets
 * a `derived` one from our options.
 */
export interface EnforcedSetting {
  names: string[];
  value: string | undefined;
  derived?: boolean;
}

const enforce = (value: string | number | boolean | undefined, name: string): EnforcedSetting => ({
  names: allNamesOf(name),
  value: value?.toString(),
});
const derived = (value: string | number, name: string): EnforcedSetting => ({ ...enforce(value, name), derived: true });

const BY_BYTES = "org.apache.hadoop.io.Text$Comparator";
const STREAMING = "org.apache.hadoop.streaming.io";
export const PARTITIONER = "org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner";

export function enforcedSettings(keyFields: number, reducers: number, hasCombiner: boolean): EnforcedSetting[] {
  return [
    // The whole line is the sort key, so a reducer sees what `LC_ALL=C sort` would give it, and no tab is added.
    ...["map.output", "reduce.input", "reduce.output"].map((side) => enforce("keyonlytext", `stream.${side}`)),
    derived(`${STREAMING}.KeyOnlyTextOutputReader`, "stream.map.output.reader.class"),
    enforce("text", "stream.map.input"),
    enforce(true, "stream.map.input.ignoreKey"),
    enforce(BY_BYTES, "mapreduce.job.output.key.comparator.class"),
    enforce(BY_BYTES, "mapreduce.job.output.group.comparator.class"),
    enforce(BY_BYTES, "mapreduce.job.combiner.group.comparator.class"),
    derived(PARTITIONER, "mapred.partitioner.class"),
    derived(reducers, "mapreduce.job.reduces"),
    derived("org.apache.hadoop.mapred.TextOutputFormat", "mapred.output.format.class"),
    enforce(`-k1,${keyFields}`, "mapreduce.partition.keypartitioner.options"),
    enforce(keyFields, "num.key.fields.for.partition"),
    enforce("\t", "mapreduce.map.output.key.field.separator"),
    // Lines end at LF alone, so that a CR inside a quoted cell reaches the mapper, and none is too long.
    enforce("\n", "textinputformat.record.delimiter"),
    enforce(2 ** 31 - 1, "mapreduce.input.linerecordreader.line.maxlength"),
    enforce(undefined, "mapreduce.input.pathFilter.class"),
    ...(hasCombiner ? [] : [enforce(undefined, "mapred.combiner.class")]),
    enforce(false, "mapreduce.output.fileoutputformat.compress"),
    // No failure may be passed over.
    enforce(true, "stream.non.zero.exit.is.failure"),
    enforce(undefined, "stream.minRecWrittenToEnableSkip_"),
    enforce(0, "stream.joindelay.milli"),
    enforce(0, "mapreduce.map.failures.maxpercent"),
    enforce(0, "mapreduce.reduce.failures.maxpercent"),
    enforce(0, "mapreduce.map.skip.maxrecords"),
    enforce(0, "mapreduce.reduce.skip.maxgroups"),
    enforce("reporter:", "stream.stderr.reporter.prefix"),
    // Every setting is copied into a task's environment, where Linux allows one variable 128 kB.
    enforce(20_000, "stream.jobconf.truncate.limit"),
  ];
}

/** These are Millrace's to set, and no value of the user's can be undone. */
const OURS =
  /^(mapreduce\.input\.fileinputformat\.inputdir|mapred\.input\.dir|stream\.io\.identifier\.resolver\.class)$/;

/** Returns the names among the user's `KEY=VALUE` settings that will be overridden. Throws for one that cannot be. */
export function overridden(defines: readonly string[], enforced: readonly EnforcedSetting[]): string[] {
  return defines.flatMap((setting) => {
    const [name, value] = setting.split(/=(.*)/s);
    const expected = enforced.find(({ names }) => names.includes(name));
    if (OURS.test(name) || (expected && expected.value === undefined))
      throw new UsageError(`-D ${name} would change the job's result. Drop it.`);
    return expected && expected.value !== value ? [name] : [];
  });
}
