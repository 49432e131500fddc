import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { bash, folder, millrace, output } from "../../../processes.ts";
import { API, awk, jobFile, oneStep } from "../../../projects.ts";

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
    stderr: expect.stringMatching(/map.ts: seen\n.*step 1: 3 lines in, 3 lines out, .* s\n {4}lines: 3/s),
  });
});

test("an exception shows the user's whole stack and its cause, with their source lines, and the input line", async () => {
  const cwd = folder({
    "jobs/job.ts": `import { parse } from "../parse.ts"; ${jobFile('[{ map: () => m.mapLines((line) => line === "a" && parse(line)) }]')}`,
    "parse.ts": `function read(text: string) {
      return JSON.parse(text);
    }
    export function parse(text: string) {
      try { return read(text); } catch (cause) { throw new Error("no JSON", { cause }); }
    }`,
    input,
  });
  const { exitCode, stderr } = await millrace("run job --input input", { cwd });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(
    /job.ts map failed\nError: no JSON\n {2}at parse \(parse.ts:5\): try .*\n {2}at jobs\/job.ts:5: steps/,
  );
  expect(stderr).toMatch(
    /Caused by SyntaxError.*\n {2}at read \(parse.ts:2\): return JSON.parse\(text\);\n.*while reading input:2: a\n$/s,
  );
});

test("functions get their params and side files, also where the steps depend on a flag, and through explain", async () => {
  const steps = `({ params }) => [
    { name: "first", map: ({ params }) => m.mapLines((line) => m.print(line, params.note)) },
    params.note === "-" ? {} : { files: { first: { step: "first" }, list: { file: "list" } }, map: [{ from: "input", async map({ files }) {
      const size = (paths) => paths.map((path) => readFileSync(path).length).join();
      await m.mapLines(() => m.print(m.inputFile(), size(files.first) + " " + size(files.list)));
    } }] },
  ]`;
  const cwd = folder({
    "jobs/job.ts": `import { readFileSync } from "node:fs"; ${jobFile(steps)}`,
    "in/a b": "x\n",
    "in/c": "y\n",
    list: "12345",
  });
  const call = "job --input in --note=--side";
  const expected = "key,value\nin/a b,18 5\nin/c,18 5\n";
  expect(await output(millrace(`run ${call}`, { cwd }))).toBe(expected);
  expect(await output(bash(await output(millrace(`explain ${call}`, { cwd })), { cwd: "/" }))).toBe(expected);
});

test.each([
  ["a side file that is not declared", "[{ map: ({ files }) => files.stop }]", 'files: { stop: { input: "stop" } }'],
  [
    "inputFile in a later step",
    "[{ map: () => m.mapLines(m.print) }, { map: () => m.mapLines(m.inputFile) }]",
    "emit the name",
  ],
])("%s is refused", async (_, steps, remedy) => {
  const result = await millrace("run job --input -", { cwd: folder({ "jobs/job.ts": jobFile(steps) }), input });
  expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringContaining(remedy) });
});

test.each([
  ["a script", "const file = process.env.mapreduce_map_input_file; await m.mapLines((line) => m.print(line, file));"],
  ["a plain program", '#!/bin/sh\nread line; printf "%s\\t%s\\n" "$line" "$mapreduce_map_input_file"\n'],
])("%s finds its own file in the environment, under the name given", async (_, map) => {
  const cwd = folder({ ...oneStep({ map }), "in/a é": "a\n", far: "b\n" });
  symlinkSync("../far", `${cwd}/in/b`);
  const expected = `key,value\na,file:${cwd}/in/a é\nb,file:${cwd}/in/b\n`;
  expect(await output(millrace("run job --input in", { cwd }))).toBe(expected);
  expect(await output(bash(await output(millrace("explain job --input in", { cwd }))))).toBe(expected);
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
