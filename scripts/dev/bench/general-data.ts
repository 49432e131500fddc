// Tables of no particular subject: many rows, and keys of every number from a hundred to one for each row.

import { Random } from "../samples/random.ts";

const padded = (prefix: string, value: number, digits: number) => prefix + String(value).padStart(digits, "0");

export function* eventLines(rows: number): Generator<string> {
  const random = new Random(41);
  const customers = Math.min(Math.ceil(rows / 100), 100_000);
  yield "shop,aisle,customer,items,minutes,amount";
  for (let row = 0; row < rows; row++) {
    const keys = [padded("shop", random.below(100), 2), random.below(100), padded("c-", random.below(customers), 9)];
    yield `${keys.join()},${1 + random.below(9)},${random.below(60)},${random.below(5e7) / 1e5}`;
  }
}

/** Each order's number comes once, in no order. */
export function* saleLines(rows: number, products: number): Generator<string> {
  const random = new Random(42);
  yield "sale,product,till,note,paid";
  for (let row = 0; row < rows; row++) {
    yield `${(row * 15_485_863) % rows},${random.below(products * 1.1)},${padded("till", random.below(40), 2)},n${random.below(1e9)},${random.below(1e6) / 100}`;
  }
}

export function* detailLines(key: string, rows: number): Generator<string> {
  const random = new Random(43);
  yield `${key},label,maker,weight`;
  for (let row = 0; row < rows; row++)
    yield `${row},label ${random.below(1e6)},m${random.below(500)},${random.below(1e5) / 1000}`;
}

/** A word's frequency falls with its rank, as in any language. */
export function* proseLines(lines: number): Generator<string> {
  const random = new Random(44);
  const word = () => (Math.floor(150_000 ** random.next()) * 40_503).toString(32);
  for (let line = 0; line < lines; line++) yield Array.from({ length: 10 }, word).join(" ");
}
