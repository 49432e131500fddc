// Seeded random pipelines, as code that runs both as a job and on the model in pipeline-model.ts.

import { Random } from "../scripts/dev/samples/random.ts";
import { agg, dataset, desc, resultOf } from "./pipeline-model.ts";

const WORDS = ["a", "a b", "a  b", "b", "é", "🙂", "\uff5e", "a\tb", "a\\b", "a\nb", 'a "b', "a !", "#1", "~", "1"];
const VALUES = [
  ...WORDS,
  "",
  " a",
  "a ",
  "\0",
  null,
  true,
  false,
  1,
  -1,
  -1.5,
  10,
  9,
  [1],
  [],
  { a: 1, b: "x y" },
  { b: "x y", a: 1 },
];
const NUMBERS = [0.1, 0.2, -3, 7, 7, 120.125, 0, null];

/** `t` is a CSV file, whose columns are known. `j` is lines of JSON with values of every type, which only its rows can tell. */
function randomInputs(random) {
  const rows = (make) => Array.from({ length: random.pick([25, 25, 25, 12, 0]) }, make);
  const t = rows((_, id) => ({ k: random.pick([...WORDS, null], 2), n: random.pick(NUMBERS), id: id % 7 }));
  const j = rows(() => ({ v: random.pick(VALUES), k: random.pick(VALUES, 2), n: random.pick(NUMBERS) }));
  const csv = t.map(({ k, n, id }) => `${k === null ? "" : `"${k.replaceAll('"', '""')}"`},${n ?? ""},${id}\n`);
  return {
    t,
    j,
    files: { "t.csv": `k,n,id\n${csv.join("")}`, "j.txt": j.map((row) => `${JSON.stringify(row)}\n`).join("") },
  };
}

/** Builds the code. A dataset is its variable, its columns, and which of those are decimals that the model can add. */
class Writer {
  lines = [];
  made = [
    { code: "t", columns: ["k", "n", "id"], numbers: ["n", "id"] },
    { code: "j", columns: ["v", "k", "n"], numbers: ["n"] },
  ];

  constructor(random) {
    this.random = random;
  }

  add(code, columns, numbers, isRagged = false) {
    const name = `d${this.lines.length}`;
    this.lines.push(`const ${name} = ${code};`);
    this.made.push({ code: name, columns, numbers: numbers.filter((one) => columns.includes(one)), isRagged });
    return this.made.at(-1);
  }

  fresh(prefix) {
    return `${prefix}${this.lines.length}`;
  }

  some({ columns }, least = 1) {
    return [...new Set(Array.from({ length: least + this.random.below(2) }, () => this.random.pick(columns, 1.5)))];
  }

  order(from) {
    return this.some(from).map((name) => (this.random.below(2) === 0 ? `desc("${name}")` : `"${name}"`));
  }

  /** Rows of unlike columns may tie in any fixed order, so they are filled up before that matters. */
  even(from) {
    return from.isRagged
      ? this.add(
          `${from.code}.map((r) => ({ ${from.columns.map((name) => `${name}: r.${name} ?? null`)} }))`,
          from.columns,
          from.numbers,
        )
      : from;
  }

  aggregates(from, keys) {
    const any = () => `"${this.random.pick(from.columns)}"`;
    const numeric = from.numbers.map((name) => [
      `agg.sum("${name}")`,
      `agg.mean("${name}")`,
      `agg.of(DistinctCount, "${name}", (d) => d.value)`,
    ]);
    const all = [
      `agg.min(${any()})`,
      `agg.max(${any()})`,
      `agg.minBy(${any()}, ${any()})`,
      `agg.maxBy(${any()}, ${any()})`,
      ...numeric.flat(),
    ];
    const [count, x, y] = ["c", "x", "y"].map((prefix) => this.fresh(prefix));
    const code = `.aggregate({ ${count}: agg.count(), ${x}: ${this.random.pick(all)}, ${y}: ${this.random.pick(all)} })`;
    return [code, [...keys, count, x, y], [...from.numbers.filter((name) => keys.includes(name)), count]];
  }
}

const quoted = (names) => names.map((name) => `"${name}"`);

const OPERATORS = {
  map: (w, from) => {
    const name = w.fresh("m");
    const code = `${from.code}.map((r) => (count("${name}"), { ${name}: typeof (r.${w.some(from)[0]} ?? null), ...r }))`;
    return w.add(code, [name, ...from.columns], from.numbers, from.isRagged);
  },
  filter: (w, from) =>
    w.add(
      `${from.code}.filter((r) => typeof (r.${w.some(from)[0]} ?? null) !== "object")`,
      from.columns,
      from.numbers,
      from.isRagged,
    ),
  flatMap: (w, from) => {
    const name = w.fresh("f");
    const code = `${from.code}.flatMap(function* (r) { yield { ...r, ${name}: 2 }; if (r.${w.some(from)[0]}) yield { ...r, ${name}: 1 }; })`;
    return w.add(code, [...from.columns, name], [...from.numbers, name], from.isRagged);
  },
  distinct: (w, from) => {
    const names = w.some(from);
    const picked =
      w.random.below(2) === 0
        ? from
        : w.add(
            `${from.code}.map((r) => ({ ${names.map((name) => `${name}: r.${name}`)} }))`,
            names,
            from.numbers,
            true,
          );
    return w.add(`${picked.code}.distinct()`, picked.columns, picked.numbers, picked.isRagged);
  },
  aggregate: (w, from) => {
    const keys = w.random.below(5) === 0 ? [] : (from.keys ?? w.some(from));
    const [code, columns, numbers] = w.aggregates(from, keys);
    return w.add(`${from.code}${keys.length > 0 ? `.groupBy(${quoted(keys)})` : ""}${code}`, columns, numbers);
  },
  sort: (w, given) => {
    const from = w.even(given);
    return w.add(`${from.code}.sortBy(${w.order(from)})`, from.columns, from.numbers);
  },
  take: (w, given) => {
    const from = w.even(given);
    return w.add(`${from.code}.take(${w.random.pick([9, 4, 20000, 0], 2)})`, from.columns, from.numbers);
  },
  sortedTake: (w, from) => {
    const between = w.random.pick(["flatMap", "map", "filter"]);
    return OPERATORS.take(w, OPERATORS[between](w, OPERATORS.sort(w, from)));
  },
  groupTake: (w, given) => {
    const from = w.even(given);
    const keys = w.some(from);
    const order = w.random.below(4) === 0 ? "" : `.sortBy(${w.order(from)})`;
    return Object.assign(w.add(`${from.code}.groupBy(${quoted(keys)})${order}.take(2)`, from.columns, from.numbers), {
      keys,
    });
  },
  mapGroups: (w, given) => {
    const from = w.even(given);
    const name = w.fresh("i");
    const numbering = `function* (key, rows) { let ${name} = 0; for (const r of rows) if (${name}++ < 4) yield { ...r, ...key, ${name} }; }`;
    return w.add(
      `${from.code}.groupBy(${quoted(w.some(from))}).sortBy(${w.order(from)}).mapGroups(${numbering})`,
      [...from.columns, name],
      [...from.numbers, name],
    );
  },
  union: (w, from) => {
    const other = w.random.pick(w.made);
    const columns = [...new Set([...from.columns, ...other.columns])];
    const numbers = columns.filter((name) =>
      [from, other].every((side) => side.numbers.includes(name) || !side.columns.includes(name)),
    );
    const isRagged =
      from.isRagged || other.isRagged || columns.length > Math.min(from.columns.length, other.columns.length);
    return w.add(`${from.code}.union(${other.code})`, columns, numbers, isRagged);
  },
  aggregatedJoin: (w, from) => {
    const keys = w.some(from);
    const aggregated = () => {
      const [code, columns, numbers] = w.aggregates(from, keys);
      return w.add(`${from.code}.groupBy(${quoted(keys)})${code}`, columns, numbers);
    };
    const sides = [aggregated(), w.random.below(2) === 0 ? aggregated() : from];
    const [left, right] = w.random.below(2) === 0 ? sides : sides.reverse();
    const type = w.random.pick(["inner", "full", "left", "anti"]);
    const columns = type === "anti" ? left.columns : [...new Set([...left.columns, ...right.columns])];
    const code = `${left.code}.join(${right.code}, { on: [${quoted(keys)}], type: "${type}", broadcast: false })`;
    return w.add(code, columns, [...left.numbers, ...right.numbers], true);
  },
  join: (w, from) => {
    const type = w.random.pick(["inner", "left", "right", "full", "semi", "anti"], 1.3);
    let other = w.random.pick(w.made);
    const shared = from.columns.filter((name) => other.columns.includes(name));
    const on = shared.slice(0, w.random.pick([1, 1, 1, 2, 0]));
    const isFilter = type === "semi" || type === "anti";
    if (on.length === 0) other = w.add(`${w.even(other).code}.take(2)`, other.columns, other.numbers);
    if (!isFilter && shared.length > on.length) {
      const name = w.fresh("o");
      const code = `${other.code}.map((r) => ({ ${[...on.map((key) => `${key}: r.${key}`), `${name}: r.${other.columns.at(-1)} ?? null`]} }))`;
      other = w.add(code, [...on, name], other.numbers, other.isRagged);
    }
    const columns = isFilter ? from.columns : [...new Set([...from.columns, ...other.columns])];
    const numbers = [...from.numbers, ...other.numbers].filter((name) =>
      [from, other].every((side) => side.numbers.includes(name) || !side.columns.includes(name)),
    );
    const code = `${from.code}.join(${other.code}, { on: [${quoted(on)}], type: "${type}", broadcast: ${w.random.pick([undefined, true, false])} })`;
    const isRagged = from.isRagged || other.isRagged || !(isFilter || type === "inner");
    return Object.assign(w.add(code, columns, numbers, isRagged), { keys: on.length > 0 ? on : undefined });
  },
};

const CHOICES = [...Object.keys(OPERATORS), "join", "join", "aggregate"];

/** The files of a project whose job is `job`, and the rows and counters that the model gives for it. */
export function randomPipeline(seed) {
  const random = new Random(seed);
  const { t, j, files } = randomInputs(random);
  const writer = new Writer(random);
  let last = OPERATORS[CHOICES[seed % CHOICES.length]](writer, random.pick(writer.made));
  for (let left = 1 + random.below(3); left > 0; left--) last = OPERATORS[random.pick(CHOICES)](writer, last);
  const cells = last.columns.map((name) => `r.${name} ?? null`);
  const body = `${writer.lines.join("\n")}\nreturn ${last.code}.map((r) => ({ row: JSON.stringify([${cells}], ["a", "b"]) }));`;

  const counters = {};
  const count = (name) => Object.assign(counters, { [name]: (counters[name] ?? 0) + 1 });
  const model = new Function("t", "j", "agg", "desc", "count", "DistinctCount", body);
  const rows = resultOf(model(dataset(t), dataset(j), agg, desc, count));
  const job = `import { agg, column, count, DistinctCount, desc, job } from "millrace";
export default job({
  about: "A random pipeline", inputs: { table: { about: "CSV" }, json: { about: "lines" } }, output: { columns: { row: "text" } },
  pipeline({ table, json }) {
const t = table.rows({ k: column.optional(column.text), n: column.optional(column.number), id: column.number });
const j = json.lines().map((line) => JSON.parse(line));
${body}
  },
});`;
  return { files: { ...files, "jobs/job.ts": job }, call: "job --table t.csv --json j.txt", rows, counters, job };
}
