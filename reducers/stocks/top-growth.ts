#!/usr/bin/env -S npx tsx
import { tickerTotals } from "../../jobs/stocks/_channels.ts";
import { top } from "../../jobs/stocks/_flags.ts";
import { rounding, wholePercent } from "../../jobs/stocks/_growth.ts";
import { compareText, Fraction, type Mean, print, reduce, script, Top } from "../../lib/index.ts";

const flags = script(
  "Reads every ticker's totals. Prints rank, ticker, growth, least price, greatest price and mean volume " +
    "of those that grew most. Holds the top few.",
  { top, rounding },
);

interface Entry {
  ticker: string;
  growth: Fraction;
  low: number;
  high: number;
  volume: Mean;
}

const best = new Top<Entry>(flags.top, (a, b) => b.growth.compare(a.growth) || compareText(a.ticker, b.ticker));

await reduce(tickerTotals, ([ticker], { closes: { growth }, low, high, volume }) => {
  if (growth !== undefined) best.add({ ticker, growth, low: low.value, high: high.value, volume });
});

for (const [index, { ticker, growth, low, high, volume }] of best.sorted().entries()) {
  const range = [low, high].map((price) => Fraction.of(price).toFixed(4));
  print(index + 1, ticker, wholePercent(growth, flags.rounding), ...range, volume.value?.toFixed(4));
}
