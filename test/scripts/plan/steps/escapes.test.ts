import { expect, test } from "vitest";
import { bash, folder, millrace, output } from "../../../processes.ts";
import { jobFile } from "../../../projects.ts";

const CAT = '{ command: ["cat"] }';
const KEYS = "m.records([m.field.text], [])";
const REDUCE = `() => m.reduce(${KEYS}, ([key]) => m.print(key))`;
const MAP = "() => m.mapLines(m.print)";

test.concurrent.each([
  `{ map: ${CAT}, reduce: ${REDUCE} }`,
  `{ reduce: ${REDUCE} }`,
  `{ map: ${CAT}, reduce: ${CAT} }, { map: ${CAT} }`,
  `{ map: ${CAT}, reduce: ${CAT} }, { reduce: ${REDUCE} }`,
  `{ map: ${CAT} }, { map: () => m.mapRecords(${KEYS}, ([key]) => m.print(key)) }`,
  `{ map: ${MAP}, combine: ${CAT}, reduce: ${CAT} }, { map: ${CAT}, reduce: ${REDUCE} }`,
  `{ map: [{ from: "input", map: ${CAT} }, { from: "input", map: ${MAP} }], reduce: { command: ["uniq"] } }`,
])("a backslash in a file stays one through %s", async (steps) => {
  const cwd = folder({ "jobs/job.ts": jobFile(`[${steps}]`, { path: "text" }), input: "C:\\new\\table\\\\\n" });
  const expected = "path\nC:\\new\\table\\\\\n";
  expect(await output(millrace("run job --input input", { cwd }))).toBe(expected);
  expect(await output(bash(await output(millrace("explain job --input input", { cwd }))))).toBe(expected);
});
