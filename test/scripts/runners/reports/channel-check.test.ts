// Mistakes in a user's job that would otherwise give a wrong answer.

import { expect, test } from "vitest";
import { bash, folder, millrace, output } from "../../../processes.ts";
import { awk, jobFile, oneStep } from "../../../projects.ts";

const input = "b\na\n";
const run = (steps, columns) =>
  millrace("run job --input - --reducers 1", { cwd: folder({ "jobs/job.ts": jobFile(steps, columns) }), input });
const totals = (kinds) => `m.totals([m.field.text], ${kinds})`;
const adding = (kinds) =>
  `() => { const of = m.emitter(${totals(kinds)}); return m.mapLines((key) => Object.values(of(key)).map((one) => one.add(5))); }`;
const reading = (kinds) => `() => m.reduce(${totals(kinds)}, ([key]) => m.print(key, 1))`;
const emitting =
  "() => { const emit = m.emitter(m.records([m.field.sortable], [])); return m.mapLines(() => emit([1], [])); }";
const asText = "m.records([m.field.text], [])";

test.concurrent.each([
  [
    `{ map: ${adding("{ n: m.Max }")}, reduce: ${reading("{ n: m.Count }")} }`,
    /job.ts reduce reads another channel than jobs\/job.ts map emits.\n.*\{ n: Max \}.*\n.*\{ n: Count \}/,
  ],
  [`{ map: ${adding("{ a: m.Sum, b: m.Sum }")}, reduce: ${reading("{ b: m.Sum, a: m.Sum }")} }`, /another channel/],
  [`{ map: ${adding("{ n: m.Mean }")}, reduce: ${reading("{ n: m.Sum, o: m.Sum }")} }`, /another channel/],
  [
    `{ map: ${adding("[m.Max]")}, combine: () => m.combine(${totals("[m.Min]")}), reduce: ${reading("[m.Max]")} }`,
    /job.ts combine reads/,
  ],
  [`{ map: ${adding("[m.Max]")} }, {}, { reduce: ${reading("[m.Min]")} }`, /step 3 of 3: jobs\/job.ts 3:reduce reads/],
  [`{ map: ${emitting} }, { map: () => m.mapRecords(${asText}, () => {}) }`, /2:map reads another/],
  [
    `{ name: "a", map: ${emitting} }, { files: { a: { step: "a" } }, map: ({ files }) => m.readRecords(files.a, ${asText}, () => {}) }`,
    /2:map reads another/,
  ],
])("two channels that differ are refused: %#", async (steps, message) => {
  expect(await run(`[${steps}]`)).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("a channel that is declared twice with other names, or has an emitter that is never used, passes", async () => {
  const map = `() => { m.emitter(${asText}); return (${adding("{ n: m.Count }")})(); }`;
  expect(await output(run(`[{ map: ${map}, reduce: ${reading("{ seen: m.Count }")} }]`))).toBe("key,value\na,1\nb,1\n");
});

test.concurrent.each([
  ["map.ts", 'await m.mapLines((line) => m.print("1.5e3", line));'],
  ["map", awk('{ print "-2", $1 }')],
])("text in a number column is laid at the door of %s, also through explain", async (label, map) => {
  const cwd = folder({ ...oneStep({ map }, { size: "number", count: "number" }), input });
  const message = 'printed "b" in the column count';
  expect(await millrace("run job --input input", { cwd })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(`${label} failed\n.*${message}`),
  });
  expect(await bash(await output(millrace("explain job --input input", { cwd })))).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(message),
  });
});

test("a combiner that changes keys is named", async () => {
  const steps = `[{ map: () => m.mapLines(m.print), combine: { command: ["tr", "ab", "zy"] }, reduce: () => m.reduce(${asText}, () => {}) }]`;
  const { stderr } = await run(steps);
  expect(stderr).toContain("the combiner tr ab zy printed lines out of order");
  expect(stderr).not.toContain("sort");
});

test("a reducer that would get only a share of its key is warned of", async () => {
  const channel = "m.totals([], { n: m.Count })";
  const scripts = {
    map: `await m.mapLines(() => m.emitter(${channel})().n.add());`,
    reduce: `await m.reduce(${channel}, (_, { n }) => m.print("all", n.value));`,
  };
  const run = (step) =>
    millrace("run job --input - -q", { cwd: folder(oneStep(scripts, undefined, step)), input: "a\n" });
  expect((await run("")).stderr).toContain("Set reducers: 1.");
  expect(await run("reducers: 1")).toMatchObject({ stdout: "key,value\nall,1\n", stderr: "" });
});
