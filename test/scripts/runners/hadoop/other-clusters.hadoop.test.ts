// Hadoop's local mode, set up as other people's clusters are, and with files that Hadoop cannot pass by itself.

import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { bash, contents, folder, millrace, output, read } from "../../../processes.ts";
import { numberedLines } from "../../../projects.ts";
import { LOCAL_MODE as env } from "./environments.ts";

const GROUP = "run tables/group --by k --count --sum v --runner hadoop";
const property = (name, value, more = "") => `<property><name>${name}</name><value>${value}</value>${more}</property>`;

/** The environment of a cluster whose settings files are replaced by these. */
function configured(files) {
  const conf = folder(files);
  cpSync(env.HADOOP_CONF_DIR, conf, { recursive: true, force: false });
  return { ...env, HADOOP_CONF_DIR: conf };
}
const site = (...properties) =>
  configured({ "core-site.xml": `<configuration>${properties.join("")}</configuration>` });

/** A `hadoop` that runs these lines first, and notes each call in `calls`. */
const wrapper = (lines = "") => ({
  "bin/hadoop": `#!/bin/bash\necho $* | cut -c1-4000 >> "$(dirname "$0")/../calls"\n${lines}\nexec hadoop "$@"\n`,
});
const WRAPPED = "--hadoop bin/hadoop";

describe.concurrent("a cluster's own settings", () => {
  const input = "k,v\na,1\na,x\nb,2\na long key with a comma's length,3\n";
  const result = "k,count,sum_v\na,1,1\na long key with a comma's length,1,3\nb,1,2\n";

  test("a client that logs nothing still gives counters and bad rows", async () => {
    const cwd = folder({ input });
    const quiet = configured({ "log4j.properties": "log4j.rootLogger=OFF\n" });
    const { stdout, stderr } = await millrace(`${GROUP} --input input --rejects bad`, { cwd, env: quiet });
    expect([stdout, read(cwd, "bad")]).toEqual([result, expect.stringContaining("input,3,")]);
    expect(stderr).toContain("read 4 rows");
  });

  test("counters that never arrive are unknown, and bad rows are found without them", async () => {
    const cwd = folder({ input, ...wrapper('[[ $1 == jar ]] && exec hadoop "$@" 2> /dev/null') });
    const { stdout, stderr } = await millrace(`${GROUP} --input input ${WRAPPED}`, { cwd, env });
    expect(stdout).toBe(result);
    expect(stderr).toMatch(/no counters, so they are unknown.*input:3/s);
    expect(stderr).not.toMatch(/\b0 (rows|lines)/);
  });

  test("those that would change the result are overridden, under any name", async () => {
    const hostile = site(
      property("map.output.key.field.separator", "a"),
      property("mapred.linerecordreader.maxlength", 9),
      property("mapred.output.compress", true),
      property("mapred.reduce.tasks", 0),
    );
    const call = `${GROUP} --input input --reducers 3 -D mapreduce.output.fileoutputformat.compress=true`;
    const { stdout, stderr } = await millrace(call, { cwd: folder({ input }), env: hostile });
    expect(stdout).toBe(result);
    expect(stderr).toContain("-D mapreduce.output.fileoutputformat.compress has no effect");
  });

  test.each([
    ["mapred.output.compress", true, "mapreduce.output.fileoutputformat.compress"],
    ["mapreduce.input.linerecordreader.line.maxlength", 9, "mapreduce.input.linerecordreader.line.maxlength"],
  ])("%s marked final is refused by name", async (name, value, shown) => {
    const final = site(property(name, value, "<final>true</final>"));
    expect(await millrace(`${GROUP} --input input`, { cwd: folder({ input }), env: final })).toMatchObject({
      exitCode: 1,
      stdout: "",
      stderr: expect.stringContaining(`another value of ${shown} `),
    });
  });

  test("one path in two stores is two files", async () => {
    const cwd = folder({ "east/f": "k,v\na,1\n", "west/f": "v;k\n10;a\n" });
    const links = ["east", "west"].map((store) =>
      property(`fs.viewfs.mounttable.${store}.link./d`, `file://${cwd}/${store}`),
    );
    const call = `${GROUP} --input viewfs://east/d/f --input viewfs://west/d/f`;
    expect(await output(millrace(call, { cwd, env: site(...links) }))).toBe("k,count,sum_v\na,2,11\n");
  });

  test.skipIf(process.platform !== "linux").each([
    ["", ""],
    [", also one that is too old to turn off its trap handler", "case $* in *--disable-wasm*) exit 9 ;; esac"],
  ])("each task's Node maps under 2 GB%s", async (_, refusal) => {
    const columnData = [
      { name: "k", data: ["b"] },
      { name: "v", data: [5n] },
    ];
    const cwd = folder({
      "d/csv": "k,v\nb,2\n",
      "d/snappy": Buffer.from(parquetWriteBuffer({ columnData })),
      node: `#!/bin/sh\n${refusal}\nexec "${process.execPath}" --require "$(dirname "$0")/peak.cjs" "$@"\n`,
      "peak.cjs": `const fs = require("fs");
        process.on("exit", () => fs.appendFileSync(__dirname + "/peaks", /VmPeak:(.*)kB/.exec(fs.readFileSync("/proc/self/status"))[1]));`,
    });
    expect(await output(millrace(`${GROUP} --input d --node ${cwd}/node`, { cwd, env }))).toBe(
      "k,count,sum_v\nb,2,7\n",
    );
    const peaks = read(cwd, "peaks").match(/\d+/g).map(Number);
    expect(peaks.length).toBeGreaterThan(2);
    expect(Math.max(...peaks)).toBeLessThan(2 * 1024 * 1024);
  });
});

