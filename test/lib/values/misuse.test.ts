// A newcomer's mistakes. Each gives the right answer, or fails with the stage, the job's own line and the remedy.

import { expect, test } from "vitest";
import * as m from "../../../lib/index.ts";
import { bash, folder, millrace, output } from "../../processes.ts";
import { API } from "../../projects.ts";

const INPUT = "k,v\nann,1\nbob,10\nann,2\nbob,9\namy,4\n";
const TOTALS = "k,v\namy,4\nann,3\nbob,19\n";

const DECLARED = `${API}const rows = m.table({ k: m.column.text, v: m.column.number });
const sums = m.totals([m.field.text], { s: m.Sum }), each = m.records([m.field.text], { v: m.field.number });
const sum = () => m.mapRows(rows, ({ k, v }) => m.emitter(sums)(k).s.add(v));
const list = () => m.mapRows(rows, ({ k, v }) => m.emitter(each)([k], { v }));
const show = () => m.reduce(sums, ([k], { s }) => m.print(k, s.value));`;

/** The step stands alone on line 8. */
function project(step) {
  const job = `${DECLARED}\nexport default m.job({ about: "x", inputs: { input: { about: "x" } }, steps: [{\n${step}
}], output: { columns: { k: "text", v: "number" } } });`;
  return folder({ "jobs/job.ts": job, in: INPUT });
}

const run = (step, env = {}) => millrace("run job --input in -q", { cwd: project(step), env });

test.concurrent.each([
  ["map: list, reduce: () => m.reduce(each, function* (k, all) { yield all; })", "never run a generator"],
  ["*map(_, line) { yield [line, 1]; }", "cannot yield"],
  ["map: list, reduce(key, values) { m.print(key, values.length); }", "once for each task"],
  ["map: () => m.mapRows(rows, ({ k, v }) => [k, v])", "What a handler returns is ignored"],
  ["map: () => m.mapLines((line, i) => i > 0 && m.print(line, 1))", "No index"],
  [
    "map() { const all = []; m.mapRows(rows, (row) => all.push(row)); for (const { k, v } of all) m.print(k, v); }",
    "await",
  ],
  ["map() { let n = 0; m.mapRows(rows, ({ k }) => m.print(k, n++)); m.print('all', n); }", "await"],
  ["async map() { m.readRows(['in'], rows, () => {}); await sum(); }, reduce: show", "readRows was not awaited"],
  ["map: () => m.mapRows({ k: m.column.text }, () => {})", "table({"],
  ["map: () => m.mapRows(rows, ({ k, v }) => m.emitter(each)(k, { v }))", "emit([key], value)"],
  ["map: () => m.mapRows(rows, ({ k, v }) => m.emitter(each)([k], v))", "value is { v }"],
  ["map: () => m.mapRows(rows, ({ k, v }) => m.emitter(each)([k, v], { v }))", "key has 1 part, but got 2"],
  ["map: () => m.mapRows(rows, ({ k, v }) => m.emitter(each)([k], { value: v }))", "The value v: Expected a number"],
  ["map: () => m.mapRows(rows, ({ k, v }) => m.emitter(sums)(k, v))", "totalsOf(key).s.add(value)"],
  ["map: () => m.mapRows(rows, ({ v }) => m.emitter(sums)(v).s.add(1))", "Part 1 of the key: field.text takes text"],
  ["map: () => m.mapRows(rows, (row) => m.emitter(sums)(row.k).s.add(row.vv))", "but got undefined"],
  ["map: () => m.mapRows(rows, ({ k }) => { m.emitter(sums)(k).s = 1; }), reduce: show", "Call its add()"],
  ["map: sum, reduce: () => m.reduce(sums, ([k], { s }) => m.print(k, s))", "Did you mean its .value?"],
  ["map: sum, reduce: () => m.reduce(sums, ([k], { s }) => s > 3 && m.print(k, 1))", "Did you mean its .value?"],
  ["map: sum, reduce: () => m.reduce(sums, ([k], { s }) => m.print([k, s.value]))", "Spread a list"],
  ["map: sum, reduce: () => m.reduce(sums, ([k]) => m.print(k, 'many'))", "declares a number"],
  ["map: list, reduce: () => m.reduce(each, ([k], all) => m.print(k, all.length))", "[...values]"],
  ["map: list, reduce: () => m.reduce(each, ([k], all) => m.print(k, all[0]))", "[...values]"],
  ["map: list, combine: () => m.combine(each), reduce: show", "totals() made"],
  ["map: sum, reducer: show", "Did you mean reduce?"],
  ["map: [sum, list]", "a list of { from, map }"],
  ["map: sum, reduce: show, partitionBy: 'k'", "a count of leading fields"],
])("%s fails", async (step, remedy) => {
  const { exitCode, stdout, stderr } = await run(step);
  expect({ exitCode, stdout }).toEqual({ exitCode: 1, stdout: "" });
  expect(stderr).toContain(remedy);
  expect(stderr).toContain("jobs/job.ts:8");
});

