// Command lines for `millrace stream`, as bash reads them. Their outputs were worked out from Hadoop's manual and source,
// and `npm run test:hadoop` holds Hadoop itself to them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gzipSync, unzipSync } from "node:zlib";
import { execaSync } from "execa";

const OLD = "org.apache.hadoop.mapred";
const FIELDS = `${OLD}.lib.KeyFieldBased`;
const COMPRESS = "-D mapreduce.output.fileoutputformat.compress";
const DOTS = "-D stream.map.output.field.separator=. -D mapreduce.map.output.key.field.separator=.";

export const STREAM_FILES = {
  words: "a b\r\nc é\rhello mapreduce a\n",
  table: "x.10.p\nx.9.q\ny.-2.5\ny.abc.r\nx.9.5.s\nz\ny.-10.t\n",
  hosts: "10.7.1.2\n10.9.2.3\n10.6.4.1\n10.7.1.1\n",
  pairs: "\uFEFFb\t2\nlone\na\t1\t!\n",
  digits: "1\n2\n3\n4\n5\n",
  "split.sh": "tr ' ' '\\n' | sed \"s/$/\t$ONE/\"\n",
  "sum.awk":
    '#!/usr/bin/awk -f\n{ n[$1] += $2; if (!seen[$1]++) order[++k] = $1 } END { for (i = 1; i <= k; i++) print order[i] "\\t" n[order[i]] }\n',
  "bin/upper": "tr a-z A-Z\n",
  "where.sh":
    'echo "$(basename "$map_input_file") $map_input_start+$mapreduce_map_input_length $mapred_task_partition:" $(cat)\n',
  "tree/a b%": "a\n",
  "tree/_logs/l": "l\n",
  "tree/_note": "n\n",
  "tree/day/part-00000": "day\n",
  "tree/day/.hidden": "h\n",
  "packed/1.gz": gzipSync("g\n"),
  "packed/2.deflate": deflateSync("d\n", { level: 1 }),
  // A zip of one file, z.
  "bin/z.jar": Buffer.from(
    "UEsDBBQAAAAAACJLlV2sADrHBwAAAAcAAAABAAAAenppcHBlZApQSwECFAMUAAAAAAAiS5VdrAA6xwcAAAAHAAAAAQAAAAAAAAAAAAAAgAEAAAAAelBLBQYAAAAAAQABAC8AAAAmAAAAAAA=",
    "base64",
  ),
  "site.xml": `<configuration><!-- <property><name>mapred.reduce.tasks</name><value>9</value></property> -->
    <property><name>mapred.textoutputformat.separator</name><value>&lt;\${mark}&#62;</value></property></configuration>`,
};

