#!/usr/bin/env -S npx tsx
import { tickerTotals } from "../../jobs/stocks/_channels.ts";
import { topGrowthPeriod } from "../../jobs/stocks/_flags.ts";
import { prices } from "../../jobs/stocks/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

const { from, to } = script(
  "Reads daily prices. Emits for each ticker its first and last close, least low, greatest high and mean volume.",
  topGrowthPeriod,
);

const totalsOf = emitter(tickerTotals);

await mapRows(prices.pick("ticker", "date", "close", "low", "high", "volume").between("date", from, to), (row) => {
  const { closes, low, high, volume } = totalsOf(row.ticker);
  closes.add(row.date, row.close);
  low.add(row.low);
  high.add(row.high);
  volume.add(row.volume);
});