test.concurrent("a wrong key fails in the same words on every path", async () => {
  const step = "map: () => m.mapRows(rows, ({ k, v }) => m.emitter(sums)(v === 4 ? null : k).s.add(v)), reduce: show";
  for (const mode of ["off", "on", "forced"])
    expect((await run(step, { MILLRACE_FAST_PATHS: mode })).stderr).toMatch(/takes text, but got null.*\n.*job.ts:8/);
});

test.concurrent.each([
  [
    "a channel that is declared for each row",
    "map: () => m.mapRows(rows, ({ k, v }) => { for (let i = 0; i < 2000; i++) m.emitter(m.totals([m.field.text], { s: m.Sum }))(k).s.add(i ? 0 : v); }), reduce: show",
    /^$/,
  ],
  [
    "a key as a list, and nulls",
    "map: () => m.mapRows(rows, ({ k, v }) => [v, null].forEach((one) => m.emitter(sums)([k]).s.add(one))), reduce: show",
    /^$/,
  ],
  [
    "a reducer's whole key in print",
    "map: sum, reduce: () => m.reduce(sums, (key, { s }) => m.print(key, s.value))",
    /^$/,
  ],
  [
    "a reduce with no await and a plain handler",
    "map: sum, reduce() { const all = []; m.reduce(sums, ([k], { s }) => all.push([k, s.value])); for (const row of all) m.print(...row); }",
    /^$/,
  ],
  ["a last call with no await", "map() { sum(); }, reduce: show", /^job.ts:4: this call lacks an await.*\n$/],
  [
    "a Fraction in +",
    "map: sum, reduce: () => m.reduce(sums, ([k], { s }) => m.print(k, '' + s.value))",
    /^job.ts:8: \+ or == turned a Fraction/,
  ],
  [
    "a key of the author's own",
    "map: sum, reduce: show, owner: 'billing'",
    /^jobs\/job.ts:8: step 1 has no key owner, so it is ignored/,
  ],
])("%s gives the right answer", async (_, step, warning) => {
  expect(await run(step)).toMatchObject({ stdout: TOTALS, stderr: expect.stringMatching(warning) });
});

test.concurrent("Fractions compare as numbers, and fill number fields", async () => {
  const step = `map: sum, async reduce() { let best = m.Fraction.of(0);
    await m.reduce(sums, (_, { s }) => { if (s.value > best) best = s.value; });
    for (const by of [8, 3]) m.emitter(each)(["by"], { v: best.dividedBy(by) }); } }, {
    reduce: () => m.reduce(each, ([k], all) => { for (const { v } of all) m.print(k, v); })`;
  expect(await output(run(step))).toBe(`k,v\nby,2.375\nby,${19 / 3}\n`);
});

test.concurrent("a second pass over a stream fails", async () => {
  const cwd = project("async map() { await m.mapLines(() => {}); await sum(); }, reduce: show");
  expect((await millrace("run job --input -", { cwd, input: INPUT })).stderr).toMatch(/read only once.*\n.*job.ts:4/);
});

test.concurrent("column.time warns when it drops part of a second, and column.preciseTime keeps it", async () => {
  const input = "k,v\na,2024-05-01T10:00:00.250Z\nb,1969-12-31 23:59:58.75\nc,2024-05-01T10:00:00.000Z\n";
  const read = (kind) => {
    const cwd = project(
      `map: () => m.mapRows(m.table({ k: m.column.text, v: m.column.${kind} }), ({ k, v }) => m.print(k, v))`,
    );
    return millrace("run job --input - -q", { cwd, input });
  };
  expect(await read("preciseTime")).toMatchObject({
    stdout: "k,v\na,1714557600.25\nb,-1.25\nc,1714557600\n",
    stderr: "",
  });
  expect(await read("time")).toMatchObject({
    stdout: "k,v\na,1714557600\nb,-2\nc,1714557600\n",
    stderr: expect.stringMatching(/^column.time dropped .*column.preciseTime.*\n$/),
  });
});