/** `parts` are numbered from 0, and `files` is the whole folder. `before` runs first. With `ties` lines come in no promised order. */
export const STREAM_CASES = [
  {
    name: "a word count with shipped files, a combiner and the default partitioner",
    args: "-files split.sh,sum.awk -input words -mapper 'sh split.sh' -combiner sum.awk -reducer sum.awk -cmdenv ONE=1 -numReduceTasks 3",
    parts: ["b\t1\nmapreduce\t1\n", "c\t1\n", "a\t2\nhello\t1\né\t1\n"],
  },
  {
    name: "a map-only job, whose lines gain a tab",
    args: `-input words -mapper "tr 'a b' \\"A_B\\"" -reducer NONE`,
    parts: ["A_B\t\nc_é\t\nhello_mApreduce_A\t\n"],
  },
  {
    name: "a secondary sort by key fields",
    args: `${DOTS} -D stream.num.map.output.key.fields=3 -D mapreduce.partition.keypartitioner.options=-k1,1
      -D mapreduce.job.output.key.comparator.class=${FIELDS}Comparator -D 'mapred.text.key.comparator.options=-t. -k1,1r -k2,2nr -k3'
      -input table -mapper cat -reducer cat -partitioner ${FIELDS}Partitioner -numReduceTasks 2`,
    parts: ["z\t\nx.10.p\t\nx.9.5\ts\nx.9.q\t\n", "y.abc.r\t\ny.-2.5\t\ny.-10.t\t\n"],
  },
  {
    name: "keys that tie keep their own text",
    args: `${DOTS} -D stream.num.map.output.key.fields=4 -D mapreduce.partition.keycomparator.options=-k2,2nr
      -D mapreduce.job.output.key.comparator.class=org.apache.hadoop.mapreduce.lib.partition.KeyFieldBasedComparator
      -input hosts -mapper cat -reducer 'awk -F. "{ print (NR % 3 == 1 ? NR : 0), $0 }"'`,
    parts: ["0 10.7.1.1\t\n0 10.7.1.2\t\n1 10.9.2.3\t\n4 10.6.4.1\t\n"],
    ties: true,
  },
  {
    name: "separators of several characters, with Hadoop's drifting fields",
    before: "printf 'a::x::9::1\\nb::x::2::2\\nc::w::5::3\\n' > in",
    args: `-D stream.map.output.field.separator=:: -D stream.num.map.output.key.fields=3 -D map.output.key.field.separator=::
      -D mapred.output.key.comparator.class=${FIELDS}Comparator -D 'mapred.text.key.comparator.options=-k2,2 -k1,1r'
      -D mapred.text.key.partitioner.options=-k2,2 -D stream.reduce.input.field.separator='->' -D mapred.reduce.tasks=2
      -input in -mapper cat -reducer cat -partitioner ${FIELDS}Partitioner`,
    parts: ["b::x::2->2\t\na::x::9->1\t\n", "c::w::5->3\t\n"],
  },
  {
    name: "the identity reducer, with a separator from a file of settings",
    args: "-conf site.xml '-Dstream.map.output.field.separator= ' -D mark== -input words -mapper cat",
    parts: ["a<=>b\nc<=>é\nhello<=>mapreduce a\n"],
  },
  {
    name: "no mapper and no reducer: offsets, sorted and hashed as numbers",
    args: "-input words -input table -numReduceTasks 2",
    parts: [
      "0\ta b\n0\tx.10.p\n10\thello mapreduce a\n20\ty.abc.r\n28\tx.9.5.s\n36\tz\n38\ty.-10.t\n",
      "5\tc é\n7\tx.9.q\n13\ty.-2.5\n",
    ],
    ties: true,
  },
  {
    name: "KeyValueTextInputFormat and the identity mapper",
    args: `-input pairs -inputformat ${OLD}.KeyValueTextInputFormat -mapper ${OLD}.lib.IdentityMapper -reducer /bin/cat`,
    parts: ["a\t1\t!\nb\t2\nlone\t\n"],
  },
  {
    name: "NLineInputFormat, whose largest split is the first task",
    args: `-D mapreduce.input.lineinputformat.linespermap=2 -D stream.map.input.field.separator=@ -files where.sh
      -input digits -inputformat ${OLD}.lib.NLineInputFormat -mapper 'sh where.sh' -numReduceTasks 0`,
    parts: ["digits 3+4 0: 4@3 6@4\t\n", "digits 0+3 1: 0@1 2@2\t\n", "digits 7+2 2: 8@5\t\n"],
  },
  {
    name: "splits by the block size and the least split size",
    args: "-D fs.local.block.size=2 -D mapred.min.split.size=4 -files where.sh -input digits -mapper 'sh where.sh' -reducer NONE",
    parts: ["digits 0+4 0: 1 2 3\t\n", "digits 4+4 1: 4 5\t\n", "digits 8+2 2:\t\n"],
  },
  {
    name: "a record delimiter and a longest line",
    args: "-D textinputformat.record.delimiter=. -D mapred.linerecordreader.maxlength=4 -input hosts -mapper 'paste -sd,' -reducer NONE",
    parts: ["10,7,1,9,2,6,4,7,1,1,\t\n"],
  },
  {
    name: "XML records",
    before: "printf '<all><p>one\\ntwo</p> x </p><p>3</p><p>cut' > in",
    args: "-input in -inputreader 'StreamXmlRecordReader,begin=<p>,end=</p>' -mapper 'tr \"\\t\" +' -reducer NONE",
    parts: ["<p>one\t\ntwo</p>+\t\n<p>3</p>+\t\n"],
  },
  {
    name: "field selection",
    before: "printf 'a-b-c-d-e\\nf-g--\\n' > in",
    args: `-D mapreduce.fieldsel.data.field.separator=- -D mapreduce.fieldsel.map.output.key.value.fields.spec=3,0-1:2-
      -D reduce.output.key.value.fields.spec=1,0:4- -D mapreduce.map.output.key.class=org.apache.hadoop.io.Text
      -input in -mapper ${OLD}.lib.FieldSelectionMapReduce -reducer ${OLD}.lib.FieldSelectionMapReduce`,
    parts: ["f-\t\na-d\td-e\n"],
  },
  {
    name: "field selection at dots, which as a pattern match everything",
    args: `-D mapreduce.fieldsel.data.field.separator=. -D mapreduce.fieldsel.map.output.key.value.fields.spec=2,0-1:0-
      -input digits -mapper ${OLD}.lib.FieldSelectionMapReduce -numReduceTasks 0`,
    parts: ["..\t\n".repeat(5)],
  },
  {
    name: "every aggregator",
    before: `for v in 9 -2 10 9; do for type in LongValue{Sum,Max,Min} StringValue{Max,Min} UniqValueCount ValueHistogram; do
      printf '%s:%s\\t%s\\n' $type $type $v; done; printf 'DoubleValueSum:a:b\\t%se6\\ndoublevaluesum:c\\t.25\\n' $v; done > in`,
    args: "-input in -mapper cat -reducer aggregate",
    parts: [
      "a:b\t2.6E7\nLongValueMax\t10\nLongValueMin\t-2\nLongValueSum\t26\nStringValueMax\t9\nStringValueMin\t-2\nUniqValueCount\t3\n" +
        "ValueHistogram\t3\t1\t1\t2\t1.3333333333333333\t0.4714045207910317\nc\t1.0\n",
    ],
  },
  {
    name: "whole lines as keys",
    args: "-D stream.map.output=keyonlytext -D stream.reduce.input=keyonlytext -D stream.reduce.output=keyonlytext -input pairs -mapper cat -reducer cat",
    parts: ["a\t1\t!\nb\t2\nlone\n"],
  },
  {
    name: "packed input, and gzip output",
    before: "echo b | bzip2 > packed/3.bz2",
    args: `${COMPRESS}=true ${COMPRESS}.codec=org.apache.hadoop.io.compress.GzipCodec -input packed -mapper cat`,
    files: { _SUCCESS: "", "part-00000.gz": "b\t\nd\t\ng\t\n" },
  },
  {
    name: "bzip2 output under the old names, with no empty part",
    args: "-D mapred.output.compress=true -D mapred.output.compression.codec=org.apache.hadoop.io.compress.BZip2Codec -input 'tree/a*' -mapper cat -numReduceTasks 3 -lazyOutput",
    files: { _SUCCESS: "", "part-00002.bz2": "a\t\n" },
  },
  {
    name: "the default codec, no marker, and an input with no files",
    before: "mkdir none",
    args: `${COMPRESS}=true -D mapreduce.fileoutputcommitter.marksuccessfuljobs=false -input none -mapper cat -reducer wc`,
    files: { "part-00000.deflate": "" },
  },
  {
    name: "globs, which hide only a last name, and name a file as it was given",
    before: "ln -s digits link",
    args: "-files where.sh -input 'tree/*,{link}' -input 'tree/**/l' -mapper 'sh where.sh' -reducer 'cut -d+ -f1'",
    parts: ["a b% 0\t\nl 0\t\nlink 0\t\npart-00000 0\t\n"],
  },
  {
    name: "recursive input, and a mapper that may fail",
    args: "-D mapreduce.input.fileinputformat.input.dir.recursive=true -D stream.non.zero.exit.is.failure=false -input tree -mapper 'grep [dhln]'",
    parts: ["day\t\n"],
  },
  {
    name: "archives and cached files",
    before: "tar czf t.tgz -C tree day && printf '%s\\n' t/day/part-00000 z.jar/z one > in",
    args: '-archives t.tgz#t,bin/z.jar -input in -cacheFile "file://$PWD/bin/upper#one" -mapper "xargs cat"',
    parts: ["day\t\ntr a-z A-Z\t\nzipped\t\n"],
  },
  {
    name: "the reducer's own separator, and the manual's remaining options",
    args: `-fs file:/// -libjars bin/z.jar -D stream.reduce.output.field.separator=. -D stream.num.reduce.output.key.fields=2
      -D mapred.temp.dir=unused -D stream.jobconf.truncate.limit=20000 -input hosts -jobconf mapred.job.name=x
      -cacheArchive "file://$PWD/bin/z.jar#packs" -mapper 'cat - packs/z' -reducer 'cut -f1' -reducedebug bin/upper`,
    parts: ["10.6\t4.1\n10.7\t1.1\n10.7\t1.2\n10.9\t2.3\nzipped\t\n"],
  },
  {
    name: "a script in another folder, with no run bit and no #! line",
    args: "-input digits,'tree/a*' -mapper bin/upper -reducer 'tail -n 1' -file bin/upper -mapdebug bin/upper -verbose",
    parts: ["A\t\n"],
  },
  {
    name: "empty values, which stand for none",
    args: `-D mapreduce.output.textoutputformat.separator=: -D mapreduce.output.textoutputformat.separator=
      -D stream.map.output.field.separator= -input pairs -mapper cat -combiner '' -reducer ''`,
    parts: ["a\t1\t!\nb\t2\nlone\t\n"],
  },
  {
    name: "shipped files as links, each from a folder of its own",
    before: `echo 'cat > /dev/null; test -L links.sh && ls "$(dirname "$(readlink -f links.sh)")"' > bin/links.sh`,
    args: "-files bin/links.sh,split.sh -input digits -mapper 'sh links.sh' -numReduceTasks 0",
    parts: ["links.sh\t\n"],
  },
  {
    name: "an unshipped script, with its neighbour and no run bit",
    before: `printf '%s\\n' '#!/bin/sh' '. "$(dirname "$(readlink -f "$0")")/bin/upper"' > loose`,
    args: "-input 'tree/a*' -mapper ./loose -numReduceTasks 0",
    parts: ["A\t\n"],
  },
  {
    name: "a reducer with no input, whose lines are thrown away",
    args: "-input 'tree/a*' -mapper cat -reducer 'wc -l' -numReduceTasks 2",
    parts: ["1\t\n", ""],
  },
  {
    name: "files written beside the parts, and no parts",
    before: `echo 'mkdir -p "\${mapred_work_output_dir#file:}"; cat > "\${mapreduce_task_output_dir#file:}/$my_name"' > side.sh`,
    args: `-D my.name=copy -input digits -mapper 'sh side.sh' -file side.sh -outputformat ${OLD}.lib.NullOutputFormat -numReduceTasks 0`,
    files: { _SUCCESS: "", copy: "1\n2\n3\n4\n5\n" },
  },
];

/** The bash that runs a case with this command, into the folder `out`. */
export function scriptOf({ before = ":", args }, command) {
  return `${before}\n${command} ${args.replace(/\n +/g, " ")} -output out`;
}

/** What a case wrote, unpacked, and what it should have. */
export function outcome({ parts, files, ties }, cwd) {
  const unpacked = (name, bytes) =>
    name.endsWith(".bz2")
      ? execaSync("bzip2", ["-d"], { input: bytes, stripFinalNewline: false }).stdout
      : String(/\.(gz|deflate)$/.test(name) ? unzipSync(bytes) : bytes);
  const settled = (entries) =>
    Object.fromEntries(entries.map(([name, text]) => [name, ties ? text.split("\n").sort() : text]));
  const names = readdirSync(join(cwd, "out")).filter((name) => !name.startsWith("."));
  return [
    settled(names.map((name) => [name, unpacked(name, readFileSync(join(cwd, "out", name)))])),
    settled(
      files ? Object.entries(files) : [["_SUCCESS", ""], ...parts.map((text, part) => [`part-0000${part}`, text])],
    ),
  ];
}
