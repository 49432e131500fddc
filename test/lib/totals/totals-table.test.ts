import { expect, test } from "vitest";
import { Fraction } from "../../../lib/index.ts";
import { Random } from "../../../scripts/dev/samples/random.ts";
import { folder, millrace, output } from "../../processes.ts";
import { oneStep } from "../../projects.ts";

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
