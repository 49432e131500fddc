import { existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bash, CLI, contents, folder, output, read } from "../../../processes.ts";
import { outcome, STREAM_CASES, STREAM_FILES, scriptOf } from "./cases.ts";

const FILES = {
  ...STREAM_FILES,
  dos: "#!/bin/sh\r\ncat\r\n",
  exotic: "#!/usr/bin/env absent-language\n",
  ancient: "#!/absent/python -u\n",
  long: "a line of some length\n".repeat(20_000),
  importer: '. "$(dirname "$(readlink -f "$0")")/split.sh"\n',
  counts: "cat; seq 130 | sed 's/.*/@counter:g,&,1/' >&2\n",
  sealed: gzipSync("a\n"),
  "plain.gz": "a\n",
};
const stream = (args, cwd) => bash(scriptOf({ args }, `node ${CLI} stream`), { cwd });

test.concurrent.each(STREAM_CASES)("$name", async (example) => {
  const cwd = folder(STREAM_FILES);
  await output(bash(scriptOf(example, `node ${CLI} stream`), { cwd }));
  const [written, expected] = outcome(example, cwd);
  expect(written).toEqual(expected);
});

test.concurrent.each([
  ["-mapper cat -io typedbytes", 2, "does not honour -io typedbytes"],
  ["-mapper cat -inputformat SequenceFileAsTextInputFormat", 2, "SequenceFileAsTextInputFormat, which needs Java"],
  ["-mapper com.example.IdentityMapper", 2, "does not honour -mapper com.example.IdentityMapper"],
  ["-mapper cat -partitioner com.example.Mine", 2, "does not honour -partitioner com.example.Mine"],
  ["-mapper cat -jobconf mapred.input.pathFilter.class=a.b.C", 2, "does not honour -D mapred.input.pathFilter.class"],
  ["-mapper cat -fs hdfs://namenode", 2, "this machine's files"],
  ["-reducer cat", 2, "Type mismatch"],
  ["-mapper cat -input tree", 2, "holds the folder day"],
  ["-mapper dos -file dos", 2, "Windows line ends"],
  ["-mapper cat -reducer exotic -file exotic", 2, "names absent-language, which is not installed"],
  ["-mapper ancient -file ancient", 2, "names /absent/python, which is not installed"],
  ["-mapper absent -jobconf stream.non.zero.exit.is.failure=false", 2, "there is no command absent"],
  ["-mapper 'grep hello' -input digits", 1, "grep hello exited with code 1 while reading digits"],
  ["-mapper cat -reducer 'grep .' -numReduceTasks 9", 1, "exited with code 1 on no input"],
  ["-mapper 'sh importer' -file importer split.sh", 1, "does not find split.sh beside itself"],
  ["-mapper cat -input plain.gz", 1, "plain.gz"],
  ["-mapper cat -reducer aggregate", 1, 'The key "a b" cannot be aggregated'],
])("%s writes nothing", async (options, exitCode, message) => {
  const cwd = folder(FILES);
  expect(await stream(`-input words ${options}`, cwd)).toMatchObject({
    exitCode,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.concurrent.each([
  ["-input long -mapper 'head -n 1'", /mapper exited with \d{6} bytes of its input unread.*Broken pipe/],
  ["-input long -mapper cat -reducer 'head -n 1'", /reducer exited with/],
  ["-D stream.map.output.field.separator=$'\\1' -input words -mapper cat", /cannot start with -D .*=\\x01/],
  ["-D stream.joindelay.milli=5 -input words -mapper cat", /does not honour stream.joindelay.milli/],
  ["-D stream.stderr.reporter.prefix=@ -input words -mapper 'sh counts' -file counts", /has 130 counters.*g: 130: 1/s],
  ["-input sealed -mapper cat", /sealed holds gzip data/],
  ["-input words -mapper cat -D a=b", /unless -D comes before -input/],
  ["-D stream.num.reduce.output.fields=2 -input words -mapper cat", /no setting stream.num.reduce.output.fields/],
  ["-input words -mapper 'sh split.sh'", /split.sh is not shipped/],
  ["-input pairs -inputformat KeyValueTextInputFormat", /Type mismatch/],
])("%s runs, with a warning", async (args, warning) => {
  expect(await stream(args, folder(FILES))).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(warning) });
});

test("a sound job gets no warning", async () => {
  const { stderr } = await stream(
    "-D io.sort.mb=9 -files sum.awk -input long -mapper cat -reducer sum.awk",
    folder(FILES),
  );
  expect(stderr).toMatch(/^Counters:\n.*20,?000 lines in, 1 line out.*\nstream: read.*\n$/);
});

test("each task has a folder of its own, which its combiner shares", async () => {
  const cwd = folder({ ...FILES, map: "#!/bin/sh\nls; cat > scratch\n", combine: "#!/bin/sh\ncat - scratch\n" });
  await output(stream("-files map,combine -input 'tree/a*,tree/day' -mapper map -combiner combine -reducer sort", cwd));
  expect(read(cwd, "out/part-00000").replace(/\s+/g, " ")).toBe("a combine combine day map map ");
});

test("the number of maps cuts a file as on a cluster, unless the least split size keeps it whole", async () => {
  const parts = async (settings) => {
    const cwd = folder(FILES);
    await output(stream(`-D mapreduce.job.maps=2 ${settings} -input digits -mapper 'wc -l' -reducer NONE`, cwd));
    return Object.values(contents(cwd, "out")).join("");
  };
  expect(await parts("")).toBe("3\t\n2\t\n");
  expect(await parts("-D mapreduce.input.fileinputformat.split.minsize=99")).toBe("5\t\n");
});