test.concurrent("a mapper that reads process.stdin fails on every runner", async () => {
  const cwd = project("async map() { for await (const chunk of process.stdin) m.print('bytes', chunk.length); }");
  const results = [
    await millrace("run job --input in", { cwd }),
    await millrace("stage job map", { cwd, input: INPUT }),
    await bash(await output(millrace("explain job --input in", { cwd }))),
  ];
  for (const result of results)
    expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: expect.stringContaining("mapLines") });
});

const { column, field } = m;
const prices = m.table({ name: column.text, day: column.date, paid: column.number });

test.each([
  [() => m.totals(field.text, { n: m.Count }), "a list of fields"],
  [() => m.totals([column.text], { n: m.Count }), "A part of a key is a field"],
  [() => m.totals([field.text], { n: new m.Count() }), "the class of an accumulator"],
  [() => m.totals([field.text], { best: m.Top }), "the class of an accumulator"],
  [() => m.records([field.text], field.number), "an object or a list"],
  [() => m.records([field.text], { n: m.Count }), "must be a field"],
  [() => field.optional(), "takes a field"],
  [() => m.table({ a: field.text }), "must be a column"],
  [() => m.table(["a", "b"]), "must be a column"],
  [() => m.table({ a: column.text }, { headers: "none" }), "Did you mean header?"],
  [() => m.table({ a: column.text }, { header: "no" }), '"required" or "none"'],
  [() => column.cells("a"), "names of columns"],
  [() => prices.pick("nmae"), "no column nmae"],
  [() => prices.between("day", "2024-01-01", "2024-12-31"), "YYYYMMDD"],
  [() => prices.between("name", 1, 2), "is text"],
  [() => prices.between("day", 1, 2).between("paid", 1, 2), "one range"],
  [() => m.param.integer({ about: "n", defualt: 1 }), "Did you mean default?"],
  [() => m.param.switch({ about: "n", default: true }), "off unless it is given"],
  [() => m.param.choice({ about: "n" }), "a list in `of`"],
  [() => m.param.optional(m.param.text), "must be a param"],
  [() => m.job("words"), "one object"],
  [() => new m.Sum().add(1, 2), "one value"],
  [() => new m.Sum().add("12 kg"), "Expected a number"],
  [() => new m.Mean().add([1, 2]), "a list of 2"],
  [() => new m.Max().add(undefined), "undefined"],
  [() => new m.Count().add("ann"), "whole numbers"],
  [() => new m.Count().add(0.5), "whole numbers"],
  [() => new m.DistinctCount().add({ id: 1 }), "an object { id }"],
  [() => new m.Quantiles().value, "at(0.5)"],
  [() => new m.Quantiles().at(95), "from 0 to 1"],
  [() => new m.Top(3), "compares two items"],
  [() => [1, 2].reduce((top, n) => top.add(n) ?? top, new m.Top(3, (a, b) => a > b)), "a number whose sign"],
  [() => m.Fraction.of(1, 3), "dividedBy(3)"],
  [() => m.Fraction.of(1).plus(null), "but got null"],
  [() => m.compareText(1, 2), "a - b"],
  [() => m.sortable("seven"), "Expected a number"],
  [() => m.sortable(Number.NaN), "NaN"],
  [() => m.dayNumber("2024-01-01"), "YYYYMMDD"],
  [() => m.dateOfDay(1714557600), "86400"],
  [() => m.count("group", "name", 1), "no groups"],
  [() => m.leaveOut(), "name of the column"],
  [() => m.stContains(null, "1,1"), "a rectangle"],
])("%s is refused", (mistake, remedy) => {
  expect(mistake).toThrow(remedy);
});

test("accumulators pass over null, and take numbers of any type", () => {
  const values = [m.Sum, m.Mean, m.Min, m.Max, m.Variance].map((Kind) => {
    const accumulator = new Kind();
    [null, 1, "2", 3n, m.Fraction.of(6), null].forEach(accumulator.add, accumulator);
    return Number(accumulator.value);
  });
  expect(values).toEqual([12, 3, 1, 6, 14 / 3]);
});