describe.concurrent("files on the cluster", () => {
  test("1,500 of them under ** take a few calls and a few tasks", async () => {
    const files = Array.from({ length: 1500 }, (_, i) => [
      `d/${"n".repeat(80)}/k=${i % 2}/${"x/".repeat(i % 3)}${i}.csv`,
      `v\n${i}\n`,
    ]);
    const cwd = folder({
      ...Object.fromEntries(files),
      "d/notes.txt": "v\n1\n",
      "d/_tmp/0.csv": "v\n1\n",
      ...wrapper(),
    });
    expect(await output(millrace(`${GROUP} --input file://${cwd}/d/**/*.csv ${WRAPPED}`, { cwd, env }))).toBe(
      "k,count,sum_v\n0,750,561750\n1,750,562500\n",
    );
    expect(read(cwd, "calls").split("\n").length).toBeLessThan(16);
  });

  test("every codec is read, whatever the file's name and size", async () => {
    const text = `k,v\n${numberedLines(500, (i) => `a,${i * 7919}`)}`;
    const cwd = folder({
      "d/1.deflate": deflateSync(text),
      "d/2.gz": gzipSync(text),
      "d/3.gzip": gzipSync(text),
      "d/4.gz": text,
      "d/5": text,
    });
    await output(bash("bzip2 d/5", { cwd }));
    expect(await output(millrace(`${GROUP} --input file://${cwd}/d --split-size 1k`, { cwd, env }))).toBe(
      `k,count,sum_v\na,2500,${5 * 7919 * 124_750}\n`,
    );
  });

  test.each(["d", "file://CWD/d"])("Parquet is cut by row groups and CSV at its records, in %s", async (input) => {
    const columnData = [
      { name: "k", data: Array(3000).fill("parquet") },
      { name: "v", data: Array.from({ length: 3000 }, (_, i) => BigInt(i)) },
    ];
    const cwd = folder({
      "d/a.parquet": Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 1000, codec: "UNCOMPRESSED" })),
      "d/b.csv": `k,v,note\n${numberedLines(1000, (i) => `csv,${i},"x\ncsv,1,y"`)}`,
      "d/c.csv": Buffer.from(`\uFEFFk,v\n${"wide,1\n".repeat(1000)}`, "utf16le"),
      ...wrapper(),
    });
    const call = `${GROUP} --input ${input.replace("CWD", cwd)} --split-size 9000 ${WRAPPED}`;
    expect(await output(millrace(call, { cwd, env }))).toBe(
      "k,count,sum_v\ncsv,1000,499500\nparquet,3000,4498500\nwide,1000,1000\n",
    );
    // Three runs of row groups, and the CSV's 20 kB in at least two.
    expect(read(cwd, "calls").match(/mounts.xml -cat/g).length).toBeGreaterThanOrEqual(5);
  });
});

describe.concurrent("replacing an output folder", () => {
  const old = { input: "k,v\na,1\n", "all/out/part-00000": "old\n", "all/out/_SUCCESS": "" };
  const replace = (cwd) =>
    millrace(`${GROUP} --input input ${WRAPPED} --force --output-dir file://${cwd}/all/out`, { cwd, env });

  test("when the last rename fails, the old output is put back and the new one is kept", async () => {
    const cwd = folder({ ...old, ...wrapper('[[ $* == *-mv*/new/* ]] && { echo "mv: I/O error" >&2; exit 1; }') });
    const { exitCode, stderr } = await replace(cwd);
    expect([exitCode, read(cwd, "all/out/part-00000")]).toEqual([1, "old\n"]);
    expect(contents(/new output is in file:\/\/(\S+),/.exec(stderr)[1])["part-00000"]).toBe("a\t1\t1\n");
  });

  test("a listing that is not understood deletes nothing", async () => {
    const cwd = folder({ ...old, "all/out/two\nlines": "mine", ...wrapper() });
    expect(await replace(cwd)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("Cannot understand this line"),
    });
    expect(existsSync(join(cwd, "all/out/two\nlines"))).toBe(true);
  });
});
