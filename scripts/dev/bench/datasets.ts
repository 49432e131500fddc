// The benchmark's inputs. Each is generated on first use and kept in .bench/.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../plan/package-root.ts";
import { orderLines } from "../samples/sales.ts";
import { pointLines, rectangleLines, shapeLines } from "../samples/space.ts";
import { companyLines, priceLines } from "../samples/stocks.ts";
import { writeLines } from "../samples/write-lines.ts";
import { businessLines, friendLines, reviewLines } from "../samples/yelp.ts";
import { detailLines, eventLines, proseLines, saleLines } from "./general-data.ts";

export const BENCH_FOLDER = join(PACKAGE_ROOT, ".bench");

const FULL_MARKET = { tickers: 5700, rows: 21_000_000 };

function kept(name: string, lines: Iterable<string>): string {
  const path = join(BENCH_FOLDER, name);
  if (existsSync(path)) return path;
  process.stderr.write(`generating ${name}\n`);
  writeLines(path, lines);
  return path;
}

/** Fewer rows are fewer tickers, as the head of the real file would be. */
export function prices(rows: number, shuffled = false): string {
  const tickers = Math.max(Math.ceil((FULL_MARKET.tickers * rows) / FULL_MARKET.rows), 300);
  return kept(
    `prices-${rows}${shuffled ? "-shuffled" : ""}.csv`,
    priceLines({ tickers, rows, everyNthDay: 1, shuffled }),
  );
}

export const companies = () => kept("companies.csv", companyLines(6460));
export const orders = (rows: number) => kept(`orders-${rows}.csv`, orderLines(rows, 91));
export const businesses = (rows: number) => kept(`businesses-${rows}.tsv`, businessLines(rows));
export const reviews = (rows: number, of: number) =>
  kept(`reviews-${rows}.tsv`, reviewLines(rows, Math.ceil(rows / 200), of, 13));
export const friends = (edges: number) =>
  kept(`friends-${edges}.csv`, friendLines(edges, Math.ceil(edges / 400), Math.ceil(edges / 2)));
export const points = (rows: number, strays = 0) => kept(`points-${rows}-${strays}.csv`, pointLines(rows, strays));
export const rectangles = (rows: number, over: number) =>
  kept(`rectangles-${rows}.csv`, rectangleLines(rows, over, 0.003));
export const shapes = (rows: number) => kept(`shapes-${rows}.jsonl`, shapeLines(rows));
export const events = (rows: number) => kept(`events-${rows}.csv`, eventLines(rows));
export const sales = (rows: number, products: number) => kept(`sales-${rows}.csv`, saleLines(rows, products));
export const details = (key: string, rows: number) => kept(`${key}-${rows}.csv`, detailLines(key, rows));
export const prose = (lines: number) => kept(`prose-${lines}.txt`, proseLines(lines));
