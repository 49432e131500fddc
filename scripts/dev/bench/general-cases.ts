import { join } from "node:path";
import { PACKAGE_ROOT } from "../../plan/package-root.ts";
import { type Case, literal, type Size } from "./case.ts";
import * as data from "./datasets.ts";

const ROWS = 10_000_000;
const PRODUCTS = 10_000;

const events = (rows: number) =>
  `read_csv(${literal(data.events(rows))}, types = {aisle: 'VARCHAR', amount: 'DECIMAL(12, 5)'})`;

/** DuckDB is spared the order, which Millrace always gives. */
function grouping(by: string, flags: string, sql: string, rows = ROWS) {
  return (size: Size): Case => ({
    args: ["tables/group", "--input", data.events(size(rows)), "--by", by, ...flags.split(" ")],
    sql: `SELECT ${by}, ${sql} FROM ${events(size(rows))} GROUP BY ALL`,
    anyOrder: true,
  });
}

function joining(key: "product" | "sale", order: string, rows = ROWS) {
  return (size: Size): Case => {
    const left = data.sales(size(rows), size(PRODUCTS));
    const right = data.details(key, size(key === "sale" ? rows : PRODUCTS));
    return {
      args: ["tables/join", "--left", left, "--right", right, "--on", key, "--order", order],
      sql: `SELECT * FROM read_csv(${literal(left)}) l JOIN read_csv(${literal(right)}) r USING (${key})`,
      anyOrder: true,
    };
  };
}

/** A job as a user writes it. */
function own(name: string, input: string, sql: string, ...flags: string[]): Case {
  return {
    args: [join(PACKAGE_ROOT, "scripts", "dev", "bench", "own-jobs", `${name}.ts`), "--input", input, ...flags],
    sql,
    anyOrder: true,
  };
}

function onEvents(name: string, sql: (from: string) => string) {
  return (size: Size) => own(name, data.events(size(ROWS)), sql(events(size(ROWS))));
}

const longestSteps = (from: string) => `SELECT customer, coalesce(max(step), 0) FROM (
  SELECT customer, minutes - lag(minutes) OVER (PARTITION BY customer ORDER BY minutes) AS step FROM ${from}) GROUP BY ALL`;

function wordCount(name: string) {
  return (size: Size) => {
    const prose = data.prose(size(ROWS / 2));
    const lines = `read_csv(${literal(prose)}, header = false, delim = ',', columns = {line: 'VARCHAR'})`;
    return own(
      name,
      prose,
      `SELECT word, count(*) FROM (SELECT unnest(string_split(line, ' ')) AS word FROM ${lines}) GROUP BY ALL`,
    );
  };
}

/** Exact, and rounded to six places. */
const MEAN = "((sum(amount) * 2000000)::BIGINT + count(*)) // (2 * count(*)) / 1e6";

export const GENERAL_CASES: [string, (size: Size) => Case][] = [
  ["tables/group, 100 groups", grouping("shop", "--sum items", "sum(items)")],
  ["tables/group, 10,000 groups", grouping("shop,aisle", "--sum items", "sum(items)")],
  ["tables/group, 100,000 groups", grouping("customer", "--sum items --mean amount", `sum(items), ${MEAN}`)],
  [
    "tables/group, a group for each row",
    grouping("shop,aisle,customer", "--count --sum amount", "count(*), sum(amount)"),
  ],
  ["tables/group, distinct", grouping("shop", "--distinct customer", "count(DISTINCT customer)")],
  [
    "tables/group, median",
    grouping(
      "shop,aisle",
      "--median amount --stddev amount",
      "round(median(amount::DOUBLE), 6), round(stddev(amount), 6)",
    ),
  ],
  ["tables/join, small, --order left", joining("product", "left")],
  ["tables/join, small", joining("product", "key")],
  ["tables/join, large", joining("sale", "key")],
  ["own/totals", onEvents("spending", (from) => `SELECT customer, sum(items), ${MEAN} FROM ${from} GROUP BY ALL`)],
  ["own/secondary sort", onEvents("steps", longestSteps)],
  ["own/word count", wordCount("words")],
  [
    "pipeline/totals",
    onEvents("spending-pipeline", (from) => `SELECT customer, sum(items), sum(amount) FROM ${from} GROUP BY ALL`),
  ],
  ["pipeline/secondary sort", onEvents("steps-pipeline", longestSteps)],
  ["pipeline/word count", wordCount("words-pipeline")],
  [
    "pipeline/top two",
    onEvents(
      "largest-pipeline",
      (from) =>
        `SELECT customer, amount FROM ${from} QUALIFY row_number() OVER (PARTITION BY customer ORDER BY amount DESC) <= 2`,
    ),
  ],
  [
    "pipeline/lookup",
    (size) => {
      const [sales, products] = [data.sales(size(ROWS), size(PRODUCTS)), data.details("product", size(PRODUCTS))];
      const from = `read_csv(${literal(sales)}, types = {paid: 'DECIMAL(12, 2)'}) JOIN read_csv(${literal(products)}) USING (product)`;
      return own("makers-pipeline", sales, `SELECT maker, sum(paid) FROM ${from} GROUP BY ALL`, "--products", products);
    },
  ],
];

/** These take long, and run only when asked for by name. */
export const TENFOLD_CASES: [string, (size: Size) => Case][] = [
  [
    "tenfold/group, 100,000 groups",
    grouping("customer", "--sum items --mean amount", `sum(items), ${MEAN}`, 10 * ROWS),
  ],
  ["tenfold/join, small, --order left", joining("product", "left", 10 * ROWS)],
];
