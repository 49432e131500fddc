// Command lines for `millrace stream`. The tests check them here by hand, and in test/hadoop against Hadoop itself.

const FIELDS = "org.apache.hadoop.mapred.lib.KeyFieldBased";

export const STREAM_FILES = {
  words: "a b\r\nc é\rhello mapreduce a\n",
  table: "x.10.p\nx.9.q\ny.-2.5\ny.abc.r\nx.9.5.s\nz\ny.-10.t\n",
  "split.sh": "tr ' ' '\\n' | sed \"s/$/\t$ONE/\"\n",
  "sum.awk":
    '#!/usr/bin/awk -f\n{ n[$1] += $2; if (!seen[$1]++) order[++k] = $1 } END { for (i = 1; i <= k; i++) print order[i] "\\t" n[order[i]] }\n',
};

export const STREAM_CASES = [
  {
    name: "a word count with shipped files, a combiner and the default partitioner",
    args: [
      "-files",
      "split.sh,sum.awk",
      "-input",
      "words",
      "-mapper",
      "sh split.sh",
      "-combiner",
      "sum.awk",
      "-reducer",
      "sum.awk",
      "-cmdenv",
      "ONE=1",
      "-numReduceTasks",
      "3",
    ],
    parts: ["b\t1\nmapreduce\t1\n", "c\t1\n", "a\t2\nhello\t1\né\t1\n"],
  },
  {
    name: "a map-only job, whose lines gain a tab",
    args: ["-input", "words", "-mapper", "tr 'a b' \"A_B\"", "-reducer", "NONE"],
    parts: ["A_B\t\nc_é\t\nhello_mApreduce_A\t\n"],
  },
  {
    name: "a secondary sort by key fields",
    args: [
      ...[
        "stream.map.output.field.separator=.",
        "stream.num.map.output.key.fields=3",
        "mapreduce.map.output.key.field.separator=.",
        "mapreduce.partition.keypartitioner.options=-k1,1",
        `mapreduce.job.output.key.comparator.class=${FIELDS}Comparator`,
        "mapreduce.partition.keycomparator.options=-k1,1r -k2,2nr -k3",
      ].flatMap((setting) => ["-D", setting]),
      ...[
        "-input",
        "table",
        "-mapper",
        "cat",
        "-reducer",
        "cat",
        "-partitioner",
        `${FIELDS}Partitioner`,
        "-numReduceTasks",
        "2",
      ],
    ],
    parts: ["z\t\nx.10.p\t\nx.9.5\ts\nx.9.q\t\n", "y.abc.r\t\ny.-2.5\t\ny.-10.t\t\n"],
  },
  {
    name: "the identity reducer, with other separators",
    args: [
      "-Dstream.map.output.field.separator= ",
      "-D",
      "mapreduce.output.textoutputformat.separator==>",
      "-input",
      "words",
      "-mapper",
      "cat",
    ],
    parts: ["a=>b\nc=>é\nhello=>mapreduce a\n"],
  },
];

export const outputFolder = (parts) => ({
  _SUCCESS: "",
  ...Object.fromEntries(parts.map((text, part) => [`part-0000${part}`, text])),
});
