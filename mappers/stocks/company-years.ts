#!/usr/bin/env -S npx tsx
import { companyYears } from "../../jobs/stocks/_channels.ts";
import { similarTrendsPeriod } from "../../jobs/stocks/_flags.ts";
import { yearOf } from "../../jobs/stocks/_period.ts";
import { companyFiles, prices, readCompanies } from "../../jobs/stocks/_tables.ts";
import { emitter, mapRows, script } from "../../lib/index.ts";

const { from, to, companies } = script(
  "Reads daily prices. Emits for each company and year the sum of its closes on its first day and on its last.",
  { companies: companyFiles, ...similarTrendsPeriod },
);

const companyOf = await readCompanies(companies);
const totalsOf = emitter(companyYears);

await mapRows(prices.pick("ticker", "date", "close").between("date", from, to), ({ ticker, date, close }) => {
  const { name, sector } = companyOf(ticker);
  totalsOf(name, sector, yearOf(date)).ends.add(date, close);
});
