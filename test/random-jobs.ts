// Seeded random jobs and their inputs: a table, channels, accumulators and steps, in every way that the engine can take.

import { parquetWriteBuffer } from "hyparquet-writer";
import { Random } from "../scripts/dev/samples/random.ts";
import { API } from "./projects.ts";

const TEXTS = [
  "elm",
  "oak",
  "ash",
  "a",
  "é",
  "🙂",
  " pad ",
  "NULL",
  "",
  "x,y",
  'say "hi"',
  "tab\there",
  "back\\tick",
  "two\nlines",
  "NA",
  "-1",
  "=x",
];

const CELLS = {
  text: (random) => {
    const kind = random.below(8);
    return kind < 3 ? random.pick(TEXTS, 2) : kind < 7 ? `k${random.below(400)}` : "long".repeat(1 + random.below(30));
  },
  number: (random) =>
    random.pick(
      [
        () => String(random.below(200) - 50),
        () => (random.next() * 100).toFixed(1 + random.below(9)),
        () => String(random.next() - 0.5),
        () => random.pick(["", "NA", " 7 ", "-0", "9e10", "123456789012.25", "0.00005", "1e-7", "oops", "007"]),
      ],
      1.5,
    )(),
  date: (random) =>
    random.below(12) === 0
      ? random.pick(["", "5 Mar 2024", "2024-02-30"])
      : `2024-0${1 + random.below(9)}-1${random.below(9)}`,
  preciseTime: (random) => (random.below(12) === 0 ? "" : `2024-05-01T10:0${random.below(9)}:00.${random.below(999)}Z`),
};

/** Every table has these columns, in a random order. */
const KINDS = { a: "text", b: "text", x: "number", y: "number", day: "date", at: "preciseTime" };

