// Hadoop's settings as tasks see them.

/** By today's name, the older one that Hadoop still takes and sets. */
const OLD_NAMES = new Map(
  Object.entries({
    "fs.defaultFS": "fs.default.name",
    "mapreduce.fieldsel.data.field.separator": "mapred.data.field.separator",
    "mapreduce.fieldsel.map.output.key.value.fields.spec": "map.output.key.value.fields.spec",
    "mapreduce.fieldsel.reduce.output.key.value.fields.spec": "reduce.output.key.value.fields.spec",
    "mapreduce.input.fileinputformat.input.dir.recursive": "mapred.input.dir.recursive",
    "mapreduce.input.fileinputformat.inputdir": "mapred.input.dir",
    "mapreduce.input.fileinputformat.split.minsize": "mapred.min.split.size",
    "mapreduce.input.keyvaluelinerecordreader.key.value.separator": "key.value.separator.in.input.line",
    "mapreduce.input.lineinputformat.linespermap": "mapred.line.input.format.linespermap",
    "mapreduce.input.linerecordreader.line.maxlength": "mapred.linerecordreader.maxlength",
    "mapreduce.input.pathFilter.class": "mapred.input.pathFilter.class",
    "mapreduce.job.cache.archives": "mapred.cache.archives",
    "mapreduce.job.cache.files": "mapred.cache.files",
    "mapreduce.job.id": "mapred.job.id",
    "mapreduce.job.maps": "mapred.map.tasks",
    "mapreduce.job.name": "mapred.job.name",
    "mapreduce.job.output.group.comparator.class": "mapred.output.value.groupfn.class",
    "mapreduce.job.output.key.class": "mapred.output.key.class",
    "mapreduce.job.output.key.comparator.class": "mapred.output.key.comparator.class",
    "mapreduce.job.queuename": "mapred.job.queue.name",
    "mapreduce.job.reduces": "mapred.reduce.tasks",
    "mapreduce.job.user.name": "user.name",
    "mapreduce.job.working.dir": "mapred.working.dir",
    "mapreduce.map.env": "mapred.map.child.env",
    "mapreduce.map.failures.maxpercent": "mapred.max.map.failures.percent",
    "mapreduce.map.input.file": "map.input.file",
    "mapreduce.map.input.length": "map.input.length",
    "mapreduce.map.input.start": "map.input.start",
    "mapreduce.map.output.key.class": "mapred.mapoutput.key.class",
    "mapreduce.map.output.key.field.separator": "map.output.key.field.separator",
    "mapreduce.map.skip.maxrecords": "mapred.skip.map.max.skip.records",
    "mapreduce.output.fileoutputformat.compress": "mapred.output.compress",
    "mapreduce.output.fileoutputformat.compress.codec": "mapred.output.compression.codec",
    "mapreduce.output.fileoutputformat.outputdir": "mapred.output.dir",
    "mapreduce.output.textoutputformat.separator": "mapred.textoutputformat.separator",
    "mapreduce.partition.keycomparator.options": "mapred.text.key.comparator.options",
    "mapreduce.partition.keypartitioner.options": "mapred.text.key.partitioner.options",
    "mapreduce.reduce.env": "mapred.reduce.child.env",
    "mapreduce.reduce.failures.maxpercent": "mapred.max.reduce.failures.percent",
    "mapreduce.reduce.skip.maxgroups": "mapred.skip.reduce.max.skip.groups",
    "mapreduce.task.attempt.id": "mapred.task.id",
    "mapreduce.task.id": "mapred.tip.id",
    "mapreduce.task.io.sort.mb": "io.sort.mb",
    "mapreduce.task.ismap": "mapred.task.is.map",
    "mapreduce.task.output.dir": "mapred.work.output.dir",
    "mapreduce.task.partition": "mapred.task.partition",
    "mapreduce.task.timeout": "mapred.task.timeout",
  }),
);

export function newestName(name: string): string {
  return [...OLD_NAMES].find(([, old]) => old === name)?.[0] ?? name;
}

/** Today's name, and then the older one if there is one. */
export function allNamesOf(name: string): string[] {
  return [name, OLD_NAMES.get(name)].filter((each) => each !== undefined);
}

/** Each setting under both its names, with `_` for each character that a variable's name cannot have. */
export function variablesOf(settings: Record<string, string | number | boolean>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, value]) =>
      allNamesOf(name).map((each) => [each.replace(/[^a-zA-Z0-9]/g, "_"), String(value)]),
    ),
  );
}
