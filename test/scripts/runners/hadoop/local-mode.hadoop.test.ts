import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { bash, contents, folder, millrace, output, ROOT, read } from "../../../processes.ts";
import { API, awk, jobFile, numberedLines, oneStep } from "../../../projects.ts";
import { LOCAL_MODE as env } from "./environments.ts";

describe.concurrent("as on the local runner", () => {
  test("part files, some of them empty, with tabs, CR and emoji in keys, and a header that one split sees", async () => {
    const cwd = folder({
      input: `note,key\n${numberedLines(60, (i) => `row ${i},${["a\tb", "🙂", "é\\n", '"c\rd"'][i % 4]}`)}`,
    });
    const call = "run tables/group --input input --by key --count --split-size 200 --reducers 7 --output-dir";
    await output(millrace(`${call} here`, { cwd }));
    await output(millrace(`${call} there --runner hadoop`, { cwd, env }));
    expect(contents(cwd, "there")).toEqual(contents(cwd, "here"));
    expect(Object.values(contents(cwd, "there"))).toEqual(
      expect.arrayContaining(["", expect.stringContaining("c\\rd\t15\n")]),
    );
  });

  test("counters, bad rows with their lines, and rejects", async () => {
    const cwd = folder({
      points: `x,y\n${numberedLines(90, (i) => (i % 11 === 10 ? `${i},oops` : i === 4 ? "4," : `${i},0`))}`,
    });
    const report = async (runner) => {
      const call = `run spatial/range --points points --rect 0,0,99,0 --count --split-size 150 --rejects bad -q --runner ${runner}`;
      const { stdout, stderr } = await millrace(call, { cwd, env });
      return [stdout, stderr, read(cwd, "bad")];
    };
    const local = await report("local");
    expect(local[1]).toContain("points:56:");
    expect(await report("hadoop")).toEqual(local);
  });

  test("paths and parameters with spaces, commas, quotes and $, also in the commands that explain prints", async () => {
    const odd = "a b, 'c' \"d\" $e [f]";
    const cwd = folder({
      "jobs/job.ts": jobFile('[{ map: { script: "map.ts", flags: params } }]'),
      "map.ts": `${API}const { note } = m.script("", { note: m.param.text({ about: "" }) }); await m.mapLines((line) => m.print(line, note));`,
      [`${odd}/${odd}`]: "x\n",
    });
    const call = [
      "job",
      "--input",
      `${odd}/${odd}`,
      "--note",
      `${odd}\n`,
      "--tmp-dir",
      odd,
      "--format",
      "jsonl",
      "--runner",
      "hadoop",
    ];
    const expected = `${JSON.stringify({ key: "x", value: `${odd}\n` })}\n`;
    expect(await output(millrace(["run", ...call], { cwd, env }))).toBe(expected);
    expect(await output(bash(await output(millrace(["explain", ...call], { cwd, env })), { env }))).toBe(expected);
  });

  test("executables, with a combiner", async () => {
    const sum = awk("$1 != key && NR > 1 { print key, n; n = 0 } { key = $1; n += $2 } END { if (NR) print key, n }");
    const cwd = folder({
      ...oneStep({ map: awk("{ print $1, 1 }"), combine: sum, reduce: sum }),
      input: "b\r\na\rb\nc\nb",
    });
    const printed = await output(
      millrace("run job --input input --split-size 4 --reducers 2 --runner hadoop", { cwd, env }),
    );
    expect(printed).toBe("key,value\na,1\nb,3\nc,1\n");
  });

  test("partitions, a JSON array, zstd and Parquet, uploaded or in place", async () => {
    const parquet = parquetWriteBuffer({ columnData: [{ name: "x", data: [8n] }] });
    const cwd = folder({
      "t/day=1/a.csv": `x;y\n${"1,000;a\n".repeat(70)}0,5;b\n`,
      "t/day=2/b.json": '[{"x": 2},\n {"x": 4}]',
      "t/day=2/c.parquet": Buffer.from(parquet),
      "t/day=3/d": Buffer.from("KLUv/QRYIQAAeAoxCrbmsB4=", "base64"),
    });
    for (const input of ["t", `file://${cwd}/t`]) {
      const call = `run tables/group --input ${input} --by day --sum x --runner hadoop`;
      expect(await output(millrace(call, { cwd, env }))).toBe("day,sum_x\n1,70.5\n2,14\n3,1\n");
    }
  });

  test("a join in the order of its left side, also from the commands that explain prints", async () => {
    const rows = (from) => `n,k\n${numberedLines(40, (i) => `${from - i},${i % 5}`)}`;
    const cwd = folder({ "l/a": rows(99), "l/b": rows(500), r: "k,w\n1,y\n1,x\n7,z\n3,v\n" });
    const call = "tables/join --left l --right r --on k --type full --order left --split-size 90";
    const expected = await output(millrace(`run ${call}`, { cwd }));
    expect(expected).toMatch(/^n,k,w\n99,0,\n98,1,x\n98,1,y\n.*\n461,4,\n,7,z\n$/s);
    expect(await output(millrace(`run ${call} --runner hadoop`, { cwd, env }))).toBe(expected);
    expect(await output(bash(await output(millrace(`explain ${call} --runner hadoop`, { cwd, env })), { env }))).toBe(
      expected,
    );
  });

  test("UTF-16, and a line break in a cell at a split's edge", async () => {
    const filler = "1,1,plain\n".repeat(20_000);
    const cwd = folder({
      "in/far": `x,y,note\n${filler}1,1,"${"1,1,inner\n".repeat(9000)}"\n${filler}`,
      "in/wide": Buffer.from("\uFEFF1;1\r\n", "utf16le"),
    });
    const call = "run spatial/range --rect 0,0,2,2 --count --points in --split-size 240000 --runner hadoop";
    expect(await output(millrace(call, { cwd, env }))).toBe("count\n40002\n");
  });
});

test.concurrent.each([
  ["no Hadoop", [], { PATH: join(ROOT, "data"), HADOOP_HOME: "" }, /Hadoop was not found/],
  [
    "no Node on the workers",
    ["--node", "/absent/node"],
    env,
    /The workers have no Node at "\/absent\/node".*--ship-node/,
  ],
])("%s gets a plain message", async (_, flags, environment, message) => {
  const result = await millrace(["run", "stocks/top-growth", "--runner", "hadoop", ...flags], { env: environment });
  expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringMatching(message) });
});