function shuffled(random, items) {
  return items
    .map((item) => [random.next(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

function randomCsv(random) {
  const names = shuffled(random, Object.keys(KINDS));
  const rows = Array.from({ length: 40 + random.below(60) }, () => names.map((name) => CELLS[KINDS[name]](random)));
  const [delimiter, end] = [random.pick([",", ",", "\t"]), random.pick(["\n", "\n", "\r\n"])];
  const hasLineBreaks = random.below(3) === 0;
  const quotedShare = random.pick([20, 20, 1]);
  const quoted = (cell) => {
    const text = hasLineBreaks ? cell : cell.replace("\n", " ");
    return /[",\t\n]/.test(text) || random.below(quotedShare) === 0 ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = rows.map((cells) => cells.map(quoted).join(delimiter));
  // A repeated header, a blank line, a row of blanks and a short row.
  for (const stray of [names.join(delimiter), "", delimiter.repeat(5), "short"])
    lines.splice(5 + random.below(30), 0, stray);
  return [names.join(delimiter), ...lines].join(end) + random.pick([end, end, ""]);
}

/** Numbers are mostly stored as such, and the lines come in several shapes. */
function randomJson(random) {
  const jsonOf = (name) => {
    const cell = CELLS[KINDS[name]](random);
    if (random.below(12) === 0)
      return random.pick(["null", "true", "12", "1.50", "-0", "[1, {}]", '{"a":1}', "NaN", '"\\u00e9"']);
    return KINDS[name] === "number" && /^-?(0|[1-9]\d*)(\.\d+)?(e-?\d+)?$/.test(cell) && random.below(9) > 0
      ? cell
      : JSON.stringify(cell);
  };
  const lineOf = () => {
    const names = Object.keys(KINDS).filter(() => random.below(25) > 0);
    const fields = (random.below(6) === 0 ? names.reverse() : names).map((name) => `"${name}":${jsonOf(name)}`);
    return `{${[...fields, ...random.pick([[], ['"u":{"x":[7],"v":{}}'], ['"x":3']], 2)].join(random.pick([",", ",", ", "]))}}`;
  };
  const lines = Array.from({ length: 60 + random.below(60) }, lineOf);
  for (const stray of ["", '{"a":"cut', '{"a":"k1","x":01}']) lines.splice(5 + random.below(30), 0, stray);
  return `${lines.join(random.pick(["\n", "\r\n"]))}\n`;
}

/** Small row groups and pages, in the order of `day` so that a range can skip some. */
function randomParquet(random) {
  const numberOf = (cell) => (/^-?[\d.]+(e-?\d+)?$/.test(cell) ? Number(cell) : null);
  const rows = Array.from({ length: 80 + random.below(60) }, () => ({
    a: CELLS.text(random),
    b: random.below(9) === 0 ? null : random.pick(TEXTS),
    x: numberOf(CELLS.number(random)),
    y: random.below(9) === 0 ? null : BigInt(random.below(300) - 50),
    day: new Date(`2024-0${1 + random.below(9)}-1${random.below(9)}`),
    at: random.below(9) === 0 ? null : new Date(1714557600000 + random.below(540_000)),
  })).sort((p, q) => p.day - q.day);
  const types = { a: "STRING", b: "STRING", x: "DOUBLE", y: "INT64", day: "TIMESTAMP", at: "TIMESTAMP" };
  const columnData = Object.entries(types).map(([name, type]) => ({ name, type, data: rows.map((row) => row[name]) }));
  return Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 20, pageSize: random.pick([64, 4096]) }));
}

/** The code of a table, and of a pattern that takes its rows apart. */
function randomTable(random) {
  const names = shuffled(random, Object.keys(KINDS));
  const columnOf = (name) => {
    const kind = name === "b" && random.below(2) === 0 ? "untrimmed" : KINDS[name];
    return name === "a" || name === "x" || (name === "day" && random.below(2) === 0)
      ? `m.column.${kind}`
      : `m.column.optional(m.column.${kind})`;
  };
  const isList = random.below(2) === 0;
  const ranges = [[], ["x", -20, 90], ["y", 1, 1e11], ["day", 20240201, 20240731], ["at", 1714557660, 1714558000]];
  const [ranged, low, high] = random.pick(ranges);
  const between = ranged ? `.between("${isList ? names.indexOf(ranged) : ranged}", ${low}, ${high})` : "";
  return isList
    ? {
        table: `m.table([${names.map((name) => `{ ...${columnOf(name)}, name: "${name}" }`)}])${between}`,
        row: `[${names}]`,
      }
    : { table: `m.table({ ${names.map((name) => `${name}: ${columnOf(name)}`)} })${between}`, row: `{ ${names} }` };
}

/** A field, and the code of a value for it. */
const FIELDS = [
  ["m.field.text", "a"],
  ["m.field.text", "a"],
  ["m.field.optional(m.field.text)", "b"],
  ["m.field.sortable", "x"],
  ["m.field.number", "Math.round(x / 10)"],
  ["m.field.descending(m.field.sortable)", "x"],
  ["m.field.descending(m.field.text)", "a"],
  ["m.field.optional(m.field.number)", "y"],
  ["m.field.optional(m.field.sortable)", "at"],
  ["m.field.sortable", "m.Fraction.of(Math.round(x / 20)).dividedBy(3)"],
  ["m.field.numbers", "[Math.sign(x), day ?? 0]"],
];

/** A class, the code of what is added, and that of what is printed. The first seven can be packed. */
const ACCUMULATORS = [
  ["m.Count", "", "T.value"],
  ["m.Sum", "x", "T.value"],
  ["m.Sum", "m.Fraction.of(x).dividedBy(3)", "T.value"],
  ["m.Mean", "y", "String(T.value)"],
  ["m.Mean", "m.Fraction.of(x).dividedBy(7)", "T.value"],
  ["m.Min", "x", "String(T.value)"],
  ["m.Max", "y", "String(T.value)"],
  ["m.Variance", "y", "String(T.value)"],
  ["m.DistinctCount", "b", "T.value"],
  ["m.Quantiles", "x", "T.at(0.5)"],
  ["Longest", "a", "T.value"],
];

const LONGEST = `class Longest {
  #text = "";
  get value() { return this.#text; }
  add(text) { if (text.length > this.#text.length || (text.length === this.#text.length && text < this.#text)) this.#text = text; }
  save() { return m.field.text.write(this.#text); }
  merge(saved) { this.add(m.field.text.read(saved)); }
}`;

const some = (random, items, most) => Array.from({ length: 1 + random.below(most) }, () => random.pick(items));

/** A channel of totals, a statement that adds a row to it, and the reducer that prints it. */
function randomTotals(random) {
  const key = [FIELDS[0], ...some(random, FIELDS, 3).slice(1)];
  const kinds = some(random, ACCUMULATORS.slice(0, random.pick([7, 7, 11])), 4);
  const adding = (totals) => kinds.map(([, added], i) => `${totals}.t${i}.add(${added});`).join(" ");
  const options = random.below(4) === 0 ? ", { mostRows: 7 }" : "";
  return {
    declared: `const sums = m.totals([${key.map(([field]) => field)}], { ${kinds.map(([kind], i) => `t${i}: ${kind}`)} });`,
    // Beside its own key's, each row adds to accumulators that are kept: those of the first row with the same text.
    opening: `const of = m.emitter(sums${options}), kept = new Map();`,
    add: `const own = of(${key.map(([, value]) => value)}); ${adding("own")}
      if (!kept.has(a)) kept.set(a, of(${key.map(([field], i) => (i === 0 ? '"kept " + a' : field.includes("text") ? '"-"' : field.includes("numbers") ? "[]" : "0"))}));
      ${adding("kept.get(a)")}`,
    combine: random.below(3) === 0 ? "combine: () => m.combine(sums)," : "",
    reduce: `reduce: () => m.reduce(sums, (key, t) => m.print(JSON.stringify(key), ${kinds.map(([, , shown], i) => shown.replace("T", `t.t${i}`))}))`,
    width: 1 + kinds.length,
  };
}

const ROW_FIELDS = `{ x: m.field.sortable, y: m.field.optional(m.field.number), b: m.field.optional(m.field.text), day: m.field.optional(m.field.sortable), at: m.field.optional(m.field.number) }`;
const KEYED_ROWS = `const rows = m.records([m.field.text], ${ROW_FIELDS});`;

/** Each gives a job's declarations, its steps, and its number of columns. */
const SHAPES = {
  totals(random, { table, row }) {
    const { declared, opening, add, combine, reduce, width } = randomTotals(random);
    return [
      declared,
      `{ async map() { ${opening} await m.mapRows(${table}, (${row}) => { ${add} }); }, ${combine} ${reduce} }`,
      width,
    ];
  },
  columns(random) {
    const kinds = some(
      random,
      [1, 3, 5, 6, 7].map((index) => ACCUMULATORS[index]),
      2,
    );
    const key = random.pick([["a"], ["a", "b"]]);
    const columns = [...key.map((name) => [name, "text"]), ...kinds.map((_, i) => ["xy"[i], "number"])];
    const table = `m.table([${columns.map(([name, kind]) => `{ ...m.column.optional(m.column.${kind}), name: "${name}" }`)}])`;
    return [
      `const sums = m.totals([${key.map(() => "m.field.text")}], [m.Count, ${kinds.map(([kind]) => kind)}]);`,
      `{ map: () => m.mapRows(${table}, m.emitter(sums).addingRows()),
         reduce: () => m.reduce(sums, (key, t) => m.print(...key, t[0].value, ${kinds.map(([, , shown], i) => shown.replace("T", `t[${i + 1}]`))})) }`,
      key.length + 1 + kinds.length,
    ];
  },
  records(random, { table, row }) {
    const values = some(random, FIELDS, 4);
    return [
      `const rows = m.records([m.field.text], [${values.map(([field]) => field)}]);`,
      `{ async map() { const emit = m.emitter(rows); await m.mapRows(${table}, (${row}) => emit([a], [${values.map(([, value]) => value)}])); },
         reduce: () => m.reduce(rows, ${random.pick(["", "async"])} ([a], all) => { let n = 0; for (const value of all) { m.print(a, n, JSON.stringify(value)); if (++n === 5) break; } }) }`,
      3,
    ];
  },
  twoSteps(random, { table, row }) {
    const { declared, opening, add, combine, reduce, width } = randomTotals(random);
    return [
      KEYED_ROWS + declared,
      `{ async map() { const emit = m.emitter(rows); await m.mapRows(${table}, async (${row}) => emit([a], { x, y, b, day, at })); },
         async reduce() { ${opening} await m.reduce(rows, ([a], all) => { for (const { x, y, b, day, at } of all) { ${add} } }); } },
       { ${combine} ${reduce} }`,
      width,
    ];
  },
  inOrder(_, { table, row }) {
    return ["", `{ keepsOrder: true, map: () => m.mapRows(${table}, (${row}) => m.print(a, b, x, y, day, at)) }`, 6];
  },
  cells() {
    return [
      "const cells = m.records([], [m.field.cells]);",
      `{ map: () => m.mapRows(m.table({ all: m.column.cells(["b", "", "a", "x", "y"]) }), ({ all }) => m.emitter(cells)([], [all])) }`,
      5,
    ];
  },
  gathered(random) {
    const { declared, opening, add, combine, reduce, width } = randomTotals(random);
    const columns = Object.entries(KINDS).map(([name, kind]) =>
      "ax".includes(name) ? `${name}: m.column.${kind}` : `${name}: m.column.optional(m.column.${kind})`,
    );
    const rows = `m.mapRows(m.table({ ${columns} }, { gatherBy: "a" }), ({ ${Object.keys(KINDS)} }) => { ${add} })`;
    return [declared, `{ async map() { ${opening} await ${rows}; }, ${combine} ${reduce} }`, width];
  },
  orderAfterReduce(_, { table, row }) {
    return [
      KEYED_ROWS,
      `{ map: () => m.mapRows(${table}, (${row}) => m.emitter(rows)([a], { x, y, b, day, at })),
         reduce: () => m.reduce(rows, ([a], all) => { for (const value of all) m.emitter(rows)([a], value); }) },
       { keepsOrder: true, map: () => m.mapRecords(rows, ([a], { x, b }) => m.print(x, a, b)) }`,
      3,
    ];
  },
};

const ORDER = [...Object.keys(SHAPES), "totals", "twoSteps"];

/** The files of a project whose job is `job`, with its input in the folder `in`. */
export function randomJob(seed) {
  const random = new Random(seed);
  const shape = ORDER[seed % ORDER.length];
  const [declared, steps, width] = SHAPES[shape](random, randomTable(random));
  const columns = JSON.stringify(Array.from({ length: width }, (_, i) => [`c${i}`, "text"]));
  const job = `${API}${LONGEST}\n${declared}
export default m.job({ about: "${shape}", inputs: { input: { about: "rows" } }, steps: [${steps}], output: { columns: ${columns} } });`;
  const inputs = Array.from({ length: random.pick([1, 1, 2]) }, (_, i) => [`in/${i}.csv`, randomCsv(random)]);
  inputs.push(
    seed % 2 === Math.floor(seed / ORDER.length) % 2
      ? ["in/2.jsonl", randomJson(random)]
      : ["in/2.parquet", randomParquet(random)],
  );
  return { "jobs/job.ts": job, ...Object.fromEntries(inputs) };
}
