import { expect, test } from "vitest";
import { Fraction } from "../../../lib/index.ts";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { folder, millrace, output } from "../../processes.ts";
import { numberedLines, oneStep } from "../../projects.ts";

const CHANNEL = `class Longest { value = ""; add(x) { x = String(x); if (x.length > this.value.length || (x.length === this.value.length && x < this.value)) this.value = x; }
  save() { return this.value; } merge(saved) { this.add(saved); } }
const channel = m.totals([m.field.text, m.field.sortable], { n: m.Count, sum: m.Sum, mean: m.Mean, low: m.Min, high: m.Max OWN });`;

/** Rows whose keys are of every length, with values of up to 17 digits. */
function rows(count, keys) {
  const random = new Random(keys);
  return Array.from({ length: count }, () => {
    const key = keys > count ? random.below(keys) : random.skewed(keys);
    const value = random.pick([random.below(100) - 50, random.below(1e8) / 1e6, random.next(), 9e10]);
    return [`${["é\\", "", "k".repeat(key % 41)][key % 3]}${key >> 1}`, (key % 2) - 0.5, value];
  });
}

function reference(all) {
  const groups = new Map();
  for (const [name, rank, value] of all) {
    const key = `${name},${rank}`;
    const { n = 0, sum = Fraction.of(0), low = value, high = value } = groups.get(key) ?? {};
    groups.set(key, { n: n + 1, sum: sum.plus(value), low: Math.min(low, value), high: Math.max(high, value) });
  }
  return [...groups]
    .map(([key, { n, sum, low, high }]) =>
      [key, n, sum, sum.dividedBy(n).toFixed(6), Fraction.of(low), Fraction.of(high)].join(),
    )
    .sort();
}

const sortedRows = (csv) => csv.split("\n").slice(1, -1).sort();

test.concurrent.each([
  ["few keys", 50, ""],
  ["many keys", 30_000, ""],
  ["keys that do not repeat", 1e9, ""],
  ["many keys, beside a job's own accumulator", 60_000, ", own: Longest"],
])("totals of %s equal a plain reference", async (_, keys, own) => {
  const all = rows(100_000, keys);
  const channel = CHANNEL.replace("OWN", own);
  const map = `${channel} const of = m.emitter(channel);
    await m.mapLines((line) => {
      const [name, rank, value] = line.split(",");
      const totals = of(name, Number(rank));
      // A second key in hand must not disturb the first.
      of("other", 0).n.add(0);
      for (const [kind, one] of Object.entries(totals)) one.add(kind === "n" ? 1 : Number(value));
    });`;
  const reduce = `${channel} await m.reduce(channel, ([name, rank], { n, sum, mean, low, high }) =>
    n.value > 0 && m.print(name, rank, n.value, sum.value.toString(), mean.value.toFixed(6), low.value, high.value));`;
  const columns = Object.fromEntries([..."abcdefg"].map((name) => [name, "text"]));
  const cwd = folder({ ...oneStep({ map, reduce }, columns), in: `${all.join("\n")}\n` });
  const expected = reference(all);
  expect(sortedRows(await output(millrace("run job --input in", { cwd })))).toEqual(expected);
  const group = "run tables/group --input in --columns k,r,x --by k,r --count --sum x --mean x --min x --max x";
  if (own === "") expect(sortedRows(await output(millrace(group, { cwd })))).toEqual(expected);
});

test("one row may have any number of keys", async () => {
  const channel = "const channel = m.totals([m.field.text], { n: m.Count });";
  const map = `${channel} const of = m.emitter(channel);
    await m.mapLines(() => { const first = of("0"); for (let i = 0; i < 50_000; i++) of(String(i % 9000)).n.add(); const late = of("0");
      for (let i = 0; i < 5000; i++) of("1").n.add(0); first.n.add(100); late.n.add(1000); });`;
  const cwd = folder(
    oneStep({
      map,
      reduce: `${channel} await m.reduce(channel, ([key], { n }) => key === "0" && m.print(key, n.value));`,
    }),
  );
  expect(await output(millrace("run job --input -", { cwd, input: "x\n" }))).toBe("key,value\n0,1106\n");
});

test("a key of thousands of parts", async () => {
  const names = Array.from({ length: 7000 }, (_, i) => `c${i}`).join(",");
  const row = "x,".repeat(7000).slice(0, -1);
  const input = `${names}\n${row}\n${row}\n`;
  const result = await output(millrace(["run", "tables/group", "--input", "-", "--by", names, "--count"], { input }));
  expect(result).toBe(`${names},count\n${row},2\n`);
});

const KEPT = `class Tally { #n = 0; seen = new Set(); add(n) { this.#n += n; } get value() { return this.#n + this.seen.size; }
  save() { return String(this.value); } merge(saved) { this.#n += Number(saved); } }`;

test.concurrent.each([
  ["built-in", "m.Count", "kept.add(1)", "on"],
  ["built-in", "m.Count", "kept.add(1)", "forced"],
  ["built-in", "m.Sum", "kept.add(1)", "off"],
  ["own, with a private field", "Tally", "kept.add(1)", "on"],
  ["own, by its members", "Tally", "kept.seen.add(line)", "on"],
])("a %s accumulator (%s, %s) that is kept loses no add, with fast paths %s", async (_, kind, add, mode) => {
  const channel = `${KEPT} const channel = m.totals([m.field.text], { n: ${kind} });`;
  // One is looked up before any row, and one when the table is packed. The table is printed many times.
  const map = `${channel} const of = m.emitter(channel, { mostRows: 3000 }), all = [of("early").n];
    await m.mapLines((line) => { of(line).n.add(1); if (line === "2500") all.push(of("late").n); for (const kept of all) ${add}; });`;
  const reduce = `${channel} await m.reduce(channel, ([key], { n }) => Number(n.value) !== 1 && m.print(key, n.value));`;
  const cwd = folder({ ...oneStep({ map, reduce }), in: numberedLines(20_000, String) });
  const run = millrace("run job --input in --split-size 1m", { cwd, env: { MILLRACE_FAST_PATHS: mode } });
  expect(await output(run)).toBe("key,value\nearly,20000\nlate,17500\n");
});

test("a reducer's totals are printed within one key, and those looked up above its loop stay right", async () => {
  const reduce = `${KEPT} const of = m.emitter(m.totals([m.field.text], { n: Tally }), { mostRows: 100 });
    await m.reduce(m.records([m.field.text], { v: m.field.text }), ([key], values) => {
      const { n } = of(key);
      for (const { v } of values) { n.add(1); of(v).n.add(1); }
    });`;
  const input = numberedLines(1000, (i) => `key\t${1000 + i}`);
  const lines = await output(millrace("stage reduce.ts", { cwd: folder(oneStep({ reduce })), input }));
  const shares = lines.match(/(?<=^key\t)\d+/gm).map(Number);
  expect(shares.length).toBeGreaterThan(5);
  expect(shares.reduce((a, b) => a + b)).toBe(1000);
});
