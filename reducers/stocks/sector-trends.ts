#!/usr/bin/env -S npx tsx
import { sectorYears } from "../../jobs/stocks/_channels.ts";
import { rounding, wholePercent } from "../../jobs/stocks/_growth.ts";
import { print, reduce, script } from "../../lib/index.ts";

const flags = script(
  "Reads totals by sector and year. Prints sector, year, total volume, growth and mean daily price. Holds one total.",
  { rounding },
);

await reduce(sectorYears, ([sector, year], { volume, closes, days, ends: { growth } }) => {
  const meanDailyPrice = closes.value.dividedBy(days.count);
  print(
    sector,
    year,
    volume.value.toString(),
    growth && wholePercent(growth, flags.rounding),
    meanDailyPrice.toFixed(4),
  );
});
