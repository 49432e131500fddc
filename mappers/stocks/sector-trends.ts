#!/usr/bin/env -S npx tsx
import { sectorYears } from "../../jobs/stocks/_channels.ts";
import { sectorTrendsPeriod } from "../../jobs/stocks/_flags.ts";
import { yearOf } from "../../jobs/stocks/_period.ts";
import { companyFiles, prices, readCompanies } from "../../jobs/stocks/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

const { from, to, companies } = script(
  "Reads daily prices. Emits for each sector and year its volume, closes, trading days, and first and last day.",
  { companies: companyFiles, ...sectorTrendsPeriod },
);

const companyOf = await readCompanies(companies);
const totalsOf = emitter(sectorYears);

await mapRows(prices.pick("ticker", "date", "close", "volume").between("date", from, to), (row) => {
  const { volume, closes, days, ends } = totalsOf(companyOf(row.ticker).sector, yearOf(row.date));
  volume.add(row.volume);
  closes.add(row.close);
  days.add(row.date);
  ends.add(row.date, row.close);
});
