import { expect, test } from "vitest";
import { bash, folder, millrace, output } from "../../processes.ts";
import { API, awk, jobFile, oneStep } from "../../projects.ts";

const input = "b\na\nb\n";

test("a script may be async and import packages, and its console.log is no data", async () => {
  const cwd = folder({
    ...oneStep({
      map: 'import loud from "loud"; await m.mapLines(async (line) => { await null; console.log("seen"); m.count("lines"); m.print(line, loud(line)); });',
    }),
    "node_modules/loud/index.js": "module.exports = (text) => text.toUpperCase();",
  });
  expect(await millrace("run job --input -", { cwd, input })).toMatchObject({
    stdout: "key,value\na,A\nb,B\nb,B\n",
    stderr: expect.stringMatching(/map.ts: seen\n.*Counters:\n {2}lines: 3/s),
  });
});

test("an exception shows the user's source line and the input line", async () => {
  const cwd = folder({
    ...oneStep({ map: 'await m.mapLines((line) => {\n  if (line === "a") JSON.parse(line);\n});' }),
    input,
  });
  const { exitCode, stderr } = await millrace("run jobs/job.ts --input input", { cwd });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(
    /SyntaxError.*\n {2}at map.ts:4: if \(line === "a"\) JSON.parse\(line\);\n {2}while reading input:2: a\n$/,
  );
});

test("any executable can be a stage", async () => {
  const cwd = folder({
    "jobs/job.ts": jobFile(
      '[{ map: "pairs", combine: "sum", reduce: "sum" }, { map: { command: ["cut", "-f2"] }, reduce: { command: ["uniq", "-c"] } }]',
      { line: "text" },
    ),
    pairs: awk("{ print $1, 1 }"),
    sum: awk("$1 != key && NR > 1 { print key, n; n = 0 } { key = $1; n += $2 } END { print key, n }"),
    input: "b\na\nb\nc\n",
  });
  const printed = await output(millrace("run job --input input --split-size 3 --reducers 2", { cwd }));
  expect(printed).toMatch(/^line\n +1 2\n +2 1\n$/);
  expect(await output(bash(await output(millrace("explain job --input input", { cwd }))))).toBe(printed);
});

test("a combiner for totals, and a mapper of an earlier step's records", async () => {
  const channels = `${API}m.script("");
    const counts = m.totals([m.field.text], { seen: m.Count });
    const byCount = m.records([m.field.sortable], { word: m.field.text });`;
  const cwd = folder({
    "jobs/job.ts": jobFile('[{ map: "a.ts", combine: "b.ts", reduce: "c.ts" }, { map: "d.ts" }]'),
    "a.ts": `${channels} const of = m.emitter(counts); await m.mapLines((word) => of(word).seen.add());`,
    "b.ts": `${channels} await m.combine(counts);`,
    "c.ts": `${channels} const emit = m.emitter(byCount); await m.reduce(counts, ([word], { seen }) => emit([seen.value], { word }));`,
    "d.ts": `${channels} await m.mapRecords(byCount, ([seen], { word }) => m.print(seen * 10, word));`,
    input: "b\na\tx\nb\n",
  });
  const printed = await output(millrace("run job --input input --split-size 4 --reducers 2", { cwd }));
  expect(printed).toBe("key,value\n10,a\tx\n20,b\n");
});

test("a parameter stays text in the runner and in the script", async () => {
  const cwd = folder({
    "jobs/job.ts": jobFile('[{ map: { script: "map.ts", flags: params } }]', { note: "text" }),
    "map.ts": `${API}const { note } = m.script("", { note: m.param.text({ about: "" }) }); await m.mapLines(() => m.print(note));`,
    input: "x\n",
  });
  const call = ["job", "--input", "input", "--format", "jsonl", "--note", "-a 'b' \"$(c)\" `d`\n\\e"];
  const expected = `${JSON.stringify({ note: call.at(-1) })}\n`;
  expect(await output(millrace(["run", ...call], { cwd }))).toBe(expected);
  expect(await output(bash(await output(millrace(["explain", ...call], { cwd }))))).toBe(expected);
});

test("a job's own --quote and --missing win over the common flags", async () => {
  const params = 'const own = { quote: m.param.text({ about: "" }), missing: m.param.text({ about: "" }) };';
  const cwd = folder({
    "jobs/job.ts": `${API}${params} export default m.job({ about: "", inputs: { input: { about: "" } }, params: own,
      steps: [{ map: { script: "map.ts", flags: own } }], output: { columns: { a: "text", b: "text" } } });`,
    "map.ts": `${API}${params} const { quote } = m.script("", own);
      await m.mapRows(m.table({ x: m.column.text }, { header: "none" }), ({ x }) => m.print(x, quote));`,
  });
  expect(await output(millrace("run job --input - --quote q --missing x", { cwd, input: "x\n" }))).toBe("a,b\nx,q\n");
});
