// The promise, on the samples: no order of rows, splits, reducers or number of flushes changes a byte.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random } from "../../scripts/dev/samples/random.ts";
import { bash, folder, millrace, output, read, sample } from "../processes.ts";

function shuffled(text, seed) {
  const random = new Random(seed);
  const [first, ...rest] = text.trimEnd().split("\n");
  const keyed = rest.map((line) => [random.next(), line]).sort(([a], [b]) => a - b);
  return `${[first, ...keyed.map(([, line]) => line)].join("\n")}\n`;
}

const companies = ["--companies", sample("stocks/companies.csv")];

describe.concurrent.each([
  ["stocks/top-growth", "--prices", "stocks/prices.csv", ["--top", "99"]],
  ["stocks/sector-trends", "--prices", "stocks/prices.csv", companies],
  ["stocks/similar-trends", "--prices", "stocks/prices.csv", companies],
  ["sales/revenue", "--orders", "sales/orders.csv", []],
  ["yelp/length-correlation", "--reviews", "yelp/reviews.tsv", []],
  ["yelp/top-degrees", "--friends", "yelp/friends.csv", []],
  ["yelp/postal-centroids", "--businesses", "yelp/businesses.tsv", []],
  ["tables/group", "--input", "tables/flights.csv", ["--by", "origin", "--mean", "delay", "--distinct", "date"]],
])("%s", (job, flag, file, more) => {
  test("gives the same bytes", async () => {
    const expected = await output(millrace(["run", job, flag, sample(file), ...more]));
    const text = shuffled(read(sample(file)), file.length);
    const call = [job, flag, join(folder({ input: text }), "input"), ...more];
    const layout = ["--split-size", String(Math.ceil(text.length / 5)), "--reducers", "4"];
    const script = await output(millrace(["explain", ...call]));
    const flushing = script.replace(/(mappers|reducers)\/\S+\.mjs/g, "$& --merge-limit 3");
    expect(flushing).not.toBe(script);
    expect(await output(millrace(["run", ...call, ...layout]))).toBe(expected);
    expect(await output(bash(flushing))).toBe(expected);
  });
});
