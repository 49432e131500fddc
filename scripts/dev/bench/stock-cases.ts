import { type Case, literal } from "./case.ts";
import { companies } from "./datasets.ts";

export const STOCK_JOBS = ["top-growth", "sector-trends", "similar-trends"] as const;
export type StockJob = (typeof STOCK_JOBS)[number];

const GROWTH = "(arg_max(price, date) - arg_min(price, date)) * 100 / arg_min(price, date)";
// Floating point can put a growth on the wrong side of a whole percent, so each group's two prices become integers.
const exactly = (price: string) => `(${price}::VARCHAR::DECIMAL(22, 16) * 10000000000000000)::HUGEINT`;
const WHOLE_GROWTH = `(100 * ${exactly("arg_max(price, date)")} // ${exactly("arg_min(price, date)")} - 100)::BIGINT`;

const listed = (prices: string, from: number) => `
  read_csv(${literal(prices)}) p LEFT JOIN read_csv(${literal(companies())}) c USING (ticker)
  WHERE date BETWEEN '${from}-01-01' AND '2018-12-31'`;

const QUERIES: Record<StockJob, (prices: string) => string> = {
  "top-growth": (prices) => `
    SELECT row_number() OVER (ORDER BY ${GROWTH} DESC, ticker) AS rank, ticker, ${WHOLE_GROWTH}, min(low), max(high), avg(volume)
    FROM (SELECT *, close AS price FROM read_csv(${literal(prices)}) WHERE date BETWEEN '1998-01-01' AND '2018-12-31')
    GROUP BY ticker ORDER BY rank LIMIT 10`,

  "sector-trends": (prices) => `
    SELECT sector, year(date), sum(volume), ${WHOLE_GROWTH}, avg(price)
    FROM (
      SELECT coalesce(sector, 'N/A') AS sector, date, sum(volume) AS volume, sum(close) AS price
      FROM ${listed(prices, 2004)} GROUP BY ALL)
    GROUP BY 1, 2 ORDER BY 1, 2`,

  "similar-trends": (prices) => `
    WITH days AS (
      SELECT coalesce(name, 'N/A') AS name, coalesce(sector, 'N/A') AS sector, date, sum(close) AS price
      FROM ${listed(prices, 2016)} GROUP BY ALL),
    years AS (SELECT name, sector, year(date) AS year, ${WHOLE_GROWTH} AS growth FROM days GROUP BY 1, 2, 3),
    trends AS MATERIALIZED (
      SELECT name, sector, string_agg(format('{}:{:+}%', year, growth), ' ' ORDER BY year) AS trend FROM years GROUP BY 1, 2)
    SELECT trend, a.name, a.sector, b.name, b.sector FROM trends a JOIN trends b USING (trend)
    WHERE a.name < b.name AND a.sector <> b.sector ORDER BY ALL`,
};

export function stockCase(job: StockJob, prices: string): Case {
  const side = job === "top-growth" ? [] : ["--companies", companies()];
  return { args: [`stocks/${job}`, "--prices", prices, ...side], sql: QUERIES[job](prices) };
}
